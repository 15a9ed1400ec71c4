//! Facts about a word, each found in linear time and constant space: its maximal suffix, its periods and its sample.
//!
//! Both papers learn these by searching a word for its own prefixes, so their scan-and-shift steps live here too, and
//! the matchers above are built on them.

mod alignment;
mod maximal_suffix;
mod sample;
mod sampler;

pub(crate) use alignment::{Alignment, Overhangs};
pub(crate) use maximal_suffix::{MaximalSuffix, Window};
pub(crate) use sample::Sample;
pub(crate) use sampler::Sampler;

//! The default matcher: sequential sampling in buffers and Crochemore's matcher at the seams of a stream, on vectors.

#![allow(unsafe_code)]

mod backend;
mod candidates;
mod compare;
mod direction;
mod edge;
mod first;
mod glide;
mod grams;
mod head;
mod judge;
mod kernel;
mod needle;
mod once;
mod probes;
mod ranks;
mod routines;
mod seam;
mod search;
mod shifts;
mod simd;
mod symbols;

pub use backend::Backend;
pub(crate) use needle::Needle;
pub(crate) use once::{Once, find_in_string};
pub use once::{find, find_before_nul, find_ignore_ascii_case, rfind};
pub(crate) use seam::Seam;

//! Exact substring search in buffers and streams: linear time on every input, no allocation, at vector speed.
//!
//! ```
//! use thimble::Pattern;
//!
//! let pattern = Pattern::new(b"ana");
//! assert_eq!(pattern.find(b"bananas"), Some(1));
//! assert_eq!(pattern.rfind(b"bananas"), Some(3));
//! assert_eq!(pattern.count(b"bananas"), 2);
//! ```
//!
//! Prepare a [`Pattern`] to search many texts, and feed a [`Stream`] a text that comes in chunks. [`Options`] choose
//! case folding, wider elements, your own comparison or a named [`Algorithm`]. For a single search, call [`find`].

#![cfg_attr(not(test), no_std)]
#![deny(unsafe_code)]
#![cfg_attr(any(small, not(feature = "ffi")), allow(dead_code, unused_imports, reason = "the whole C library uses it"))]

mod algorithm;
mod backend;
mod error;
#[cfg(feature = "ffi")]
mod ffi;
mod kernel;
#[cfg(has_matchers)]
mod matchers;
#[cfg(not(small))]
mod needle;
mod once;
mod options;
mod pattern;
mod periods;
mod replace;
#[cfg(not(small))]
mod search;
#[cfg(has_sets)]
mod set;
mod shared;
#[cfg(small)]
mod small;
mod stream;
mod word;

#[cfg(not(has_matchers))]
use small::matchers;
#[cfg(small)]
use small::search;

pub use algorithm::Algorithm;
pub use backend::Backend;
pub use error::Error;
pub use kernel::{Element, bytes_of};
pub use once::{find, find_before_nul, find_ignore_ascii_case, rfind};
pub use options::Options;
pub use pattern::Pattern;
#[cfg(has_sets)]
pub use set::{Match, Matches, Set, SetFeed, SetOptions, SetPiece, SetReplacer, SetStream, StreamMatch};
pub use shared::alphabet::{Compare, NoCompare};
pub use shared::output::Replaced;
pub use stream::{Fed, Piece, Replacer, Stream};
pub use word::period;

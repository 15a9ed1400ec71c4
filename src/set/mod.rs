//! Up to a million needles in one pass. Each line uses only those below it.
//!
//! ```text
//! stream/  replace      a text in chunks, and a copy with the matches replaced
//! saved/                a set as bytes
//! prepared              the public set, and whole buffers
//! search/               leftmost-longest matches, or every occurrence
//! tables                all that preparation yields
//! trie/  filter/        what decides a match, and what skips text that has none
//! needles  text         the inputs
//! options  unicode/     how they are compared
//! fields                how tables are saved
//! ```

mod fields;
#[cfg(not(small))]
mod filter;
mod needles;
#[cfg(small)]
mod no_filter;
mod options;
mod prepared;
mod replace;
mod saved;
mod search;
mod stream;
mod tables;
mod text;
mod trie;
mod unicode;

#[cfg(small)]
use no_filter as filter;
pub use options::SetOptions;
pub(crate) use options::flag;
pub use prepared::{Matches, Set};
pub use search::Match;
pub use stream::{SetFeed, SetPiece, SetReplacer, SetStream, StreamMatch};

//! Any number of needles in one pass. Each line uses only those below it.
//!
//! ```text
//! stream  held          a text in chunks, cut into pieces
//! prepared              the public set, and whole buffers
//! scanner  matches      the search, and its results
//! candidates  walk      where to look next, and the trie beside the text
//! tables                all that preparation yields
//! automaton  filter/    what decides a match, and what skips text that has none
//! needles  text  case   the inputs, and their folding
//! ```

mod automaton;
mod candidates;
mod case;
mod case_table;
mod filter;
mod held;
mod matches;
mod needles;
mod prepared;
mod scanner;
mod stream;
mod tables;
mod text;
mod walk;

pub use matches::Match;
pub use prepared::{Matches, Set, SetOptions};
pub use stream::{SetPiece, SetStream};

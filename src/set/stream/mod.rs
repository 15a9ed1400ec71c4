//! A text that arrives in chunks: [`split`] into pieces, [`feed`] to get its matches, or a [`replacer`] to rewrite it.
//! All keep [`held`] bytes.

mod feed;
mod held;
mod replacer;
mod split;

pub use feed::{SetFeed, StreamMatch};
pub use replacer::SetReplacer;
pub use split::{SetPiece, SetStream};

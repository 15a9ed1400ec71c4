//! A text that arrives in chunks: [`split`] into pieces, or [`feed`] to get its matches. Both keep [`held`] bytes.

mod feed;
mod held;
mod split;

pub use feed::{SetFeed, StreamMatch};
pub use split::{SetPiece, SetStream};

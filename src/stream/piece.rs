//! What a stream is split into.

/// A part of a stream, never empty. Joined in order, the pieces equal the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    /// Bytes that are part of no occurrence.
    Data(&'a [u8]),
    /// One whole occurrence, as the text spells it.
    Match(&'a [u8]),
}

//! Replacing one byte in a line.
//!
//! A loop of `memchr` and `memcpy` takes a few nanoseconds for that, which is less than the other ways take to set up.
//! So this is one function with nothing to set up: it compares a block at a time, and copies what lies between the bits.

use super::bulk;
use crate::kernel::{BLOCK, Slots, equal_lanes, vectorized};
use crate::search::Needle;
use crate::shared::output::Output;

/// Over a longer text, what the other ways set up pays. The replacement has this limit too, so no length can overflow.
const LONGEST: usize = 2047;

/// Whether [`replace`] is the way for these.
#[inline(always)]
pub(super) fn suits(needle: &Needle, text: &[u8], with: &[u8]) -> bool {
    bulk::IS_BUILT && needle.bytes.len() == 1 && needle.plain && text.len().max(with.len()) <= LONGEST
}

vectorized!(
    /// Writes `text` with each `byte` replaced, as far as it fits. Returns the whole result's length.
    pub(super) fn replace<S>(simd: S, byte: u8, text: &[u8], with: &[u8], out: Slots<u8>) -> usize {
        let (repeated, mut output) = (simd.splat(byte), Output::new(out));
        output.promise(if with.is_empty() { 0 } else { text.len() });
        let (mut mask, mut block, mut rest) = (equal_lanes(simd, text, repeated), 0, text);
        loop {
            while mask != 0 {
                let gap = block + mask.trailing_zeros() as usize - (text.len() - rest.len());
                _ = output.push_prefix(rest, gap);
                output.push(with);
                (mask, rest) = (mask & (mask - 1), &rest[gap + 1..]);
            }
            block += BLOCK;
            mask = match (text.get(block..), text.last_chunk::<BLOCK>()) {
                (Some(next), _) if next.len() >= BLOCK => equal_lanes(simd, next, repeated),
                (Some(next @ [_, ..]), Some(last)) => equal_lanes(simd, last, repeated) >> (BLOCK - next.len()),
                _ => break,
            };
        }
        output.push(rest);
        output.len()
    }
);

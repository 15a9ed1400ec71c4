//! The first and quickest test: a set of bytes, of which every needle has one near its start.
//!
//! Those bytes are the *anchors*, and are chosen to be rare. Text that has none is skipped as `memchr` would skip it.
//! That settles most lines if the needles have a rare byte, and all of a text in another script. If every needle is one
//! byte, the anchors are the needles, and no other test is needed.

use core::{array, mem};

use super::byte_set::ByteSet;
use super::irregular::Irregular;
use super::members::Members;
use super::spellings::Spellings;
use crate::kernel::{BLOCK, Isa};
use crate::shared::ranks::RANKS;

/// A needle's anchor is among its first so many bytes. So one block holds all the starts that an anchor may belong to.
const NEAR: usize = BLOCK;

#[derive(Clone, Copy)]
pub(super) struct Anchors {
    pub bytes: ByteSet,
    /// The furthest offset of an anchor in its needle.
    pub reach: u8,
    /// The bytes with which the needles begin. The end of a chunk may cut a needle off before the bytes that a sieve
    /// tests, so the last starts of a chunk are tested by these instead.
    pub firsts: ByteSet,
}

/// A guess at how far apart two of `byte` lie in a text. Only the ratio of two guesses has a meaning.
fn rarity(byte: u8) -> u32 {
    (272 - u32::from(RANKS[usize::from(byte)])).pow(3) / 1024
}

/// How good an anchor each byte would be: rare in texts, and common in the needles.
#[inline(never)]
fn worths(needles: Members) -> [u32; 256] {
    /// So many needles show well enough which bytes they share.
    const SAMPLE: usize = 64;

    // How many needles have each byte, and how many have any ASCII byte or any other. A text often lacks one of those
    // kinds, so the anchors should all be of the kind that more needles have.
    let (mut sharing, mut kinds) = ([1u8; 256], [1u32; 2]);
    for needle in needles.iter().take(SAMPLE).map(near) {
        kinds[0] += u32::from(needle.iter().any(u8::is_ascii));
        kinds[1] += u32::from(!needle.is_ascii());
        let mut seen = [false; 256];
        for byte in needle.iter().map(|&byte| usize::from(byte)) {
            sharing[byte] += u8::from(!mem::replace(&mut seen[byte], true));
        }
    }
    array::from_fn(|byte| rarity(byte as u8) * u32::from(sharing[byte]) * kinds[byte / 128])
}

fn near(needle: &[u8]) -> &[u8] {
    &needle[..needle.len().min(NEAR)]
}

impl Anchors {
    pub const NONE: Self = Self { bytes: ByteSet::ALL, reach: 0, firsts: ByteSet::ALL };

    /// Goes through the needles in order. Each that has none of the anchors so far adds its best byte, in every
    /// spelling.
    #[inline(never)]
    pub fn of(isa: Isa, needles: Members, irregular: &Irregular) -> Self {
        // A letter of another length may push a needle's anchor beyond `reach`, so its own first byte is an anchor too.
        let (worths, mut chosen, mut reach) = (worths(needles), [false; 256], 0);
        irregular.leads().for_each(|lead| chosen[usize::from(lead)] = true);
        let mut firsts = chosen;
        for needle in needles.iter() {
            let (spellings, near) = (Spellings::of(needle, needles.case), near(needle));
            let best = || (0..near.len()).rev().max_by_key(|&at| worths[usize::from(near[at])]);
            let at = near.iter().position(|&byte| chosen[usize::from(byte)]).or_else(best).unwrap_or(0);
            spellings.bytes(at).for_each(|byte| chosen[usize::from(byte)] = true);
            spellings.bytes(0).for_each(|byte| firsts[usize::from(byte)] = true);
            reach = reach.max(at);
        }
        Self { bytes: ByteSet::of(isa, &chosen), reach: reach as u8, firsts: ByteSet::of(isa, &firsts) }
    }
}

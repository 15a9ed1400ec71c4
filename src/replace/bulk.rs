//! The loops that replace many occurrences at once, which buffers and streams share.
//!
//! Both know in advance how far the result will at least reach. Within that they copy a short piece as a fixed number
//! of bytes, and let the next piece overwrite the excess.

use core::array;
use core::ops::ControlFlow;

use super::{around, replaced_len};
use crate::kernel::{BLOCK, Simd, Slots, Width, equal_lanes, vectorized};
use crate::search::{self, Boundary, Needle};
use crate::shared::hits::Hits;
use crate::shared::output::Output;

/// Occurrences in a batch. Their offsets must fit on a small stack, above the search's own frames.
const BATCH: usize = 40;

/// The bytes that are searched before they are copied, so that the copy finds them in the cache.
const WINDOW: usize = 1 << 16;

/// Over so many bytes with no occurrence of a single element, a search and then `memcpy` are quicker than one pass.
const SPARSE: usize = 4 * BLOCK;

/// The widest element. A shorter text may be loaded in pieces that cut its elements.
const WORD: usize = 8;

/// The small build does without these loops.
pub(super) const IS_BUILT: bool = !cfg!(small);

/// The longest replacement that is appended by one move.
const SHORT: usize = size_of::<u128>();

/// A replacement, which is quick to append if it is short.
struct Replacement<'a> {
    bytes: &'a [u8],
    padded: [u8; SHORT],
}

impl<'a> Replacement<'a> {
    #[inline(always)]
    fn new(bytes: &'a [u8]) -> Self {
        // Built in registers: a vector load has to wait for several narrower stores.
        let start = bytes.iter().take(SHORT).rev().fold(0, |start, &byte| start << 8 | u128::from(byte));
        Self { bytes, padded: start.to_le_bytes() }
    }

    #[inline(always)]
    fn append_to(&self, output: &mut Output) {
        if !output.spill(&self.padded, self.bytes.len()) {
            output.push(self.bytes);
        }
    }
}

/// Whether setting up these loops pays for `text`, if its occurrences lie about `gap` bytes apart.
#[inline(always)]
pub(crate) fn pays(text: &[u8], gap: usize) -> bool {
    IS_BUILT && text.len() >= 2 * WORD + 3 * gap.min(SPARSE)
}

/// Whether the needle is one exact element.
#[inline(always)]
pub(crate) fn is_single(needle: &Needle) -> bool {
    needle.bytes.len() == needle.symbols.width.size_of(1) && !needle.symbols.fold
}

/// Takes over after an occurrence that lay `gap` bytes beyond the one before, if that [`pays`]. Appends as much of
/// `text`, with its occurrences replaced, as is quicker in bulk, and returns the rest.
#[inline(always)]
pub(super) fn advance<'t>(needle: &Needle, gap: usize, text: &'t [u8], with: &[u8], output: &mut Output) -> &'t [u8] {
    if output.only_measures() {
        measure(needle, text, with.len(), output)
    } else if !is_single(needle) {
        by_batches(needle, &mut Boundary::new(needle), text, with, output)
    } else if gap < SPARSE {
        by_blocks(needle.symbols.isa, needle, text, with, output)
    } else {
        text
    }
}

/// Appends `text` with its occurrences replaced, by finding a batch of them and then copying what lies between. Nothing
/// is pending at `boundary` when it starts.
///
/// Returns what is left when the output is full. If it is not, that is the end of the text which is now pending.
#[inline(never)]
pub(crate) fn by_batches<'t>(
    needle: &Needle,
    boundary: &mut Boundary,
    text: &'t [u8],
    with: &[u8],
    output: &mut Output,
) -> &'t [u8] {
    let (width, old) = (needle.symbols.width, needle.bytes.len());
    let (mut rest, mut offsets) = (text, [0; BATCH]);
    while !output.is_full() {
        // What is pending at the end of a window is searched again, and is a fraction of it.
        let (window, beyond) = rest.split_at(rest.len().min(old.saturating_mul(8).max(WINDOW)));
        let mut hits = Hits::stream(Slots::new(&mut offsets), width.elements(old), 0);
        boundary.feed(needle, window, false, &mut hits);
        let count = hits.count();
        rest = splice(needle, rest, &offsets[..count.min(BATCH)], with, output);
        if count < BATCH && !output.is_full() {
            let (settled, open) = rest.split_at(rest.len().saturating_sub(beyond.len() + boundary.pending()));
            rest = output.push_text(settled).break_value().map_or(open, |taken| &rest[taken..]);
            if beyond.is_empty() && !output.is_full() {
                break;
            }
        }
        boundary.set_pending(needle, 0);
    }
    rest
}

/// Appends `text` up to the end of the last occurrence in `offsets`, with each replaced. Returns the rest.
#[inline(never)]
fn splice<'t>(needle: &Needle, text: &'t [u8], offsets: &[u64], with: &[u8], output: &mut Output) -> &'t [u8] {
    let Some(&last) = offsets.last() else { return text };
    let (width, old, new) = (needle.symbols.width, needle.bytes.len(), Replacement::new(with));
    let (mut local, mut rest) = (output.take(), text);
    local.promise(replaced_len(width.size_of(last as usize) + old, offsets.len(), old, with.len()));
    for &offset in offsets {
        let gap = width.size_of(offset as usize).wrapping_sub(text.len() - rest.len());
        let Some((_, after)) = around(rest, gap, old) else { continue };
        if let ControlFlow::Break(taken) = local.push_prefix(rest, gap) {
            rest = &rest[taken..];
            break;
        }
        new.append_to(&mut local);
        rest = after;
    }
    *output = local;
    rest
}

/// Adds the length of `text` with its occurrences replaced to an output that is full. That leaves no rest.
#[inline(never)]
fn measure(needle: &Needle, text: &[u8], with_len: usize, output: &mut Output) -> &'static [u8] {
    let mut hits = Hits::counting();
    search::find_all(needle, text, false, &mut hits);
    output.skip(replaced_len(text.len(), hits.count(), needle.bytes.len(), with_len));
    &[]
}

vectorized!(
    /// Appends `text` with a single exact element replaced, until occurrences become [`SPARSE`]. Returns the rest. One
    /// comparison finds all the occurrences in a block, so this searches and copies in the same pass.
    fn by_blocks<'t, S>(simd: S, needle: &Needle, text: &'t [u8], with: &[u8], output: &mut Output) -> &'t [u8] {
        let (element, old) = (Element::new(simd, needle), needle.bytes.len());
        let (new, mut local, mut rest, mut gap) = (Replacement::new(with), output.take(), text, 0);
        // A replacement that is not empty is at least as long as the needle.
        local.promise(if with.is_empty() { 0 } else { text.len() });
        while !rest.is_empty() && gap < SPARSE && !local.is_full() {
            let (len, mask) = match rest.first_chunk::<BLOCK>() {
                Some(block) => (BLOCK, element.in_end(block, BLOCK)),
                None => (rest.len(), element.in_end(text, rest.len())),
            };
            if with.is_empty() {
                // Only the bytes that are not deleted are sure to reach the result. Three blocks mostly hold enough.
                let mut kept = 0;
                for block in rest.chunks_exact(BLOCK).take(3) {
                    kept += BLOCK - old * element.in_end(block, BLOCK).count_ones() as usize;
                }
                local.promise(kept);
            }
            let taken = splice_block(rest, len, mask, old, &new, &mut local).break_value().unwrap_or(len);
            (rest, gap) = (&rest[taken..], if mask == 0 { gap + BLOCK } else { 0 });
        }
        *output = local;
        rest
    }
);

/// Appends the first `len` bytes of `text`, with `new` for the `old` bytes at each bit of `mask`. Breaks with the bytes
/// that it has taken if the output's bound stops it.
#[inline(always)]
fn splice_block(
    text: &[u8],
    len: usize,
    mut mask: u64,
    old: usize,
    new: &Replacement,
    output: &mut Output,
) -> ControlFlow<usize> {
    let mut from = 0;
    while mask != 0 {
        let at = mask.trailing_zeros() as usize;
        output.push_prefix(&text[from..], at - from).map_break(|taken| from + taken)?;
        new.append_to(output);
        (mask, from) = (mask & (mask - 1), at + old);
    }
    output.push_prefix(&text[from..], len - from).map_break(|taken| from + taken)
}

/// A needle of one element, repeated across a vector.
struct Element<S: Simd> {
    simd: S,
    repeated: S::Vector,
    width: Width,
}

impl<S: Simd> Element<S> {
    #[inline(always)]
    fn new(simd: S, needle: &Needle) -> Self {
        let repeated = match *needle.bytes {
            [byte] => simd.splat(byte),
            _ => {
                let word: [u8; WORD] = array::from_fn(|lane| needle.bytes[lane & (needle.bytes.len() - 1)]);
                simd.load(&array::from_fn(|lane| word[lane % WORD]))
            }
        };
        Self { simd, repeated, width: needle.symbols.width }
    }

    /// A bit for each occurrence in the last `len` bytes of `text`. They are whole elements, and at most a block. The
    /// text has at least a [`WORD`].
    #[inline(always)]
    fn in_end(&self, text: &[u8], len: usize) -> u64 {
        let last = &text[text.len().saturating_sub(BLOCK)..];
        let (mut mask, mut joined) = (equal_lanes(self.simd, last, self.repeated) >> (last.len() - len), 1);
        if self.width == Width::One {
            return mask;
        }
        // An element occurs where all its bytes do.
        while joined < self.width.size_of(1) {
            (mask, joined) = (mask & mask >> joined, 2 * joined);
        }
        mask & self.width.boundaries()
    }
}

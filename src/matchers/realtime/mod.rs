//! Real-time matching: bounded work for each symbol fed, and every occurrence reported on its last symbol.
//!
//! Galil's real-time KMP makes two steps per symbol, and so may lag behind the text. Each step that consumes nothing
//! shortens the match, which the steps that consume must make good, so it has always caught up when an occurrence ends.
//! That is this matcher with tau = 1.
//!
//! For small space, tau *levels* run side by side, each matching a prefix about m^(1/tau) times as long as the one
//! below. The bottom level has a whole KMP table. Each of the others sleeps until the level below signals an
//! occurrence, and follows the match only while it stays that long, for which [`LongBorders`] are enough.
//!
//! Equality alone, at most 2 tau comparisons and O(tau) other work per symbol, O(tau m^(1/tau)) space.

mod level;
mod stream;

pub(super) use stream::Progress;

use self::level::Level;
use super::kmp::Kmp;
use super::long_borders::{LongBorders, Place};
use super::search::Search;
use crate::Error;
use crate::shared::alphabet::Alphabet;
use crate::shared::cells::{Cells, bytes_for_words};
use crate::shared::hits::Hits;

/// Tau when the caller gives none: the fastest choice whose space is less than linear.
pub(super) const DEFAULT_TAU: u32 = 2;

/// The bottom level's table is far cheaper per entry than the others, so its prefix is this many times the ratio
/// between levels. It nearly halves the space at tau = 2, and adds nothing to the most text that a stream must keep.
const BOTTOM_FACTOR: usize = 4;

/// Each level at least doubles the prefix, so a word has a bit for every level.
const MAX_LEVELS: usize = usize::BITS as usize;

/// The lengths of the levels' prefixes, bottom first. There are at most `tau`, and the last is the whole needle.
fn prefix_lens(needle_len: usize, tau: u32) -> impl Iterator<Item = usize> {
    let target = needle_len.div_ceil(BOTTOM_FACTOR);
    let (mut ratio, mut enough) = (2, target);
    while ratio < enough {
        let middle = ratio + (enough - ratio) / 2;
        if middle.saturating_pow(tau) >= target { enough = middle } else { ratio = middle + 1 }
    }
    let times = move |len: usize| len.saturating_mul(ratio).min(needle_len);
    core::iter::successors(Some(times(BOTTOM_FACTOR)), move |&len| (len < needle_len).then(|| times(len)))
}

#[derive(Clone, Copy)]
pub(super) struct Realtime<'a> {
    bottom: Kmp<'a>,
    /// The tables of the other levels, one after another.
    tables: Cells<&'a [u8]>,
    /// How many levels lie above the bottom one. It is also the number of the top level.
    top: usize,
    /// The most symbols that a level can be behind once it has made its two steps.
    max_lag: usize,
}

impl<'a> Realtime<'a> {
    pub fn workspace_size(needle_len: usize, tau: u32) -> Result<usize, Error> {
        let (cells, _) = prefix_lens(needle_len, tau).fold((0usize, 0), |(cells, floor), len| {
            (cells.saturating_add(if floor == 0 { len } else { LongBorders::max_cells(len.div_ceil(floor)) }), len)
        });
        bytes_for_words(cells)
    }

    pub fn new(alphabet: &impl Alphabet, needle: &[u8], tau: u32, workspace: &'a mut [u8]) -> Self {
        let mut lens = prefix_lens(alphabet.len(needle), tau);
        let mut floor = lens.next().unwrap_or_default();
        let (table, tables) = Cells(workspace).split(floor);
        let bottom = Kmp::new(alphabet, needle, floor, table);
        // A level loses ground only by fallbacks that no consumed symbol has paid for, half a symbol for each.
        let (mut top, mut used, mut most_fallbacks) = (0, 0, floor - 1);
        for len in lens {
            LongBorders::write(alphabet, needle, floor, len, Cells(&mut *tables.0).split(used).1);
            let table = LongBorders::read(tables.view().skip(used));
            most_fallbacks = most_fallbacks.max(table.range_count);
            (top, used, floor) = (top + 1, used + table.cell_count(), len);
        }
        Self { bottom, tables: tables.freeze(), top, max_lag: most_fallbacks / 2 }
    }

    /// The levels above the bottom one, each with its number, which counts from 1.
    #[inline]
    fn upper_levels(&self) -> impl Iterator<Item = (usize, LongBorders<'a>)> {
        let mut rest = self.tables;
        (1..self.top + 1).map(move |number| {
            let table = LongBorders::read(rest);
            rest = rest.skip(table.cell_count());
            (number, table)
        })
    }

    /// In a buffer nothing waits for the next symbol, so each level finishes with one before it goes on. The
    /// comparisons are those of a stream, in another order. Out of line, for its kilobyte of stack.
    #[inline(never)]
    pub fn search(&self, search: &Search<impl Alphabet>, hits: &mut Hits) {
        if self.top == 0 {
            self.bottom.feed(&mut 0, search, hits);
            return;
        }
        let mut places = [Place::default(); MAX_LEVELS];
        // A bit for each level: whether its prefix ended at the last symbol, and whether it is awake.
        let (mut signals, mut awake) = (0usize, 0usize);
        for at in 0..search.text_len {
            let equal = |index| search.equal(index, at);
            let woken = signals << 1;
            signals = usize::from(self.bottom.consume(&mut places[0], true, equal));
            if awake | woken != 0 {
                awake = 0;
                for (number, level) in self.upper_levels() {
                    let place = &mut places[number];
                    signals |= usize::from(level.consume(place, woken >> number & 1 != 0, equal)) << number;
                    awake |= usize::from(place.matched > 0) << number;
                }
            }
            if signals >> self.top != 0 {
                if hits.report(at + 1).is_break() {
                    return;
                }
                if !search.overlap {
                    places[..=self.top].fill(Place::default());
                    signals = 0;
                }
            }
        }
    }
}

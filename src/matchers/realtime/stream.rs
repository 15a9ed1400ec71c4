//! A real-time stream: two steps per level for each symbol, over a ring of the symbols that some level has yet to read.
//!
//! The stream's workspace holds a [`Reader`] for each upper level, then a word for each slot of the ring, with a bit
//! for each level that is woken at that symbol, then the symbols. With one level it holds only the symbols.

use super::Realtime;
use super::level::{Level, Step};
use crate::Error;
use crate::matchers::long_borders::Place;
use crate::matchers::ring::Ring;
use crate::matchers::search::Search;
use crate::shared::alphabet::Alphabet;
use crate::shared::cells::{Cells, bytes_for, bytes_for_words};
use crate::shared::hits::Hits;

/// Enough for a level to catch up by the end of any occurrence.
const STEPS_PER_SYMBOL: usize = 2;

/// Where a level has got to.
#[derive(Clone, Copy, Default)]
struct Reader {
    place: Place,
    /// How many of the ring's symbols it has yet to consume.
    lag: usize,
}

impl Reader {
    const CELLS: usize = 3;

    #[inline]
    fn load(cells: Cells<&[u8]>, number: usize) -> Self {
        let [matched, ranges_begun, lag] = cells.get_many((number - 1) * Self::CELLS);
        Self { place: Place { matched, ranges_begun }, lag }
    }

    #[inline]
    fn store(self, cells: &mut Cells<&mut [u8]>, number: usize) {
        cells.set_many((number - 1) * Self::CELLS, [self.place.matched, self.place.ranges_begun, self.lag]);
    }

    /// Makes up to `steps` steps of level `number`. Returns whether it signals, which it can only on the newest symbol.
    #[inline]
    fn advance(&mut self, level: &impl Level, number: usize, recent: &Recent<impl Alphabet>, steps: usize) -> bool {
        let mut step = Step::Consumed;
        for _ in 0..steps {
            if self.lag == 0 {
                break;
            }
            let slot =
                if self.lag <= recent.head { recent.head - self.lag } else { recent.head + recent.slots - self.lag };
            let woken = number > 0 && recent.woken.get(slot) >> number & 1 != 0;
            let equal = |index| recent.alphabet.equal(recent.needle, index, recent.symbols, slot);
            step = level.step(&mut self.place, woken, equal);
            self.lag -= usize::from(step != Step::Retry);
        }
        step == Step::Signal
    }
}

/// The latest symbols, and what to compare them with.
struct Recent<'a, A> {
    alphabet: &'a A,
    needle: &'a [u8],
    symbols: &'a [u8],
    woken: Cells<&'a [u8]>,
    slots: usize,
    /// One past the slot of the newest symbol.
    head: usize,
}

/// The part of a stream's state that lives in its handle.
#[derive(Clone, Copy, Default)]
pub(in crate::matchers) struct Progress {
    bottom: Reader,
    /// As in [`Recent`].
    head: usize,
    /// A bit for each level that the next symbol wakes.
    woken: usize,
}

impl Realtime<'_> {
    fn slots(&self) -> usize {
        self.max_lag + 1
    }

    fn reader_cells(&self) -> usize {
        self.top * Reader::CELLS
    }

    fn woken_cells(&self) -> usize {
        if self.top > 0 { self.slots() } else { 0 }
    }

    pub fn stream_workspace_size(&self, width: usize) -> Result<usize, Error> {
        let symbols = Ring::size(self.slots(), width)?;
        bytes_for(symbols.saturating_add(bytes_for_words(self.reader_cells() + self.woken_cells())?), 1)
    }

    /// Starts a stream, or restarts one.
    pub fn start(&self, workspace: &mut [u8]) -> Progress {
        Cells::<_>(workspace).split(self.reader_cells()).0.0.fill(0);
        Progress::default()
    }

    /// Returns how many symbols it consumed.
    pub fn feed(
        &self,
        progress: &mut Progress,
        workspace: &mut [u8],
        search: &Search<impl Alphabet>,
        hits: &mut Hits,
    ) -> usize {
        let Search { alphabet, needle, .. } = *search;
        let slots = self.slots();
        let (mut readers, rest) = Cells(workspace).split(self.reader_cells());
        let (mut woken, Cells(rest)) = rest.split(self.woken_cells());
        let mut ring = Ring::new(rest, alphabet.width());
        for at in 0..search.text_len {
            let slot = if progress.head == slots { 0 } else { progress.head };
            ring.put(slot, search.text, at);
            if self.top > 0 {
                woken.set(slot, progress.woken);
            }
            progress.head = slot + 1;

            let recent =
                Recent { alphabet, needle, symbols: ring.symbols(), woken: woken.view(), slots, head: progress.head };
            progress.bottom.lag += 1;
            let mut signals = usize::from(progress.bottom.advance(&self.bottom, 0, &recent, STEPS_PER_SYMBOL));
            for (number, level) in self.upper_levels() {
                let mut reader = Reader::load(readers.view(), number);
                reader.lag += 1;
                signals |= usize::from(reader.advance(&level, number, &recent, STEPS_PER_SYMBOL)) << number;
                reader.store(&mut readers, number);
            }
            progress.woken = signals << 1;

            if signals >> self.top != 0 {
                if !search.overlap {
                    *progress = self.start(readers.0);
                }
                if hits.report(at + 1).is_break() {
                    return at + 1;
                }
            }
        }
        search.text_len
    }

    /// The longest match at any level, once a copy of each has caught up. That takes steps in proportion to the ring's
    /// size at most, and leaves the stream as it was.
    pub fn pending(&self, progress: &Progress, workspace: &[u8], alphabet: &impl Alphabet, needle: &[u8]) -> usize {
        let readers = Cells(workspace);
        let woken = readers.skip(self.reader_cells());
        let Cells(rest) = woken.skip(self.woken_cells());
        let ring = Ring::new(rest, alphabet.width());
        let recent =
            Recent { alphabet, needle, symbols: ring.symbols(), woken, slots: self.slots(), head: progress.head };
        let mut bottom = progress.bottom;
        bottom.advance(&self.bottom, 0, &recent, usize::MAX);
        self.upper_levels().fold(bottom.place.matched, |longest, (number, level)| {
            let mut reader = Reader::load(readers, number);
            reader.advance(&level, number, &recent, usize::MAX);
            let waking = if progress.woken >> number & 1 != 0 { level.floor } else { 0 };
            longest.max(waking).max(reader.place.matched)
        })
    }
}

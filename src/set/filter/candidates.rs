//! The filter's verdicts, handed out a start at a time.

use super::{Filter, MAX_BLOCKS};
use crate::kernel::BLOCK;
use crate::set::text::Text;

/// Stack space for the verdicts on many blocks. It lasts for one call of the library.
pub(in crate::set) struct Room {
    /// Whether the search goes on to the end of the text, so that no verdict is wasted.
    many: bool,
    /// The first start of the blocks, and their verdicts.
    verdicts: Option<(usize, [u64; MAX_BLOCKS])>,
}

impl Room {
    #[inline(always)]
    pub fn for_many(many: bool) -> Self {
        Self { many, verdicts: None }
    }
}

/// What is kept between calls: the verdicts on one block, and which of the next have any candidate. It is packed so that
/// a stream fits in its handle.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(in crate::set) struct Candidates {
    /// The first start of the block. It wraps if that lies before the text.
    block: usize,
    starts: u64,
    later: u64,
    /// How many starts from `block` on have been judged.
    judged: u16,
    /// How many blocks to judge next, or 0 at first.
    blocks: u8,
}

impl Candidates {
    /// The first candidate from `from` on, or else the end of the text. `from` is not among the held bytes. Candidates
    /// before it are forgotten.
    #[inline(always)]
    pub fn next(&mut self, filter: &Filter, text: &Text, from: usize, room: &mut Room) -> usize {
        loop {
            // A search may look ahead at a candidate, and then ask from before its block.
            let passed = (from.wrapping_sub(self.block) as isize).max(0) as usize;
            let starts = if passed < BLOCK { self.starts >> passed } else { 0 };
            if starts != 0 {
                return self.block.wrapping_add(passed + starts.trailing_zeros() as usize);
            }
            let later = self.later & u64::MAX << ((passed / BLOCK).clamp(1, MAX_BLOCKS) - 1);
            if later != 0 {
                let skipped = 1 + later.trailing_zeros() as usize;
                (self.block, self.later) = (self.block.wrapping_add(skipped * BLOCK), later >> skipped);
                self.judged -= (skipped * BLOCK) as u16;
                self.starts = match &room.verdicts {
                    Some((first, verdicts)) => verdicts[self.block.wrapping_sub(*first) / BLOCK % MAX_BLOCKS],
                    None => self.judge_again(filter, text, passed.saturating_sub(skipped * BLOCK)),
                };
            } else if from.max(self.end()) >= text.len() || !self.judge(filter, text, from.max(self.end()), room) {
                return text.len();
            }
        }
    }

    /// The verdicts on the block, without its first `passed` starts, whose text may be gone.
    #[inline(never)]
    fn judge_again(&self, filter: &Filter, text: &Text, passed: usize) -> u64 {
        judge_one(filter, text, self.block.wrapping_add(passed)) << passed
    }

    /// Judges blocks from `first` on, until some have candidates. Returns whether there are any before the text ends.
    #[inline(never)]
    fn judge(&mut self, filter: &Filter, text: &Text, mut first: usize, room: &mut Room) -> bool {
        /// A search that stops at a match starts with so many blocks, and takes so many times more while they are empty.
        const GROWTH: usize = 4;

        loop {
            let wanted = if room.many {
                MAX_BLOCKS
            } else if self.blocks == 0 {
                GROWTH
            } else {
                self.blocks.into()
            };
            let judged = (text.len() - first).min(wanted * BLOCK);
            // At the very end, the last starts have no room for a needle.
            let possible = (text.len() - first).saturating_sub(if text.last { filter.shortest() - 1 } else { 0 });
            let count = judged.min(possible).div_ceil(BLOCK);
            let occupied = if count == 0 {
                self.starts = 0;
                0
            } else if count == 1 {
                self.starts = judge_one(filter, text, first);
                u64::from(self.starts != 0)
            } else {
                #[allow(clippy::unnecessary_lazy_evaluations, reason = "zeroing it for each call takes time")]
                let (start, verdicts) = room.verdicts.get_or_insert_with(|| (0, [0; MAX_BLOCKS]));
                let occupied = filter.judge(text.rest(first), text.last, &mut verdicts[..count]);
                (*start, self.starts) = (first, verdicts[0]);
                occupied
            };
            (self.block, self.later, self.judged) = (first, occupied >> 1, judged as u16);
            // A later call must judge the occupied blocks again. Where most are, it is quicker to take one at a time.
            let is_dense = !room.many && 2 * occupied.count_ones() as usize > count;
            self.blocks = if is_dense { 1 } else { MAX_BLOCKS.min(GROWTH * wanted) as u8 };
            first += judged;
            if occupied != 0 || first == text.len() {
                return occupied != 0;
            }
        }
    }

    /// The end of the starts that have been judged.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.block.wrapping_add(self.judged.into())
    }

    /// Counts offsets from `start` on.
    #[inline(always)]
    pub fn rebase(&mut self, start: usize) {
        if start < self.end() {
            self.block = self.block.wrapping_sub(start);
        } else {
            *self = Self { blocks: self.blocks, ..Self::default() };
        }
    }
}

#[inline(always)]
fn judge_one(filter: &Filter, text: &Text, first: usize) -> u64 {
    let mut verdicts = [0];
    filter.judge(text.rest(first), text.last, &mut verdicts);
    verdicts[0]
}

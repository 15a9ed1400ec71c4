//! The filter's verdicts, handed out a start at a time.

use super::Filter;
use super::pace::Pace;
use super::sieve::MAX_BLOCKS;
use crate::kernel::{BLOCK, vectorized};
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

/// What is kept between calls: the verdicts on one block, and which of the next blocks have any candidate.
///
/// It is packed so that a stream fits in its handle. Keep it the first field of a search, where its words are aligned
/// all the same: an unaligned load that spans two recent stores has to wait for both.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(in crate::set) struct Candidates {
    /// The first start of the block. It wraps if that lies before the text.
    block: usize,
    /// A bit for each candidate in the block.
    starts: u64,
    /// A bit for each of the following blocks that has candidates. Their verdicts are in the [`Room`], or after a
    /// return to the caller are worked out again.
    later: u64,
    /// How many starts from `block` on have been judged.
    judged: u16,
    pace: Pace,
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
            } else if self.later != 0 && self.take_later(filter, text, passed, room) {
                continue;
            }
            let first = from.max(self.end());
            if first >= text.len() || !judge_batch(filter.isa, self, filter, text, first, room) {
                return text.len();
            }
        }
    }

    /// If nothing from `from` on has been judged yet, judges a batch. Returns true if that leaves no candidate in the
    /// text. `from` is before the end of the text, and not among the held bytes.
    #[inline(always)]
    pub fn rules_out_rest(&mut self, filter: &Filter, text: &Text, from: usize, room: &mut Room) -> bool {
        self.end() <= from && !judge_batch(filter.isa, self, filter, text, from, room)
    }

    /// Moves on to the first later block that has candidates, if one reaches beyond the `passed` starts.
    #[inline(always)]
    fn take_later(&mut self, filter: &Filter, text: &Text, passed: usize, room: &Room) -> bool {
        let later = self.later & u64::MAX << ((passed / BLOCK).clamp(1, MAX_BLOCKS) - 1);
        if later != 0 {
            let skipped = 1 + later.trailing_zeros() as usize;
            (self.block, self.later) = (self.block.wrapping_add(skipped * BLOCK), later >> skipped);
            self.judged -= (skipped * BLOCK) as u16;
            self.starts = match &room.verdicts {
                Some((first, verdicts)) => verdicts[self.block.wrapping_sub(*first) / BLOCK % MAX_BLOCKS],
                None => self.judge_again(filter, text, passed.saturating_sub(skipped * BLOCK)),
            };
        }
        later != 0
    }

    /// The verdicts on the block, without its first `passed` starts, whose text may be gone.
    #[inline(never)]
    fn judge_again(&self, filter: &Filter, text: &Text, passed: usize) -> u64 {
        let mut verdicts = [0];
        filter.judge(filter.isa, text.rest(self.block.wrapping_add(passed)), text.last, &mut verdicts);
        verdicts[0] << passed
    }

    /// After [`Self::next`] has given `start`: a bit for each candidate from there to the end of its block, and that end.
    #[inline(always)]
    pub fn block_from(&self, start: usize) -> (u64, usize) {
        let end = self.block.wrapping_add(BLOCK.min(self.judged.into()));
        (self.starts >> (start.wrapping_sub(self.block) % BLOCK), end)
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
            *self = Self { pace: self.pace, ..Self::default() };
        }
    }
}

vectorized!(
    /// Skips what it can from `first` on, and judges the next batch of blocks. Returns false if that leaves no candidate
    /// and no text.
    fn judge_batch<S>(
        simd: S,
        kept: &mut Candidates,
        filter: &Filter,
        text: &Text,
        first: usize,
        room: &mut Room,
    ) -> bool {
        let (rest, mut skipped) = (text.rest(first), 0);
        if kept.pace.tries_anchors() {
            let (block, anchors) = filter.anchors.bytes.find(simd, rest);
            if filter.is_exact || anchors == 0 && text.last {
                (kept.block, kept.starts, kept.later) = (first + block, anchors, 0);
                kept.judged = BLOCK.min(rest.len() - block) as u16;
                return anchors != 0;
            }
            // A skip of less than a block saves nothing, and the sieve would have to wait for its length.
            // If there is no anchor, `block` is the end of the chunk, and the next chunk may begin with one.
            if block > 0 {
                let anchor = block + anchors.trailing_zeros() as usize % BLOCK;
                skipped = anchor.saturating_sub(filter.anchors.reach.into());
            }
        }
        skipped += filter.skip_run(&rest[skipped..]);
        let (first, rest, pays) = (first + skipped, &rest[skipped..], skipped > filter.worth_skipping);
        // After a long skip the next anchor is likely to be far off too, so only one block is judged.
        let judged = rest.len().min(if pays { 1 } else { kept.pace.blocks(room.many) } * BLOCK);
        // At the very end, the last starts have no room for a needle.
        let possible = rest.len().saturating_sub(if text.last { filter.shortest() - 1 } else { 0 });
        let (count, mut one) = (judged.min(possible).div_ceil(BLOCK), [0]);
        let verdicts = if count <= 1 {
            &mut one[..]
        } else {
            #[allow(clippy::unnecessary_lazy_evaluations, reason = "zeroing it for each call takes time")]
            let (start, verdicts) = room.verdicts.get_or_insert_with(|| (0, [0; MAX_BLOCKS]));
            *start = first;
            &mut verdicts[..count]
        };
        let occupied = if count == 0 { 0 } else { filter.judge(simd, rest, text.last, verdicts) };
        (kept.block, kept.starts, kept.later, kept.judged) = (first, verdicts[0], occupied >> 1, judged as u16);
        let is_dense = 2 * occupied.count_ones() as usize > count;
        kept.pace = if pays { kept.pace.after_skip() } else { kept.pace.after_batch(room.many, is_dense) };
        occupied != 0 || judged < rest.len()
    }
);

#[cfg(test)]
mod tests {
    use super::{BLOCK, Candidates, Room, Text};
    use crate::{Set, SetOptions};

    #[test]
    fn a_set_without_needles_is_judged_in_batches() {
        let mut workspace = [0; 4096];
        let set = Set::new(&[""; 0], SetOptions::new(), &mut workspace).unwrap();
        let (text, mut candidates) = (b"no run".repeat(BLOCK), Candidates::default());
        assert!(candidates.rules_out_rest(&set.0.filter, &Text::whole(&text), 0, &mut Room::for_many(true)));
    }

    #[test]
    fn a_run_of_an_anchor_is_skipped_at_once() {
        let mut workspace = [0; 4096];
        let set = Set::new(&["ab", "ba", "aca"], SetOptions::new(), &mut workspace).unwrap();
        for byte in *b"abc" {
            let (run, mut candidates) = ([byte; 200 * BLOCK], Candidates::default());
            candidates.rules_out_rest(&set.0.filter, &Text::whole(&run), 0, &mut Room::for_many(false));
            assert!(candidates.end() >= run.len() - BLOCK);
        }
    }
}

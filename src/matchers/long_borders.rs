//! The part of the KMP table that holds long borders, in little space.
//!
//! This is the partial failure table of sequential sampling (section 3) and the partial next function of real-time
//! matching in small space. Of the first `len` symbols of a needle, it lists only the strong borders of at least
//! `floor` symbols, as *ranges*: evenly spaced positions that have the same one.
//!
//! There are at most `4 * len / floor` ranges. Each listed border starts at its own occurrence of the first `floor`
//! symbols. Group those occurrences by the run of that word's period in which they lie. A group gives at most one
//! range, one entry where its run ends, and one further on, which may cut another range in two. A group of one thus
//! adds at most two ranges, and the next group starts over `floor / 2` later; after a larger one, over `floor` later.
//!
//! Preparation is KMP's own: the needle is searched for itself with the table so far. Sequential sampling stands in for
//! the missing short borders, so it takes linear time, equality alone, and no space but the table's.

use crate::periods::{Sample, Sampler};
use crate::shared::alphabet::Alphabet;
use crate::shared::cells::Cells;

/// Cells in a range: its first and last positions, the step between them, and the [`Place`] of their border.
const RANGE: usize = 5;
/// Cells before the ranges: `floor`, `len`, the number of ranges and `border`.
const HEADER: usize = 5;

/// A number of matched symbols, with a finger in the table so that no step has to search it.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    /// 0 if it is less than the floor.
    pub matched: usize,
    /// How many ranges begin at or before `matched`. It grows by at most one per symbol, and every fallback lowers it.
    pub ranges_begun: usize,
}

#[derive(Clone, Copy)]
pub(super) struct LongBorders<'a> {
    ranges: Cells<&'a [u8]>,
    pub range_count: usize,
    pub floor: usize,
    pub len: usize,
    /// The longest border of all `len` symbols.
    pub border: Place,
}

impl<'a> LongBorders<'a> {
    /// The cells that a table may take if `len / floor` is at most `ratio`. Saturates.
    pub fn max_cells(ratio: usize) -> usize {
        ratio.saturating_mul(4 * RANGE).saturating_add(HEADER)
    }

    /// Writes a table at the start of `cells`, for `1 <= floor < len`.
    pub fn write(alphabet: &impl Alphabet, needle: &[u8], floor: usize, len: usize, cells: Cells<&mut [u8]>) {
        let (mut header, mut ranges) = cells.split(HEADER);
        let sample = Sample::new(alphabet, &needle[..floor * alphabet.width()]);
        let mut sampler = Sampler::starting_at(1);
        let mut floor_end = Some(0);
        // The longest border of the first `at` symbols.
        let mut border = Place::default();
        let mut range_count = 0;
        for at in floor + 1..=len {
            if floor_end.is_some_and(|end| end < at) {
                floor_end = sampler.next(alphabet, &sample, needle, needle, len).map(|start| start + floor);
            }
            if border.matched == 0 && floor_end == Some(at) {
                border.matched = floor;
            }
            if border.matched == 0 || at == len {
                continue;
            }
            let equal = |place: Place| alphabet.equal(needle, place.matched, needle, at);
            let mut extends = equal(border);
            let so_far = LongBorders { ranges: ranges.view(), range_count, floor, len, border };
            let strong = if extends { so_far.fall_back(border) } else { border };
            // Only comparisons that contradict each other could overfill the table.
            if strong.matched > 0 && range_count < 4 * len.div_ceil(floor) {
                range_count = append(&mut ranges, range_count, at, strong);
            }
            let so_far = LongBorders { ranges: ranges.view(), range_count, floor, len, border };
            while !so_far.step(&mut border, extends) {
                extends = equal(border);
            }
        }
        header.set_many(0, [floor, len, range_count, border.matched, border.ranges_begun]);
    }

    /// The table at the start of `cells`.
    #[inline]
    pub fn read(cells: Cells<&'a [u8]>) -> Self {
        let [floor, len, range_count, matched, ranges_begun] = cells.get_many(0);
        Self { ranges: cells.skip(HEADER), range_count, floor, len, border: Place { matched, ranges_begun } }
    }

    /// The cells that the table takes.
    #[inline]
    pub fn cell_count(&self) -> usize {
        HEADER + RANGE * self.range_count
    }

    /// Applies the result of comparing the needle's symbol at `place` with a text symbol, in constant time. Returns
    /// whether that symbol is consumed, as it is when the match drops below the floor.
    #[inline]
    pub fn step(&self, place: &mut Place, equal: bool) -> bool {
        if equal {
            place.matched += 1;
            let next = place.ranges_begun;
            place.ranges_begun += usize::from(next < self.range_count && self.first(next) == place.matched);
        } else {
            *place = self.fall_back(*place);
        }
        equal || place.matched == 0
    }

    /// The strong border at `position`, if it is listed, for a caller that keeps no [`Place`].
    pub fn strong_border(&self, position: usize) -> Option<usize> {
        let (mut low, mut high) = (0, self.range_count);
        while low < high {
            let middle = low + (high - low) / 2;
            if self.first(middle) <= position { low = middle + 1 } else { high = middle }
        }
        Some(self.fall_back(Place { matched: position, ranges_begun: low }).matched).filter(|&border| border > 0)
    }

    #[inline]
    fn first(&self, range: usize) -> usize {
        self.ranges.get(range * RANGE)
    }

    #[inline]
    fn fall_back(&self, place: Place) -> Place {
        let Some(range) = place.ranges_begun.checked_sub(1) else { return Place::default() };
        let [first, last, step, matched, ranges_begun] = self.ranges.get_many(range * RANGE);
        let listed = place.matched <= last && (place.matched - first) % step == 0;
        if listed { Place { matched, ranges_begun } } else { Place::default() }
    }
}

/// Lists `border` at `position`, in the last of `count` ranges if it continues that one. Returns the new count.
fn append(ranges: &mut Cells<&mut [u8]>, count: usize, position: usize, border: Place) -> usize {
    if let Some(range) = count.checked_sub(1) {
        let [first, last, step, matched] = ranges.get_many(range * RANGE);
        if matched == border.matched && (first == last || position - last == step) {
            ranges.set_many(range * RANGE, [first, position, position - last]);
            return count;
        }
    }
    ranges.set_many(count * RANGE, [position, position, 1, border.matched, border.ranges_begun]);
    count + 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::alphabet::Bytes;

    fn with_table(word: &[u8], floor: usize, check: impl FnOnce(LongBorders)) {
        let mut bytes = vec![0xa5; size_of::<usize>() * LongBorders::max_cells(word.len().div_ceil(floor))];
        LongBorders::write(&Bytes, word, floor, word.len(), Cells(&mut bytes));
        check(LongBorders::read(Cells(&bytes)));
    }

    #[test]
    fn lists_exactly_the_long_strong_borders_of_every_short_word() {
        for len in 2..=14 {
            for bits in 0..1u32 << (len - 1) {
                let word: Vec<u8> = (0..len).map(|at| (bits >> at & 1) as u8).collect();
                for floor in 1..len {
                    let strong =
                        |at| (floor..at).rfind(|&b| word[..at].ends_with(&word[..b]) && word.get(at) != word.get(b));
                    with_table(&word, floor, |table| {
                        (0..len).for_each(|at| assert_eq!(table.strong_border(at), strong(at), "{word:?} {floor}"));
                        assert_eq!(table.border.matched, strong(len).unwrap_or(0), "{word:?} {floor}");
                    });
                }
            }
        }
    }

    #[test]
    fn groups_six_borders_into_three_ranges() {
        with_table(b"abaaabababab$", 1, |table| {
            let ranges: Vec<[usize; 4]> = (0..table.range_count).map(|at| table.ranges.get_many(at * RANGE)).collect();
            assert_eq!(ranges, [[3, 4, 1, 1], [7, 11, 2, 3], [12, 12, 1, 2]]);
        });
    }
}

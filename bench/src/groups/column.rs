//! Records that lie end to end, as in a database column: one pass over them all, beside a call for each.

use anyhow::Result;

use super::records::{Grid, prepared};
use crate::bench::Bench;
use crate::corpus;
use crate::outcome::Outcome;
use crate::records::Cut;
use crate::thimble::Direction;

/// Counts the rows that hold a needle of `length` bytes. Row `i` ends at `ends[i]`.
/// `docs/api.md` has the same loop in C.
fn rows_holding(data: &[u8], ends: &[usize], length: usize, find: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let (mut from, mut row, mut count) = (0, 0, 0);
    while let Some(offset) = find(&data[from..]) {
        let at = from + offset;
        while ends[row] <= at {
            row += 1;
        }
        // If this match runs past its row's end, so would any later one that starts in the row.
        count += usize::from(at + length <= ends[row]);
        from = ends[row];
    }
    count
}

fn ends(records: &[&[u8]]) -> Vec<usize> {
    let add = |end: &mut usize, record: &&[u8]| {
        *end += record.len();
        Some(*end)
    };
    records.iter().scan(0, add).collect()
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let grid =
        Grid { corpora: corpus::WRITTEN, excerpts: false, cuts: vec![Cut::Words, Cut::Lines], lengths: &[3, 6, 12] };
    grid.run(bench, |case, records| {
        let (data, ends) = (&records.concat(), &ends(records));
        let rows: Vec<_> = records.iter().zip(ends).map(|(record, &end)| &data[end - record.len()..end]).collect();
        let contest = case
            .contest(|thimble, needle| {
                let find = thimble.find(needle, Direction::Forward)?;
                Ok(move || rows_holding(data, ends, needle.len(), &find))
            })?
            .peer("thimble-per-row", |needle| prepared(&rows, bench.thimble.find(needle, Direction::Forward)?))?;
        bench.record(outcome, contest)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::peers::glibc;

    #[test]
    fn a_match_across_two_rows_neither_counts_nor_hides_the_next() {
        let count = |rows: &[&[u8]]| rows_holding(&rows.concat(), &ends(rows), 2, |rest| glibc::memmem(rest, b"aa"));
        assert_eq!(count(&[b"ba", b"", b"ab"]), 0);
        assert_eq!(count(&[b"", b"a", b"aa", b"aaaa"]), 2);
    }
}

//! Replacing every occurrence in one call, beside the loop that a C programmer would write.

use anyhow::{Result, ensure};
use fastrand::Rng;

use super::records::EXCERPT;
use crate::bench::Bench;
use crate::cell::{Label, Work};
use crate::corpus::{self, Corpus, NEEDLES_PER_CELL};
use crate::outcome::Outcome;
use crate::peers::glibc;
use crate::records::Cut;

/// A replacement's length for a needle's.
type Resize = fn(usize) -> usize;
const REPLACEMENTS: [(&str, Resize); 3] = [("shorter", |m| m / 2), ("equal", |m| m), ("longer", |m| 2 * m + 2)];

/// Writes the result to `out`, which must hold it, and returns its length.
fn by_memmem(mut text: &[u8], needle: &[u8], with: &[u8], out: &mut [u8]) -> usize {
    let mut written = 0;
    let mut put = |bytes: &[u8]| {
        out[written..][..bytes.len()].copy_from_slice(bytes);
        written += bytes.len();
    };
    while let Some(at) = glibc::memmem(text, needle) {
        put(&text[..at]);
        put(with);
        text = &text[at + needle.len()..];
    }
    put(text);
    written
}

/// Words from random places, so that common ones are drawn most often.
fn words(corpus: &Corpus, seed: u64) -> Result<Vec<Vec<u8>>> {
    let words = Vec::from_iter(corpus::words(&corpus.text));
    ensure!(!words.is_empty(), "{} has no words", corpus.name);
    let mut random = Rng::with_seed(seed);
    Ok((0..NEEDLES_PER_CELL).map(|_| words[random.usize(..words.len())].into()).collect())
}

/// The result that replacing should give.
fn replaced(text: &[u8], needle: &[u8], with: &[u8]) -> Vec<u8> {
    let count = memchr::memmem::find_iter(text, needle).count();
    let mut result = vec![0; text.len() + count * with.len() - count * needle.len()];
    by_memmem(text, needle, with, &mut result);
    result
}

/// Replaces in each record, into one buffer that holds the longest result.
fn record(
    bench: &Bench,
    outcome: &mut Outcome,
    label: Label,
    records: &[&[u8]],
    needles: &[Vec<u8>],
    resize: Resize,
) -> Result<()> {
    // The replacement, and the buffer.
    let task = |needle: &[u8]| {
        let with = vec![b'#'; resize(needle.len())];
        let longest = records.iter().map(|record| replaced(record, needle, &with).len()).max();
        (with, vec![0; longest.unwrap_or(0)])
    };
    let contest = bench
        .contest(label, Work::of_records(records), needles, |thimble, needle| {
            let (with, mut out) = task(needle);
            let replace = thimble.replace(needle, with.clone())?;
            for record in records {
                let length = replace(record, &mut out);
                let is_right = out.get(..length) == Some(&replaced(record, needle, &with));
                ensure!(is_right, "the result differs from the loop's for \"{}\"", needle.escape_ascii());
            }
            Ok(move || records.iter().map(|record| replace(record, &mut out)).sum())
        })?
        .peer("memmem-loop", |needle| {
            let (with, mut out) = task(needle);
            Ok(move || records.iter().map(|record| by_memmem(record, needle, &with, &mut out)).sum())
        })?;
    bench.record(outcome, contest)
}

/// Times every replacement for each kind of needle.
fn grid(
    bench: &Bench,
    outcome: &mut Outcome,
    corpus: &str,
    records: &[&[u8]],
    kinds: &[(&str, Vec<Vec<u8>>)],
) -> Result<()> {
    for (kind, needles) in kinds {
        for (replacement, resize) in REPLACEMENTS {
            record(bench, outcome, Label::named(corpus, replacement).with(*kind), records, needles, resize)?;
        }
    }
    Ok(())
}

pub fn whole(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let seed = bench.settings.seed;
    bench.corpora(corpus::WRITTEN).try_for_each(|corpus| {
        let (blank, newline) = (vec![vec![b' ']], vec![vec![b'\n']]);
        let (words, long) = (words(corpus, seed)?, corpus.needles(64, seed)?);
        let kinds = [("blank", blank), ("newline", newline), ("words", words), ("64 bytes", long)];
        grid(bench, outcome, &corpus.name, &[&corpus.text], &kinds)
    })
}

pub fn by_line(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let settings = &bench.settings;
    bench.corpora(corpus::WRITTEN).try_for_each(|corpus| {
        let corpus = &corpus.without_nul(EXCERPT);
        let (words, drawn) = (words(corpus, settings.seed)?, Cut::Lines.needles(corpus, 8, settings)?);
        let kinds = [("blank", vec![vec![b' ']]), ("words", words), ("8 bytes", drawn)];
        grid(bench, outcome, &corpus.name, &Cut::Lines.records(&corpus.text, settings), &kinds)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_loop_replaces_without_overlaps() {
        let mut out = [0; 9];
        assert_eq!(by_memmem(b"aaabaa!", b"aa", b"xyz", &mut out), 9);
        assert_eq!(&out, b"xyzabxyz!");
    }
}

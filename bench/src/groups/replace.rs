//! Replacing every occurrence in one call, beside the loop that a C programmer would write.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::bench::{Bench, Case};
use crate::cell::Label;
use crate::corpus::{self, Corpus, NEEDLES_PER_CELL};
use crate::outcome::Outcome;
use crate::peers::glibc;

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

fn record(outcome: &mut Outcome, case @ Case { bench, text, .. }: Case, resize: Resize) -> Result<()> {
    // The replacement, and the result that it should give.
    let task = |needle: &[u8]| {
        let with = vec![b'#'; resize(needle.len())];
        let count = memchr::memmem::find_iter(text, needle).count();
        let mut result = vec![0; text.len() + count * with.len() - count * needle.len()];
        by_memmem(text, needle, &with, &mut result);
        (with, result)
    };
    let contest = case
        .contest(|thimble, needle| {
            let (with, expected) = task(needle);
            let (replace, mut out) = (thimble.replace(needle, with)?, vec![0; expected.len()]);
            replace(text, &mut out);
            ensure!(out == expected, "the result differs from the loop's for \"{}\"", needle.escape_ascii());
            Ok(move || replace(text, &mut out))
        })?
        .peer("memmem-loop", |needle| {
            let (with, mut out) = task(needle);
            Ok(move || by_memmem(text, needle, &with, &mut out))
        })?;
    bench.record(outcome, contest)
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let seed = bench.settings.seed;
    for corpus in bench.corpora(corpus::WRITTEN) {
        let (blank, newline) = (vec![vec![b' ']], vec![vec![b'\n']]);
        let (words, long) = (words(corpus, seed)?, corpus.needles(64, seed)?);
        for (kind, needles) in [("blank", &blank), ("newline", &newline), ("words", &words), ("64 bytes", &long)] {
            for (replacement, resize) in REPLACEMENTS {
                let label = &Label::named(&corpus.name, replacement).with(kind);
                record(outcome, Case { bench, label, text: &corpus.text, needles }, resize)?;
            }
        }
    }
    Ok(())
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

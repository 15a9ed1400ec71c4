//! Many needles at once, and UTF-8 case.

use std::hint::black_box;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use anyhow::{Result, ensure};
use fastrand::Rng;
use regex::RegexBuilder;
use stringzilla::sz;

use super::sets_api::{IGNORE_UTF8_CASE, Set};
use crate::bench::Bench;
use crate::cell::{Label, Work};
use crate::corpus::{self, Corpus, NEEDLES_PER_CELL};
use crate::outcome::Outcome;
use crate::peers::hyperscan::Mode;

/// Each cell has sets of this many needles in all, or one that is larger. A small set's speed depends more on chance.
const NEEDLES_IN_ALL: usize = 400;

/// A needle has from this many bytes to twice as many.
const SHORTEST: &[usize] = &[5, 20];

/// Every other needle is cut from the text. The rest are too, and then get one byte from elsewhere in it.
fn draw(corpus: &Corpus, count: usize, shortest: usize, seed: u64) -> Result<Vec<Vec<Vec<u8>>>> {
    let (text, mut rng) = (&corpus.text, Rng::with_seed(seed.rotate_left(32) ^ (count * shortest) as u64));
    ensure!(2 * shortest <= text.len(), "{} is too short for needles of {}", corpus.name, 2 * shortest);
    let mut needle = |index: usize| {
        let len = rng.usize(shortest..=2 * shortest);
        let mut needle = text[rng.usize(..=text.len() - len)..][..len].to_vec();
        if index % 2 == 1 {
            needle[rng.usize(..len)] = text[rng.usize(..text.len())];
        }
        needle
    };
    let sets = (NEEDLES_IN_ALL / count).clamp(1, NEEDLES_PER_CELL);
    Ok((0..sets).map(|_| (0..count).map(&mut needle).collect()).collect())
}

fn dfa(set: &[Vec<u8>]) -> Result<AhoCorasick> {
    Ok(AhoCorasick::builder().match_kind(MatchKind::LeftmostLongest).kind(Some(AhoCorasickKind::DFA)).build(set)?)
}

fn label(corpus: &Corpus, count: usize, shortest: usize, call: &str) -> Label {
    Label::named(&corpus.name, format!("{count} needles")).with(format!("{shortest}-{} bytes{call}", 2 * shortest))
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let chunks: Vec<_> = [None].into_iter().chain(bench.settings.chunks(&[1500]).into_iter().map(Some)).collect();
    for corpus in bench.corpora(corpus::WRITTEN) {
        for shortest in bench.settings.lengths(SHORTEST) {
            for (&chunk, count) in chunks.iter().flat_map(|chunk| [3, 16, 100, 1000].map(|count| (chunk, count))) {
                let (text, sets) = (&corpus.text[..], draw(corpus, count, shortest, bench.settings.seed)?);
                let label =
                    label(corpus, count, shortest, &chunk.map_or(String::new(), |size| format!(", split {size}")));
                let contest = bench
                    .contest(label, Work::Bytes(text.len()), &sets, |thimble, set| {
                        let set = Set::new(thimble, set, 0)?;
                        Ok(move || chunk.map_or_else(|| set.count(text), |size| set.split(text, size)))
                    })?
                    // It cannot search a stream for the longest matches, so it always gets the whole text.
                    .peer("aho-corasick", |set| dfa(set).map(|dfa| move || dfa.find_iter(text).count()))?
                    .yardstick("hyperscan", |set| {
                        let set = bench.hyperscan.compile_set(set, chunk.map_or(Mode::Block, |_| Mode::Stream))?;
                        set.into_search(move |set| {
                            chunk.map_or_else(|| set.count(text, 1), |size| set.count_in_chunks(text, size))
                        })
                    })?;
                bench.record(outcome, contest)?;
            }
        }
    }
    Ok(())
}

pub fn init(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    for corpus in bench.corpora(&["english"]) {
        for shortest in bench.settings.lengths(SHORTEST) {
            for count in [1000, 10_000] {
                let (sets, label) =
                    (draw(corpus, count, shortest, bench.settings.seed)?, label(corpus, count, shortest, ""));
                outcome.notes.push(format!(
                    "For {label}, the workspace is {} KiB, and aho-corasick's DFA takes {} KiB.",
                    Set::new(&bench.thimble, &sets[0], 0)?.workspace_size() / 1024,
                    dfa(&sets[0])?.memory_usage() / 1024,
                ));
                let contest = bench
                    .contest(label, Work::Calls(count), &sets, |thimble, set| {
                        Set::new(thimble, set, 0)?;
                        Ok(move || usize::from(black_box(Set::new(thimble, set, 0)).is_ok()))
                    })?
                    .peer("aho-corasick", |set| Ok(move || usize::from(black_box(dfa(set)).is_ok())))?;
                bench.record(outcome, contest)?;
            }
        }
    }
    Ok(())
}

pub fn utf8_case(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    for corpus in bench.corpora(&[corpus::WRITTEN, &["chinese"]].concat()) {
        // Hyperscan takes only valid text.
        let text = &*String::from_utf8_lossy(&corpus.text);
        let letters = Vec::from_iter(text.chars());
        for length in bench.settings.lengths(&[4, 8, 24]) {
            ensure!(length <= letters.len(), "{} is too short for needles of {length}", corpus.name);
            let mut rng = Rng::with_seed(bench.settings.seed.rotate_left(32) ^ length as u64);
            let draw = |_| String::from_iter(&letters[rng.usize(..=letters.len() - length)..][..length]);
            let needles = Vec::from_iter((0..NEEDLES_PER_CELL).map(draw));
            let contest = bench
                .contest(Label::new(&corpus.name, length), Work::Bytes(text.len()), &needles, |thimble, needle| {
                    let set = Set::new(thimble, &[needle], IGNORE_UTF8_CASE)?;
                    Ok(move || set.count(text.as_bytes()))
                })?
                .peer("regex", |needle| {
                    let regex = RegexBuilder::new(&regex::escape(needle)).case_insensitive(true).build()?;
                    Ok(move || regex.find_iter(text).count())
                })?
                // It folds fully, so that ß equals ss.
                .yardstick("stringzilla", |needle| {
                    let needle = sz::Utf8UncasedNeedle::new(needle.as_bytes());
                    let next = move |at| {
                        sz::utf8_uncased_search(&text.as_bytes()[at..], &needle).map(|(skip, len)| at + skip + len)
                    };
                    Ok(move || std::iter::successors(next(0), |&end| next(end)).count())
                })?
                .yardstick("hyperscan", |needle| {
                    bench
                        .hyperscan
                        .compile_utf8_ignoring_case(needle)?
                        .into_search(|regex| regex.count(text.as_bytes(), 1))
                })?;
            bench.record(outcome, contest)?;
        }
    }
    Ok(())
}

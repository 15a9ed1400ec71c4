//! Sets of needles that are cut from the text, and UTF-8 case.

use anyhow::{Result, ensure};
use fastrand::Rng;
use regex::RegexBuilder;
use stringzilla::sz;

use super::lists::PACKET;
use crate::bench::Bench;
use crate::cell::{Label, Work};
use crate::corpus::{self, Corpus, NEEDLES_PER_CELL};
use crate::outcome::Outcome;
use crate::peers::sets::{Built, Matches, SetPeer};
use crate::thimble_set::{Call, IGNORE_UTF8_CASE, Set};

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

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let splits = bench.settings.chunks(&[PACKET]).into_iter().map(Call::Split);
    let calls = Vec::from_iter([Call::FindAll].into_iter().chain(splits));
    for corpus in bench.corpora(corpus::WRITTEN) {
        for shortest in bench.settings.lengths(SHORTEST) {
            for (&call, count) in calls.iter().flat_map(|call| [3, 16, 100, 1000].map(|count| (call, count))) {
                let (text, sets) = (&corpus.text[..], draw(corpus, count, shortest, bench.settings.seed)?);
                let label = Label::named(&corpus.name, format!("{count} needles"))
                    .with(format!("{shortest}-{} bytes, {call}", 2 * shortest));
                let prepare = |peer: SetPeer, set| {
                    peer.build(&bench.hyperscan, set, Matches::LeftmostLongest, call.chunk())?.into_search(text)
                };
                let contest = bench
                    .contest(label, Work::Bytes(text.len()), &sets, |thimble, set| {
                        let mut count = Set::new(thimble, set, 0)?.counter(call)?;
                        Ok(move || count(text))
                    })?
                    .peer(SetPeer::Dfa.name(), |set| prepare(SetPeer::Dfa, set))?
                    .yardstick(SetPeer::Hyperscan.name(), |set| prepare(SetPeer::Hyperscan, set))?;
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
                    let mut count = Set::new(thimble, &[needle], IGNORE_UTF8_CASE)?.counter(Call::FindAll)?;
                    Ok(move || count(text.as_bytes()))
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
                    let regex = bench.hyperscan.compile_utf8_ignoring_case(needle)?;
                    Built::Hyperscan(regex, None).into_search(text.as_bytes())
                })?;
            bench.record(outcome, contest)?;
        }
    }
    Ok(())
}

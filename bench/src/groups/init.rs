//! The cost of preparing a needle.

use std::hint::black_box;

use anyhow::Result;
use memchr::memmem::Finder;

use crate::bench::Bench;
use crate::cell::{Label, Work};
use crate::outcome::Outcome;

/// Calls between two readings of the clock, which itself costs about as much as one of them.
const CALLS: usize = 200;

pub fn short(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    measure(bench, outcome, &Vec::from_iter(1..=64))
}

pub fn long(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    measure(bench, outcome, &[65, 128, 256, 1024, 4096])
}

/// Counts the calls that succeed.
fn repeat(needle: &[u8], init: impl Fn(&[u8]) -> bool) -> Result<impl Fn() -> usize> {
    Ok(move || (0..CALLS).filter(|_| init(black_box(needle))).count())
}

fn measure(bench: &Bench, outcome: &mut Outcome, lengths: &[usize]) -> Result<()> {
    let memchr = |needle: &[u8]| {
        black_box(&Finder::new(needle));
        true
    };
    bench.corpora(&["english", "dna"]).try_for_each(|corpus| {
        bench.by_length(corpus, lengths, |length, needles| {
            let (label, work) = (Label::new(&corpus.name, length), Work::Calls(CALLS));
            let contest = bench.contest(label, work, needles, |thimble, needle| repeat(needle, thimble.init()?))?;
            bench.record(outcome, contest.peer("memchr", |needle| repeat(needle, memchr))?)
        })
    })
}

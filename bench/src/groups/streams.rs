//! The groups that take a text in chunks.

use std::hint::black_box;

use anyhow::Result;

use super::buffers::finding_beside_all;
use crate::bench::{Bench, Case};
use crate::cell::Label;
use crate::contest::Contest;
use crate::corpus::{self, Corpus};
use crate::outcome::Outcome;
use crate::peers::carry::Carry;
use crate::peers::hyperscan::Mode;
use crate::shapes::Shape;

/// A cache line, a network packet and a read from a file.
const SIZES: &[usize] = &[64, 1500, 65536];

/// Enough for several of the largest chunks, and bearable for a quadratic peer.
const HOSTILE_BYTES: usize = 1 << 18;

const DELIMITERS: [&str; 4] = ["\n", ", ", ".\n", " the "];

/// How much of a corpus is fed in tiny chunks.
const TOKEN_BYTES: usize = 100_000;

fn label(corpus: &str, size: usize, length: usize) -> Label {
    Label::new(corpus, length).with(format!("chunk {size}"))
}

/// Runs a contest for every corpus, chunk size and length.
fn grid(
    bench: &Bench,
    outcome: &mut Outcome,
    corpora: &[&str],
    contest: fn(Case, usize) -> Result<Contest>,
) -> Result<()> {
    for corpus @ Corpus { name, text } in bench.corpora(corpora) {
        for size in bench.settings.chunks(SIZES) {
            bench.by_length(corpus, &[4, 40, 1000], |length, needles| {
                let label = &label(name, size, length);
                bench.record(outcome, contest(Case { bench, label, text, needles }, size)?)
            })?;
        }
    }
    Ok(())
}

/// Adds the peers that count the matches in a stream.
fn with_counters<'a>(Case { bench, text, .. }: Case<'a>, size: usize, contest: Contest<'a>) -> Result<Contest<'a>> {
    contest
        .peer("memchr", |needle| {
            let mut carry = Carry::new(needle);
            Ok(move || carry.split(text, size, |_| ()))
        })?
        .peer("hyperscan", |needle| {
            let literal = bench.hyperscan.compile(needle, Mode::Stream)?;
            Ok(move || literal.count_in_chunks(text, size))
        })
}

fn feeding(case: Case, size: usize) -> Result<Contest> {
    let contest = case.contest(|thimble, needle| {
        let feed = thimble.feed(needle)?;
        Ok(move || feed(case.text, size))
    })?;
    with_counters(case, size, contest)
}

/// The matches of a split, which must have given every byte of the text.
fn whole(text: &[u8], needle: &[u8], (matches, between): (usize, usize)) -> usize {
    assert_eq!(matches * needle.len() + between, text.len(), "the pieces don't add up");
    matches
}

/// A contest with `thimble_stream_split` alone in it.
fn splitting(case: Case, size: usize) -> Result<Contest> {
    case.contest(|thimble, needle| {
        let split = thimble.split(needle)?;
        Ok(move || whole(case.text, needle, split(case.text, size)))
    })
}

fn splitting_beside_counters(case: Case, size: usize) -> Result<Contest> {
    with_counters(case, size, splitting(case, size)?)
}

fn splitting_beside_memchr(case @ Case { text, .. }: Case, size: usize) -> Result<Contest> {
    splitting(case, size)?.peer("memchr", |needle| {
        let mut carry = Carry::new(needle);
        Ok(move || {
            let mut between = 0;
            let matches = carry.split(text, size, |data| between += black_box(data).len());
            whole(text, needle, (matches, between))
        })
    })
}

pub fn feed(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    grid(bench, outcome, corpus::ALL, feeding)
}

pub fn split(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    grid(bench, outcome, corpus::SOME, splitting_beside_memchr)
}

/// Runs a contest for every corpus and delimiter.
fn by_delimiter(
    bench: &Bench,
    outcome: &mut Outcome,
    variant: &str,
    contest: impl Fn(Case) -> Result<Contest>,
) -> Result<()> {
    for Corpus { name, text } in bench.corpora(corpus::WRITTEN) {
        for delimiter in DELIMITERS {
            let label = &Label::named(name, format!("{delimiter:?}")).with(variant);
            bench.record(outcome, contest(Case { bench, label, text, needles: &[delimiter.into()] })?)?;
        }
    }
    Ok(())
}

pub fn delimiters(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    by_delimiter(bench, outcome, "find", finding_beside_all)?;
    let feed = |size| by_delimiter(bench, outcome, &format!("feed {size}"), |case| feeding(case, size));
    bench.settings.chunks(&[1500]).into_iter().try_for_each(feed)
}

pub fn split_lines(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    bench.settings.chunks(&[16384]).into_iter().try_for_each(|size| {
        by_delimiter(bench, outcome, &format!("chunk {size}"), |case| splitting_beside_counters(case, size))
    })
}

pub fn tokens(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    for corpus in bench.corpora(corpus::WRITTEN) {
        let corpus @ Corpus { name, text } = &corpus.without_nul(TOKEN_BYTES);
        for size in bench.settings.chunks(&[1, 4, 16]) {
            bench.by_length(corpus, &[9], |length, needles| {
                let label = |call| Label::new(name, length).with(format!("{call} {size}"));
                bench.record(outcome, feeding(Case { bench, label: &label("feed"), text, needles }, size)?)?;
                let case = Case { bench, label: &label("split"), text, needles };
                bench.record(outcome, splitting_beside_counters(case, size)?)
            })?;
        }
    }
    Ok(())
}

pub fn hostile(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let settings = &bench.settings;
    for shape in bench.shapes(&[Shape::RunEnd, Shape::RunInside, Shape::Period2, Shape::Fibonacci]) {
        for size in settings.chunks(&[&[1], SIZES].concat()) {
            for length in settings.lengths(&[40, 4000]) {
                let (Corpus { name, text }, needles) = &shape.build(HOSTILE_BYTES, length, settings.seed)?;
                let label = &label(name, size, length);
                bench.record(outcome, feeding(Case { bench, label, text, needles }, size)?)?;
            }
        }
    }
    outcome.note_worst_step();
    Ok(())
}

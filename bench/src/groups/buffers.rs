//! The groups that search a whole buffer with a prepared needle.

use anyhow::Result;
use memchr::memmem::{Finder, FinderRev};
use stringzilla::sz;

use super::loops::{count_aligned, count_backward, count_forward};
use crate::bench::{Bench, Case};
use crate::cell::Label;
use crate::contest::Contest;
use crate::corpus::{self, Corpus};
use crate::outcome::Outcome;
use crate::peers::glibc;
use crate::peers::hyperscan::Mode;
use crate::shapes::Shape;
use crate::thimble::{Direction, Options};

/// A contest with `thimble_count` alone in it.
pub fn counting(case: Case, options: Options) -> Result<Contest> {
    case.contest(|thimble, needle| {
        let count = thimble.count(needle, options)?;
        Ok(move || count(case.text))
    })
}

/// A contest with a loop of `thimble_find` alone in it.
pub fn finding(case: Case) -> Result<Contest> {
    case.contest(|thimble, needle| {
        let find = thimble.find(needle, Direction::Forward)?;
        Ok(move || count_forward(case.text, needle.len(), &find))
    })
}

pub fn counting_beside_memchr(case: Case) -> Result<Contest> {
    counting(case, Options::bytes())?.peer("memchr", |needle| {
        let finder = Finder::new(needle);
        Ok(move || finder.find_iter(case.text).count())
    })
}

pub fn finding_beside_all(case: Case) -> Result<Contest> {
    let contest = finding(case)?.peer("memchr", |needle| {
        let finder = Finder::new(needle);
        Ok(move || count_forward(case.text, needle.len(), |rest| finder.find(rest)))
    })?;
    with_plain_peers(case, contest)?.peer("hyperscan", |needle| {
        let literal = case.bench.hyperscan.compile(needle, Mode::Block)?;
        Ok(move || count_forward(case.text, needle.len(), |rest| literal.find(rest)))
    })
}

/// Adds the peers that have no prepared needle and no count, but only a call per match.
fn with_plain_peers<'a>(Case { text, .. }: Case<'a>, contest: Contest<'a>) -> Result<Contest<'a>> {
    contest
        .peer("stringzilla", |needle| Ok(move || count_forward(text, needle.len(), |rest| sz::find(rest, needle))))?
        .peer("glibc", |needle| Ok(move || count_forward(text, needle.len(), |rest| glibc::memmem(rest, needle))))
}

fn with_hyperscan<'a>(case: Case<'a>, contest: Contest<'a>, mode: Mode, size: usize) -> Result<Contest<'a>> {
    contest.peer("hyperscan", |needle| {
        let literal = case.bench.hyperscan.compile(needle, mode)?;
        Ok(move || literal.count(case.text, size))
    })
}

/// Runs a contest for every corpus and length.
fn grid(bench: &Bench, outcome: &mut Outcome, lengths: &[usize], contest: fn(Case) -> Result<Contest>) -> Result<()> {
    bench.corpora(corpus::ALL).try_for_each(|corpus @ Corpus { name, text }| {
        bench.by_length(corpus, lengths, |length, needles| {
            let label = &Label::new(name, length);
            bench.record(outcome, contest(Case { bench, label, text, needles })?)
        })
    })
}

fn count(case: Case) -> Result<Contest> {
    with_hyperscan(case, with_plain_peers(case, counting_beside_memchr(case)?)?, Mode::Block, 1)
}

pub fn short(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    grid(bench, outcome, &[2, 4, 8, 16, 32], count)
}

pub fn long(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    grid(bench, outcome, &[64, 256, 1024, 4096], count)
}

pub fn find(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    grid(bench, outcome, &[4, 16, 64], finding_beside_all)
}

pub fn reverse(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    grid(bench, outcome, &[4, 16, 64], |case| {
        let text = case.text;
        case.contest(|thimble, needle| {
            let rfind = thimble.find(needle, Direction::Reverse)?;
            Ok(move || count_backward(text, &rfind))
        })?
        .peer("memchr", |needle| {
            let finder = FinderRev::new(needle);
            Ok(move || count_backward(text, |rest| finder.rfind(rest)))
        })?
        .peer("stringzilla", |needle| Ok(move || count_backward(text, |rest| sz::rfind(rest, needle))))
    })
}

pub fn ignore_case(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    grid(bench, outcome, &[4, 16, 64], |case| {
        with_hyperscan(case, counting(case, Options::bytes().ignoring_case())?, Mode::BlockIgnoringCase, 1)
    })
}

pub fn hostile(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    for shape in bench.shapes(&Shape::ALL) {
        for length in bench.settings.lengths(&[16, 250, 4000]) {
            let (Corpus { name, text }, needles) = &shape.build(1 << 20, length, bench.settings.seed)?;
            let label = &Label::new(name, length);
            bench.record(outcome, count(Case { bench, label, text, needles })?)?;
        }
    }
    Ok(())
}

pub fn wide(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    for corpus in bench.corpora(&["english", "russian", "chinese"]) {
        for size in [2, 4, 8] {
            let wide = corpus.widened(size);
            for length in bench.settings.lengths(&[4, 16, 64]) {
                let label = &Label::new(&wide.name, length).with(format!("{size}-byte"));
                let needles = &wide.aligned_needles(length, size, bench.settings.seed)?;
                let (text, bytes) = (&wide.text[..], length * size);
                let case = Case { bench, label, text, needles };
                let contest = counting(case, Options::elements_of(size))?
                    .peer("memchr", |needle| {
                        let finder = Finder::new(needle);
                        Ok(move || count_aligned(text, bytes, size, |rest| finder.find(rest)))
                    })?
                    .peer("stringzilla", |needle| {
                        Ok(move || count_aligned(text, bytes, size, |rest| sz::find(rest, needle)))
                    })?;
                bench.record(outcome, with_hyperscan(case, contest, Mode::Block, size)?)?;
            }
        }
    }
    Ok(())
}

/// Every short length, the neighbours of the sizes at which code tends to change its method, and
/// enough others to join them up.
fn sweep_lengths() -> Vec<usize> {
    let around = [24, 32, 40, 48, 64, 74, 103, 128, 256, 512, 695, 1024].into_iter().flat_map(|m| m - 1..=m + 1);
    let between = [20, 28, 56, 80, 96, 112, 160, 192, 320, 384, 640, 720, 850, 1100];
    let mut lengths: Vec<_> = (1..=18).chain(around).chain(between).collect();
    lengths.sort_unstable();
    lengths
}

pub fn sweep(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let lengths = bench.settings.lengths(&sweep_lengths());
    let longest = lengths.iter().copied().fold(1, usize::max);
    for corpus in bench.corpora(corpus::SOME) {
        // Prefixes of the same needles, so that a step comes from the length and not the draw.
        let whole = corpus.needles(longest, bench.settings.seed)?;
        for &length in &lengths {
            let needles = &whole.iter().map(|needle| needle[..length].to_vec()).collect::<Vec<_>>();
            let case = Case { bench, label: &Label::new(&corpus.name, length), text: &corpus.text, needles };
            bench.record(outcome, counting_beside_memchr(case)?)?;
        }
    }
    outcome.note_worst_step();
    Ok(())
}

//! Counting and finding a single byte, from one that is absent to one that is common.

use std::ops::Range;

use anyhow::Result;
use fastrand::Rng;
use stringzilla::sz;

use super::buffers::{counting, finding};
use super::loops::count_forward;
use crate::bench::{Bench, Case};
use crate::cell::Label;
use crate::contest::Contest;
use crate::corpus::{self, NEEDLES_PER_CELL};
use crate::outcome::Outcome;
use crate::peers::glibc;
use crate::thimble::Options;

/// Small enough for the second level of cache, which is where the searches differ most.
const EXCERPT: usize = 500_000;

/// How many times a byte occurs in a million.
const BANDS: [(&str, Range<usize>); 5] = [
    ("absent", 0..1),
    ("under 0.03%", 1..300),
    ("under 0.3%", 300..3000),
    ("under 3%", 3000..30_000),
    ("common", 30_000..usize::MAX),
];

fn with_loops<'a>(text: &'a [u8], contest: Contest<'a>) -> Result<Contest<'a>> {
    contest
        .peer("stringzilla", |needle| Ok(move || count_forward(text, 1, |rest| sz::find(rest, needle))))?
        .peer("glibc", |needle| Ok(move || count_forward(text, 1, |rest| glibc::memchr(rest, needle[0]))))
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    for corpus in bench.corpora(corpus::ALL) {
        let text = &corpus.text[..corpus.text.len().min(EXCERPT)];
        let share = |byte| (memchr::memchr_iter(byte, text).count() * 1_000_000).div_ceil(text.len().max(1));
        let mut shares = Vec::from_iter((0..=u8::MAX).map(|byte| (byte, share(byte))));
        Rng::with_seed(bench.settings.seed).shuffle(&mut shares);
        for (name, band) in BANDS {
            let bytes = shares.iter().filter(|(_, share)| band.contains(share));
            let needles = &Vec::from_iter(bytes.take(NEEDLES_PER_CELL).map(|&(byte, _)| vec![byte]));
            if needles.is_empty() {
                continue;
            }
            let label = &Label::named(&corpus.name, name).with("count");
            let contest = counting(Case { bench, label, text, needles }, Options::bytes())?
                .peer("memchr", |needle| Ok(|| memchr::memchr_iter(needle[0], text).count()))?;
            bench.record(outcome, with_loops(text, contest)?)?;

            let label = &Label::named(&corpus.name, name).with("find");
            let contest = finding(Case { bench, label, text, needles })?
                .peer("memchr", |needle| Ok(|| count_forward(text, 1, |rest| memchr::memchr(needle[0], rest))))?;
            bench.record(outcome, with_loops(text, contest)?)?;
        }
    }
    Ok(())
}

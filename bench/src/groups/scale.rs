//! Texts far larger than the caches, beside the speed of merely reading them.

use std::hint::black_box;

use anyhow::{Result, ensure};

use super::buffers::counting_beside_memchr;
use crate::bench::{Bench, Case};
use crate::cell::Label;
use crate::machine;
use crate::outcome::Outcome;
use crate::peers::glibc;
use crate::thimble::Options;

const SMALL: usize = 100_000_000;
const LARGE: usize = 10 * SMALL;

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    for corpus in bench.corpora(&["english"]) {
        let corpus = corpus.without_nul(LARGE);
        ensure!(!corpus.text.is_empty(), "{} has no byte but NUL", corpus.name);
        let whole = corpus.text.repeat(LARGE.div_ceil(corpus.text.len()));

        bench.by_length(&corpus, &[16, 256], |length, needles| {
            let mut seconds = Vec::new();
            for (size, name) in [(SMALL, "100 MB"), (LARGE, "1 GB")] {
                let (label, text) = (&Label::new(&corpus.name, length).with(name), &whole[..size]);
                let read = move || glibc::memchr(black_box(text), 0).unwrap_or(size);
                let contest = counting_beside_memchr(Case { bench, label, text, needles })?;
                bench.record(outcome, contest.yardstick("plain-read", |_| Ok(read))?)?;
                seconds.extend(outcome.cells.last().map(|cell| cell.thimble.mean()));
            }

            let before = machine::resident_kib()?;
            black_box(bench.thimble.count(&needles[0], Options::bytes())?(&whole[..LARGE]));
            let growth = machine::resident_kib()? - before;
            outcome.notes.push(format!(
                "In {}, 10 times the text takes {:.1} times as long, and searching 1 GB changes \
                 resident memory by {growth} KiB.",
                Label::new(&corpus.name, length),
                seconds[1] / seconds[0],
            ));
            Ok(())
        })?;
    }
    Ok(())
}

//! The groups that cut a corpus into records and search each with a call of its own. Most count the records that hold
//! the needle. Only `lines` and `count-lines` prepare it.

use std::ffi::{CStr, CString};
use std::hint::black_box;

use anyhow::Result;
use memchr::memmem::{self, Finder};
use stringzilla::sz;

use super::loops::count_forward;
use crate::bench::{Bench, Case};
use crate::cell::{Label, Work};
use crate::corpus;
use crate::outcome::Outcome;
use crate::peers::glibc;
use crate::records::{Cut, as_strings, give_common_starts};
use crate::thimble::{Direction, Memmem, Options};

const SIZES: &[usize] = &[24, 80, 1000];
const LENGTHS: &[usize] = &[4, 12];

/// How much of a corpus is searched as C strings. Some of the peers there go byte by byte.
pub const EXCERPT: usize = 500_000;

/// The cells of a group.
pub struct Grid {
    pub corpora: &'static [&'static str],
    /// Whether to take only the start of each corpus, without NUL.
    pub excerpts: bool,
    pub cuts: Vec<Cut>,
    pub lengths: &'static [usize],
}

impl Grid {
    fn sized(bench: &Bench, sizes: &[usize]) -> Self {
        let cuts = bench.settings.chunks(sizes).into_iter().map(Cut::Sized).collect();
        Self { corpora: corpus::SOME, excerpts: true, cuts, lengths: LENGTHS }
    }

    fn words_and_lines() -> Self {
        Self {
            corpora: corpus::WRITTEN,
            excerpts: true,
            cuts: vec![Cut::Words, Cut::Lines],
            lengths: &[1, 2, 5, 8, 12],
        }
    }

    /// Calls `each` with the case and the records of every cell.
    pub fn run(self, bench: &Bench, mut each: impl FnMut(Case, &[&[u8]]) -> Result<()>) -> Result<()> {
        for corpus in bench.corpora(self.corpora) {
            let corpus = if self.excerpts { &corpus.without_nul(EXCERPT) } else { corpus };
            for cut in &self.cuts {
                let records = cut.records(&corpus.text, &bench.settings);
                for length in bench.settings.lengths(self.lengths) {
                    let label = &Label::new(&corpus.name, length).with(cut.name());
                    let needles = &cut.needles(corpus, length, &bench.settings)?;
                    each(Case { bench, label, text: &corpus.text, needles }, &records)?;
                }
            }
        }
        Ok(())
    }
}

/// The search of all records with a prepared needle.
pub fn prepared(records: &[&[u8]], find: impl Fn(&[u8]) -> Option<usize>) -> Result<impl Fn() -> usize> {
    Ok(move || records.iter().filter(|record| find(record).is_some()).count())
}

/// The search of all records for one needle. The needle is hidden from the optimiser, which would
/// otherwise move an inlined peer's preparation out of the loop.
fn each_record(
    records: &[&[u8]],
    needle: &[u8],
    find: impl Fn(&[u8], &[u8]) -> Option<usize>,
) -> Result<impl Fn() -> usize> {
    prepared(records, move |record| find(record, black_box(needle)))
}

/// As `each_record`, for C strings.
fn each_string(strings: &[&CStr], needle: &[u8], holds: impl Fn(&CStr, &CStr) -> bool) -> Result<impl Fn() -> usize> {
    let needle = CString::new(needle)?;
    Ok(move || strings.iter().filter(|string| holds(string, black_box(&needle))).count())
}

pub fn memmem(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    Grid { corpora: corpus::ALL, excerpts: false, ..Grid::sized(bench, SIZES) }.run(bench, |case, records| {
        let contest = case
            .contest(|thimble, needle| each_record(records, needle, thimble.memmem(Memmem::First)?))?
            .peer("memchr", |needle| each_record(records, needle, memmem::find))?
            .peer("stringzilla", |needle| each_record(records, needle, |record, needle| sz::find(record, needle)))?
            .peer("glibc", |needle| each_record(records, needle, glibc::memmem))?;
        bench.record(outcome, contest)
    })
}

pub fn lines(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let grid = Grid { corpora: corpus::WRITTEN, excerpts: false, cuts: vec![Cut::Lines], lengths: &[3, 6, 12, 24] };
    grid.run(bench, |case, lines| {
        let contest = case
            .contest(|thimble, needle| prepared(lines, thimble.find(needle, Direction::Forward)?))?
            .peer("memchr", |needle| {
                let finder = Finder::new(needle);
                prepared(lines, move |line| finder.find(line))
            })?
            .peer("stringzilla", |needle| each_record(lines, needle, |line, needle| sz::find(line, needle)))?
            .peer("glibc", |needle| each_record(lines, needle, glibc::memmem))?;
        bench.record(outcome, contest)
    })
}

/// The sum of a count for each record.
fn summed(records: &[&[u8]], count: impl Fn(&[u8]) -> usize) -> Result<impl Fn() -> usize> {
    Ok(move || records.iter().map(|record| count(record)).sum())
}

pub fn count_lines(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let grid = Grid { corpora: corpus::WRITTEN, excerpts: true, cuts: vec![Cut::Lines], lengths: &[1, 2, 4, 8, 16] };
    grid.run(bench, |Case { label, needles, .. }, lines| {
        let length = needles[0].len();
        let contest = bench.contest(label.clone(), Work::Calls(lines.len()), needles, |thimble, needle| {
            summed(lines, thimble.count(needle, Options::bytes())?)
        })?;
        let contest = match length {
            1 => contest.peer("memchr", |needle| summed(lines, |line| memchr::memchr_iter(needle[0], line).count())),
            _ => contest.peer("memchr", |needle| {
                let finder = Finder::new(needle);
                summed(lines, move |line| count_forward(line, length, |rest| finder.find(rest)))
            }),
        };
        let contest = contest?
            .peer("stringzilla", |needle| {
                summed(lines, move |line| count_forward(line, length, |rest| sz::find(rest, needle)))
            })?
            .peer("glibc", |needle| {
                summed(lines, move |line| count_forward(line, length, |rest| glibc::memmem(rest, needle)))
            })?;
        bench.record(outcome, contest)
    })
}

pub fn memrmem(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    Grid::sized(bench, SIZES).run(bench, |case, records| {
        let contest = case
            .contest(|thimble, needle| each_record(records, needle, thimble.memmem(Memmem::Last)?))?
            .peer("memchr", |needle| each_record(records, needle, memmem::rfind))?
            .peer("stringzilla", |needle| each_record(records, needle, |record, needle| sz::rfind(record, needle)))?;
        bench.record(outcome, contest)
    })
}

pub fn memcasemem(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    Grid::sized(bench, SIZES).run(bench, |case, records| {
        as_strings(records, |strings| {
            let contest = case
                .contest(|thimble, needle| each_record(records, needle, thimble.memmem(Memmem::IgnoringCase)?))?
                .peer("glibc", |needle| each_string(strings, needle, glibc::strcasestr))?;
            bench.record(outcome, contest)
        })
    })
}

/// Runs a grid on C strings, beside glibc.
fn strings(bench: &Bench, outcome: &mut Outcome, grid: Grid, ignore_case: bool) -> Result<()> {
    grid.run(bench, |case, records| {
        let mut needles = case.needles.to_vec();
        if case.label.variant == Cut::Lines.name() {
            give_common_starts(&mut needles, records, bench.settings.seed);
        }
        let case = Case { needles: &needles, ..case };
        as_strings(records, |strings| {
            let contest = case.contest(|thimble, needle| each_string(strings, needle, thimble.strstr(ignore_case)?))?;
            let contest = match ignore_case {
                true => contest.peer("glibc", |needle| each_string(strings, needle, glibc::strcasestr)),
                false => contest.peer("glibc", |needle| each_string(strings, needle, glibc::strstr)),
            };
            bench.record(outcome, contest?)
        })
    })
}

pub fn strstr(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    strings(bench, outcome, Grid::words_and_lines(), false)
}

pub fn strcasestr(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    strings(bench, outcome, Grid::words_and_lines(), true)
}

pub fn strstr_records(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    // The longest strings show whether a search measures its text before it starts.
    strings(bench, outcome, Grid::sized(bench, &[SIZES, &[50_000]].concat()), false)
}

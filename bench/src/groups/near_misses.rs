//! Hunts for each call's slowest input, and for glibc's: draws near misses, then climbs from the
//! slowest of them towards slower ones.

use std::hint::black_box;
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use super::loops::{count_backward, count_forward};
use crate::bench::Bench;
use crate::cell::{Cell, Label, Timing, Work};
use crate::outcome::Outcome;
use crate::peers::glibc;
use crate::recipe::Recipe;
use crate::thimble::{Direction, Memmem, Options, Thimble};

const DRAWS: usize = 500;
/// How many of the slowest draws a climb starts from. Inputs are slow for several reasons.
const CLIMBERS: usize = 6;
/// How long a call's climb takes for each of `--rounds`.
const CLIMB: Duration = Duration::from_millis(120);

/// The text's size in bytes during the hunt, and for the figure that is reported.
const HUNT_BYTES: usize = 1 << 17;
const FINAL_BYTES: usize = 1 << 20;

#[derive(Clone, Copy)]
enum Call {
    Count,
    Memmem,
    Rfind,
    /// In chunks of this size.
    Feed(usize),
    Split(usize),
    /// Ignoring case, in elements of this size.
    Fold(usize),
    /// As `Feed`, for needles so long that most of them lie across a chunk's end.
    Seams(usize),
    Glibc,
}

const CALLS: [(&str, Call); 12] = [
    ("count", Call::Count),
    ("memmem", Call::Memmem),
    ("rfind", Call::Rfind),
    ("feed", Call::Feed(1500)),
    ("split", Call::Split(1500)),
    ("ignore-case", Call::Fold(1)),
    ("wide-2", Call::Fold(2)),
    ("wide-4", Call::Fold(4)),
    ("wide-8", Call::Fold(8)),
    ("seams-64", Call::Seams(64)),
    ("seams-512", Call::Seams(512)),
    ("seams-4096", Call::Seams(4096)),
];

impl Call {
    fn lengths(self) -> RangeInclusive<usize> {
        if let Self::Seams(_) = self { 256..=4096 } else { 8..=2048 }
    }

    fn element_size(self) -> usize {
        if let Self::Fold(size) = self { size } else { 1 }
    }

    /// Lower-case letters as this call takes them: in wide elements and either case, if it folds.
    fn spell(self, letters: &[u8], random: &mut Rng) -> Vec<u8> {
        let Self::Fold(size) = self else { return letters.into() };
        let mut bytes = vec![0; letters.len() * size];
        let low_byte = if cfg!(target_endian = "big") { size - 1 } else { 0 };
        for (element, letter) in bytes.chunks_exact_mut(size).zip(letters) {
            element[low_byte] = letter & !(random.u8(..) & 0x20);
        }
        bytes
    }

    /// Prepares a search that counts without overlaps.
    fn prepare<'a>(
        self,
        thimble: &'a Thimble,
        text: &'a [u8],
        needle: &'a [u8],
    ) -> Result<Box<dyn Fn() -> usize + 'a>> {
        Ok(match self {
            Self::Count => {
                let count = thimble.count(needle, Options::bytes())?;
                Box::new(move || count(text))
            }
            Self::Fold(size) => {
                let count = thimble.count(needle, Options::elements_of(size).ignoring_case())?;
                Box::new(move || count(text))
            }
            Self::Memmem => {
                let memmem = thimble.memmem(Memmem::First)?;
                Box::new(move || count_forward(text, needle.len(), |rest| memmem(rest, needle)))
            }
            Self::Rfind => {
                let rfind = thimble.find(needle, Direction::Reverse)?;
                Box::new(move || count_backward(text, &rfind))
            }
            Self::Feed(size) | Self::Seams(size) => {
                let feed = thimble.feed(needle)?;
                Box::new(move || feed(text, size))
            }
            Self::Split(size) => {
                let split = thimble.split(needle)?;
                Box::new(move || split(text, size).0)
            }
            Self::Glibc => Box::new(move || count_forward(text, needle.len(), |rest| glibc::memmem(rest, needle))),
        })
    }
}

/// An input, and the nanoseconds that a call took for each of its bytes.
#[derive(Clone, Copy)]
struct Trial {
    recipe: Recipe,
    cost: f64,
}

/// A recipe's text and needle as one call takes them.
struct Input {
    text: Vec<u8>,
    needle: Vec<u8>,
    /// The same in plain letters, for the searchers that check the count.
    plain: (Vec<u8>, Vec<u8>),
}

impl Input {
    fn new(recipe: Recipe, call: Call, bytes: usize) -> Self {
        let (plain, mut random) = (recipe.cook(bytes / call.element_size()), Rng::with_seed(recipe.seed as u64));
        Self { text: call.spell(&plain.0, &mut random), needle: call.spell(&plain.1, &mut random), plain }
    }

    fn count(&self) -> usize {
        memchr::memmem::find_iter(&self.plain.0, &self.plain.1).count()
    }
}

struct Hunt<'a> {
    bench: &'a Bench,
    call: Call,
}

impl Hunt<'_> {
    /// Times an input. If it seems to cost more than `record`, that may be noise: then this takes the
    /// best of several runs. Only such an input can be reported, so only its count is checked.
    fn time(&self, recipe: Recipe, bytes: usize, record: f64) -> Result<Trial> {
        let input = Input::new(recipe, self.call, bytes);
        let search = self.call.prepare(&self.bench.thimble, &input.text, &input.needle)?;
        let (mut cost, mut count) = (f64::INFINITY, 0);
        for _ in 0..3 {
            let start = Instant::now();
            count = black_box(search());
            cost = cost.min(start.elapsed().as_secs_f64() * 1e9 / bytes as f64);
            if cost <= record {
                return Ok(Trial { recipe, cost });
            }
        }
        ensure!(count == input.count(), "{recipe} in {bytes} bytes: counted {count}, but memchr {}", input.count());
        Ok(Trial { recipe, cost })
    }

    /// The slowest of the drawn inputs, the slowest first.
    fn draw(&self, random: &mut Rng) -> Result<Vec<Trial>> {
        let mut slowest: Vec<Trial> = Vec::new();
        for _ in 0..DRAWS {
            let record = slowest.get(CLIMBERS - 1).map_or(0.0, |trial| trial.cost);
            slowest.push(self.time(Recipe::draw(random, &self.call.lengths()), HUNT_BYTES, record)?);
            slowest.sort_by(|a, b| b.cost.total_cmp(&a.cost));
            slowest.truncate(CLIMBERS);
        }
        Ok(slowest)
    }

    /// Replaces each input with any variation of it that is slower.
    fn climb(&self, climbers: &mut [Trial], random: &mut Rng) -> Result<()> {
        let (start, allowed) = (Instant::now(), CLIMB.mul_f64(self.bench.settings.rounds as f64));
        while start.elapsed() < allowed {
            for climber in &mut *climbers {
                let trial = self.time(climber.recipe.varied(random, &self.call.lengths()), HUNT_BYTES, climber.cost)?;
                if trial.cost > climber.cost {
                    *climber = trial;
                }
            }
        }
        Ok(())
    }

    /// The slowest input that was drawn, and then those that the climb ends on. They have yet to be timed in full.
    fn finalists(&self) -> Result<Vec<Trial>> {
        let mut random = Rng::with_seed(self.bench.settings.seed);
        let mut climbers = self.draw(&mut random)?;
        let drawn = climbers[0];
        self.climb(&mut climbers, &mut random)?;
        Ok([drawn].into_iter().chain(climbers).map(|trial| Trial { cost: f64::INFINITY, ..trial }).collect())
    }

    /// Gives each finalist a turn, and keeps its best.
    fn take_turns(&self, finalists: &mut [Trial]) -> Result<()> {
        for trial in finalists {
            trial.cost = trial.cost.min(self.time(trial.recipe, FINAL_BYTES, 0.0)?.cost);
        }
        Ok(())
    }
}

/// Each call's slowest input, and a sentence about it. The calls take turns, so that a spell of noise falls on all alike.
fn hunt(bench: &Bench, calls: &[(&str, Call)]) -> Result<Vec<(Trial, String)>> {
    let finalists = |&(name, call)| Hunt { bench, call }.finalists().with_context(|| format!("in {name}"));
    let mut all = calls.iter().map(finalists).collect::<Result<Vec<_>>>()?;
    for _ in 0..bench.settings.rounds {
        for (&(name, call), finalists) in calls.iter().zip(&mut all) {
            Hunt { bench, call }.take_turns(finalists).with_context(|| format!("in {name}"))?;
        }
    }
    let slowest = |(&(name, _), finalists): (&(&str, Call), Vec<Trial>)| {
        let drawn = finalists[0];
        let slowest @ Trial { recipe, cost } =
            finalists.into_iter().fold(drawn, |slowest, trial| if trial.cost > slowest.cost { trial } else { slowest });
        (slowest, format!("{name}: {cost:.2} ns a byte on `{recipe}`, and {:.2} before climbing.", drawn.cost))
    };
    Ok(calls.iter().zip(all).map(slowest).collect())
}

/// Times one input in an ordinary contest.
fn replay(bench: &Bench, outcome: &mut Outcome, recipe: Recipe, name: &str, call: Call) -> Result<()> {
    let input = Input::new(recipe, call, FINAL_BYTES);
    let (label, needles) = (Label::new(name, recipe.length), [&input.needle[..]]);
    let contest = bench
        .contest(label, Work::EachByte(FINAL_BYTES), &needles, |thimble, needle| {
            call.prepare(thimble, &input.text, needle)
        })?
        .peer("glibc", |_| Call::Glibc.prepare(&bench.thimble, &input.plain.0, &input.plain.1))?;
    bench.record(outcome, contest)
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let settings = &bench.settings;
    for asked in &settings.call {
        let known = CALLS.iter().any(|(name, _)| name.starts_with(asked));
        ensure!(known, "no call is named {asked}; there are {}", CALLS.map(|(name, _)| name).join(", "));
    }
    let wanted = |name: &str| settings.call.is_empty() || settings.call.iter().any(|asked| name.starts_with(asked));
    let calls = || CALLS.into_iter().filter(|(name, _)| wanted(name));
    for &recipe in &settings.case {
        calls().try_for_each(|(name, call)| replay(bench, outcome, recipe, name, call))?;
    }
    if !settings.case.is_empty() || settings.names_texts() {
        return Ok(());
    }

    let peer = (!settings.only_thimble).then_some(("glibc's `memmem`", Call::Glibc));
    let mut found = hunt(bench, &Vec::from_iter(calls().chain(peer)))?;
    let glibc = peer.and_then(|_| found.pop());
    let timing = |name, trial: &Trial| Timing { name, seconds: vec![trial.cost / 1e9] };
    for ((name, _), (slowest, note)) in calls().zip(found) {
        let cell = Cell {
            label: Label::named(name, "slowest"),
            work: Work::EachByte(1),
            needles: Vec::new(),
            thimble: timing("thimble", &slowest),
            baseline: None,
            peers: glibc.iter().map(|(slowest, _)| timing("glibc", slowest)).collect(),
            refusals: Vec::new(),
        };
        bench.keep(outcome, cell);
        outcome.notes.push(note);
    }
    if let Some((theirs, note)) = glibc {
        let ours = outcome.cells.iter().map(|cell| cell.figure(&cell.thimble)).fold(0.0, f64::max);
        outcome.notes.push(note);
        outcome.headline = Some(format!(
            "For one needle, the slowest input that the benchmark finds costs Thimble {ours:.2} ns a byte. glibc's slowest costs it {:.2}.",
            theirs.cost,
        ));
    }
    Ok(())
}

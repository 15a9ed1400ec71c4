//! Hunts for the slowest input of each call that takes one needle, and for glibc's.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use fastrand::Rng;

use super::loops::{count_backward, count_forward};
use crate::bench::Bench;
use crate::cell::{Cell, Label, Timing, Work};
use crate::hunt::recipe::Recipe;
use crate::hunt::{self, AnyRecipe, Quarry, Trial, cost_of};
use crate::outcome::Outcome;
use crate::peers::glibc;
use crate::settings::is_chosen;
use crate::thimble::{Direction, Memmem, Options, Thimble};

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
    thimble: &'a Thimble,
    name: &'static str,
    call: Call,
}

impl Quarry for Hunt<'_> {
    type Recipe = Recipe;
    const DRAWS: usize = 500;
    const HUNT_BYTES: usize = 1 << 17;
    const FINAL_BYTES: usize = 1 << 20;

    fn name(&self) -> &str {
        self.name
    }

    fn draw(&self, random: &mut Rng) -> Recipe {
        Recipe::draw(random, &self.call.lengths())
    }

    fn vary(&self, recipe: Recipe, random: &mut Rng) -> Recipe {
        recipe.varied(random, &self.call.lengths())
    }

    /// Only an input that costs more than `record` can be reported, so only its count is checked.
    fn cost(&self, recipe: Recipe, bytes: usize, record: f64) -> Result<f64> {
        let input = Input::new(recipe, self.call, bytes);
        let (cost, count) = cost_of(self.call.prepare(self.thimble, &input.text, &input.needle)?, |_| bytes, record);
        if cost > record {
            ensure!(count == input.count(), "{recipe} in {bytes} bytes: counted {count}, but memchr {}", input.count());
        }
        Ok(cost)
    }
}

pub fn names() -> impl Iterator<Item = String> {
    CALLS.into_iter().map(|(name, _)| name.into())
}

/// Times one input in an ordinary contest.
fn replay(bench: &Bench, outcome: &mut Outcome, recipe: Recipe, name: &str, call: Call) -> Result<()> {
    let input = Input::new(recipe, call, Hunt::FINAL_BYTES);
    let (label, needles) = (Label::new(name, recipe.length), [&input.needle[..]]);
    let contest = bench
        .contest(label, Work::EachByte(Hunt::FINAL_BYTES), &needles, |thimble, needle| {
            call.prepare(thimble, &input.text, needle)
        })?
        .peer("glibc", |_| Call::Glibc.prepare(&bench.thimble, &input.plain.0, &input.plain.1))?;
    bench.record(outcome, contest)
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let Bench { settings, thimble, .. } = bench;
    let calls = || CALLS.into_iter().filter(|(name, _)| is_chosen(&settings.call, name));
    for case in &settings.case {
        if let &AnyRecipe::Needle(recipe) = case {
            calls().try_for_each(|(name, call)| replay(bench, outcome, recipe, name, call))?;
        }
    }
    if !settings.case.is_empty() || settings.names_texts() || calls().next().is_none() {
        return Ok(());
    }

    let peer = (!settings.only_thimble).then_some(("glibc", Call::Glibc));
    let hunts = Vec::from_iter(calls().chain(peer).map(|(name, call)| Hunt { thimble, name, call }));
    let mut found = hunt::slowest(&hunts, settings.seed, settings.rounds)?;
    outcome.notes.extend(hunts.iter().zip(&found).map(|(hunt, trial)| trial.sentence(hunt.name)));
    let glibc = peer.and_then(|_| found.pop());
    let timing = |name, trial: &Trial<_>| Timing { name, seconds: vec![trial.cost / 1e9] };
    for (hunt, trial) in hunts.iter().zip(&found) {
        let peers = glibc.iter().map(|trial| timing("glibc-slowest", trial)).collect();
        bench.keep(
            outcome,
            Cell::of(Label::named(hunt.name, "slowest"), Work::EachByte(1), timing("thimble", trial), peers),
        );
    }
    outcome.headline = glibc.map(|theirs| {
        format!(
            "On the slowest inputs that the benchmark finds, one string costs {:.1} ns a byte ({:.1} with glibc's \
             `memmem`).",
            found.iter().map(|trial| trial.cost).fold(0.0, f64::max),
            theirs.cost,
        )
    });
    Ok(())
}

//! Hunts for the slowest input of a set, for each of its flags and calls.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::bench::Bench;
use crate::cell::{Cell, Label, Timing, Work};
use crate::hunt::recipe::spread;
use crate::hunt::set_input::SetInput;
use crate::hunt::set_recipe::{Case, Mode, SetRecipe, any};
use crate::hunt::{self, AnyRecipe, Quarry, cost_of};
use crate::library::Absent;
use crate::outcome::Outcome;
use crate::settings::is_chosen;
use crate::thimble::Thimble;
use crate::thimble_set::{Call, Set};

/// The flags of one hunt. It draws those that are `None`, so that flags are combined too.
#[derive(Clone, Copy)]
struct Flags {
    name: &'static str,
    mode: Mode,
    case: Option<Case>,
    whole_words: Option<bool>,
}

const FLAGS: [Flags; 6] = [
    Flags { name: "exact", mode: Mode::Longest, case: Some(Case::Exact), whole_words: Some(false) },
    Flags { name: "ascii-case", mode: Mode::Longest, case: Some(Case::Ascii), whole_words: Some(false) },
    Flags { name: "utf8-case", mode: Mode::Longest, case: Some(Case::Utf8), whole_words: Some(false) },
    Flags { name: "whole-words", mode: Mode::Longest, case: None, whole_words: Some(true) },
    Flags { name: "cover", mode: Mode::Cover, case: None, whole_words: None },
    Flags { name: "every", mode: Mode::Every, case: None, whole_words: None },
];

/// A call, and the sizes of its chunks.
#[derive(Clone)]
struct Way {
    name: &'static str,
    call: fn(usize) -> Call,
    chunks: RangeInclusive<usize>,
}

/// Tiny chunks are hunted apart, because the cost of so many calls would hide all else.
const WAYS: [Way; 5] = [
    Way { name: "find_all", call: |_| Call::FindAll, chunks: 1..=1 },
    Way { name: "split-large", call: Call::Split, chunks: 17..=8192 },
    Way { name: "feed-large", call: Call::Feed, chunks: 17..=8192 },
    Way { name: "split-tiny", call: Call::Split, chunks: 1..=16 },
    Way { name: "feed-tiny", call: Call::Feed, chunks: 1..=16 },
];

/// Every hunt's name, flags and call. Covering changes only `split`, which every occurrence rules out.
fn hunts() -> impl Iterator<Item = (String, Flags, Way)> {
    let all = FLAGS.into_iter().flat_map(|flags| WAYS.map(|way| (format!("{}-{}", flags.name, way.name), flags, way)));
    all.filter(|(_, flags, way)| match (way.call)(1) {
        Call::Split(_) => flags.mode != Mode::Every,
        _ => flags.mode != Mode::Cover,
    })
}

pub fn names() -> impl Iterator<Item = String> {
    hunts().map(|(name, ..)| name)
}

struct Hunt<'a> {
    thimble: &'a Thimble,
    name: String,
    flags: Flags,
    way: Way,
}

impl Hunt<'_> {
    /// Draws the chunk size, and the flags that this hunt leaves open.
    fn with_call_and_flags(&self, recipe: SetRecipe, random: &mut Rng) -> SetRecipe {
        SetRecipe {
            call: (self.way.call)(spread(random, self.way.chunks.clone())),
            mode: self.flags.mode,
            case: self.flags.case.unwrap_or_else(|| any(random)),
            whole_words: self.flags.whole_words.unwrap_or_else(|| random.bool()),
            ..recipe
        }
    }

    /// Leaves out what an older library lacks. `None` if that is the whole hunt.
    fn within_library(mut self) -> Option<Self> {
        let has = |hunt: &Self, whole_words| {
            let recipe = SetRecipe { whole_words, ..hunt.draw(&mut Rng::with_seed(0)) };
            let counter = Set::new(hunt.thimble, &["a"], recipe.flags()).and_then(|set| set.counter(recipe.call));
            !counter.is_err_and(|error| error.is::<Absent>())
        };
        if !has(&self, true) {
            self.flags.whole_words.get_or_insert(false);
        }
        has(&self, self.flags.whole_words != Some(false)).then_some(self)
    }
}

fn search<'a>(thimble: &Thimble, recipe: SetRecipe, input: &'a SetInput) -> Result<impl FnMut() -> usize + use<'a>> {
    let mut count = Set::new(thimble, &input.needles, recipe.flags())?.counter(recipe.call)?;
    Ok(move || count(&input.text))
}

/// Many occurrences can end at one byte, so where all are reported, each counts as a byte.
fn units(recipe: SetRecipe, input: &SetInput, count: usize) -> usize {
    input.text.len() + if recipe.mode == Mode::Every { count } else { 0 }
}

/// Checks Thimble's count for an input that is reported. That takes too long to do for all.
fn check(thimble: &Thimble, recipe: SetRecipe) -> Result<()> {
    let input = SetInput::new(recipe, Hunt::HUNT_BYTES);
    let (count, expected) = (search(thimble, recipe, &input)?(), input.count()?);
    ensure!(count == expected, "{recipe} in {} bytes: counted {count}, but there are {expected}", input.text.len());
    Ok(())
}

impl Quarry for Hunt<'_> {
    type Recipe = SetRecipe;
    const DRAWS: usize = 300;
    const HUNT_BYTES: usize = 1 << 15;
    const FINAL_BYTES: usize = 1 << 17;

    fn name(&self) -> &str {
        &self.name
    }

    fn draw(&self, random: &mut Rng) -> SetRecipe {
        self.with_call_and_flags(SetRecipe::draw(random, Call::FindAll), random)
    }

    fn vary(&self, recipe: SetRecipe, random: &mut Rng) -> SetRecipe {
        if random.u8(..6) == 0 { self.with_call_and_flags(recipe, random) } else { recipe.varied(random) }
    }

    fn cost(&self, recipe: SetRecipe, bytes: usize, record: f64) -> Result<f64> {
        let input = SetInput::new(recipe, bytes);
        Ok(cost_of(search(self.thimble, recipe, &input)?, |count| units(recipe, &input, count), record).0)
    }
}

/// Times one input in an ordinary contest.
fn replay(bench: &Bench, outcome: &mut Outcome, recipe: SetRecipe) -> Result<()> {
    check(&bench.thimble, recipe)?;
    let input = &SetInput::new(recipe, Hunt::FINAL_BYTES);
    let work = Work::EachByte(units(recipe, input, search(&bench.thimble, recipe, input)?()));
    let (label, name) = (Label::named(&recipe.call.to_string(), "replayed"), [recipe.to_string()]);
    bench.record(outcome, bench.contest(label, work, &name, |thimble, _| search(thimble, recipe, input))?)
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let Bench { settings, thimble, .. } = bench;
    for case in &settings.case {
        if let &AnyRecipe::Set(recipe) = case {
            replay(bench, outcome, recipe)?;
        }
    }
    if !settings.case.is_empty() || settings.names_texts() {
        return Ok(());
    }

    let chosen = hunts().filter(|(name, ..)| is_chosen(&settings.call, name));
    let hunts =
        Vec::from_iter(chosen.filter_map(|(name, flags, way)| Hunt { thimble, name, flags, way }.within_library()));
    let found = hunt::slowest(&hunts, settings.seed, settings.rounds)?;
    for (hunt, trial) in hunts.iter().zip(&found) {
        check(thimble, trial.recipe)?;
        let timing = Timing { name: "thimble", seconds: vec![trial.cost / 1e9] };
        bench.keep(
            outcome,
            Cell::of(Label::named(hunt.flags.name, hunt.way.name), Work::EachByte(1), timing, Vec::new()),
        );
        outcome.notes.push(trial.sentence(&hunt.name));
    }
    let slowest = |every: bool| {
        let trials = found.iter().filter(|trial| (trial.recipe.mode == Mode::Every) == every);
        trials.map(|trial| trial.cost).reduce(f64::max)
    };
    outcome.headline = slowest(false).zip(slowest(true)).map(|(longest, every)| {
        format!("A list costs {longest:.0} ns a byte, or with overlapping matches {every:.0} ns a byte or match.")
    });
    Ok(())
}

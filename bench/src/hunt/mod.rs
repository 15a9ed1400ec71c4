//! Hunts for a call's slowest input: draws inputs, then climbs from the slowest of them towards slower ones.

pub mod recipe;
pub mod set_input;
pub mod set_recipe;

use std::fmt::Display;
use std::hint::black_box;
use std::str::FromStr;
use std::time::{Duration, Instant};

use anyhow::{Context, Error, Result};
use fastrand::Rng;

use recipe::Recipe;
use set_recipe::SetRecipe;

/// How many of the slowest draws a climb starts from. Inputs are slow for several reasons.
const CLIMBERS: usize = 6;
/// How long a call's climb takes for each of `--rounds`.
const CLIMB: Duration = Duration::from_millis(120);

/// What `--case` takes.
#[derive(Clone, Copy)]
pub enum AnyRecipe {
    Needle(Recipe),
    Set(SetRecipe),
}

impl FromStr for AnyRecipe {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.starts_with("call=") { text.parse().map(Self::Set) } else { text.parse().map(Self::Needle) }
    }
}

/// A call whose slowest input is sought.
pub trait Quarry {
    /// Describes an input.
    type Recipe: Copy + Display;

    const DRAWS: usize;
    /// The text's size in bytes during the hunt, and for the figure that is reported.
    const HUNT_BYTES: usize;
    const FINAL_BYTES: usize;

    fn name(&self) -> &str;
    fn draw(&self, random: &mut Rng) -> Self::Recipe;
    fn vary(&self, recipe: Self::Recipe, random: &mut Rng) -> Self::Recipe;
    /// The nanoseconds that an input costs for each byte, measured by `cost_of` with this `record`.
    fn cost(&self, recipe: Self::Recipe, bytes: usize, record: f64) -> Result<f64>;
}

/// Times a search, and returns its cost and its count. `units` gives the work that was done for that count. If the
/// cost seems higher than `record`, that may be noise: then this takes the best of several runs.
pub fn cost_of(mut search: impl FnMut() -> usize, units: impl Fn(usize) -> usize, record: f64) -> (f64, usize) {
    let (mut cost, mut count) = (f64::INFINITY, 0);
    for _ in 0..3 {
        let start = Instant::now();
        count = black_box(search());
        cost = cost.min(start.elapsed().as_secs_f64() * 1e9 / units(count) as f64);
        if cost <= record {
            break;
        }
    }
    (cost, count)
}

/// An input, and the nanoseconds that a call took for each of its bytes.
#[derive(Clone, Copy)]
pub struct Trial<R> {
    pub recipe: R,
    pub cost: f64,
}

impl<R: Display> Trial<R> {
    pub fn sentence(&self, name: &str) -> String {
        format!("{name}: {:.2} ns a byte on `{}`.", self.cost, self.recipe)
    }
}

/// The slowest of the drawn inputs, the slowest first.
fn draw<Q: Quarry>(quarry: &Q, random: &mut Rng) -> Result<Vec<Trial<Q::Recipe>>> {
    let mut slowest: Vec<Trial<_>> = Vec::new();
    for _ in 0..Q::DRAWS {
        let (recipe, record) = (quarry.draw(random), slowest.get(CLIMBERS - 1).map_or(0.0, |trial| trial.cost));
        slowest.push(Trial { recipe, cost: quarry.cost(recipe, Q::HUNT_BYTES, record)? });
        slowest.sort_by(|a, b| b.cost.total_cmp(&a.cost));
        slowest.truncate(CLIMBERS);
    }
    Ok(slowest)
}

/// Draws inputs, and then replaces each of the slowest with any variation of it that is slower.
fn climb<Q: Quarry>(quarry: &Q, seed: u64, rounds: usize) -> Result<Vec<Trial<Q::Recipe>>> {
    let mut random = Rng::with_seed(seed);
    let mut climbers = draw(quarry, &mut random)?;
    let start = Instant::now();
    while start.elapsed() < CLIMB.mul_f64(rounds as f64) {
        for climber in &mut climbers {
            let recipe = quarry.vary(climber.recipe, &mut random);
            let cost = quarry.cost(recipe, Q::HUNT_BYTES, climber.cost)?;
            if cost > climber.cost {
                *climber = Trial { recipe, cost };
            }
        }
    }
    Ok(climbers)
}

/// Each quarry's slowest input. The inputs that the climbs end on are timed again on a longer text. They take turns,
/// so that a spell of noise falls on all alike.
pub fn slowest<Q: Quarry>(quarries: &[Q], seed: u64, rounds: usize) -> Result<Vec<Trial<Q::Recipe>>> {
    let climbed =
        quarries.iter().map(|quarry| climb(quarry, seed, rounds).with_context(|| format!("in {}", quarry.name())));
    let mut all = climbed.collect::<Result<Vec<_>>>()?;
    all.iter_mut().flatten().for_each(|trial| trial.cost = f64::INFINITY);
    for _ in 0..rounds {
        for (quarry, finalists) in quarries.iter().zip(&mut all) {
            for trial in finalists {
                let cost = quarry.cost(trial.recipe, Q::FINAL_BYTES, 0.0);
                trial.cost = trial.cost.min(cost.with_context(|| format!("in {}", quarry.name()))?);
            }
        }
    }
    Ok(all.into_iter().flat_map(|finalists| finalists.into_iter().max_by(|a, b| a.cost.total_cmp(&b.cost))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Its inputs are numbers, and the costliest is one that is never drawn.
    struct Hill;

    impl Quarry for Hill {
        type Recipe = i32;
        const DRAWS: usize = 10;
        const HUNT_BYTES: usize = 1;
        const FINAL_BYTES: usize = 2;

        fn name(&self) -> &str {
            "hill"
        }

        fn draw(&self, random: &mut Rng) -> i32 {
            random.i32(0..5)
        }

        fn vary(&self, recipe: i32, random: &mut Rng) -> i32 {
            recipe + random.i32(-1..=1)
        }

        fn cost(&self, recipe: i32, bytes: usize, _: f64) -> Result<f64> {
            Ok(f64::from(100 - (recipe - 9).abs()) * bytes as f64)
        }
    }

    #[test]
    fn the_hunt_climbs_to_the_top_and_times_it_in_full() {
        let top = slowest(&[Hill], 1, 1).unwrap()[0];
        assert_eq!((top.recipe, top.cost), (9, 200.0));
    }
}

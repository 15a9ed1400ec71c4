//! The time and the memory that it takes to prepare a list.

use std::time::Instant;

use anyhow::Result;

use crate::bench::Bench;
use crate::cell::{Cell, Label, Timing, Work};
use crate::lists::{MILLION, SEARCHED, WAMERICAN};
use crate::outcome::{Memory, Outcome};
use crate::peers::sets::{Matches, SetPeer};
use crate::thimble_set::Set;

const LISTS: [&str; 6] = ["common-words", "tokens-and-pin", "rare-words", "21-mers", "dictionary-english", "hashes"];

/// A contestant that has taken this many seconds on a list gets no further turn.
const PATIENCE: f64 = 0.5;

/// A contestant's best time, and its last result. A result is freed while the clock stands still.
pub fn best_time<T>(bench: &Bench, name: &'static str, make: impl Fn() -> Result<T>) -> Result<(Timing, T)> {
    let (first, mut best, mut rounds) = (Instant::now(), f64::INFINITY, 0);
    loop {
        let start = Instant::now();
        let made = make()?;
        (best, rounds) = (best.min(start.elapsed().as_secs_f64()), rounds + 1);
        if rounds == bench.settings.rounds || first.elapsed().as_secs_f64() > PATIENCE {
            return Ok((Timing { name, seconds: vec![best] }, made));
        }
    }
}

/// A contestant's best time, and the bytes that its result takes.
fn measure<T>(
    bench: &Bench,
    name: &'static str,
    prepare: impl Fn() -> Result<T>,
    size: fn(&T) -> usize,
) -> Result<(Timing, (&'static str, usize))> {
    best_time(bench, name, prepare).map(|(timing, prepared)| (timing, (name, size(&prepared))))
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let settings = &bench.settings;
    let usual = LISTS.iter().flat_map(|name| SEARCHED.iter().find(|kind| kind.name == *name));
    // This one takes many seconds and up to 2 GB.
    let million = (settings.publish || !settings.list.is_empty()).then_some(&MILLION);
    let kinds = usual.chain([&WAMERICAN]).chain(million);
    for list in bench.lists(kinds.filter(|kind| settings.wants_cell(&Label::named(kind.name, "init")))) {
        let list = list?;
        let needles = &list.needles;
        let ours = |name, thimble| measure(bench, name, || Set::new(thimble, needles, 0), Set::workspace_size);
        let (thimble, size) = ours("thimble", &bench.thimble)?;
        let (baseline, baseline_size) = bench.baseline.as_ref().map(|old| ours("baseline", old)).transpose()?.unzip();
        let peers = SetPeer::taking(needles).filter(|_| !settings.only_thimble).map(|peer| {
            let build = || peer.build(&bench.hyperscan, needles, Matches::LeftmostLongest, None);
            measure(bench, peer.name(), build, |built| built.memory())
        });
        let (peers, peer_sizes): (_, Vec<_>) = peers.collect::<Result<_>>()?;

        let sizes = [size].into_iter().chain(baseline_size).chain(peer_sizes).collect();
        outcome.memory.push(Memory::of(list.name, needles, sizes));
        bench.keep(outcome, Cell { baseline, ..Cell::of(Label::named(list.name, "init"), Work::Once, thimble, peers) });
    }
    Ok(())
}

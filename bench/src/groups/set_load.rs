//! Loading a saved set from memory, beside preparing it and beside the peers' loading.

use anyhow::{Result, anyhow, ensure};
use daachorse::DoubleArrayAhoCorasick;

use super::set_init::best_time;
use crate::bench::Bench;
use crate::cell::{Cell, Label, Work};
use crate::lists::{List, MILLION, SEARCHED, WAMERICAN};
use crate::outcome::{Memory, Outcome};
use crate::peers::hyperscan::Mode;
use crate::peers::sets::{Matches, SetPeer, daachorse};
use crate::thimble_set::Set;

/// How many of the needles are joined into the text on which a loaded set is checked.
const SAMPLE: usize = 1000;

fn record(bench: &Bench, outcome: &mut Outcome, List { name, needles, .. }: &List) -> Result<()> {
    let (thimble, text) = (&bench.thimble, needles[..SAMPLE.min(needles.len())].join(&b' '));
    let (preparing, set) = best_time(bench, "preparing", || Set::new(thimble, needles, 0))?;
    let saved = set.save()?;
    let (ours, loaded) = best_time(bench, "thimble", || Set::load(thimble, &saved))?;
    let count = set.find_all()?(&text);
    ensure!(loaded.find_all()?(&text) == count, "{name}: the loaded set finds other matches");

    let (mut peers, mut sizes) = (Vec::new(), vec![("thimble", saved.len())]);
    if !bench.settings.only_thimble && SetPeer::taking(needles).any(|peer| peer == SetPeer::Daachorse) {
        let saved = daachorse(needles, Matches::LeftmostLongest)?.serialize();
        let load = || DoubleArrayAhoCorasick::<u32>::deserialize(&saved).map_err(|error| anyhow!("{error}"));
        let (timing, (loaded, _)) = best_time(bench, SetPeer::Daachorse.name(), load)?;
        ensure!(loaded.leftmost_find_iter(&text).count() == count, "{name}: daachorse finds other matches");
        sizes.push((timing.name, saved.len()));
        peers.push(timing);

        let compiled = bench.hyperscan.compile_set(needles, Mode::Block)?;
        let saved = compiled.serialize();
        let (timing, loaded) = best_time(bench, SetPeer::Hyperscan.name(), || bench.hyperscan.deserialize(&saved))?;
        ensure!(
            loaded.count(&text, 1) == compiled.count(&text, 1),
            "{name}: Hyperscan finds other matches once loaded"
        );
        sizes.push((timing.name, saved.len()));
        peers.push(timing);
    }

    let (gain, milliseconds) = (preparing.mean() / ours.mean(), preparing.mean() * 1e3);
    outcome.notes.push(format!(
        "Loading `{name}` is {gain:.1} times as fast as preparing it, which takes {milliseconds:.0} ms."
    ));
    outcome.memory.push(Memory::of(name, needles, sizes));
    bench.keep(outcome, Cell::of(Label::named(name, "load"), Work::Once, ours, peers));
    Ok(())
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let hashes = SEARCHED.iter().find(|kind| kind.name == "hashes");
    let million = (!bench.settings.list.is_empty()).then_some(&MILLION);
    let kinds = hashes.into_iter().chain([&WAMERICAN]).chain(million);
    let wanted = kinds.filter(|kind| bench.settings.wants_cell(&Label::named(kind.name, "load")));
    bench.lists(wanted).try_for_each(|list| record(bench, outcome, &list?))
}

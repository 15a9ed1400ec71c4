//! The groups that search for real lists.

use std::hint::black_box;

use anyhow::{Result, ensure};

use crate::bench::Bench;
use crate::cell::{Label, Work};
use crate::contest::Contest;
use crate::lists::{self, Kind, List};
use crate::outcome::Outcome;
use crate::peers::ripgrep::Ripgrep;
use crate::peers::sets::{Matches, SetPeer};
use crate::thimble::Thimble;
use crate::thimble_set::{Call, EVERY_OCCURRENCE, Set, WHOLE_WORDS};

/// A network packet.
pub const PACKET: usize = 1500;

/// The search of a list's text with a prepared set.
pub fn search<'a>(
    thimble: &Thimble,
    list: &'a List,
    flags: u32,
    call: Call,
) -> Result<impl FnMut() -> usize + use<'a>> {
    let mut count = Set::new(thimble, &list.needles, flags)?.counter(call)?;
    Ok(move || count(&list.text))
}

/// A contest with a set of Thimble's alone in it.
pub fn searching<'a>(
    bench: &'a Bench,
    list: &'a &'a List,
    work: fn(usize) -> Work,
    flags: u32,
    call: Call,
) -> Result<Contest<'a, List>> {
    let (label, work) = (Label::named(list.name, call.to_string()), work(list.text.len()));
    bench.contest(label, work, std::slice::from_ref(list), |thimble, list| search(thimble, list, flags, call))
}

/// A contest between Thimble and every peer that takes the list.
pub fn beside_peers<'a>(
    bench: &'a Bench,
    list: &'a &'a List,
    work: fn(usize) -> Work,
    matches: Matches,
    call: Call,
) -> Result<Contest<'a, List>> {
    let flags = if matches == Matches::Every { EVERY_OCCURRENCE } else { 0 };
    SetPeer::taking(&list.needles).try_fold(searching(bench, list, work, flags, call)?, |contest, peer| {
        let prepare = |list: &'a List| {
            peer.build(&bench.hyperscan, &list.needles, matches, call.chunk())?.into_search(&list.text)
        };
        if peer.can_count(matches) {
            contest.peer(peer.name(), prepare)
        } else {
            contest.yardstick(peer.name(), prepare)
        }
    })
}

fn run(bench: &Bench, outcome: &mut Outcome, matches: Matches, calls: &[Call]) -> Result<()> {
    bench.lists(lists::SEARCHED).try_for_each(|list| {
        let list = &list?;
        calls
            .iter()
            .try_for_each(|&call| bench.record(outcome, beside_peers(bench, &list, Work::Bytes, matches, call)?))
    })
}

fn in_chunks(bench: &Bench, call: fn(usize) -> Call) -> Vec<Call> {
    bench.settings.chunks(&[PACKET]).into_iter().map(call).collect()
}

pub fn find_all(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    run(bench, outcome, Matches::LeftmostLongest, &[Call::FindAll])
}

pub fn split(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    run(bench, outcome, Matches::LeftmostLongest, &in_chunks(bench, Call::Split))
}

pub fn feed(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    run(bench, outcome, Matches::LeftmostLongest, &in_chunks(bench, Call::Feed))
}

pub fn every(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    run(bench, outcome, Matches::Every, &[Call::FindAll])
}

pub fn whole_words(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    for list in bench.lists(lists::SEARCHED) {
        let list = &list?;
        if list.needles.iter().all(|needle| std::str::from_utf8(needle).is_ok()) {
            let contest = searching(bench, &list, Work::Bytes, WHOLE_WORDS, Call::FindAll)?
                .yardstick("without-flag", |list| search(&bench.thimble, list, 0, Call::FindAll))?;
            bench.record(outcome, contest)?;
        }
    }
    Ok(())
}

pub fn ripgrep(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let is_of_words = |kind: &&Kind| kind.name == "rare-words" || kind.name.starts_with("dictionary");
    for list in bench.lists(lists::SEARCHED.iter().filter(is_of_words)) {
        // For ripgrep a byte that is not UTF-8 does not end a word.
        let list = &list.map(|list| List { text: String::from_utf8_lossy(&list.text).as_bytes().into(), ..list })?;
        let contest =
            searching(bench, &list, Work::Bytes, WHOLE_WORDS, Call::FindAll)?.yardstick("ripgrep", |list| {
                // This search also fills the cache of ripgrep's automaton, before the clock starts.
                let ripgrep = Ripgrep::whole_words(&list.needles)?;
                let theirs = ripgrep.count_matches(&list.text);
                let ours = search(&bench.thimble, list, WHOLE_WORDS, Call::FindAll)?();
                ensure!(ours == theirs, "thimble counts {ours} but ripgrep counts {theirs}");
                Ok(move || black_box(&ripgrep).count_lines(&list.text))
            })?;
        bench.record(outcome, contest)?;
    }
    Ok(())
}

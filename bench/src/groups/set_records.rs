//! The groups that call `thimble_set_find_all` once for each record, which may be the whole text.

use std::slice;

use anyhow::Result;

use crate::bench::Bench;
use crate::cell::{Label, Work};
use crate::contest::Contest;
use crate::lists::small::SMALL;
use crate::lists::{Kind, SEARCHED};
use crate::outcome::Outcome;
use crate::peers::glibc::Strcspn;
use crate::peers::sets::{Built, Matches, SetPeer};
use crate::records::lines_or_pieces;
use crate::thimble_set::Set;

/// A set, and its peers. They are built once for all the ways in which a text is cut.
pub struct Rivals<'a> {
    bench: &'a Bench,
    needles: &'a [Vec<u8>],
    /// The needles, if each is one byte.
    bytes: Option<Vec<u8>>,
    built: Vec<(&'static str, Built<'a>)>,
}

impl<'a> Rivals<'a> {
    pub fn new(bench: &'a Bench, needles: &'a [Vec<u8>], peers: impl Iterator<Item = SetPeer>) -> Result<Self> {
        let bytes = needles.iter().all(|needle| needle.len() == 1).then(|| needles.concat());
        let mut built = Vec::new();
        if !bench.settings.only_thimble {
            for peer in peers {
                built.push((peer.name(), peer.build(&bench.hyperscan, needles, Matches::LeftmostLongest, None)?));
            }
            if let Some(bytes) = &bytes {
                built.push(("hs-class", Built::Hyperscan(bench.hyperscan.compile_class(bytes)?, None)));
            }
        }
        Ok(Self { bench, needles, bytes, built })
    }

    pub fn contest<'c>(&'c self, label: Label, records: &'c [&[u8]]) -> Result<Contest<'c, [Vec<u8>]>> {
        let work = Work::of_records(records);
        let mut contest = self.bench.contest(label, work, slice::from_ref(&self.needles), |thimble, needles| {
            let count = Set::new(thimble, needles, 0)?.find_all()?;
            Ok(move || records.iter().map(|record| count(record)).sum())
        })?;
        for (name, built) in &self.built {
            let prepare = |_| built.check(records).map(|()| move || built.count(records));
            // Hyperscan counts overlapping matches too, but single bytes have none.
            contest = match (built, &self.bytes) {
                (Built::Hyperscan(..), None) => contest.yardstick(name, prepare)?,
                _ => contest.peer(name, prepare)?,
            };
        }
        let Some(bytes) = &self.bytes else { return Ok(contest) };
        contest.peer("strcspn", |_| {
            let strings = Strcspn::new(bytes, records);
            Ok(move || strings.count())
        })
    }
}

fn run(bench: &Bench, outcome: &mut Outcome, kinds: &[Kind], call: &str, cut: fn(&[u8]) -> Vec<&[u8]>) -> Result<()> {
    let label = |name| Label::named(name, call);
    for list in bench.lists(kinds.iter().filter(|kind| bench.settings.wants_cell(&label(kind.name)))) {
        let list = list?;
        let rivals = Rivals::new(bench, &list.needles, SetPeer::taking(&list.needles))?;
        bench.record(outcome, rivals.contest(label(list.name), &cut(&list.text))?)?;
    }
    Ok(())
}

pub fn small_sets(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    run(bench, outcome, SMALL, "whole", |text| vec![text])
}

pub fn small_sets_by_line(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    run(bench, outcome, SMALL, "by line", lines_or_pieces)
}

pub fn lists_by_line(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    run(bench, outcome, SEARCHED, "by line", lines_or_pieces)
}

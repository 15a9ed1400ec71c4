//! Times the contestants of one cell in turns, and checks that they agree.

use std::hint::black_box;
use std::ops::Deref;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::cell::{Cell, Label, Timing, Work};
use crate::library::Absent;
use crate::peers::refusal::Refusal;
use crate::settings::Settings;

/// A turn repeats the needles for at least this long, so that the clock's grain and the caches
/// that the last contestant left don't matter.
const TURN: Duration = Duration::from_millis(3);

/// After two turns, a peer that takes this many times as long as another can't be the fastest.
const BEHIND: f64 = 2.0;

/// A peer gets one turn only if it takes this many times as long as any other contestant, and its
/// turn is too long for noise to be the reason.
const HOPELESS: f64 = 10.0;
const LONG_TURN_SECONDS: f64 = 0.05;

/// What one search looks for.
pub trait Needle {
    /// How reports spell it.
    fn shown(&self) -> Vec<u8>;
}

impl Needle for [u8] {
    fn shown(&self) -> Vec<u8> {
        self.into()
    }
}

impl Needle for str {
    fn shown(&self) -> Vec<u8> {
        self.into()
    }
}

/// A set of needles.
impl Needle for [Vec<u8>] {
    fn shown(&self) -> Vec<u8> {
        self.join(&b'|')
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Thimble,
    /// Another build of Thimble. It takes every turn, and is no peer.
    Baseline,
    Peer,
    /// A peer whose counts mean something else, and so are not checked.
    Yardstick,
}

impl Role {
    fn is_peer(self) -> bool {
        matches!(self, Self::Peer | Self::Yardstick)
    }
}

/// One contestant, with a prepared search for each needle that returns a count.
struct Lane<'a> {
    searches: Vec<Box<dyn FnMut() -> usize + 'a>>,
    timing: Timing,
    role: Role,
}

impl Lane<'_> {
    /// Runs the needles in rotation, so that the branch predictor can't learn one by heart, and
    /// returns their counts.
    fn take_turn(&mut self, turn: Duration) -> Vec<usize> {
        let mut counts = vec![0; self.searches.len()];
        let mut spent = vec![Duration::ZERO; self.searches.len()];
        let mut passes = 0;
        while spent.iter().sum::<Duration>() < turn {
            for (index, search) in self.searches.iter_mut().enumerate() {
                let start = Instant::now();
                counts[index] = black_box(search());
                spent[index] += start.elapsed();
            }
            passes += 1;
        }
        for (best, spent) in self.timing.seconds.iter_mut().zip(spent) {
            *best = best.min(spent.as_secs_f64() / f64::from(passes));
        }
        counts
    }

    fn pass_seconds(&self) -> f64 {
        self.timing.seconds.iter().sum()
    }
}

pub struct Contest<'a, N: ?Sized = [u8]> {
    settings: &'a Settings,
    label: Label,
    work: Work,
    needles: Vec<&'a N>,
    /// Thimble is the first.
    lanes: Vec<Lane<'a>>,
    refusals: Vec<&'static str>,
    turn: Duration,
    /// If the user chose other cells, nobody enters.
    pub is_wanted: bool,
}

impl<'a, N: Needle + ?Sized> Contest<'a, N> {
    /// Starts with Thimble. `prepare` does what is not timed, and returns the search that is.
    pub fn new<S: FnMut() -> usize + 'a>(
        settings: &'a Settings,
        label: Label,
        work: Work,
        needles: &'a [impl Deref<Target = N>],
        prepare: impl Fn(&'a N) -> Result<S>,
    ) -> Result<Self> {
        let needles = needles.iter().map(Deref::deref).collect();
        let is_wanted = settings.wants_cell(&label);
        let contest =
            Self { settings, label, work, needles, lanes: Vec::new(), refusals: Vec::new(), turn: TURN, is_wanted };
        contest.enter("thimble", Role::Thimble, prepare)
    }

    pub fn with_turns_of(self, turn: Duration) -> Self {
        Self { turn, ..self }
    }

    /// Adds another build of Thimble, unless it lacks the call.
    pub fn baseline<S: FnMut() -> usize + 'a>(self, prepare: impl Fn(&'a N) -> Result<S>) -> Result<Self> {
        self.enter("baseline", Role::Baseline, prepare)
    }

    /// Adds a peer, unless it refuses a needle.
    pub fn peer<S: FnMut() -> usize + 'a>(
        self,
        name: &'static str,
        prepare: impl Fn(&'a N) -> Result<S>,
    ) -> Result<Self> {
        self.enter(name, Role::Peer, prepare)
    }

    /// Adds a peer that does comparable work, but whose count is not Thimble's.
    pub fn yardstick<S: FnMut() -> usize + 'a>(
        self,
        name: &'static str,
        prepare: impl Fn(&'a N) -> Result<S>,
    ) -> Result<Self> {
        self.enter(name, Role::Yardstick, prepare)
    }

    fn enter<S: FnMut() -> usize + 'a>(
        mut self,
        name: &'static str,
        role: Role,
        prepare: impl Fn(&'a N) -> Result<S>,
    ) -> Result<Self> {
        if !self.is_wanted || (self.settings.only_thimble && role.is_peer()) {
            return Ok(self);
        }
        let searches = self.needles.iter().map(|&needle| Ok(Box::new(prepare(needle)?) as _));
        match searches.collect::<Result<_>>() {
            Ok(searches) => {
                let timing = Timing { name, seconds: vec![f64::INFINITY; self.needles.len()] };
                self.lanes.push(Lane { searches, timing, role });
            }
            Err(error) if role == Role::Baseline && error.is::<Absent>() => {}
            Err(error) if error.is::<Refusal>() => self.refusals.push(name),
            Err(error) => return Err(error).with_context(|| format!("{name} in {}", self.label)),
        }
        Ok(self)
    }

    pub fn run(mut self) -> Result<Cell> {
        let mut expected = None;
        for round in 0..self.settings.rounds {
            for index in self.starters(round) {
                let counts = self.lanes[index].take_turn(self.turn);
                let expected = expected.get_or_insert_with(|| counts.clone());
                if self.lanes[index].role != Role::Yardstick {
                    self.check(self.lanes[index].timing.name, &counts, expected)?;
                }
            }
        }
        let (peers, ours): (Vec<_>, Vec<_>) = self.lanes.into_iter().partition(|lane| lane.role.is_peer());
        let mut ours = ours.into_iter().map(|lane| lane.timing);
        Ok(Cell {
            label: self.label,
            work: self.work,
            needles: self.needles.iter().map(|needle| needle.shown()).zip(expected.unwrap_or_default()).collect(),
            thimble: ours.next().context("Thimble refused a needle")?,
            baseline: ours.next(),
            peers: peers.into_iter().map(|lane| lane.timing).collect(),
            refusals: self.refusals,
        })
    }

    /// The lanes that take a turn in this round.
    fn starters(&self, round: usize) -> Vec<usize> {
        let peers = self.lanes.iter().filter(|lane| lane.role.is_peer());
        let fastest_peer = peers.map(Lane::pass_seconds).fold(f64::INFINITY, f64::min);
        let cutoff = match round {
            0 => f64::INFINITY,
            _ => LONG_TURN_SECONDS.max(HOPELESS * fastest_peer.min(self.lanes[0].pass_seconds())),
        };
        let rests = |time| time > cutoff || (round >= 2 && time > BEHIND * fastest_peer);
        let starts = |lane: &Lane| !lane.role.is_peer() || !rests(lane.pass_seconds());
        (0..self.lanes.len()).filter(|&index| starts(&self.lanes[index])).collect()
    }

    fn check(&self, name: &str, counts: &[usize], expected: &[usize]) -> Result<()> {
        for ((needle, count), expected) in self.needles.iter().zip(counts).zip(expected) {
            ensure!(
                count == expected,
                "{}: thimble counts {expected} but {name} counts {count} of \"{}\"",
                self.label,
                needle.shown().escape_ascii(),
            );
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    /// Runs a contest in which Thimble counts 2, and the peer counts or fails as told.
    fn against(peer: impl Fn() -> Result<usize>) -> Result<Cell> {
        let settings = Settings::parse_from(["run"]);
        let needles = [b"ab".to_vec()];
        Contest::new(&settings, Label::new("text", 2), Work::Bytes(1), &needles, |_| Ok(|| 2))?
            .peer("peer", |_| peer().map(|count| move || count))?
            .yardstick("read", |_| Ok(|| 0))?
            .run()
    }

    #[test]
    fn counts_must_agree() {
        assert_eq!(against(|| Ok(2)).unwrap().needles, [(b"ab".to_vec(), 2)]);
        let error = against(|| Ok(3)).err().unwrap().to_string();
        assert_eq!(error, "text m=2: thimble counts 2 but peer counts 3 of \"ab\"");
    }

    #[test]
    fn a_baseline_is_checked_but_is_no_peer() {
        let settings = Settings::parse_from(["run", "--only-thimble"]);
        let needles = [b"ab".to_vec()];
        let run = |count: usize| {
            Contest::new(&settings, Label::new("text", 2), Work::Bytes(1), &needles, |_| Ok(|| 2))?
                .baseline(|_| Ok(move || count))?
                .peer("peer", |_| Ok(|| 2))?
                .run()
        };
        let cell = run(2).unwrap();
        assert!(cell.gain().is_some() && cell.ratio().is_none());
        assert!(run(3).is_err());
    }

    #[test]
    fn a_refusal_is_recorded_and_any_other_failure_ends_the_run() {
        assert_eq!(against(|| Err(Refusal.into())).unwrap().refusals, ["peer"]);
        assert!(against(|| anyhow::bail!("broken")).is_err());
    }
}

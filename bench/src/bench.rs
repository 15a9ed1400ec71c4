//! What the groups share: the contestants, the data, and the way to run a contest.

use std::env;
use std::ops::Deref;

use anyhow::{Context, Result, ensure};

use crate::cell::{Cell, Label, Work};
use crate::contest::{Contest, Needle};
use crate::corpus::Corpus;
use crate::lists::{Kind, List};
use crate::outcome::Outcome;
use crate::peers::hyperscan::Hyperscan;
use crate::report::console;
use crate::settings::Settings;
use crate::shapes::Shape;
use crate::thimble::Thimble;

pub struct Bench {
    pub settings: Settings,
    pub thimble: Thimble,
    /// Another build of Thimble, to tell what a change did.
    pub baseline: Option<Thimble>,
    pub hyperscan: Hyperscan,
    corpora: Vec<Corpus>,
}

impl Bench {
    pub fn load(settings: Settings) -> Result<Self> {
        let corpora = Corpus::load_all(&settings, &Shape::ALL.map(Shape::name))?;
        let thimble = Thimble::load(env::var_os("THIMBLE_LIBRARY").context("THIMBLE_LIBRARY is not set")?.as_ref())?;
        let baseline = settings.baseline.as_deref().map(Thimble::load).transpose()?;
        if let Some(name) = &settings.backend {
            ensure!(thimble.select_backend(name)?, "Thimble has no back end called {name} for this processor");
            // An older release that lacks the name keeps its best back end. The run's heading names it.
            baseline.as_ref().map(|baseline| baseline.select_backend(name)).transpose()?;
        }
        let hyperscan = Hyperscan::load(settings.holds_peers_to_avx2())?;
        Ok(Self { settings, thimble, baseline, hyperscan, corpora })
    }

    /// A group's usual corpora, unless the user chose others.
    pub fn corpora(&self, usual: &[&str]) -> impl Iterator<Item = &Corpus> {
        let chosen = self.settings.names_texts();
        self.corpora.iter().filter(move |corpus| chosen || usual.contains(&corpus.name.as_str()))
    }

    /// The lists of these kinds that the user wants, each made when its turn comes.
    pub fn lists<'a>(&self, kinds: impl IntoIterator<Item = &'a Kind>) -> impl Iterator<Item = Result<List>> {
        kinds.into_iter().filter(|kind| self.settings.wants_list(kind.name)).filter_map(|kind| {
            let corpus = match kind.corpus {
                Some(name) => &self.corpora.iter().find(|corpus| corpus.name == name)?.text[..],
                None if self.settings.names_texts() => return None,
                None => &[],
            };
            Some(kind.make(corpus, self.settings.seed))
        })
    }

    pub fn shapes(&self, usual: &[Shape]) -> impl Iterator<Item = Shape> {
        usual.iter().copied().filter(|shape| self.settings.wants(shape.name()))
    }

    /// Calls `each` with the needles of every length.
    pub fn by_length(
        &self,
        corpus: &Corpus,
        usual: &[usize],
        mut each: impl FnMut(usize, &[Vec<u8>]) -> Result<()>,
    ) -> Result<()> {
        let draw = |length| each(length, &corpus.needles(length, self.settings.seed)?);
        self.settings.lengths(usual).into_iter().try_for_each(draw)
    }

    /// A contest with Thimble in it, and any baseline. `prepare` does what is not timed, and returns
    /// the search that is.
    pub fn contest<'a, N: Needle + ?Sized, S: FnMut() -> usize + 'a>(
        &'a self,
        label: Label,
        work: Work,
        needles: &'a [impl Deref<Target = N>],
        prepare: impl Fn(&'a Thimble, &'a N) -> Result<S>,
    ) -> Result<Contest<'a, N>> {
        let contest = Contest::new(&self.settings, label, work, needles, |needle| prepare(&self.thimble, needle))?;
        match &self.baseline {
            Some(baseline) => contest.baseline(|needle| prepare(baseline, needle)),
            None => Ok(contest),
        }
    }

    /// Runs a contest, and shows and keeps its cell.
    pub fn record<N: Needle + ?Sized>(&self, outcome: &mut Outcome, contest: Contest<N>) -> Result<()> {
        if contest.is_wanted {
            self.keep(outcome, contest.run()?);
        }
        Ok(())
    }

    pub fn keep(&self, outcome: &mut Outcome, cell: Cell) {
        if !self.settings.wants_cell(&cell.label) {
            return;
        }
        if self.settings.shows_cells(&outcome.group) {
            console::print_cell(&cell, self.settings.per_needle);
        }
        outcome.cells.push(cell);
    }
}

/// One cell's text and needles.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub bench: &'a Bench,
    pub label: &'a Label,
    pub text: &'a [u8],
    pub needles: &'a [Vec<u8>],
}

impl<'a> Case<'a> {
    /// As `Bench::contest`, over the whole text.
    pub fn contest<S: FnMut() -> usize + 'a>(
        self,
        prepare: impl Fn(&'a Thimble, &'a [u8]) -> Result<S>,
    ) -> Result<Contest<'a>> {
        self.bench.contest(self.label.clone(), Work::Bytes(self.text.len()), self.needles, prepare)
    }
}

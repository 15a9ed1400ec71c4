//! The named matchers, and the choice between them.
//!
//! Each is written once over [`Alphabet`], and compiled twice: for plain [`Bytes`], and for any other [`Elements`].

mod automaton;
mod boyer_moore;
#[cfg(test)]
mod counted;
mod economic;
mod kmp;
mod long_borders;
mod naive;
mod ordered;
mod rabin_karp;
mod realtime;
mod realtime_ordered;
mod ring;
mod sampling;
mod search;

use self::automaton::Automaton;
use self::boyer_moore::BoyerMoore;
use self::economic::{Economic, Thresholds};
use self::kmp::Kmp;
use self::rabin_karp::RabinKarp;
use self::realtime::{Progress, Realtime};
use self::realtime_ordered::Paced;
use self::search::Search;
use crate::Algorithm;
use crate::Error;
use crate::periods::{Alignment, Sample};
use crate::shared::alphabet::{Alphabet, Bytes, Compare, Elements};
use crate::shared::cells::Cells;
use crate::shared::hits::Hits;

/// Evaluates `$body` with `$alphabet` bound to the fastest alphabet that equals `$elements`.
macro_rules! with_alphabet {
    ($elements:expr, |$alphabet:ident| $body:expr) => {
        if $elements.is_bytes() {
            let $alphabet = &Bytes;
            $body
        } else {
            let $alphabet = &$elements;
            $body
        }
    };
}

/// Which named matcher to prepare, and over what.
#[derive(Clone, Copy)]
pub(crate) struct Choice<C> {
    /// Never `Auto`.
    pub algorithm: Algorithm,
    pub precision: u32,
    pub alphabet: Elements<C>,
    pub overlap: bool,
}

impl<C: Compare> Choice<C> {
    /// Bytes of workspace that a needle of `needle_len` symbols takes. Refuses what the matcher cannot serve.
    pub fn workspace_size(&self, needle_len: usize) -> Result<usize, Error> {
        let indexable = self.alphabet.width == 1 && self.alphabet.compare.is_none();
        match self.algorithm {
            Algorithm::Auto => Err(Error::Algorithm),
            Algorithm::Automaton | Algorithm::BoyerMoore | Algorithm::RabinKarp if !indexable => Err(Error::NeedsBytes),
            Algorithm::Sampling
            | Algorithm::Ordered
            | Algorithm::RealtimeOrdered
            | Algorithm::RabinKarp
            | Algorithm::Naive => Ok(0),
            Algorithm::Economic => Economic::workspace_size(needle_len, Thresholds::new(self.precision)?),
            Algorithm::Kmp => Kmp::workspace_size(needle_len),
            Algorithm::RealtimeKmp | Algorithm::Realtime => Realtime::workspace_size(needle_len, self.tau()),
            Algorithm::Automaton => Automaton::workspace_size(needle_len),
            Algorithm::BoyerMoore => BoyerMoore::workspace_size(needle_len),
        }
    }

    /// The most levels that a real-time matcher may have.
    fn tau(&self) -> u32 {
        match (self.algorithm, self.precision) {
            (Algorithm::RealtimeKmp, _) => 1,
            (_, 0) => realtime::DEFAULT_TAU,
            (_, tau) => tau,
        }
    }

    fn prepare<'a>(
        &self,
        alphabet: &impl Alphabet,
        needle: &[u8],
        workspace: &'a mut [u8],
    ) -> Result<Matcher<'a>, Error> {
        let fold = self.alphabet.fold;
        Ok(match self.algorithm {
            Algorithm::Auto => return Err(Error::Algorithm),
            Algorithm::Sampling => Matcher::Sampling(Sample::new(alphabet, needle)),
            Algorithm::Economic => {
                Matcher::Economic(Economic::new(alphabet, needle, Thresholds::new(self.precision)?, workspace))
            }
            Algorithm::Ordered => Matcher::Ordered,
            Algorithm::RealtimeOrdered => Matcher::RealtimeOrdered,
            Algorithm::Kmp => Matcher::Kmp(Kmp::new(alphabet, needle, alphabet.len(needle), Cells(workspace))),
            Algorithm::RealtimeKmp | Algorithm::Realtime => {
                Matcher::Realtime(Realtime::new(alphabet, needle, self.tau(), workspace))
            }
            Algorithm::Automaton => Matcher::Automaton(Automaton::new(needle, fold, workspace)),
            Algorithm::BoyerMoore => Matcher::BoyerMoore(BoyerMoore::new(alphabet, needle, fold, workspace)),
            Algorithm::RabinKarp => Matcher::RabinKarp(RabinKarp::new(needle, fold)),
            Algorithm::Naive => Matcher::Naive,
        })
    }
}

/// What a matcher has learnt of its needle.
#[derive(Clone, Copy)]
enum Matcher<'a> {
    Sampling(Sample),
    Economic(Economic<'a>),
    Ordered,
    RealtimeOrdered,
    Kmp(Kmp<'a>),
    Realtime(Realtime<'a>),
    Automaton(Automaton<'a>),
    BoyerMoore(BoyerMoore<'a>),
    RabinKarp(RabinKarp),
    Naive,
}

impl Matcher<'_> {
    fn search(&self, search: &Search<impl Alphabet>, hits: &mut Hits) {
        if !search.fits(0) {
            return;
        }
        match self {
            Self::Sampling(sample) => sampling::search(sample, search, hits),
            Self::Economic(economic) => economic.search(search, hits),
            // In a buffer nothing waits for the next symbol, so there is no pace to keep.
            Self::Ordered | Self::RealtimeOrdered => _ = ordered::feed(&mut Alignment::new(0), search, hits),
            Self::Kmp(kmp) => _ = kmp.feed(&mut 0, search, hits),
            Self::Realtime(realtime) => realtime.search(search, hits),
            Self::Automaton(automaton) => _ = automaton.feed(&mut 0, search.text, search.overlap, hits),
            Self::BoyerMoore(boyer_moore) => boyer_moore.search(search, hits),
            Self::RabinKarp(rabin_karp) => rabin_karp.search(search, hits),
            Self::Naive => naive::search(search, hits),
        }
    }

    fn feed(&self, state: &mut State, workspace: &mut [u8], search: &Search<impl Alphabet>, hits: &mut Hits) -> usize {
        match (self, state) {
            (Self::Ordered, State::Ordered(alignment)) => {
                let consumed = ordered::feed(alignment, search, hits);
                ordered::leave_occurrence(alignment, search);
                consumed
            }
            (Self::RealtimeOrdered, State::Paced(paced)) => paced.feed(workspace, search, hits),
            (Self::Kmp(kmp), State::Matched(matched)) => kmp.feed(matched, search, hits),
            (Self::Realtime(realtime), State::Realtime(progress)) => realtime.feed(progress, workspace, search, hits),
            (Self::Automaton(automaton), State::Matched(matched)) => {
                automaton.feed(matched, search.text, search.overlap, hits)
            }
            // Only a C caller who prepares a pattern anew under a live stream can get here.
            _ => 0,
        }
    }
}

/// A needle prepared for a named matcher. What prepares or searches is out of line, so that it adds nothing to the
/// stack frames that the default matcher shares.
#[derive(Clone, Copy)]
pub(crate) struct Named<'a, C> {
    choice: Choice<C>,
    needle: &'a [u8],
    matcher: Matcher<'a>,
}

/// The state of a named matcher's stream.
#[derive(Clone, Copy)]
pub(crate) struct NamedStream(State);

#[derive(Clone, Copy)]
enum State {
    Matched(usize),
    Ordered(Alignment),
    Paced(Paced),
    Realtime(Progress),
}

impl<'a, C: Compare> Named<'a, C> {
    /// Prepares `needle`, which is not empty. An error leaves `workspace` untouched.
    #[inline(never)]
    pub fn new(choice: Choice<C>, needle: &'a [u8], workspace: &'a mut [u8]) -> Result<Self, Error> {
        let size = choice.workspace_size(choice.alphabet.len(needle))?;
        let workspace = workspace.get_mut(..size).ok_or(Error::Workspace)?;
        // Unlike a search, this is too short to earn a copy of its own for plain bytes.
        let matcher = choice.prepare(&choice.alphabet, needle, workspace)?;
        Ok(Self { choice, needle, matcher })
    }

    /// Reports the occurrences in `text`, from left to right.
    pub fn search(&self, text: &[u8], hits: &mut Hits) {
        self.search_with(self.choice.overlap, text, hits);
    }

    /// Reports the last occurrence in `text` last, whether or not it overlaps an earlier one. The tables serve one
    /// direction, so this reads the whole text.
    pub fn search_last(&self, text: &[u8], hits: &mut Hits) {
        self.search_with(true, text, hits);
    }

    #[inline(never)]
    fn search_with(&self, overlap: bool, text: &[u8], hits: &mut Hits) {
        with_alphabet!(self.choice.alphabet, |alphabet| {
            self.matcher.search(&Search::new(alphabet, self.needle, text, overlap), hits)
        });
    }

    /// Bytes of workspace that a stream takes.
    pub fn stream_workspace_size(&self) -> Result<usize, Error> {
        match &self.matcher {
            Matcher::Ordered | Matcher::Kmp(_) | Matcher::Automaton(_) => Ok(0),
            Matcher::Realtime(realtime) => realtime.stream_workspace_size(self.choice.alphabet.width),
            Matcher::RealtimeOrdered => {
                let alphabet = &self.choice.alphabet;
                realtime_ordered::stream_workspace_size(alphabet.len(self.needle), alphabet.width)
            }
            _ => Err(Error::NoStreams),
        }
    }

    /// Starts a stream. `workspace` has exactly [`Self::stream_workspace_size`] bytes, of any content, and must stay
    /// where it is while the stream lasts.
    pub fn start(&self, workspace: &mut [u8]) -> NamedStream {
        NamedStream(match &self.matcher {
            Matcher::Ordered => State::Ordered(Alignment::new(0)),
            Matcher::RealtimeOrdered => State::Paced(Paced::new(0)),
            Matcher::Realtime(realtime) => State::Realtime(realtime.start(workspace)),
            _ => State::Matched(0),
        })
    }

    /// Reports the occurrences that end in `chunk` until `hits` says stop. Returns the symbols consumed.
    #[inline(never)]
    pub fn feed(&self, stream: &mut NamedStream, workspace: &mut [u8], chunk: &[u8], hits: &mut Hits) -> usize {
        with_alphabet!(self.choice.alphabet, |alphabet| {
            let search = Search::new(alphabet, self.needle, chunk, self.choice.overlap);
            self.matcher.feed(&mut stream.0, workspace, &search, hits)
        })
    }

    /// The length of the longest proper prefix of the needle that ends the consumed text.
    #[inline(never)]
    pub fn pending(&self, stream: &NamedStream, workspace: &[u8]) -> usize {
        match (&self.matcher, &stream.0) {
            (Matcher::Realtime(realtime), State::Realtime(progress)) => {
                realtime.pending(progress, workspace, &self.choice.alphabet, self.needle)
            }
            (Matcher::RealtimeOrdered, State::Paced(paced)) => {
                paced.pending(workspace, &self.choice.alphabet, self.needle)
            }
            (_, State::Ordered(alignment)) => alignment.matched(),
            (_, State::Matched(matched)) => *matched,
            (_, State::Realtime(_) | State::Paced(_)) => 0,
        }
    }
}

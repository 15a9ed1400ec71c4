//! The peers that search for many needles at once.

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use anyhow::{Result, anyhow};
use daachorse::{DoubleArrayAhoCorasick, DoubleArrayAhoCorasickBuilder};

use super::hyperscan::{Hyperscan, Literal, Mode};

/// Hyperscan takes seconds to compile far more needles than this, and each group would compile them again.
const HYPERSCAN_NEEDLES: usize = 10_000;

/// Limits on the needles' total length. A DFA takes up to a kilobyte for each of their bytes, and the other automata
/// take dozens while they are built.
const DFA_BYTES: usize = 2_000_000;
const AUTOMATON_BYTES: usize = 10_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Matches {
    LeftmostLongest,
    /// Overlapping and nested ones too.
    Every,
}

#[derive(Clone, Copy, PartialEq)]
pub enum SetPeer {
    Dfa,
    Nfa,
    Daachorse,
    Hyperscan,
}

impl SetPeer {
    pub const ALL: [Self; 4] = [Self::Dfa, Self::Nfa, Self::Daachorse, Self::Hyperscan];

    /// Those that can be built for these needles in reasonable time and memory.
    pub fn taking(needles: &[Vec<u8>]) -> impl Iterator<Item = Self> {
        let bytes: usize = needles.iter().map(Vec::len).sum();
        Self::ALL.into_iter().filter(move |peer| match peer {
            Self::Dfa => bytes <= DFA_BYTES,
            Self::Nfa | Self::Daachorse => bytes <= AUTOMATON_BYTES,
            Self::Hyperscan => needles.len() <= HYPERSCAN_NEEDLES,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Dfa => "ac-dfa",
            Self::Nfa => "ac-nfa",
            Self::Daachorse => "daachorse",
            Self::Hyperscan => "hyperscan",
        }
    }

    /// Hyperscan reports every occurrence, whatever is wanted.
    pub fn can_count(self, matches: Matches) -> bool {
        self != Self::Hyperscan || matches == Matches::Every
    }

    /// Only Hyperscan takes a text in chunks. The others always get the whole of it.
    pub fn build<'a>(
        self,
        hyperscan: &'a Hyperscan,
        needles: &[Vec<u8>],
        matches: Matches,
        chunk: Option<usize>,
    ) -> Result<Built<'a>> {
        let aho_kind = match matches {
            Matches::LeftmostLongest => MatchKind::LeftmostLongest,
            Matches::Every => MatchKind::Standard,
        };
        let aho_corasick = |kind| AhoCorasick::builder().match_kind(aho_kind).kind(Some(kind)).build(needles);
        Ok(match self {
            Self::Dfa => Built::AhoCorasick(aho_corasick(AhoCorasickKind::DFA)?, matches),
            Self::Nfa => Built::AhoCorasick(aho_corasick(AhoCorasickKind::ContiguousNFA)?, matches),
            Self::Daachorse => Built::Daachorse(daachorse(needles, matches)?, matches),
            Self::Hyperscan => {
                Built::Hyperscan(hyperscan.compile_set(needles, chunk.map_or(Mode::Block, |_| Mode::Stream))?, chunk)
            }
        })
    }
}

pub fn daachorse(needles: &[Vec<u8>], matches: Matches) -> Result<DoubleArrayAhoCorasick<u32>> {
    let kind = match matches {
        Matches::LeftmostLongest => daachorse::MatchKind::LeftmostLongest,
        Matches::Every => daachorse::MatchKind::Standard,
    };
    DoubleArrayAhoCorasickBuilder::new().match_kind(kind).build(needles).map_err(|error| anyhow!("{error}"))
}

pub enum Built<'a> {
    AhoCorasick(AhoCorasick, Matches),
    Daachorse(DoubleArrayAhoCorasick<u32>, Matches),
    Hyperscan(Literal<'a>, Option<usize>),
}

impl Built<'_> {
    /// Counts the matches in a text.
    pub fn into_search(self, text: &[u8]) -> Result<impl Fn() -> usize> {
        self.check(&[text])?;
        Ok(move || self.count(&[text]))
    }

    /// Hyperscan refuses records on which it fails.
    pub fn check(&self, records: &[&[u8]]) -> Result<()> {
        let Self::Hyperscan(set, _) = self else { return Ok(()) };
        self.count(records);
        set.has_not_failed()
    }

    /// Counts the matches, by a search of each record.
    pub fn count(&self, records: &[&[u8]]) -> usize {
        let texts = records.iter().copied();
        match self {
            Self::AhoCorasick(set, Matches::LeftmostLongest) => texts.map(|text| set.find_iter(text).count()).sum(),
            Self::AhoCorasick(set, Matches::Every) => texts.map(|text| set.find_overlapping_iter(text).count()).sum(),
            Self::Daachorse(set, Matches::LeftmostLongest) => {
                texts.map(|text| set.leftmost_find_iter(text).count()).sum()
            }
            Self::Daachorse(set, Matches::Every) => texts.map(|text| set.find_overlapping_iter(text).count()).sum(),
            Self::Hyperscan(set, None) => texts.map(|text| set.count(text, 1)).sum(),
            Self::Hyperscan(set, Some(size)) => texts.map(|text| set.count_in_chunks(text, *size)).sum(),
        }
    }

    /// The bytes that the finished automaton takes, by its own account.
    pub fn memory(&self) -> usize {
        match self {
            Self::AhoCorasick(set, _) => set.memory_usage(),
            Self::Daachorse(set, _) => set.heap_bytes(),
            Self::Hyperscan(set, _) => set.database_size(),
        }
    }
}

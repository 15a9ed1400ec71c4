//! Skips the starts at which no needle can begin, whatever follows the text. The others are *candidates*.
//!
//! First, text that has none of the needles' [`anchors`] is skipped, and so are long [`runs`] of one byte. The starts
//! in the rest are judged in blocks of 64, without a branch for each. A *sieve* looks at them all, and a second test at
//! those that pass. A sieve can see little more of any needle than the shortest has, so the short needles and the long
//! ones may form two [`group`]s. A model of [`cost`] chooses the groups and their sieves.
//!
//! | needles         | sieve       | second test  |
//! |-----------------|-------------|--------------|
//! | single bytes    | none        | none         |
//! | one             | [`probes`]  | [`stencil`]  |
//! | up to 256       | [`nibbles`] | [`prefixes`] |
//! | more, and short | [`pairs`]   | [`prefixes`] |
//! | more, and long  | [`grams`]   | [`prefixes`] |
//!
//! Anchors and nibbles need a byte shuffle. A back end that has none has no anchors, and takes pairs or grams for any
//! set of several needles.
//!
//! No test folds the text. They allow for the [`spellings`] that are as long as a needle's own, and every start
//! near an [`irregular`] one is a candidate.

mod anchors;
mod buckets;
mod byte_set;
mod candidates;
mod cost;
mod grams;
mod group;
mod irregular;
mod members;
mod nibbles;
mod pace;
mod pairs;
mod prefixes;
mod probes;
mod runs;
mod saved;
mod sieve;
mod slots;
mod spellings;
mod stencil;
mod word_starts;

use self::anchors::Anchors;
use self::buckets::Plan;
use self::byte_set::lacks;
pub(super) use self::candidates::{Candidates, Room};
use self::grams::Grams;
use self::group::{Group, Kind};
use self::irregular::Irregular;
use self::members::Members;
use self::nibbles::Nibbles;
use self::pairs::Pairs;
use self::probes::Probes;
use self::sieve::{MAX_BLOCKS, each_bit, shuffles};
use self::slots::Slots;
use self::spellings::WINDOW;
use self::stencil::Stencil;
use super::needles::{Census, Needles};
use crate::kernel::{Dispatch, Isa, outlined};

/// A text of at most so many bytes is checked for anchors before a search is set up. If it has one, the search reads
/// those bytes again, which for so few costs little.
const LINE: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Filter<'a> {
    isa: Isa,
    anchors: Anchors,
    /// Whether the anchors are the needles themselves. Then there are no groups.
    is_exact: bool,
    /// Stopping at an anchor pays if more than so many bytes were skipped on the way.
    worth_skipping: usize,
    groups: [Option<Group<'a>>; 2],
    irregular: Irregular,
}

/// How the needles are split into a group of short ones and a group of long ones. Either may be empty.
struct Division<'n> {
    short: Members<'n>,
    long: Members<'n>,
    /// The sieve for the short ones, unless that is [`Pairs`].
    nibbles: Option<Plan>,
    /// A guess at what a block will cost.
    cost: u64,
}

impl<'n> Division<'n> {
    /// The cheapest division. It tries all needles as long, all as short, and a split at each length from which
    /// [`Grams`] become quicker.
    #[inline(never)]
    fn of(isa: Isa, all: Members<'n>) -> Self {
        let mut best = Self { short: all.split(0).0, long: all, nibbles: None, cost: Grams::cost(all) };
        let mut tried = 0;
        for (short, long) in [usize::MAX].into_iter().chain(grams::THRESHOLDS).map(|length| all.split(length)) {
            if short.count == 0 || short.count == core::mem::replace(&mut tried, short.count) {
                continue;
            }
            let for_long = Grams::cost(long);
            let for_pairs = Pairs::cost(short);
            let budget = best.cost.saturating_sub(for_long).min(for_pairs);
            let nibbles = shuffles(isa).then(|| Plan::cheapest(short, budget)).flatten();
            let cost = for_long.saturating_add(nibbles.map_or(for_pairs, |plan| plan.cost));
            if cost < best.cost {
                best = Self { short, long, nibbles, cost };
            }
        }
        best
    }
}

impl<'a> Filter<'a> {
    pub const EMPTY: Self = Self {
        isa: Isa::PORTABLE,
        anchors: Anchors::NONE,
        is_exact: false,
        worth_skipping: 0,
        groups: [None; 2],
        irregular: Irregular::NONE,
    };

    pub fn workspace_size(census: &Census) -> usize {
        Slots::sizes_for(census).iter().sum()
    }

    /// Fills an empty filter. The steps are out of line, so that their stack frames do not add up.
    #[inline(never)]
    pub fn fill(&mut self, needles: Needles, census: &Census, workspace: &'a mut [u8]) {
        let lengths = &mut [(0, false); WINDOW + 1];
        let (all, words) = (Members::all(needles, census.options.case, lengths), census.options.words);
        (self.isa, self.irregular) = (Isa::current(), Irregular::of(all));
        self.anchors = Anchors::of(self.isa, all, &self.irregular);
        self.is_exact = all.longest == 1 && !self.anchors.bytes.is_all() && self.irregular.is_empty() && !words;
        let workspace = &mut workspace[..Self::workspace_size(census)];
        workspace.fill(0);
        let (for_sieves, for_prefixes) = workspace.split_at_mut(Slots::sizes_for(census)[0]);
        match all.count {
            _ if self.is_exact => {}
            0 => {}
            1 => outlined(|| {
                self.worth_skipping = cost::worth_skipping(cost::PROBES);
                let sieve = Kind::Probes(Probes::new(needles.bytes, all.case), Stencil::new(needles.bytes, all.case));
                self.groups[0] = Some(Group::new(sieve, all, words, for_prefixes));
            }),
            _ => self.fill_groups(&Division::of(self.isa, all), words, for_sieves, for_prefixes),
        }
    }

    #[inline(never)]
    fn fill_groups(
        &mut self,
        division: &Division,
        words: bool,
        mut for_sieves: &'a mut [u8],
        mut for_prefixes: &'a mut [u8],
    ) {
        let &Division { short, long, ref nibbles, cost } = division;
        self.worth_skipping = cost::worth_skipping(cost);
        // A table that two groups need is halved.
        let share = |table: &mut &'a mut [u8]| {
            let whole = core::mem::take(table);
            let first;
            (first, *table) = whole.split_at_mut(whole.len() >> usize::from(long.count > 0));
            first
        };
        if short.count > 0 {
            let mut table = share(&mut for_prefixes);
            let sieve = match nibbles {
                // The banks take half of the second test's table. That leaves at least 64 bytes for each needle, and a
                // plan has at most one bank for every eight needles.
                Some(plan) => {
                    let for_banks;
                    (for_banks, table) = table.split_at_mut(table.len() / 2);
                    Kind::Nibbles(Nibbles::new(short, plan, for_banks))
                }
                None => Kind::Pairs(Pairs::new(short, share(&mut for_sieves))),
            };
            self.groups[0] = Some(Group::new(sieve, short, words, table));
        }
        if long.count > 0 {
            let sieve = Kind::Grams(Grams::new(long, for_sieves));
            self.groups[usize::from(short.count > 0)] = Some(Group::new(sieve, long, words, for_prefixes));
        }
    }

    /// The instruction set that the set was prepared for.
    #[inline(always)]
    pub fn isa(&self) -> Isa {
        self.isa
    }

    /// No occurrence has fewer bytes than this.
    #[inline(always)]
    fn shortest(&self) -> usize {
        self.groups[0].as_ref().filter(|_| self.irregular.is_empty()).map_or(1, |first| first.shortest)
    }

    /// Judges the first blocks of `text`, of which the last may be cut short. Each gets a word in `verdicts`, with a bit
    /// for each candidate. Returns a bit for each block that has any. If the text is the `last`, nothing follows it.
    #[inline(always)]
    fn judge(&self, isa: impl Dispatch, text: &[u8], last: bool, verdicts: &mut [u64]) -> u64 {
        let firsts = (!last).then_some(&self.anchors.firsts);
        let mut occupied = self.groups[0].as_ref().map_or(0, |first| group::judge(isa, first, text, firsts, verdicts));
        if let Some(second) = &self.groups[1] {
            // Clearing room for all the blocks would take as long as judging a line.
            let (mut few, mut many) = ([0; 4], None);
            let spare =
                few.get_mut(..verdicts.len()).unwrap_or_else(|| &mut many.insert([0; MAX_BLOCKS])[..verdicts.len()]);
            let more = group::judge(isa, second, text, firsts, spare);
            each_bit(more).for_each(|block| verdicts[block] |= spare[block]);
            occupied |= more;
        }
        if self.irregular.is_empty() { occupied } else { occupied | self.irregular.admit(self.isa, text, verdicts) }
    }

    /// Whether a whole `text` is short and has no anchor, and so no match. This answers most lines in less time than it
    /// takes to set up a search.
    #[inline(always)]
    pub fn rules_out(&self, text: &[u8]) -> bool {
        text.len() <= LINE && lacks(self.isa, &self.anchors.bytes, text)
    }

    /// Whether every candidate is a match, of one byte.
    #[inline(always)]
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// Whether `text` begins with the set's only needle, in a spelling of the needle's own length. It is `None` if the
    /// set has more needles, or if the [`Stencil`] cannot tell.
    #[inline(always)]
    pub fn lone_needle_begins(&self, text: &[u8]) -> Option<bool> {
        let Some(Group { sieve: Kind::Probes(_, stencil), .. }) = &self.groups[0] else { return None };
        match stencil.fits(text)? {
            true => stencil.is_proof.then_some(true),
            false => (self.irregular.is_empty() || !self.irregular.is_near(self.isa, text)).then_some(false),
        }
    }
}

//! An adversary that builds a text as a matcher asks about it.
//!
//! It lets the needle match wherever it still can, except where its [`Plan`] says to refuse. Against a matcher that
//! needs only equality, a refusal commits it to nothing else, so it can refuse the same position again and again.

use std::cell::RefCell;
use std::cmp::Ordering;

use fastrand::Rng;

use super::subject::{Subject, index_in};
use super::words::Word;

/// When to answer "not equal".
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// Needle positions at which to refuse.
    traps: [usize; 2],
    /// Refuse at a trap one time in this many.
    trap_odds: usize,
    /// Refuse anywhere else one time in this many.
    other_odds: usize,
    /// Whether to give in at a text position that was refused before, which keeps some shorter match alive.
    relent: bool,
}

impl Plan {
    pub fn random(rng: &mut Rng, needle: &[u8]) -> Self {
        let len = needle.len();
        // Where a period ends is where a matcher has most to lose.
        let shift = rng.usize(1..=len).min(rng.usize(1..=len)).min(if rng.bool() { 3 } else { len });
        let period_end = (shift..len).find(|&at| needle[at] != needle[at - shift]).unwrap_or(len - 1);
        let places = [0, len - 1, period_end, period_end, period_end.saturating_sub(shift), rng.usize(..len)];
        Self {
            traps: [(); 2].map(|()| places[rng.usize(..places.len())]),
            trap_odds: [1, 1, 2, 8][rng.usize(..4)],
            other_odds: [usize::MAX, usize::MAX, len, 3][rng.usize(..4)],
            relent: rng.bool(),
        }
    }
}

/// What the adversary has said of one text position.
#[derive(Clone, Default)]
struct Said {
    symbol: Option<u8>,
    refused: Vec<u8>,
}

impl Said {
    /// Commits to a symbol: one of the needle's if it can.
    fn settle(&mut self, rng: &mut Rng, needle: &[u8]) -> u8 {
        let mut choices = (0..4).map(|_| needle[rng.usize(..needle.len())]);
        *self.symbol.get_or_insert_with(|| choices.find(|symbol| !self.refused.contains(symbol)).unwrap_or(b'~'))
    }
}

/// The text of `len` symbols that comes of playing a random plan against `subject`. Searching it replays the game.
pub fn play(rng: &mut Rng, subject: Subject, needle: &[u8], len: usize) -> Word {
    let plan = Plan::random(rng, needle);
    let blank = vec![0; len];
    let game = RefCell::new((vec![Said::default(); len], rng.fork()));
    let answer = |symbol: &[u8], at: usize| {
        let (said, rng) = &mut *game.borrow_mut();
        let said = &mut said[at];
        if said.symbol.is_none() && !said.refused.contains(&symbol[0]) {
            let trapped = index_in(needle, symbol).is_some_and(|index| plan.traps.contains(&index));
            let refuse = rng.usize(..if trapped { plan.trap_odds } else { plan.other_odds }) == 0;
            if refuse && (said.refused.is_empty() || !plan.relent) {
                said.refused.push(symbol[0]);
            } else {
                said.symbol = Some(symbol[0]);
            }
        }
        if subject.needs_order() {
            said.settle(rng, needle);
        }
        said.symbol.map_or(Ordering::Less, |text_symbol| symbol[0].cmp(&text_symbol))
    };
    let compare = |a: &[u8], b: &[u8]| match (index_in(&blank, a), index_in(&blank, b)) {
        (None, None) => a.cmp(b),
        (None, Some(at)) => answer(a, at),
        (Some(at), None) => answer(b, at).reverse(),
        (Some(_), Some(_)) => panic!("{subject:?} compared the text with itself"),
    };
    subject.with_compare(needle, 1, &compare, |pattern| pattern.count(&blank));
    game.into_inner().0.iter_mut().map(|said| said.settle(rng, needle)).collect()
}

//! Which alignments are worth a look: those that the gram filter does not skip, and that pass the probes.
//!
//! The probes begin as the needle's rarest bytes. When false candidates cost too much, a byte at which one failed is
//! added. When the text has been calm for a while the last probe is dropped, on trial: if it is missed it comes back at
//! the front. So the probes that do the work gather there, and the others go. All this is only for speed. The worst
//! case rests on [`verify`](super::verify).

use crate::kernel::{Direction, MAX_PROBES, Probes, stride_while};
use crate::needle::Grams;
use crate::shared::cost::{MISPREDICTION, TOLERANCE};

/// With this many probes memory sets the pace, so fewer would be no quicker.
const MIN_PROBES: usize = 2;
/// A trial that fails costs [`TOLERANCE`]. The calm stretch before one starts below that and doubles with each failure,
/// until failing is a small part of the whole. These are its bounds, as powers of two.
const PATIENCE: (u8, u8) = ((TOLERANCE / 2).ilog2() as u8, (16 * TOLERANCE).ilog2() as u8);

const _: () = assert!(TOLERANCE <= u16::MAX as usize, "a debt must fit");

/// What a search, or a stream, has learnt of its text.
#[derive(Clone, Copy)]
pub(super) struct Prefilter {
    pub probes: Probes,
    /// What false candidates have cost, less what one more probe would have.
    debt: u16,
    /// The bytes probed since the probes last changed.
    calm: u32,
    patience: u8,
    /// Whether the first probe that is not in use has just been dropped.
    on_trial: bool,
    /// Whether most steps have candidates, so that there is no gain in first noting which.
    pub dense: bool,
    /// Whether few have any.
    pub sparse: bool,
}

impl Prefilter {
    #[inline(always)]
    pub fn new(probes: Probes) -> Self {
        Self { probes, debt: 0, calm: 0, patience: PATIENCE.0, on_trial: false, dense: false, sparse: true }
    }

    /// Whether the fewest probes have left few candidates.
    #[inline(always)]
    pub fn is_calm(&self) -> bool {
        self.sparse && self.probes.len() <= MIN_PROBES
    }

    /// How far to probe before the next [`Self::record`].
    #[inline(always)]
    pub fn patience(&self) -> usize {
        1 << if self.probes.len() > MIN_PROBES || self.on_trial { self.patience } else { PATIENCE.1 }
    }

    /// Accounts for a stretch of text, and the `waste` in it that more probes would have spared. Returns whether it is
    /// time to [learn](Self::learn).
    #[inline(always)]
    pub fn record(&mut self, probed: usize, waste: usize) -> bool {
        let debt = (usize::from(self.debt) + waste).saturating_sub(probed);
        if debt > TOLERANCE {
            return true;
        }
        (self.debt, self.calm) = (debt as u16, self.calm + probed as u32);
        if self.calm >> self.patience != 0 {
            self.calm = 0;
            if debt <= MISPREDICTION {
                self.patience = PATIENCE.0.max(self.patience - u8::from(self.on_trial));
                self.on_trial = self.probes.len() > MIN_PROBES;
                if self.on_trial {
                    self.probes.drop_last();
                }
            }
        }
        false
    }

    /// Takes back the probe on trial. Otherwise adds one: the first of these `positions` that is new, or else the next best.
    #[inline(never)]
    pub fn learn(&mut self, positions: [Option<usize>; 2], needle_len: usize) {
        let (in_use, spare) = self.probes.positions().split_at(self.probes.len().min(MAX_PROBES));
        let missed = core::mem::take(&mut self.on_trial);
        let offered = positions.into_iter().filter_map(|position| u16::try_from(position.filter(|_| !missed)?).ok());
        let mut choices = offered.chain(spare.first().copied()).chain(0..needle_len.min(MAX_PROBES) as u16);
        if let Some(position) = choices.find(|position| !in_use.contains(position)) {
            self.probes.add(position, missed || spare.is_empty());
        }
        (self.debt, self.calm, self.patience) = (0, 0, PATIENCE.1.min(self.patience + u8::from(missed)));
    }
}

/// Skips the alignments from `start` on that the gram filter rules out, until about `end`. The needle need not fit at
/// them, but one with less than a gram of text after it is never skipped.
#[inline(always)]
pub(super) fn skip<D: Direction, const FOLD: bool>(
    grams: &Grams,
    needle_len: usize,
    text: &[u8],
    start: usize,
    end: usize,
) -> usize {
    // The filter's grams are those at the needle's low addresses, which a backward search comes to last.
    let lead = if D::BACKWARD { needle_len + 1 - grams.len() - grams.count() } else { 0 };
    let text = D::slice(text, lead, text.len() - lead);
    match grams.window() {
        8 => skip_by::<D, FOLD, 8>(grams, text, start, end),
        16 => skip_by::<D, FOLD, 16>(grams, text, start, end),
        32 => skip_by::<D, FOLD, 32>(grams, text, start, end),
        _ => skip_by::<D, FOLD, 48>(grams, text, start, end),
    }
}

/// [`skip`] by the grams in windows of `SIZE` bytes. If the filter lacks the gram at a position, that rules out as many
/// alignments up to there as the filter has grams.
#[inline(never)]
fn skip_by<D: Direction, const FOLD: bool, const SIZE: usize>(
    grams: &Grams,
    text: &[u8],
    mut start: usize,
    end: usize,
) -> usize {
    let len = SIZE.min(Grams::LONG);
    let lacks_one =
        |window: &[u8; SIZE]| window.chunks_exact(len).fold(0, |lacks, gram| lacks | grams.lacks::<FOLD>(gram)) != 0;
    // How far a window may lie beyond an alignment, and still rule it out.
    let (reach, mut retry_from) = (grams.count() - 1 + len - SIZE, start);
    let text = D::slice(text, 0, text.len().min(end - 1 + reach + SIZE));
    loop {
        start = stride_while::<D, SIZE>(text, start + reach, reach + 1, lacks_one) - reach;
        let at_end = start + reach + SIZE > text.len();
        if start >= end || start < retry_from && !at_end {
            return start;
        }
        // At the end of the text the first try is its last gram.
        let most = (if at_end { text.len() + 1 - len } else { start + reach + 1 - len }).saturating_sub(start);
        let ruled_out = nearer::<D>(grams, text, start, most);
        start += ruled_out;
        if ruled_out == 0 || start >= end || at_end && ruled_out == most {
            return start;
        }
        retry_from = start + MISPREDICTION;
    }
}

/// How many alignments from `start` on, at `most`, a nearer gram rules out. Trying a few costs less than probing them all.
#[inline(never)]
fn nearer<D: Direction>(grams: &Grams, text: &[u8], start: usize, most: usize) -> usize {
    let mut back = 0;
    while back < most && grams.lacks::<true>(D::slice(text, start + most - back - 1, grams.len())) == 0 {
        back = 2 * back + grams.len();
    }
    most.saturating_sub(back)
}

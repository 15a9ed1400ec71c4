//! Finds a node's children their slots in the double array.
//!
//! It takes the first base that fits, near the end of what is in use or in the oldest gaps. So a node costs constant time
//! for each child. The gaps never exceed a fixed allowance: children that would break it are listed instead.

/// The small build has no memory for gaps, nor for finding them, so it lists all children.
pub(super) const LEAVES_GAPS: bool = !cfg!(small);

/// How many bases are tried at once: the bits of a word that is read at any bit's offset.
const AT_ONCE: usize = 56;
/// How far back from the end several children look for gaps. Older gaps are left to only children.
const LOOK_BACK: usize = 8 * AT_ONCE;

/// A bit for each slot.
struct Bits<'a>(&'a mut [u8]);

impl Bits<'_> {
    /// With room to read from any base, for any class.
    fn size_for(slots: usize) -> usize {
        (slots + 256 + 2 * u64::BITS as usize) / 8
    }

    #[inline(always)]
    fn from(&self, index: usize) -> u64 {
        u64::from_le_bytes(*self.0[index / 8..].first_chunk().unwrap()) >> (index % 8)
    }

    #[inline(always)]
    fn set(&mut self, index: usize) {
        self.0[index / 8] |= 1 << (index % 8);
    }
}

pub(super) struct Layout<'a> {
    taken: Bits<'a>,
    bases: Bits<'a>,
    /// No slot from here on is taken.
    pub end: usize,
    /// No gap before this slot is looked at again.
    oldest: usize,
    /// How many more gaps there may be.
    pub allowance: usize,
}

/// Where a node's children go.
pub(super) enum Placement {
    /// Each at this base plus its class.
    Base(usize),
    /// Side by side, from this slot on.
    List(usize),
}

impl<'a> Layout<'a> {
    pub fn scratch_size(slots: usize) -> usize {
        if LEAVES_GAPS { 2 * Bits::size_for(slots) } else { 0 }
    }

    /// An array that holds the root, in slot 0. `scratch` is all zero.
    pub fn new(gaps: usize, scratch: &'a mut [u8]) -> Self {
        let (taken, bases) = scratch.split_at_mut(scratch.len() / 2);
        Self { taken: Bits(taken), bases: Bits(bases), end: 1, oldest: 1, allowance: gaps }
    }

    /// Takes slots for children with these classes, which are in order. There is at least one.
    #[inline(always)]
    pub fn place(&mut self, classes: &[u8]) -> Placement {
        let start = self.end;
        if LEAVES_GAPS {
            let base = self.first_fit(classes);
            let end = start.max(base + usize::from(classes[classes.len() - 1]) + 1);
            if let Some(allowance) = (self.allowance + classes.len()).checked_sub(end - start) {
                (self.end, self.allowance) = (end, allowance);
                self.bases.set(base);
                classes.iter().for_each(|&class| self.taken.set(base + usize::from(class)));
                return Placement::Base(base);
            }
            (start..start + classes.len()).for_each(|slot| self.taken.set(slot));
        }
        self.end += classes.len();
        Placement::List(start)
    }

    fn first_fit(&mut self, classes: &[u8]) -> usize {
        let first = usize::from(classes[0]);
        let from = if classes.len() == 1 { self.oldest } else { self.oldest.max(self.end.saturating_sub(LOOK_BACK)) };
        // Base 0 is that of the leaves.
        let mut base = from.saturating_sub(first).max(1);
        loop {
            let mut free = !self.bases.from(base) & ((1 << AT_ONCE) - 1);
            for &class in classes {
                free &= !self.taken.from(base + usize::from(class));
                if free == 0 {
                    break;
                }
            }
            if free != 0 {
                base += free.trailing_zeros() as usize;
                break;
            }
            base += AT_ONCE;
        }
        if classes.len() == 1 {
            // A gap that suits no child, because the bases that lead to it are taken, is soon given up.
            self.oldest = self.oldest.max((base + first).min(self.end).saturating_sub(AT_ONCE / 2));
        }
        base
    }
}

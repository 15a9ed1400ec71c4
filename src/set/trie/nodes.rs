//! The trie, as a double array (Aoe, "An Efficient Digital Search Algorithm by Using a Double-Array Structure").
//!
//! A *state* is a prefix of a needle. A *node* is a state that has a slot in the array. It has a *base*, which no other
//! node has, and its child by a byte lies at that base plus the byte's class. So a step reads one word.
//!
//! Two things keep the array small on any list. Both make a node *slow*: a step from it reads its [`Record`] too.
//!
//! - Every prefix of a short needle is a node. But where only long needles go on, and all by the same bytes, one node
//!   stands for that whole *stretch*. The text is then compared with a needle's own bytes.
//! - Children that would leave too many gaps in the array are *listed* side by side, and found by binary search.

use core::ops::Range;

use crate::kernel::{arrays, prefetch};
use crate::set::needles::Needles;
use crate::shared::cells::Cells;

/// A state's node, and how many bytes of that node's stretch are still to come.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::set) struct State(u32);

impl State {
    pub const ROOT: Self = Self(0);

    #[inline(always)]
    pub(super) fn new(node: usize, left: usize) -> Self {
        Self((node << 8 | left) as u32)
    }

    #[inline(always)]
    pub(super) fn from_bits(bits: usize) -> Self {
        Self(bits as u32)
    }

    #[inline(always)]
    pub(super) fn bits(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub(super) fn node(self) -> usize {
        self.bits() >> 8
    }

    #[inline(always)]
    pub(super) fn left(self) -> usize {
        self.bits() & MAX_SPAN
    }

    /// The state `count` bytes further along its stretch.
    #[inline(always)]
    pub fn along(self, count: usize) -> Self {
        Self(self.0 - count as u32)
    }
}

/// The most bytes in a stretch, after the one that leads into it.
pub(super) const MAX_SPAN: usize = 255;

/// A slot's word has the class that leads to its node, two flags, and then the node's base. A leaf has base 0. With
/// neither flag the slot is empty, or its node is in a list and must not be found by another node's base.
pub(super) mod slot {
    /// The node is not slow.
    pub const QUICK: usize = 1 << 8;
    /// With [`QUICK`]: the node is a whole needle.
    pub const WHOLE: usize = 1 << 9;
    /// Without [`QUICK`]: the node is slow.
    pub const SLOW: usize = 1 << 9;
    pub const BASE_SHIFT: u32 = 10;
    /// How many slots a base can name.
    pub const MAX_COUNT: usize = 1 << (32 - BASE_SHIFT);
}

/// The rest of what is known of a node.
#[derive(Clone, Copy)]
pub(super) struct Record {
    /// The length of its prefix, at the end of its stretch.
    pub depth: usize,
    /// The shortest needle that has this prefix, and the first of those.
    pub owner: usize,
    /// The bytes in its stretch, after the one that leads into it.
    pub span: usize,
    /// How many children it has if they are listed, and otherwise 0.
    pub listed: usize,
}

impl Record {
    /// Two words. `listed` takes the bits that are left in both.
    #[inline(always)]
    pub fn pack(self) -> [usize; 2] {
        [self.depth | (self.listed % 32) << 27, self.owner | self.span << 20 | (self.listed / 32) << 28]
    }

    #[inline(always)]
    pub fn unpack([a, b]: [usize; 2]) -> Self {
        Self { depth: a % (1 << 27), owner: b % (1 << 20), span: b >> 20 & MAX_SPAN, listed: a >> 27 | b >> 28 << 5 }
    }
}

#[derive(Clone, Copy)]
pub(in crate::set) struct Trie<'a> {
    pub needles: Needles<'a>,
    pub(super) classes: [u8; 256],
    pub(super) slots: Cells<&'a [u8], 4>,
    pub(super) records: Cells<&'a [u8], 4>,
}

/// How far a text follows the quick nodes from the root.
pub(in crate::set) struct Descent {
    pub state: State,
    pub len: usize,
    /// The length of the longest needle on the way, or 0. It counts only if the descent is stuck.
    pub needle_len: usize,
    pub end: End,
}

/// Why a descent has ended.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::set) enum End {
    /// No needle can go on from here.
    Stuck,
    /// Only more text can tell.
    Undecided,
    /// It has come to something that it cannot handle.
    Unfinished,
}

impl Trie<'_> {
    pub const EMPTY: Self = Self { needles: Needles::NONE, classes: [0; 256], slots: Cells(&[]), records: Cells(&[]) };

    pub(super) fn slot_count(&self) -> usize {
        self.slots.0.len() / 4
    }

    /// The word of a slot, which is empty if it lies beyond the array.
    #[inline]
    fn word(&self, slot: usize) -> usize {
        arrays(self.slots.0).get(slot).map_or(0, |&bytes| u32::from_le_bytes(bytes) as usize)
    }

    /// A processor that reads unaligned words a byte at a time needs much code for this.
    #[cfg_attr(small, inline(never))]
    pub(super) fn record(&self, node: usize) -> Record {
        Record::unpack(self.records.get_many(2 * node))
    }

    /// Whether the state is a node that is not slow.
    #[inline(always)]
    pub(super) fn is_quick(&self, state: State) -> bool {
        self.word(state.node()) & slot::QUICK != 0
    }

    /// The state after `byte`, if some needle goes on that way.
    #[inline(always)]
    pub fn step(&self, state: State, byte: u8) -> Option<State> {
        let class = self.classes[usize::from(byte)].into();
        if self.is_quick(state) { self.child(state.node(), class) } else { self.step_slowly(state, class) }
    }

    /// Asks for the memory that [`Self::step`] will read.
    #[inline(always)]
    pub(super) fn prefetch_step(&self, state: State, byte: u8) {
        if state.left() > 0 {
            return prefetch(self.stretch(state).as_ptr());
        }
        let class = if self.is_quick(state) { self.classes[usize::from(byte)].into() } else { 0 };
        prefetch(self.slots.0.as_ptr().wrapping_add(4 * ((self.word(state.node()) >> slot::BASE_SHIFT) + class)));
    }

    /// The child of a node whose children are not listed.
    #[inline(always)]
    fn child(&self, node: usize, class: usize) -> Option<State> {
        let child = (self.word(node) >> slot::BASE_SHIFT) + class;
        match self.word(child) {
            word if is_quick_child(word, class) => Some(State::new(child, 0)),
            word if is_slow_child(word, class) => Some(self.enter(child)),
            _ => None,
        }
    }

    #[inline(never)]
    fn step_slowly(&self, state: State, class: usize) -> Option<State> {
        if let Some(&byte) = self.stretch(state).first() {
            return (usize::from(self.classes[usize::from(byte)]) == class).then(|| state.along(1));
        }
        let (mut first, mut count) = (self.word(state.node()) >> slot::BASE_SHIFT, self.record(state.node()).listed);
        if count == 0 {
            return self.child(state.node(), class);
        }
        while count > 1 {
            let half = count / 2;
            (first, count) = (first + if self.word(first + half) % 256 <= class { half } else { 0 }, count - half);
        }
        (self.word(first) % 256 == class).then(|| self.enter(first))
    }

    /// The first state of a node's stretch.
    #[inline(always)]
    fn enter(&self, node: usize) -> State {
        State::new(node, self.record(node).span)
    }

    /// Follows `text` from the root. With `ASCII` it leaves any other byte to the caller.
    #[inline(always)]
    pub fn descend<const ASCII: bool>(&self, text: &[u8]) -> Descent {
        let mut needle_len = 0;
        let (state, len, end) = self.follow::<ASCII>(State::ROOT, text, |_, len, is_needle| {
            // Where needles end cannot be predicted, so this has no branch.
            needle_len = needle_len.max(len & usize::from(is_needle).wrapping_neg());
            false
        });
        Descent { state, len, needle_len, end }
    }

    /// Follows `text` from a quick `state` through quick nodes. It tells `stops` of each: its slot, how many bytes led
    /// there, and whether it is a needle. Returns the last state and its count, and why it went no further.
    #[inline(always)]
    pub(super) fn follow<const ASCII: bool>(
        &self,
        state: State,
        text: &[u8],
        mut stops: impl FnMut(usize, usize, bool) -> bool,
    ) -> (State, usize, End) {
        let (mut node, mut base, mut len) = (state.node(), self.word(state.node()) >> slot::BASE_SHIFT, 0);
        let end = loop {
            let Some(&byte) = text.get(len).filter(|byte| !ASCII || byte.is_ascii()) else { break End::Unfinished };
            let class = self.classes[usize::from(byte)].into();
            let word = self.word(base + class);
            if !is_quick_child(word, class) {
                break if is_slow_child(word, class) { End::Unfinished } else { End::Stuck };
            }
            (node, base, len) = (base + class, word >> slot::BASE_SHIFT, len + 1);
            if stops(node, len, word & slot::WHOLE != 0) {
                break End::Unfinished;
            }
        };
        (State::new(node, 0), len, end)
    }

    /// The bytes that must come next, as far as the state's stretch goes.
    #[inline(always)]
    pub fn stretch(&self, state: State) -> &[u8] {
        if state.left() == 0 { &[] } else { &self.needles.bytes[self.prefix(state).end..][..state.left()] }
    }

    /// Whether no needle is longer than the state.
    pub fn is_leaf(&self, state: State) -> bool {
        state.left() == 0 && self.word(state.node()) >> slot::BASE_SHIFT == 0
    }

    /// The state's length.
    #[inline(always)]
    pub fn depth(&self, state: State) -> usize {
        self.record(state.node()).depth - state.left()
    }

    /// The shortest needle that begins with the state, which must not be the root of an empty trie.
    #[inline(always)]
    pub fn owner(&self, state: State) -> usize {
        self.record(state.node()).owner
    }

    /// The needle that the state is, if any. Of equal needles it is the first.
    #[inline(always)]
    pub fn needle(&self, state: State) -> Option<usize> {
        let owner = self.owner(state);
        (state != State::ROOT && state.left() == 0 && self.needles.len(owner) == self.depth(state)).then_some(owner)
    }

    /// Where the state's bytes lie among the needles'.
    #[inline]
    pub fn prefix(&self, state: State) -> Range<usize> {
        let start = if state == State::ROOT { 0 } else { self.needles.range(self.owner(state)).start };
        start..start + self.depth(state)
    }
}

#[inline(always)]
fn is_quick_child(word: usize, class: usize) -> bool {
    word % (2 * slot::QUICK) == class | slot::QUICK
}

#[inline(always)]
fn is_slow_child(word: usize, class: usize) -> bool {
    word % (2 * slot::SLOW) == class | slot::SLOW
}

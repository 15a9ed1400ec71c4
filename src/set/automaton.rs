//! The trie of the folded needles, with failure links (Aho and Corasick, "Efficient String Matching") and drop-outs.
//!
//! A state is a prefix of a needle. When the text cannot extend it, the failure link cuts some starts off its front,
//! and the search needs the longest needle that begins at each. Reading the text again for that takes quadratic time.
//! But those needles lie within the prefix, so they follow from the needles alone and can be tabulated, much as in Song
//! and others, "Fast WordPiece Tokenization". For the prefix's own start the answer belongs to the state. From any
//! other of these starts the text had already left the trie, so the answer is the same for all longer prefixes too: it
//! belongs to that byte of a needle. The table has one entry for each byte, and is made in linear time.
//!
//! States are numbered breadth first, so the children of each are consecutive and in order of their labels. The first
//! states, where a search spends its time, also have their children in a dense table.

use core::ops::Range;

use super::needles::{Census, Needles};
use crate::shared::cells::Cells;

pub(super) const ROOT: usize = 0;

/// The dense table has at most this many cells for each byte of the needles, and at most `MAX_DENSE_CELLS`, beyond
/// which it would leave the caches.
const DENSE_CELLS_PER_BYTE: usize = 48;
const MAX_DENSE_CELLS: usize = 1 << 19;

/// The fields of a state's record.
const FIRST_CHILD: usize = 0;
const FAILURE: usize = 1;
const DEPTH: usize = 2;
/// Where a needle that has this prefix begins.
const ORIGIN: usize = 3;
const FIELDS: usize = 4;

/// Wherever a cell may name a needle, it holds its index plus one, or 0.
#[derive(Clone, Copy)]
pub(super) struct Automaton<B> {
    classes: [u8; 256],
    /// A column for each class, of `rows` children. The root is nobody's child, and stands for none.
    dense: Cells<B, 2>,
    rows: u16,
    /// The states below this are in `dense`.
    dense_states: u16,
    records: Cells<B, 4>,
    /// For each state, the class of its last byte.
    labels: B,
    /// For each state, the longest needle that it begins with.
    longest: Cells<B, 4>,
    /// For each byte of each needle, the longest needle that begins there, if a failure link can drop that start.
    drop_outs: Cells<B, 4>,
}

impl<B: AsRef<[u8]>> Automaton<B> {
    /// The state after `byte`, if some needle goes on that way.
    #[inline(always)]
    pub fn step(&self, state: usize, byte: u8) -> Option<usize> {
        self.child(state, self.classes[usize::from(byte)])
    }

    #[inline(always)]
    fn child(&self, state: usize, class: u8) -> Option<usize> {
        if state < self.dense_states.into() {
            return Some(self.dense.get(usize::from(class) * usize::from(self.rows) + state))
                .filter(|&child| child != ROOT);
        }
        let children = self.children(state);
        self.labels.as_ref()[children.clone()].binary_search(&class).ok().map(|place| children.start + place)
    }

    #[inline(always)]
    pub fn children(&self, state: usize) -> Range<usize> {
        let fields = self.records.get_many::<{ FIELDS + 1 }>(state * FIELDS);
        fields[FIRST_CHILD]..fields[FIELDS + FIRST_CHILD]
    }

    /// Where the state's bytes lie among the needles'.
    #[inline(always)]
    pub fn prefix(&self, state: usize) -> Range<usize> {
        let fields = self.records.get_many::<FIELDS>(state * FIELDS);
        fields[ORIGIN]..fields[ORIGIN] + fields[DEPTH]
    }

    /// The longest proper suffix of `state` that is a state too, and the part of [`Self::prefix`] that lies before it.
    #[inline(always)]
    pub fn fail(&self, state: usize) -> (usize, Range<usize>) {
        let (suffix, prefix) = (self.records.get(state * FIELDS + FAILURE), self.prefix(state));
        (suffix, prefix.start..prefix.end - self.prefix(suffix).len())
    }

    /// The longest needle that `state` begins with.
    #[inline(always)]
    pub fn longest(&self, state: usize) -> Option<usize> {
        self.longest.get(state).checked_sub(1)
    }

    /// The longest needle that begins at `byte`, which [`Self::fail`] has dropped, though not as the first.
    #[inline(always)]
    pub fn drop_out(&self, byte: usize) -> Option<usize> {
        self.drop_outs.get(byte).checked_sub(1)
    }
}

/// The bytes of the tables, in the order of [`Automaton`]'s fields, and then of the builder's.
fn sizes(census: &Census) -> [usize; 6] {
    let states = census.bytes + 1;
    let dense = usize::from(rows(census)) * census.class_count;
    [2 * dense, 4 * FIELDS * (states + 1), states, 4 * states, 4 * census.bytes, 4 * census.count]
}

fn rows(census: &Census) -> u16 {
    let cells = census.bytes.saturating_mul(DENSE_CELLS_PER_BYTE).min(MAX_DENSE_CELLS);
    (cells / census.class_count).min(census.bytes + 1).try_into().unwrap_or(u16::MAX)
}

impl<'a> Automaton<&'a [u8]> {
    pub fn workspace_size(census: &Census) -> usize {
        sizes(census).iter().sum()
    }

    /// `workspace` is all zero.
    #[inline(never)]
    pub fn new(census: &Census, needles: Needles, mut workspace: &'a mut [u8]) -> Self {
        let [dense, records, labels, longest, drop_outs, links] = sizes(census).map(|size| {
            let table;
            (table, workspace) = core::mem::take(&mut workspace).split_at_mut(size);
            table
        });
        let (classes, rows) = (census.classes, rows(census));
        let (dense, records, longest, drop_outs) = (Cells(dense), Cells(records), Cells(longest), Cells(drop_outs));
        let tables = Automaton { classes, dense, rows, dense_states: 0, records, labels, longest, drop_outs };
        let Automaton { dense, dense_states, records, labels, longest, drop_outs, .. } =
            Builder { tables, needles, links: Cells(links), states: 1 }.build();
        let (dense, records, longest, drop_outs) =
            (dense.freeze(), records.freeze(), longest.freeze(), drop_outs.freeze());
        Self { classes, dense, rows, dense_states, records, labels, longest, drop_outs }
    }
}

/// A radix sort of the needles, breadth first. A state that has no children yet keeps, in the place of its first child,
/// a list of the needles that go on beyond it.
struct Builder<'a, 'n> {
    tables: Automaton<&'a mut [u8]>,
    needles: Needles<'n>,
    /// For each needle, the next in its list.
    links: Cells<&'a mut [u8], 4>,
    states: usize,
}

impl<'a> Builder<'a, '_> {
    fn build(mut self) -> Automaton<&'a mut [u8]> {
        for needle in 0..self.needles.count() {
            self.links.set(needle, needle);
        }
        self.tables.records.set(FIRST_CHILD, self.needles.count());

        // The state's needles by the class of their next byte, and which of those lists are in use.
        let (mut lists, mut used) = ([0u32; 256], [0u64; 4]);
        let mut state = ROOT;
        while state < self.states {
            let mut list = self.tables.records.get(state * FIELDS + FIRST_CHILD);
            self.tables.records.set(state * FIELDS + FIRST_CHILD, self.states);
            let depth = self.tables.prefix(state).len();
            while let Some(needle) = list.checked_sub(1) {
                let byte = self.needles.bytes[self.needles.range(needle).start + depth];
                let class = usize::from(self.tables.classes[usize::from(byte)]);
                list = self.links.get(needle);
                self.links.set(needle, lists[class] as usize);
                lists[class] = needle as u32 + 1;
                used[class / 64] |= 1 << (class % 64);
            }

            let dense = state < self.tables.rows.into() && self.states + 256 <= u16::MAX.into();
            for (word, bits) in used.iter_mut().enumerate() {
                while *bits != 0 {
                    let class = word * 64 + bits.trailing_zeros() as usize;
                    *bits &= *bits - 1;
                    if dense {
                        self.tables.dense.set(class * usize::from(self.tables.rows) + state, self.states);
                    }
                    self.add_child(state, depth + 1, class as u8, core::mem::take(&mut lists[class]) as usize);
                }
            }
            state += 1;
            self.tables.dense_states += u16::from(dense);
        }
        self.tables.records.set(state * FIELDS + FIRST_CHILD, self.states);
        self.tables
    }

    /// Makes the state that the needles in `list` reach from `parent`.
    fn add_child(&mut self, parent: usize, depth: usize, class: u8, mut list: usize) {
        let (mut record, mut first_ended) = ([0; FIELDS], None::<usize>);
        record[DEPTH] = depth;
        while let Some(needle) = list.checked_sub(1) {
            list = self.links.get(needle);
            let range = self.needles.range(needle);
            record[ORIGIN] = range.start;
            if parent != ROOT {
                record[FAILURE] = self.follow(parent, class, range.start + depth - 1);
            }
            if range.len() == depth {
                first_ended = Some(first_ended.map_or(needle, |first| first.min(needle)));
            } else {
                self.links.set(needle, record[FIRST_CHILD]);
                record[FIRST_CHILD] = needle + 1;
            }
        }
        let (tables, child) = (&mut self.tables, self.states);
        tables.records.set_many(child * FIELDS, record);
        tables.labels[child] = class;
        tables.longest.set(child, first_ended.map_or(tables.longest.get(parent), |needle| needle + 1));
        self.states += 1;
    }

    /// Searches a needle, less its first byte, for one byte more: the one at `at`, which leads on from `parent`.
    /// Returns the state reached, and files the starts that drop out. Each start of a needle drops out only once.
    fn follow(&mut self, parent: usize, class: u8, at: usize) -> usize {
        let tables = &mut self.tables;
        let mut state = tables.records.get(parent * FIELDS + FAILURE);
        loop {
            match tables.child(state, class) {
                Some(child) => return child,
                None if state == ROOT => return ROOT,
                None => {}
            }
            let (start, (suffix, dropped)) = (at - tables.prefix(state).len(), tables.fail(state));
            tables.drop_outs.0.copy_within(4 * (dropped.start + 1)..4 * dropped.end, 4 * (start + 1));
            tables.drop_outs.set(start, tables.longest.get(state));
            state = suffix;
        }
    }
}

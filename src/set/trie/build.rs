//! Builds the trie by a radix sort of the needles, depth first, so that the nodes of one word lie close together.

use super::layout::{LEAVES_GAPS, Layout, Placement};
use super::nodes::{MAX_SPAN, Record, Trie, slot};
use crate::set::needles::{Census, Needles, Portion, SHORT};
use crate::shared::cells::Cells;

/// The room that a trie takes. It follows from the census, so it is known before there is any memory to work in.
pub(in crate::set) struct Plan {
    /// Every prefix of a needle of at most this length is a node.
    short: usize,
    pub(super) slots: usize,
    /// How many of the slots may stay empty.
    gaps: usize,
    /// The most states in all stretches together.
    pub(super) stretch_states: usize,
    count: usize,
    /// How many needles are longer than `short`.
    long_count: usize,
    class_count: usize,
}

/// How many gaps to allow beside so many nodes of short needles. The root always fits. Gaps are mostly filled by only
/// children, which long needles lack.
fn gaps_for(class_count: usize, nodes: usize, long_count: usize) -> usize {
    class_count + nodes / 8 + 2 * long_count
}

impl Plan {
    #[inline(never)]
    pub fn of(census: &Census) -> Self {
        let &Census { short, long, count, class_count, .. } = census;
        let plan = |short: usize, prefixes: usize, long: Portion| {
            // A stretch ends where a needle does, where two part, or at its greatest length.
            let nodes = 1 + prefixes + long.prefixes.min(2 * long.count + long.prefixes / (MAX_SPAN + 1));
            let wanted = gaps_for(class_count, prefixes, long.count);
            let gaps = if LEAVES_GAPS { wanted.min((slot::MAX_COUNT - 1).saturating_sub(nodes)) } else { 0 };
            let (stretch_states, long_count) = (long.prefixes, long.count);
            Self { short, slots: nodes + gaps, gaps, stretch_states, count, long_count, class_count }
        };
        match plan(SHORT, short.prefixes, long) {
            usual if usual.gaps >= class_count + short.prefixes / 16 => usual,
            _ => plan(0, 0, Portion { count, prefixes: short.prefixes + long.prefixes }),
        }
    }

    pub fn workspace_size(&self) -> usize {
        12 * self.slots
    }

    pub fn scratch_size(&self) -> usize {
        8 * self.count + 5 * self.class_count + Layout::scratch_size(self.slots)
    }
}

impl<'a> Trie<'a> {
    /// Fills an empty trie. `workspace` and `scratch` are all zero.
    #[inline(never)]
    pub fn build(&mut self, census: &Census, plan: &Plan, workspace: &'a mut [u8], scratch: &mut [u8]) {
        census.fill_classes(&mut self.classes);
        let scratch = &mut scratch[..plan.scratch_size()];
        // The plan for an unsorted list overrates its nodes, and so allows more gaps than those deserve. The rare list
        // that takes them is laid out again, so that its trie is no larger than if it were sorted.
        let mut allowed = plan.gaps;
        let used = loop {
            let (nodes, gaps) = self.lay_out(plan, allowed, workspace, scratch);
            allowed = gaps_for(plan.class_count, nodes, plan.long_count);
            if gaps <= allowed {
                break nodes + gaps;
            }
            workspace.fill(0);
            scratch.fill(0);
        };
        let (slots, records) = Cells(workspace).split(plan.slots);
        (self.slots, self.records) = (slots.split(used).0.freeze(), records.split(2 * used).0.freeze());
    }

    /// Writes the slots and the records, with at most `allowed` gaps. Returns how many nodes and gaps there are.
    fn lay_out(&self, plan: &Plan, allowed: usize, workspace: &mut [u8], scratch: &mut [u8]) -> (usize, usize) {
        let (slots, records) = Cells(workspace).split(plan.slots);
        let (next, scratch) = Cells(scratch).split(plan.count);
        let (stack, scratch) = scratch.split(plan.count);
        let (lists, Cells(scratch)) = scratch.split(plan.class_count);
        let (labels, scratch) = scratch.split_at_mut(plan.class_count);
        let (needles, classes, layout) = (self.needles, &self.classes, Layout::new(allowed, scratch));
        let mut builder =
            Builder { needles, classes, short: plan.short, slots, records, layout, next, lists, stack, height: 0 };

        // The root's class is one by which no base leads to slot 0.
        builder.slots.set(0, slot::QUICK | 1 | plan.count << slot::BASE_SHIFT);
        (0..plan.count).for_each(|needle| builder.next.set(needle, needle));
        builder.height = plan.count.min(1);
        while let Some(top) = builder.height.checked_sub(1) {
            builder.height = top;
            builder.add_children(builder.stack.get(top), labels);
        }
        let gaps = allowed - builder.layout.allowance;
        (builder.layout.end - gaps, gaps)
    }
}

type Table<'a> = Cells<&'a mut [u8], 4>;

/// A list of needles is the index of its first plus one, or 0 if it is empty.
struct Builder<'a, 'b> {
    needles: Needles<'a>,
    classes: &'b [u8; 256],
    short: usize,
    slots: Table<'a>,
    records: Table<'a>,
    layout: Layout<'b>,
    /// For each needle, the rest of its list.
    next: Table<'b>,
    /// For each class, the needles that go on by it from the node in hand.
    lists: Table<'b>,
    /// The nodes that still lack their children. In place of a base, each has the list of the needles that go beyond it.
    stack: Table<'b>,
    height: usize,
}

impl Builder<'_, '_> {
    /// `labels` has room for every class.
    fn add_children(&mut self, node: usize, labels: &mut [u8]) {
        let (word, mut record) = (self.slots.get(node), Record::unpack(self.records.get_many(2 * node)));
        let (mut list, mut count) = (word >> slot::BASE_SHIFT, 0);
        while let Some(needle) = list.checked_sub(1) {
            let class = self.classes[usize::from(self.byte(needle, record.depth))];
            let others = self.lists.get(class.into());
            if others == 0 {
                // Each class is inserted once, in order.
                let mut place = count;
                while place > 0 && labels[place - 1] > class {
                    (labels[place], place) = (labels[place - 1], place - 1);
                }
                (labels[place], count) = (class, count + 1);
            }
            list = self.next.get(needle);
            self.next.set(needle, others);
            self.lists.set(class.into(), needle + 1);
        }

        let (labels, mut word) = (&labels[..count], word % (1 << slot::BASE_SHIFT));
        let (base, listed) = match self.layout.place(labels) {
            Placement::Base(base) => (base, false),
            Placement::List(first) => (first, true),
        };
        if listed {
            record.listed = count;
            self.records.set_many(2 * node, record.pack());
            word = if word & slot::QUICK == 0 { word } else { (word % 256) | slot::SLOW };
        }
        self.slots.set(node, word | base << slot::BASE_SHIFT);
        for (index, &class) in labels.iter().enumerate() {
            self.add_node(base + if listed { index } else { class.into() }, class.into(), record.depth + 1, listed);
        }
    }

    /// Makes the node to which `class` leads, at `depth` or at the end of the stretch that begins there.
    #[inline(never)]
    fn add_node(&mut self, node: usize, class: usize, depth: usize, listed: bool) {
        let mut list = self.lists.get(class);
        self.lists.set(class, 0);
        let (shortest, owner) =
            self.members(list).fold((usize::MAX, 0), |best, needle| best.min((self.needles.len(needle), needle)));
        let most = if shortest > self.short { shortest.min(depth + MAX_SPAN) } else { depth };
        let parts = |&at: &usize| self.members(list).any(|needle| self.byte(needle, at) != self.byte(owner, at));
        let end = if self.next.get(list - 1) == 0 { most } else { (depth..most).find(parts).unwrap_or(most) };

        let mut longer = 0;
        while let Some(needle) = list.checked_sub(1) {
            list = self.next.get(needle);
            if self.needles.len(needle) > end {
                self.next.set(needle, longer);
                longer = needle + 1;
            }
        }
        if longer != 0 {
            self.stack.set(self.height, node);
            self.height += 1;
        }
        let flags = match () {
            _ if listed => 0,
            _ if end > depth => slot::SLOW,
            _ if end == shortest => slot::QUICK | slot::WHOLE,
            _ => slot::QUICK,
        };
        self.slots.set(node, class | flags | longer << slot::BASE_SHIFT);
        self.records.set_many(2 * node, Record { depth: end, owner, span: end - depth, listed: 0 }.pack());
    }

    fn members(&self, list: usize) -> impl Iterator<Item = usize> {
        core::iter::successors(list.checked_sub(1), |&needle| self.next.get(needle).checked_sub(1))
    }

    #[inline(always)]
    fn byte(&self, needle: usize, offset: usize) -> u8 {
        self.needles.bytes[self.needles.range(needle).start + offset]
    }
}

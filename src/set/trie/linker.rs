//! Finds the links, by searching each needle, less its first byte, with those that are known so far.

use core::ops::Range;

use super::build::Plan;
use super::links::{Links, sizes};
use super::nodes::{State, Trie};
use crate::kernel::prefetch;
use crate::set::needles::Census;
use crate::set::options::SetOptions;
use crate::shared::cells::Cells;

/// In a large trie each step waits for memory. So this many needles take turns, and wait together. The small build saves
/// the stack that they would take.
const TOGETHER: usize = if cfg!(small) { 1 } else { 16 };

/// What a table of needles holds.
fn cell(needle: Option<usize>) -> usize {
    needle.map_or(0, |needle| needle + 1)
}

impl<'a> Links<&'a [u8]> {
    /// `workspace` is all zero. `scratch` has eight bytes for each needle.
    #[inline(never)]
    pub fn new(trie: &Trie, census: &Census, plan: &Plan, workspace: &'a mut [u8], scratch: &mut [u8]) -> Self {
        let [failures, answers, next, _] = sizes(census, plan);
        let (failures, rest) = workspace.split_at_mut(failures);
        let (answers, rest) = Cells(rest).split(answers / 3);
        let (next, inner_words) = rest.split(next / 3);
        let mut links = Links { failures: Cells(failures), answers, next, inner_words };
        let mut free = trie.slot_count();
        for (node, span) in
            (0..trie.slot_count()).map(|node| (node, trie.record(node).span)).filter(|&(_, span)| span > 0)
        {
            links.failures.set(node, free);
            free += span + 1;
        }
        Linker { trie, options: census.options, shortest: census.shortest, links: &mut links }
            .link_all(census.count, Cells(scratch));
        let Links { failures, answers, next, inner_words } = links;
        // What the plan allowed for and no state took is left out, and so is not saved.
        let answers = if census.options.every { answers.split(free).0 } else { answers };
        let (failures, inner_words) = (failures.split(free).0.freeze(), inner_words.freeze());
        Self { failures, answers: answers.freeze(), next: next.freeze(), inner_words }
    }
}

struct Linker<'l, 'a> {
    trie: &'l Trie<'l>,
    options: SetOptions,
    shortest: usize,
    links: &'l mut Links<&'a mut [u8]>,
}

/// How far a needle has been linked.
#[derive(Clone, Default)]
struct Progress {
    needle: usize,
    /// Its bytes that are left.
    rest: Range<usize>,
    state: State,
    /// The state's failure link.
    suffix: State,
    /// The suffix is at most this deep. Looking up its depth would often miss the cache.
    deepest: usize,
}

impl Linker<'_, '_> {
    /// Works in rounds. Before round `known`, every state of at most that depth has its links. In it, each needle goes
    /// on for as long as it needs no others, which takes it past that depth.
    fn link_all(&mut self, count: usize, scratch: Cells<&mut [u8], 4>) {
        // For each needle, the state that it has reached. And the needles that are not finished.
        let (trie, (mut states, mut unfinished)) = (self.trie, scratch.split(count));
        for needle in 0..count {
            states.set(needle, State::ROOT.bits());
            unfinished.set(needle, needle);
        }
        let (mut known, mut left) = (0, count);
        let mut turns: [Progress; TOGETHER] = Default::default();
        while left > 0 {
            let (mut waiting, mut active, mut turn) = (0..core::mem::take(&mut left), 0, 0);
            while active > 0 || !waiting.is_empty() {
                if let Some(index) = (active < TOGETHER).then(|| waiting.next()).flatten() {
                    let needle = unfinished.get(index);
                    let (state, range) = (State::from_bits(states.get(needle)), trie.needles.range(needle));
                    let (rest, suffix) = (range.start + trie.depth(state)..range.end, self.links.failure(trie, state));
                    turns[active] = Progress { needle, rest, state, suffix, deepest: trie.depth(suffix) };
                    active += 1;
                }
                turn = if turn + 1 < active { turn + 1 } else { 0 };
                if !self.link(&mut turns[turn], known) {
                    let Progress { needle, ref rest, state, .. } = turns[turn];
                    states.set(needle, state.bits());
                    unfinished.set(left, needle);
                    (left, active) = (left + usize::from(!rest.is_empty()), active - 1);
                    turns.swap(turn, active);
                }
            }
            known += 1;
        }

        // Equal needles are reported in order, before any shorter one.
        for needle in (0..count).rev().filter(|_| self.options.every) {
            let first = self.trie.owner(State::from_bits(states.get(needle)));
            if first != needle {
                self.links.next.set(needle, self.links.next.get(first));
                self.links.next.set(first, needle + 1);
            }
        }
    }

    /// Links a needle's next state, if it has one and its suffix can be at most `known` deep. Returns whether it did.
    #[inline(always)]
    fn link(&mut self, progress: &mut Progress, known: usize) -> bool {
        let (trie, &mut Progress { needle, state, suffix, .. }) = (self.trie, &mut *progress);
        if progress.deepest >= known.min(self.shortest) {
            progress.deepest = trie.depth(suffix);
        }
        let is_ready = state == State::ROOT || progress.deepest < known;
        let Some(at) = is_ready.then(|| progress.rest.next()).flatten() else { return false };
        if let Some(inner) = trie.needle(state).filter(|_| !self.options.every) {
            self.links.next.set(needle, inner + 1);
            if self.options.words && !trie.needles.has_word_at(at) {
                self.links.inner_words.set(needle, inner + 1);
            }
        }
        let suffix = if state == State::ROOT { state } else { self.follow(suffix, &mut progress.deepest, at) };
        let state = if state.left() > 0 { Some(state.along(1)) } else { trie.step(state, trie.needles.bytes[at]) };
        (progress.state, progress.suffix) = (state.unwrap_or_default(), suffix);
        self.links.failures.set(self.links.place(trie, progress.state), suffix.bits());
        if self.options.every {
            self.link_endings(progress.state, suffix);
        }
        // The memory can arrive during the others' turns.
        if let Some(&byte) = trie.needles.bytes.get(at + 1).filter(|_| TOGETHER > 1) {
            trie.prefetch_step(suffix, byte);
            prefetch(self.links.failures.0.as_ptr().wrapping_add(4 * self.links.place(trie, suffix)));
        }
        true
    }

    /// Files the needles that `state` ends with.
    fn link_endings(&mut self, state: State, suffix: State) {
        let (trie, links) = (self.trie, &mut *self.links);
        let (own, mut shorter) = (trie.needle(state), links.ending(trie, suffix));
        links.answers.set(links.place(trie, state), cell(own.or(shorter)));
        let Some(needle) = own else { return };
        if self.options.words {
            let start = |inner| trie.needles.range(needle).end - trie.needles.len(inner);
            if let Some(inner) = shorter.filter(|&inner| trie.needles.has_word_before(start(inner))) {
                shorter = links.inner_word(inner);
            }
            links.inner_words.set(needle, cell(shorter));
        }
        links.next.set(needle, cell(shorter));
    }

    /// The state that `state` goes to by the needles' byte `at`, which it precedes. Files the starts that drop out.
    /// Both states are at most as deep as `deepest` says.
    #[inline(always)]
    fn follow(&mut self, mut state: State, deepest: &mut usize, at: usize) -> State {
        let (trie, links) = (self.trie, &mut *self.links);
        loop {
            match trie.step(state, trie.needles.bytes[at]) {
                Some(next) => {
                    *deepest += 1;
                    return next;
                }
                None if state == State::ROOT => return state,
                None => {}
            }
            // Most states of a large set are too short to hold a needle.
            if !self.options.every && *deepest >= self.shortest {
                let (start, (_, dropped)) = (at - trie.depth(state), links.fail(trie, state));
                for (offset, byte) in dropped.enumerate().skip(1) {
                    links.answers.set(start + offset, links.answers.get(byte));
                }
                links.answers.set(start, cell(links.longest(trie, state)));
            }
            (state, *deepest) = (links.failure(trie, state), *deepest - 1);
        }
    }
}

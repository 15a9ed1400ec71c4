//! The filter's verdicts, handed out a start at a time.

use core::ops::Range;

use super::filter::{Block, Filter};
use super::text::Text;

/// Blocks that have been judged ahead. A search that may stop at a match has room for one, and leaves none waiting.
pub(super) struct Queue<'r> {
    room: &'r mut [Block],
    waiting: Range<usize>,
}

impl<'r> Queue<'r> {
    #[inline(always)]
    pub fn new(room: &'r mut [Block]) -> Self {
        Self { room, waiting: 0..0 }
    }
}

/// What is kept between matches.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidates {
    block: Block,
    /// How far the text is known to have no irregular spelling.
    regular: usize,
}

impl Candidates {
    /// The first candidate from `from` on, which is in the chunk and never goes back.
    /// With it comes the number of bytes of a lone needle that are known to follow.
    #[inline(always)]
    pub fn next(&mut self, filter: &Filter, queue: &mut Queue, text: &Text, from: usize) -> Option<(usize, usize)> {
        let (chunk, base) = (text.chunk, text.held.len());
        let mut block = self.block.since(from);
        loop {
            while block.starts == 0 {
                if queue.waiting.is_empty() {
                    let (unjudged, mut regular) = (from.max(block.end) - base, self.regular.saturating_sub(base));
                    if unjudged >= chunk.len() {
                        self.block = block;
                        return None;
                    }
                    queue.waiting = 0..filter.judge(chunk, text.last, unjudged, &mut regular, queue.room);
                    self.regular = base + regular;
                }
                block = queue.room[queue.waiting.start];
                (block.end, queue.waiting.start) = (block.end + base, queue.waiting.start + 1);
                block = block.since(from);
            }
            let start = block.first();
            if let Some(proven) = filter.prove(&chunk[start - base..], self.regular.saturating_sub(start)) {
                self.block = block;
                return Some((start, proven));
            }
            block.starts &= block.starts - 1;
        }
    }

    /// The end of the text that has been judged.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.block.end.max(self.regular)
    }

    /// Counts offsets from `start` on.
    #[inline(always)]
    pub fn rebase(&mut self, start: usize) {
        (self.block.end, self.regular) = (self.block.end.saturating_sub(start), self.regular.saturating_sub(start));
    }
}

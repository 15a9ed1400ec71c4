//! Skips a long run of one byte, such as the zeros that pad a file, even if that byte is an anchor.
//!
//! The filter sees the same bytes from every start of a run but its last [`WINDOW`]. So if the first of those starts is
//! no candidate, none of them is.

use super::Filter;
use super::spellings::{WINDOW, WORD, word};
use crate::kernel::{BLOCK, Forward, Symbols};

/// A shorter run is judged like any other text.
const SHORTEST: usize = 4 * BLOCK;

impl Filter<'_> {
    /// How many starts can be skipped because `text` begins with a run.
    #[inline(always)]
    pub(super) fn skip_run(&self, text: &[u8]) -> usize {
        let may_be_run = text.len() >= SHORTEST && word(text, 0) == word(text, SHORTEST - WORD);
        if may_be_run { self.measure_run(text) } else { 0 }
    }

    /// It reads the whole run only to skip it. Otherwise each batch would read it again.
    #[inline(never)]
    fn measure_run(&self, text: &[u8]) -> usize {
        let run = |text: &[u8]| 1 + Symbols::bytes(self.isa, false).common::<Forward>(text, 0, text, 1);
        let skips = run(&text[..SHORTEST]) == SHORTEST && self.judge(self.isa, text, false, &mut [0]) == 0;
        if skips { run(text).saturating_sub(WINDOW) } else { 0 }
    }
}

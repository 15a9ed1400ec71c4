//! The bytes from earlier chunks that a set's stream still needs.
//!
//! They are always part of a needle, so they are served from there. Where case is ignored they may be spelt otherwise,
//! and are copied to the stream's workspace.

use core::ops::Range;

use super::case::{Case, MAX_GROWTH};
use super::needles::Needles;

pub(super) struct Held<'a> {
    /// Empty, unless case is ignored.
    workspace: &'a mut [u8],
    /// Where they lie in the workspace if there is one, or else among the needles' bytes.
    start: u32,
    len: u32,
}

impl<'a> Held<'a> {
    /// Room for a piece and what is held after it. It also means that a byte is moved only once, on average.
    pub fn workspace_size(case: Case, longest: usize) -> usize {
        match case {
            Case::Exact => 0,
            Case::Ascii => 2 * longest,
            Case::Utf8 => 2 * longest * MAX_GROWTH,
        }
    }

    pub fn new(workspace: &'a mut [u8]) -> Self {
        Self { workspace, start: 0, len: 0 }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    #[inline(always)]
    pub fn bytes<'s>(&'s self, needles: &Needles<'s>) -> &'s [u8] {
        if self.len == 0 {
            return &[];
        }
        &(if self.workspace.is_empty() { needles.bytes } else { &*self.workspace })[self.start as usize..][..self.len()]
    }

    /// Of the held bytes followed by `read`, returns `piece`, and from now on holds `kept`, which ends them.
    /// `spelling` finds among the needles' bytes a piece that spans both, or else bytes that end with `kept`.
    #[inline(always)]
    pub fn advance<'s>(
        &'s mut self,
        needles: &Needles<'s>,
        read: &'s [u8],
        piece: Range<usize>,
        kept: Range<usize>,
        spelling: impl FnOnce() -> Range<usize>,
    ) -> &'s [u8] {
        let held = self.len();
        if held == 0 && kept.is_empty() {
            return &read[piece];
        }
        let before = self.start as usize..self.start as usize + held;
        // Where the piece would begin if it were stored, and where `kept` ends.
        let (store, piece_start, end) = if !self.workspace.is_empty() {
            let from = if piece.start < held { piece.start.min(kept.start) } else { kept.start };
            let end = append(self.workspace, before.start + from.min(held)..before.end, &read[from.max(held) - held..]);
            (&*self.workspace, (end + piece.start).wrapping_sub(kept.end), end)
        } else if read.is_empty() {
            (needles.bytes, before.start + piece.start, before.end)
        } else {
            let spelling = spelling();
            (needles.bytes, if piece.end <= held { before.start + piece.start } else { spelling.start }, spelling.end)
        };
        (self.start, self.len) = ((end - kept.len()) as u32, kept.len() as u32);
        match piece.start.checked_sub(held) {
            Some(start) => &read[start..][..piece.len()],
            None => &store[piece_start..][..piece.len()],
        }
    }
}

/// Puts `more` after `live`, which may have to move. Returns their end.
fn append(workspace: &mut [u8], live: Range<usize>, more: &[u8]) -> usize {
    let mut end = live.end;
    if end + more.len() > workspace.len() {
        end = live.len();
        workspace.copy_within(live, 0);
    }
    workspace[end..][..more.len()].copy_from_slice(more);
    end + more.len()
}

//! The bytes from earlier chunks that a set's stream still needs.
//!
//! Usually they are part of a needle, and are served from there. Where case is ignored they may be spelt otherwise, and
//! with whole words they may go on after the needle. Then they are copied to the stream's workspace.

use core::ops::Range;

use crate::Error;
use crate::set::options::Case;
use crate::set::tables::Tables;
use crate::set::text::Text;
use crate::set::unicode::MAX_WIDTH;

pub(super) struct Held<'a> {
    /// With whole words, it begins with [`Text::before`].
    workspace: &'a mut [u8],
    /// Where they lie in the workspace if there is one, or else among the needles' bytes.
    start: u32,
    len: u32,
}

/// The bytes at the start of the workspace that are not for held ones.
#[inline(always)]
fn header(set: &Tables) -> usize {
    if set.options.words { MAX_WIDTH } else { 0 }
}

impl<'a> Held<'a> {
    /// Room for a piece and what is held after it. It also means that a byte is moved only once, on average.
    pub fn workspace_size(set: &Tables) -> usize {
        let longest = set.longest * set.options.case.growth();
        match set.options.words {
            true => header(set) + 2 * (longest + MAX_WIDTH),
            false if set.options.case == Case::Exact => 0,
            false => 2 * longest,
        }
    }

    pub fn new(set: &Tables, workspace: &'a mut [u8]) -> Result<Self, Error> {
        let workspace = workspace.get_mut(..Self::workspace_size(set)).ok_or(Error::Workspace)?;
        let mut held = Self { workspace, start: 0, len: 0 };
        held.clear(set);
        Ok(held)
    }

    /// Goes back to the start of a text.
    pub fn clear(&mut self, set: &Tables) {
        (self.start, self.len) = (header(set) as u32, 0);
        self.workspace[..header(set)].fill(0);
    }

    /// Gives up the workspace.
    pub fn take_workspace(&mut self) -> &'a mut [u8] {
        core::mem::take(&mut self.workspace)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    /// The held bytes, followed by `chunk`.
    #[inline(always)]
    pub fn text<'s>(&'s self, set: &'s Tables, chunk: &'s [u8], last: bool) -> Text<'s> {
        let store = if self.workspace.is_empty() { set.needles().bytes } else { &*self.workspace };
        let held = if self.len == 0 { &[] } else { store.get(self.start as usize..).unwrap_or_default() };
        let before = self.workspace.first_chunk().copied().unwrap_or_default();
        Text { before, held: &held[..held.len().min(self.len())], chunk, last }
    }

    /// Of the held bytes followed by `read`, returns `piece`, and from now on holds `kept`, which ends them.
    /// `spelling` finds among the needles' bytes a piece that spans both, or else bytes that end with `kept`.
    ///
    /// It returns `None` if the bytes do not fit. That happens only if they are not the ones that the search saw.
    #[inline(always)]
    pub fn advance<'s>(
        &'s mut self,
        set: &'s Tables,
        read: &'s [u8],
        piece: Range<usize>,
        kept: Range<usize>,
        spelling: impl FnOnce() -> Range<usize>,
    ) -> Option<&'s [u8]> {
        if set.options.words {
            let before = self.text(set, read, false).four(kept.start.wrapping_sub(MAX_WIDTH));
            *self.workspace.first_chunk_mut()? = before.to_le_bytes();
        }
        let held = self.len();
        if held == 0 && kept.is_empty() {
            return read.get(piece);
        }
        let old = self.start as usize..self.start as usize + held;
        self.len = 0;
        // Where the piece would begin if it were stored, and where `kept` ends.
        let (store, piece_start, end) = if !self.workspace.is_empty() {
            let from = if piece.start < held { piece.start.min(kept.start) } else { kept.start };
            let more = read.get(from.max(held) - held..)?;
            let end = append(self.workspace, header(set), old.start + from.min(held)..old.end, more)?;
            (&*self.workspace, (end + piece.start).wrapping_sub(kept.end), end)
        } else if read.is_empty() {
            (set.needles().bytes, old.start + piece.start, old.end)
        } else {
            let spelling = spelling();
            let piece_start = if piece.end <= held { old.start + piece.start } else { spelling.start };
            (set.needles().bytes, piece_start, spelling.end)
        };
        (self.start, self.len) = (end.checked_sub(kept.len())? as u32, kept.len() as u32);
        match piece.start.checked_sub(held) {
            Some(start) => read.get(start..)?.get(..piece.len()),
            None => store.get(piece_start..)?.get(..piece.len()),
        }
    }
}

/// Puts `more` after `live`, which may have to move back to `first`. Returns their end, if they fit.
#[inline(never)]
fn append(workspace: &mut [u8], first: usize, live: Range<usize>, more: &[u8]) -> Option<usize> {
    let mut end = live.end;
    if more.len() > workspace.len() - end {
        end = first + live.len();
        workspace.copy_within(live, first);
    }
    workspace.get_mut(end..)?.get_mut(..more.len())?.copy_from_slice(more);
    Some(end + more.len())
}

//! What the small build has in place of the filter: every start is a candidate.

use super::fields::{Reader, Writer};
use super::needles::{Census, Needles};
use super::text::Text;
use crate::kernel::Isa;

/// If the set was loaded, this keeps the bytes of the full build's filter, so that saving it again loses nothing.
#[derive(Clone, Copy)]
pub(super) struct Filter<'a>(&'a [u8]);

impl<'a> Filter<'a> {
    pub const EMPTY: Self = Self(&[]);

    pub fn workspace_size(_: &Census) -> usize {
        0
    }

    pub fn fill(&mut self, _: Needles, _: &Census, _: &mut [u8]) {}

    pub fn save(&self, writer: &mut Writer) {
        writer.bytes(self.0);
    }

    pub fn load(&mut self, reader: &mut Reader<'a>) -> Option<()> {
        self.0 = reader.rest;
        Some(())
    }

    pub fn isa(&self) -> Isa {
        Isa::PORTABLE
    }

    pub fn rules_out(&self, _: &[u8]) -> bool {
        false
    }

    pub fn is_exact(&self) -> bool {
        false
    }

    pub fn lone_needle_begins(&self, _: &[u8]) -> Option<bool> {
        None
    }
}

pub(super) struct Room;

impl Room {
    pub fn for_many(_: bool) -> Self {
        Self
    }
}

#[derive(Clone, Default)]
pub(super) struct Candidates(());

impl Candidates {
    pub fn next(&mut self, _: &Filter, _: &Text, from: usize, _: &mut Room) -> usize {
        from
    }

    pub fn rules_out_rest(&mut self, _: &Filter, _: &Text, _: usize, _: &mut Room) -> bool {
        false
    }

    pub fn block_from(&self, start: usize) -> (u64, usize) {
        (1, start + 1)
    }

    pub fn end(&self) -> usize {
        0
    }

    pub fn rebase(&mut self, _: usize) {}
}

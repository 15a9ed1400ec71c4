//! Everything that preparation yields, and its places in the workspace.

use super::fields::{Field, Reader, Writer};
use super::filter::Filter;
use super::needles::{Census, Given, Needles};
use super::options::SetOptions;
use super::trie::{Links, Plan, Trie};
use crate::Error;

#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    pub options: SetOptions,
    /// The length of the longest folded needle.
    pub longest: usize,
    pub trie: Trie<'a>,
    pub links: Links<&'a [u8]>,
    pub filter: Filter<'a>,
}

/// The bytes for the needles, the trie, its links and the filter. The filter comes last, so the others use its room as
/// their scratch space.
fn sizes(census: &Census, plan: &Plan) -> [usize; 4] {
    let for_filter = Filter::workspace_size(census).max(plan.scratch_size());
    [Needles::workspace_size(census), plan.workspace_size(), Links::workspace_size(census, plan), for_filter]
}

impl<'a> Tables<'a> {
    /// What [`Self::fill`] starts from. It cannot be searched.
    pub const EMPTY: Self =
        Self { options: SetOptions::EXACT, longest: 0, trie: Trie::EMPTY, links: Links::EMPTY, filter: Filter::EMPTY };

    #[inline(never)]
    pub fn workspace_size(census: &Census) -> Result<usize, Error> {
        // The limits keep the sum within 32 bits, but not within 31.
        crate::shared::cells::bytes_for(sizes(census, &Plan::of(census)).iter().sum(), 1)
    }

    /// Prepares the needles in place, which spares a small stack a copy. `workspace` is all zero.
    #[inline(never)]
    pub fn fill(&mut self, given: &Given, census: &Census, workspace: &'a mut [u8]) {
        let plan = Plan::of(census);
        let [for_needles, for_trie, for_links, _] = sizes(census, &plan);
        let (for_needles, rest) = workspace.split_at_mut(for_needles);
        let (for_trie, rest) = rest.split_at_mut(for_trie);
        let (for_links, scratch) = rest.split_at_mut(for_links);

        (self.options, self.longest) = (census.options, census.longest);
        self.trie.needles = Needles::copy(given, for_needles);
        self.trie.build(census, &plan, for_trie, scratch);
        self.links = Links::new(&self.trie, census, &plan, for_links, scratch);
        self.filter.fill(self.trie.needles, census, scratch);
    }

    /// Saves all but the options and the needles.
    pub fn save(&self, writer: &mut Writer) {
        self.longest.save(writer);
        self.trie.save(writer);
        self.links.save(writer);
        self.filter.save(writer);
    }

    /// Points empty tables into saved ones, if this library can use those.
    pub fn load(&mut self, options: SetOptions, needles: Needles<'a>, reader: &mut Reader<'a>) -> Option<()> {
        // A stream's workspace is sized by the longest needle, so that must be credible.
        (self.options, self.longest) = (options, reader.field().filter(|&longest| longest <= needles.bytes.len())?);
        self.trie.load(needles, reader)?;
        self.links = reader.field()?;
        self.filter.load(reader)
    }

    #[inline(always)]
    pub fn needles(&self) -> &Needles<'a> {
        &self.trie.needles
    }
}

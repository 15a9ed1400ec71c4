//! Everything that preparation yields, and its places in the workspace.

use super::automaton::Automaton;
use super::case::{Case, Variants};
use super::filter::Filter;
use super::needles::{Census, Given, Needles};
use crate::Error;

#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    pub case: Case,
    pub cover: bool,
    /// The length of the longest folded needle.
    pub longest: usize,
    pub needles: Needles<'a>,
    pub automaton: Automaton<&'a [u8]>,
    pub filter: Filter<'a>,
    pub variants: Variants,
}

/// The limits keep each of these within 32 bits, but not their sum within 31.
fn sizes(census: &Census) -> [usize; 3] {
    [Needles::workspace_size(census), Automaton::workspace_size(census), Filter::workspace_size(census.count)]
}

impl<'a> Tables<'a> {
    pub fn workspace_size(census: &Census) -> Result<usize, Error> {
        crate::shared::cells::bytes_for(sizes(census).iter().sum(), 1)
    }

    /// `lend` gives as many zero bytes as it is asked for. It is called only once the needles have been accepted.
    pub fn new(
        given: Given,
        cover: bool,
        lend: impl FnOnce(usize) -> Result<&'a mut [u8], Error>,
    ) -> Result<Self, Error> {
        let census = Census::of(given)?;
        let [for_needles, for_automaton, _] = sizes(&census);
        let (for_needles, rest) = lend(Self::workspace_size(&census)?)?.split_at_mut(for_needles);
        let (for_automaton, for_filter) = rest.split_at_mut(for_automaton);

        let (case, needles) = (given.case, Needles::copy(given, for_needles)?);
        let variants = if case == Case::Utf8 { Variants::of(needles.bytes) } else { Variants::NONE };
        let automaton = Automaton::new(&census, needles, for_automaton);
        let filter = Filter::new(needles, case, &variants, for_filter);
        Ok(Self { case, cover, longest: census.longest, needles, automaton, filter, variants })
    }
}

//! What the default matcher's steps cost. Every choice between two of them follows from these figures, and no result
//! depends on them.
//!
//! The unit is the time that one more probe takes at one alignment: about a fiftieth of a cycle with AVX2. So each
//! figure is also the distance over which one more probe costs as much.

/// Probing a byte of the needle at a whole block of alignments, in the sieve.
pub(crate) const SIEVE: usize = 128;
/// Hashing a gram, to file it or to look it up.
pub(crate) const GRAM: usize = 144;
/// Comparing one candidate with the needle's prefix.
pub(crate) const COMPARISON: usize = 512;
/// Coming back for a step that a sweep has noted.
pub(crate) const REVISIT: usize = 1280;
/// A mispredicted branch, with the loads that were under way. A false candidate usually brings one.
pub(crate) const MISPREDICTION: usize = 1536;
/// Setting up the full search.
pub(crate) const SETUP: usize = 4096;
/// False candidates come in bursts. They may cost this much before anything is done about them.
pub(crate) const TOLERANCE: usize = 16 * MISPREDICTION;

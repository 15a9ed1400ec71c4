//! Economic sampling: close to one comparison per text symbol, in space that depends on epsilon alone.
//!
//! Gąsieniec, Plandowski and Rytter, "Constant-space string matching with smaller number of comparisons: sequential
//! sampling", sections 3 and 4. The paper leaves out its on-line matcher, its table and their preparation, so this is a
//! reconstruction, and its bound of n + n max(epsilon, log₂(m) / m) comparisons is measured and not proved.
//!
//! A search alternates two phases. An *opening* finds an alignment at which a long prefix matches, wasting almost no
//! comparisons. Then *tracking* follows the match as KMP does, until its next border is so short beside the shift that
//! forgetting it, and reading those symbols again, is affordable. The needle's longest strong border picks the opening.
//! If it is long, its end and the end of its copy are a sample, and [`LongBorders`] lists the borders worth keeping.
//! If it is short, none is worth keeping, and [`Online`] finds a prefix that is long beside it.

mod online;
mod search;

use self::online::Online;
use super::long_borders::LongBorders;
use crate::Error;
use crate::periods::{Sample, Sampler};
use crate::shared::alphabet::Alphabet;
use crate::shared::cells::{Cells, bytes_for_words};

/// Epsilon is 1/4 unless the caller says otherwise: under 13 KiB of workspace.
const DEFAULT_PRECISION: u32 = 4;
/// Beyond this, [`Online`] could need more than 64 KiB of stack.
const MAX_PRECISION: u32 = 32;

/// The thresholds that follow from epsilon.
#[derive(Clone, Copy)]
pub(super) struct Thresholds {
    /// A border may be forgotten if the match is this many times as long. Reading it again then costs epsilon / 2 per
    /// symbol shifted, which leaves the other half for mismatches.
    ratio: usize,
    /// The shortest strong border that makes a sample. Even the shortest listed border is then 3 / epsilon long, so
    /// that mismatches are far enough apart.
    long_border: usize,
    /// The shortest prefix on which [`Online`] wastes little enough.
    min_prefix: usize,
}

impl Thresholds {
    /// For epsilon = 1 / `precision`.
    pub fn new(precision: u32) -> Result<Self, Error> {
        let precision = match precision {
            0 => DEFAULT_PRECISION,
            1..=MAX_PRECISION => precision,
            _ => return Err(Error::Precision),
        } as usize;
        Ok(Self { ratio: 2 * precision + 1, long_border: 6 * precision * precision, min_prefix: 16 * precision })
    }

    /// The prefix that [`Online`] looks for, in a needle that is long enough.
    fn prefix_len(self, longest_border: usize) -> usize {
        self.min_prefix.max((longest_border + 2) * self.ratio)
    }

    /// The shortest border that is listed.
    fn floor(self, longest_border: usize) -> usize {
        longest_border / self.ratio + 1
    }
}

/// How a search finds an alignment worth tracking.
#[derive(Clone, Copy)]
enum Opening<'a> {
    Online(Online<'a>),
    Sample {
        /// The two positions, in the order in which a match of the first rules out the next alignment too.
        positions: [usize; 2],
        borders: LongBorders<'a>,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Economic<'a> {
    opening: Opening<'a>,
    /// The longest strong border at any position.
    longest_border: usize,
    /// The whole needle's longest border, or 0 if that may be forgotten.
    border: usize,
}

impl<'a> Economic<'a> {
    pub fn workspace_size(needle_len: usize, thresholds: Thresholds) -> Result<usize, Error> {
        let Thresholds { ratio, long_border, .. } = thresholds;
        let online = Online::workspace_size(needle_len.min(thresholds.prefix_len(long_border - 1)));
        if needle_len <= long_border {
            return Ok(online);
        }
        let span = needle_len.div_ceil(thresholds.floor(long_border)).min(ratio * ratio);
        Ok(online.max(bytes_for_words(LongBorders::max_cells(span))?))
    }

    pub fn new(alphabet: &impl Alphabet, needle: &[u8], thresholds: Thresholds, workspace: &'a mut [u8]) -> Self {
        let needle_len = alphabet.len(needle);
        let Survey { longest_border, position, mut border } = Survey::new(alphabet, needle);
        let opening = if longest_border < thresholds.long_border {
            let prefix_len = needle_len.min(thresholds.prefix_len(longest_border));
            Opening::Online(Online::new(alphabet, needle, prefix_len, workspace))
        } else {
            // Past `len`, even the longest border may be forgotten.
            let len = needle_len.min(longest_border.saturating_mul(thresholds.ratio));
            LongBorders::write(alphabet, needle, thresholds.floor(longest_border), len, Cells(workspace));
            let borders = LongBorders::read(Cells(workspace));
            if len == needle_len {
                border = borders.border.matched;
            }
            // The symbols before the two positions are equal, so one of the two differs from its predecessor.
            let doubled = alphabet.equal(needle, longest_border - 1, needle, longest_border);
            let positions = if doubled { [position, longest_border] } else { [longest_border, position] };
            Opening::Sample { positions, borders }
        };
        Self { opening, longest_border, border }
    }
}

/// A needle's longest strong border.
#[derive(Default)]
struct Survey {
    longest_border: usize,
    /// The first position that has it.
    position: usize,
    /// The whole needle's longest border if that is longer still, or else 0.
    border: usize,
}

impl Survey {
    /// Searches the needle for ever longer prefixes of itself, each one symbol more than the record. The time is
    /// linear, because of three successive records the third starts at least half the first's length after it.
    fn new(alphabet: &impl Alphabet, needle: &[u8]) -> Self {
        let needle_len = alphabet.len(needle);
        let (mut survey, mut start) = (Self::default(), 0);
        loop {
            let known = survey.longest_border + 1;
            let sample = Sample::new(alphabet, &needle[..known * alphabet.width()]);
            match Sampler::starting_at(start + 1).next(alphabet, &sample, needle, needle, needle_len) {
                Some(next) => start = next,
                None => return survey,
            }
            let len = known + alphabet.common_prefix(needle, known, needle, start + known, needle_len - start - known);
            if start + len == needle_len {
                // `start` is a period, so later copies only repeat earlier ones.
                return Self { border: len, ..survey };
            }
            (survey.longest_border, survey.position) = (len, start + len);
        }
    }
}

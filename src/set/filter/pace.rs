//! How many blocks the filter judges at a time, and when it looks for anchors. Only the speed depends on this.
//!
//! A stop at an anchor costs as much as sifting several blocks. So while the anchors skip a lot, only the block at each
//! is judged. While they skip little, the batches between two stops grow.

use super::sieve::MAX_BLOCKS;

/// Each batch has so many times more blocks than the last.
const GROWTH: usize = 4;

/// If the anchors still skip little once the batches are at their largest, they are left out for so many batches.
const PAUSE: u8 = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct Pace {
    /// The blocks in the next batch, or 0 at first.
    blocks: u8,
    /// How many batches to judge before looking for anchors again.
    pause: u8,
}

impl Pace {
    #[inline(always)]
    pub fn tries_anchors(self) -> bool {
        self.pause == 0
    }

    /// The blocks in the next batch, if the anchors skip little. A search for `many` matches starts with more, since
    /// it will not stop before it has used them.
    #[inline(always)]
    pub fn blocks(self, many: bool) -> usize {
        match self.blocks {
            0 if many => GROWTH * GROWTH,
            0 => GROWTH,
            blocks => blocks.into(),
        }
    }

    /// The pace after a stop at an anchor has paid.
    #[inline(always)]
    pub fn after_skip(self) -> Self {
        Self { blocks: (self.blocks / GROWTH as u8).max(GROWTH as u8), pause: 0 }
    }

    /// The pace after a batch of [`Self::blocks`], which `is_dense` if most of them had candidates.
    #[inline(always)]
    pub fn after_batch(self, many: bool, is_dense: bool) -> Self {
        match self.blocks(many) {
            // A later call must judge the occupied blocks again, so it is quicker to take one at a time.
            _ if is_dense && !many => Self { blocks: 1, pause: 1 },
            blocks @ ..MAX_BLOCKS => Self { blocks: (GROWTH * blocks) as u8, pause: 0 },
            _ => Self { pause: self.pause.checked_sub(1).unwrap_or(PAUSE), ..self },
        }
    }
}

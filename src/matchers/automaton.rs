//! The string-matching automaton: its state is the longest prefix of the needle that ends the text, and a table gives
//! the next state for every byte.
//!
//! One lookup per byte and no comparisons. Each state's row is a copy of its longest border's row but for the one byte
//! that extends the match, so building takes O(256 m) time, and 1 KiB per needle byte.

use super::search::spellings;
use crate::Error;
use crate::shared::cells::{Cells, bytes_for};
use crate::shared::hits::Hits;

const ROW: usize = 256;
/// Bytes per state. More would only serve tables of over 4 TiB.
const STATE: usize = size_of::<u32>();

#[derive(Clone, Copy)]
pub(super) struct Automaton<'a> {
    /// A row for each state but the accepting one, which behaves as `border` does.
    table: Cells<&'a [u8], STATE>,
    needle_len: usize,
    border: usize,
}

impl<'a> Automaton<'a> {
    pub fn workspace_size(needle_len: usize) -> Result<usize, Error> {
        u32::try_from(needle_len).map_err(|_| Error::TooLarge)?;
        bytes_for(needle_len, ROW * STATE)
    }

    pub fn new(needle: &[u8], fold: bool, workspace: &'a mut [u8]) -> Self {
        let mut table = Cells(workspace);
        table.0[..ROW * STATE].fill(0);
        let mut border = 0;
        for (state, &byte) in needle.iter().enumerate() {
            table.0.copy_within(border * ROW * STATE..(border + 1) * ROW * STATE, state * ROW * STATE);
            border = table.get(state * ROW + usize::from(byte));
            for spelling in spellings(byte, fold) {
                table.set(state * ROW + spelling, state + 1);
            }
        }
        Self { table: table.freeze(), needle_len: needle.len(), border }
    }

    /// Reads on from the state `pending`, and returns how many bytes it consumed.
    pub fn feed(&self, pending: &mut usize, text: &[u8], overlap: bool, hits: &mut Hits) -> usize {
        let (mut state, mut consumed) = (*pending, 0);
        for &byte in text {
            state = self.table.get(state * ROW + usize::from(byte));
            consumed += 1;
            if state == self.needle_len {
                state = if overlap { self.border } else { 0 };
                if hits.report(consumed).is_break() {
                    break;
                }
            }
        }
        *pending = state;
        consumed
    }
}

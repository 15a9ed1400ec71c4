//! What sets know of Unicode: how to read UTF-8, which letters differ only in case, and which make up words.

mod case_table;
mod letter;
mod word_table;

pub(super) use letter::{Decoded, Letter, MAX_SPELLINGS, MAX_WIDTH, is_continuation, width_after};

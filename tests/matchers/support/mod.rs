//! What the matchers' tests share with the command that measures the table in `docs/algorithms.md`.

pub mod adversary;
pub mod cost;
pub mod subject;
#[path = "../../support/words.rs"]
pub mod words;

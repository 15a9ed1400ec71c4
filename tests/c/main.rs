//! Thimble as a C programmer meets it: the programs of `c_tests/`, the examples, and the code in the manual.

mod docs;
mod example;
mod multipart;
mod programs;
mod releases;
mod replace;
mod search;
#[path = "../support/mod.rs"]
mod support;

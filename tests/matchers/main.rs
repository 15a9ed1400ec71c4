//! The named matchers: their answers against brute force, and their costs against their bounds.

mod alphabets;
mod answers;
mod bounds;
mod oracle;
mod papers;
mod periods;
mod support;
mod workspaces;

// The library's source that `byte_matchers` compiles looks for these at the root.
use support::byte_matchers::{alphabet, cells, hits};
use thimble::Error;

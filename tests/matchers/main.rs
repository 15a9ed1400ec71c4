//! The named matchers: their answers against brute force, and their costs against their bounds.

mod alphabets;
mod answers;
mod bounds;
#[path = "../support/effort.rs"]
mod effort;
mod oracle;
mod papers;
mod periods;
mod realtime_ordered;
mod support;
mod wildcards;
mod workspaces;

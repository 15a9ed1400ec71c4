//! The trie of the needles, and its failure links.
//!
//! [`nodes`] is the trie itself. [`build`] makes it, and [`layout`] finds each node a slot. [`links`] says how a search
//! goes on when the text leaves the trie, and [`linker`] works that out.

mod build;
mod layout;
mod linker;
mod links;
mod nodes;
mod saved;

pub(super) use build::Plan;
pub(super) use links::Links;
pub(super) use nodes::{Descent, End, State, Trie};

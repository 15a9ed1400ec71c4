//! What the small build has in place of `search` and, unless it asks for the named matchers, of `matchers`.

#[cfg(not(has_matchers))]
pub(crate) mod matchers;
pub(crate) mod search;

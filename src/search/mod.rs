//! Which of the kernel's loops the default matcher runs, and when. `docs/architecture.md` follows a search through it.
//!
//! A [`prefilter`] picks candidates, [`verify`] settles them, and [`full`] is the one loop that joins the two. A search
//! for one occurrence has a [`quick`] form in front of that, and a stream has its [`boundary`] on either side. A stream,
//! and a search for [`all`] the occurrences in a buffer, may [`skim`] a text that is too short to repay setting up.

mod all;
mod boundary;
mod full;
mod prefilter;
mod quick;
mod skim;
#[cfg(feature = "ffi")]
mod string;
mod subject;
mod verify;

pub(crate) use crate::needle::Needle;
pub(crate) use all::{count, find_all};
pub(crate) use boundary::Boundary;
pub(crate) use quick::{find, find_once};
#[cfg(feature = "ffi")]
pub(crate) use string::find_in_string;

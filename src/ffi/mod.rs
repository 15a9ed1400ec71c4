//! The C functions. Each checks its arguments, makes slices of them and calls the safe API.
//!
//! The doc comments of the public items are the text of `include/thimble.h`, in the order of the modules below, so they
//! are written for C readers. The contract that all these functions share heads that file, from `cbindgen.toml`: a
//! pointer that is not NULL is valid for its length, and what a handle borrows outlives it. Every `SAFETY` comment here
//! that cites "the contract" means that.

#![allow(unsafe_code, non_camel_case_types)]
#![allow(clippy::missing_safety_doc, reason = "the header states the contract once")]

/// The name under which a small build exports an init function. `cbindgen.toml` gives C the same one.
#[cfg(small)]
macro_rules! small_name {
    ($name:literal) => {
        concat!($name, env!("THIMBLE_SMALL_SUFFIX"))
    };
}

mod pattern;

mod replace;

mod once;

mod status;

mod stream;

mod split;

mod replacer;

#[cfg(has_sets)]
mod set;

#[cfg(has_sets)]
mod set_replace;

#[cfg(has_sets)]
mod set_stream;

#[cfg(has_sets)]
mod set_saved;

#[cfg(has_sets)]
mod set_needles;

mod options;

mod word;

mod library;

mod arguments;

mod handle;

#[cfg(feature = "standalone")]
mod panic;

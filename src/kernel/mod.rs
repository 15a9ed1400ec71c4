//! Vector loops over slices. All the library's `unsafe` outside `ffi` is here, behind entry points that are safe to call.

#![allow(unsafe_code)]
#![allow(dead_code, unused_imports, unused_macros)]

mod isa;
mod memory;
mod simd;

pub(crate) use isa::{Isa, vectorized};
pub(crate) use memory::Slots;
pub use memory::{Element, bytes_of};
pub(crate) use simd::{CASE_BIT, LANES, Simd, prefetch};

//! Vector loops over slices. All `unsafe` outside `ffi` is here, behind entry points that are safe to call.

#![allow(unsafe_code)]

mod compare;
mod copy;
mod direction;
mod isa;
mod memory;
mod outline;
mod overhang;
mod part;
mod probes;
mod scan;
mod simd;
mod stride;
mod string;
mod sweep;

pub(crate) use compare::{Symbols, Width, agree, equal_lanes};
pub(crate) use direction::{Backward, Block, Direction, Forward};
pub(crate) use isa::{Dispatch, Isa, vectorized};
pub use memory::{Element, bytes_of};
pub(crate) use memory::{Slots, arrays};
pub(crate) use outline::{outlined, rarely};
pub(crate) use overhang::{Overhangs, overhangs_of};
pub(crate) use part::{can_load_first, load_first, low_bits, nonzero_lanes};
pub(crate) use probes::{FIRST_PROBES, MAX_PROBES, PREFIX, Probes, Spelling};
pub(crate) use scan::{STEP, Scan};
pub(crate) use simd::portable::Portable;
pub(crate) use simd::{BLOCK, CASE_BIT, HALF, Simd, prefetch};
pub(crate) use stride::stride_while;
pub(crate) use string::{Terminated, scan_string};
pub(crate) use sweep::{Batch, Probing, few_candidates, gather, spaced, tally};

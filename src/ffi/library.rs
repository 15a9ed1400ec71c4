//! Facts about the library itself.

use core::ffi::{c_char, c_int};

use super::arguments::status;
use super::options::thimble_options;
use super::pattern::thimble_pattern;
use super::status::THIMBLE_OK;
use super::stream::thimble_stream;
use crate::{Backend, Error};

/// The version of the library that is linked. THIMBLE_VERSION is that of this header.
#[unsafe(no_mangle)]
pub extern "C" fn thimble_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The back end: the instruction set that new patterns use, as do calls such as thimble_memmem. It is "avx512", "avx2",
/// "sse2", "neon", "simd128" or "portable". On first use, Thimble picks the fastest that the processor has.
#[unsafe(no_mangle)]
pub extern "C" fn thimble_backend() -> *const c_char {
    Backend::current().name().as_ptr()
}

/// Changes the back end for the whole process, for tests and measurements. Existing patterns keep theirs. Every back
/// end gives the same results. Returns THIMBLE_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_select_backend(name: *const c_char) -> c_int {
    let is_named = |backend: &Backend| {
        // SAFETY: by the contract `name` is a C string, and the comparison stops at its terminator or before.
        backend
            .name()
            .to_bytes_with_nul()
            .iter()
            .enumerate()
            .all(|(at, &byte)| unsafe { *name.cast::<u8>().add(at) } == byte)
    };
    status(|| {
        if name.is_null() {
            return Err(Error::Null);
        }
        Backend::FASTEST_FIRST.into_iter().find(is_named).ok_or(Error::Backend)?.select().map(|()| THIMBLE_OK)
    })
}

/// sizeof(thimble_pattern). This call and the next three are for languages that cannot read this header.
#[unsafe(no_mangle)]
pub extern "C" fn thimble_pattern_size() -> usize {
    size_of::<thimble_pattern>()
}

/// sizeof(thimble_stream).
#[unsafe(no_mangle)]
pub extern "C" fn thimble_stream_size() -> usize {
    size_of::<thimble_stream>()
}

/// sizeof(thimble_options).
#[unsafe(no_mangle)]
pub extern "C" fn thimble_options_size() -> usize {
    size_of::<thimble_options>()
}

/// The alignment of every handle.
#[unsafe(no_mangle)]
pub extern "C" fn thimble_handle_alignment() -> usize {
    align_of::<thimble_pattern>().max(align_of::<thimble_stream>())
}

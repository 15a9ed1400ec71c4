//! Saving a `thimble_set`, and loading one.

use core::ffi::{c_int, c_void};

use super::arguments::{self, bytes, number, slots, status};
use super::set::{Handle, open, thimble_set};
use super::status::THIMBLE_OK;
use crate::Set;

/// Saves `set` as bytes that thimble_set_load takes, on any machine and in any later release. Returns their number, or
/// an error. It writes them to `out` only if they all fit in `capacity`, so call it first with NULL and 0.
///
/// With one release, build and back end, the same needles and flags give the same bytes. They hold the needles in the
/// clear. The unused part of the workspace is left out, so saving and loading also shrinks a set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_save(set: *const thimble_set, out: *mut c_void, capacity: usize) -> isize {
    // SAFETY: the contract.
    number(|| unsafe {
        let (set, room) = (open(set)?, slots(out.cast::<u8>(), capacity)?.len());
        let size = set.save(&mut []);
        Ok(if size > room { size } else { set.save(arguments::workspace(out, capacity, size)?) })
    })
}

/// The bytes of workspace that thimble_set_load needs for the `len` bytes at `saved`, or the error that it would
/// return. It is 0 if this library can use the saved tables. It may not be if another release, build or processor saved
/// them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_load_workspace_size(saved: *const c_void, len: usize) -> isize {
    // SAFETY: the contract.
    number(|| Set::load_workspace_size(unsafe { bytes(saved, len, 1) }?))
}

/// Loads into `set` what thimble_set_save wrote. Returns THIMBLE_OK or an error. The `len` bytes at `saved` may be
/// read-only and have any alignment. Any after the end of the saved set are ignored.
///
/// If this library can use the saved tables, the set points into `saved` and nothing is copied. Otherwise it prepares
/// the saved needles again, in the `size` bytes at `workspace`. So always pass as many as
/// thimble_set_load_workspace_size asks for. Keep both buffers in place and unchanged while you use the set.
///
/// Foreign, cut-off and damaged bytes each have their error. Bytes that were forged with a right checksum may make
/// later calls give nonsense, loop or stop the program, but never read or write outside their buffers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_load(
    set: *mut thimble_set,
    saved: *const c_void,
    len: usize,
    workspace: *mut c_void,
    size: usize,
) -> c_int {
    // SAFETY: the contract, and `place_loaded` makes a set unless it refuses.
    status(|| unsafe {
        let (handle, saved) = (Handle::within(set)?, bytes(saved, len, 1)?);
        // Bad arguments are refused even if the workspace turns out not to be needed.
        arguments::workspace(workspace, size, 0)?;
        let lend = |needed| arguments::workspace(workspace, size, needed);
        Handle::fill(handle, |slot| Set::place_loaded(slot, saved, lend))?;
        Ok(THIMBLE_OK)
    })
}

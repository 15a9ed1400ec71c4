//! Replacing a set's matches, in a buffer or by a `thimble_replacer`.

use core::ffi::{c_int, c_void};

use super::arguments::{self, bytes, number, slots};
use super::replacer::{Kind, start, thimble_replacer};
use super::set::{Bytes, open, pieces, thimble_set, unchecked_pieces};
use super::split::thimble_piece;
use crate::kernel::Slots;
use crate::{Error, Replaced, SetReplacer, SetStream};

impl Kind for SetReplacer<'static, Bytes> {
    #[inline(always)]
    fn width(&self) -> usize {
        1
    }

    #[inline(always)]
    fn write(&mut self, chunk: &[u8], ends: bool, out: Slots<u8>) -> Result<Replaced, Error> {
        SetReplacer::write(self, chunk, ends, out)
    }
}

/// As thimble_replace, for a set. `with` has `count` replacements: one for all the needles, or one for each. A
/// replacement may be empty. With THIMBLE_COVER_OVERLAPS, this one call masks all the secrets in a buffer.
///
/// The time follows the text and its matches, not `count`. So if `count` is more than both `len` and 16, the call reads
/// and checks only the replacements that it uses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_replace(
    set: *const thimble_set,
    text: *const c_void,
    len: usize,
    with: *const thimble_piece,
    count: usize,
    out: *mut c_void,
    capacity: usize,
) -> isize {
    // SAFETY: the contract.
    number(|| unsafe {
        let set = open(set)?;
        set.check_replacements(count)?;
        set.replace_into(bytes(text, len, 1)?, unchecked_pieces(with, count)?, Bytes::get, slots(out.cast(), capacity)?)
    })
}

/// As thimble_replacer_init, for a set, with replacements as for thimble_set_replace. This call checks them all. The
/// replacer points to `set`, to the array `with` and to its bytes, so keep them in place and unchanged while you use it.
/// thimble_set_stream_workspace_size gives the size of the workspace. With THIMBLE_COVER_OVERLAPS, the replacer masks
/// all the secrets in a stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_replacer_init_set(
    replacer: *mut thimble_replacer,
    set: *const thimble_set,
    with: *const thimble_piece,
    count: usize,
    workspace: *mut c_void,
    size: usize,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        start(replacer, || {
            let set = open(set)?;
            set.check_replacements(count)?;
            let with = pieces(with, count)?;
            let workspace = arguments::workspace(workspace, size, SetStream::workspace_size(set))?;
            SetReplacer::with_workspace(set, with, workspace)
        })
    }
}

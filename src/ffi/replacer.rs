//! `thimble_replacer`, and its start for a pattern.

use core::ffi::{c_int, c_void};
use core::ptr;

use super::arguments::{self, bytes, number, place, status, store, text_room};
use super::options::Callback;
use super::pattern::{self, thimble_pattern};
use super::status::THIMBLE_OK;
use crate::kernel::Slots;
use crate::{Error, Replaced, Replacer};

/// Replaces a pattern or a set in a text that arrives in chunks, from one buffer into another. You can put it anywhere,
/// and there is nothing to free. If it has no workspace, you can copy it with `=`, and the copy goes on independently.
#[repr(C)]
pub struct thimble_replacer {
    opaque: [u64; 32],
}

/// A replacer of either kind.
pub(super) trait Kind {
    /// Bytes per element.
    fn width(&self) -> usize;
    fn write(&mut self, chunk: &[u8], ends: bool, out: Slots<u8>) -> Result<Replaced, Error>;
}

impl Kind for Replacer<'static, Callback> {
    #[inline(always)]
    fn width(&self) -> usize {
        Replacer::width(self)
    }

    #[inline(always)]
    fn write(&mut self, chunk: &[u8], ends: bool, out: Slots<u8>) -> Result<Replaced, Error> {
        Replacer::write(self, chunk, ends, out)
    }
}

/// What a `thimble_replacer` holds.
type Handle<T> = super::handle::Handle<Contents<T>, 0x7468_5270>;

#[repr(C)]
struct Contents<T> {
    /// No `T` needs more alignment, so `write` lies at the same place for each.
    aligned: [u64; 0],
    /// [`write`] for `T`. Only an init call names that code, so a program links none for the other kind.
    write: Write,
    replacer: T,
}

type Write = unsafe fn(*mut thimble_replacer, *const c_void, usize, *mut c_void, usize, *mut usize) -> isize;

/// Starts the replacer that `make` gives. That is called only once `handle` has been accepted.
///
/// # Safety
/// The contract.
#[inline(always)]
pub(super) unsafe fn start<T: Kind>(handle: *mut thimble_replacer, make: impl FnOnce() -> Result<T, Error>) -> c_int {
    status(|| {
        let (handle, contents) =
            (Handle::within(handle)?, Contents { aligned: [], write: write::<T>, replacer: make()? });
        // SAFETY: the contract.
        unsafe { Handle::fill(handle, |slot| Ok(slot.write(contents))) }.map(|()| THIMBLE_OK)
    })
}

/// Feeds the replacer, or finishes it if `consumed` is NULL.
///
/// # Safety
/// The contract, and `handle` holds a `T`.
unsafe fn write<T: Kind>(
    handle: *mut thimble_replacer,
    chunk: *const c_void,
    len: usize,
    out: *mut c_void,
    capacity: usize,
    consumed: *mut usize,
) -> isize {
    // SAFETY: the caller vouches for it.
    number(|| unsafe {
        let (replacer, consumed) = (&mut Handle::<T>::open(handle)?.as_mut().replacer, place(consumed));
        let (chunk, out) = (bytes(chunk, len, replacer.width())?, text_room(out, capacity, replacer.width())?);
        let replaced = replacer.write(chunk, consumed.is_none(), out)?;
        store(consumed, replaced.consumed);
        Ok(replaced.written)
    })
}

/// The [`write`] for the kind of replacer that `handle` holds.
///
/// # Safety
/// The contract.
#[inline(always)]
unsafe fn write_of(handle: *const thimble_replacer) -> Result<Write, Error> {
    // SAFETY: the contract.
    unsafe { Ok(Handle::<()>::open(handle)?.as_ref().write) }
}

/// Starts `replacer`, which puts the `with_len` elements at `with` in place of each occurrence of `pattern`. Returns
/// THIMBLE_OK or an error. The replacer points to `pattern` and `with`, so keep them in place and unchanged while you
/// use it. The needle must not be empty, and the matcher must be the default one.
///
/// Each replacer needs its own `workspace`, of `size` bytes at any alignment. thimble_stream_workspace_size gives the
/// size, which is 0 unless the pattern ignores case. If it is 0, pass NULL and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_replacer_init(
    replacer: *mut thimble_replacer,
    pattern: *const thimble_pattern,
    with: *const c_void,
    with_len: usize,
    workspace: *mut c_void,
    size: usize,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        start(replacer, || {
            let pattern = pattern::open(pattern)?;
            let with = bytes(with, with_len, pattern.width)?;
            let workspace = arguments::workspace(workspace, size, pattern.replacer_workspace_size()?)?;
            Replacer::with_workspace(pattern, with, workspace)
        })
    }
}

/// Copies the next chunk, of `len` elements, to `out` with its matches replaced. Returns the number of elements that it
/// wrote, or an error. The rest of `out` is left as it was. After the last chunk, call thimble_replacer_finish.
///
/// The call stops once it has written `capacity` elements, which must be at least 1. Advance the chunk by `*consumed`
/// elements and call again with the whole rest, even if it is empty, until the result is less than `capacity`.
/// The chunk has then been consumed, and the replacer holds back only the end of the text that may be the start of a
/// match. With THIMBLE_WHOLE_WORDS, a match also waits for the character after it. `consumed` must not be NULL.
///
///     ptrdiff_t written;
///     do {
///         size_t consumed;
///         written = thimble_replacer_feed(&replacer, chunk, len, out, capacity, &consumed);
///         if (written < 0) return written;
///         fwrite(out, 1, written, file);
///         chunk += consumed, len -= consumed;
///     } while ((size_t)written == capacity);
///
/// The output, joined, is that of thimble_replace or thimble_set_replace for the whole text. The time is linear in the
/// input plus the output, however they are cut.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_replacer_feed(
    replacer: *mut thimble_replacer,
    chunk: *const c_void,
    len: usize,
    out: *mut c_void,
    capacity: usize,
    consumed: *mut usize,
) -> isize {
    // SAFETY: the contract.
    unsafe {
        match write_of(replacer) {
            Ok(write) if !consumed.is_null() => write(replacer, chunk, len, out, capacity, consumed),
            refused => number(|| refused.and(Err(Error::Null))),
        }
    }
}

/// Ends the text, and writes what the replacer still holds back to `out`. Returns the number of elements that it wrote,
/// or an error. Call it until the result is less than `capacity`, which must be at least 1. The replacer is then ready
/// for a new text. If you feed it sooner, it first writes the rest of the old text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_replacer_finish(
    replacer: *mut thimble_replacer,
    out: *mut c_void,
    capacity: usize,
) -> isize {
    // SAFETY: the contract.
    unsafe {
        match write_of(replacer) {
            Ok(write) => write(replacer, ptr::null(), 0, out, capacity, ptr::null_mut()),
            Err(error) => number(|| Err(error)),
        }
    }
}

/// sizeof(thimble_replacer), for languages that cannot read this header.
#[unsafe(no_mangle)]
pub extern "C" fn thimble_replacer_size() -> usize {
    size_of::<thimble_replacer>()
}

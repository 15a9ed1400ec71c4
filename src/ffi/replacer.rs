//! `thimble_replacer`, and its start for a pattern.

use core::ffi::{c_int, c_void};

use super::arguments::{self, bytes, number, place, status, text_room};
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
pub(super) trait Write {
    fn write(&mut self, chunk: &[u8], ends: bool, out: Slots<u8>) -> Result<Replaced, Error>;
}

impl Write for Replacer<'static, Callback> {
    #[inline(always)]
    fn write(&mut self, chunk: &[u8], ends: bool, out: Slots<u8>) -> Result<Replaced, Error> {
        Replacer::write(self, chunk, ends, out)
    }
}

/// What a `thimble_replacer` holds: a `Header`, and then the replacer that it describes.
type Handle<T> = super::handle::Handle<Contents<T>, 0x7468_5270>;

#[repr(C)]
struct Contents<T> {
    /// No `T` needs more alignment, so the header lies at the same place for each.
    aligned: [u64; 0],
    header: Header,
    replacer: T,
}

/// Only an init call names the code for its kind of replacer, so a program links none for the other kind.
#[derive(Clone, Copy)]
struct Header {
    write: unsafe fn(*mut thimble_replacer, &[u8], bool, Slots<u8>) -> Result<Replaced, Error>,
    /// Bytes per element.
    width: usize,
}

/// Starts a replacer of the kind that `make` gives. That is called only once `handle` has been accepted.
///
/// # Safety
/// The contract.
#[inline(always)]
pub(super) unsafe fn start<T: Write>(
    handle: *mut thimble_replacer,
    make: impl FnOnce() -> Result<(T, usize), Error>,
) -> c_int {
    unsafe fn write<T: Write>(
        handle: *mut thimble_replacer,
        chunk: &[u8],
        ends: bool,
        out: Slots<u8>,
    ) -> Result<Replaced, Error> {
        // SAFETY: the contract, and this function is found only in a handle that holds a `T`.
        unsafe { Handle::<T>::open(handle)?.as_mut() }.replacer.write(chunk, ends, out)
    }
    status(|| {
        let (handle, (replacer, width)) = (Handle::within(handle)?, make()?);
        let contents = Contents { aligned: [], header: Header { write: write::<T>, width }, replacer };
        // SAFETY: the contract.
        unsafe { Handle::fill(handle, |slot| Ok(slot.write(contents))) }.map(|()| THIMBLE_OK)
    })
}

/// # Safety
/// The contract.
#[inline(always)]
unsafe fn write(
    replacer: *mut thimble_replacer,
    (chunk, len): (*const c_void, usize),
    ends: bool,
    (out, capacity): (*mut c_void, usize),
) -> Result<Replaced, Error> {
    // SAFETY: the contract, and `start` gave the header the function for what follows it.
    unsafe {
        let Header { write, width } = Handle::<()>::open(replacer)?.as_ref().header;
        write(replacer, bytes(chunk, len, width)?, ends, text_room(out, capacity, width)?)
    }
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
            Ok((Replacer::with_workspace(pattern, with, workspace)?, pattern.width))
        })
    }
}

/// Copies the next chunk, of `len` elements, to `out` with its matches replaced. Returns the number of elements that it
/// wrote, or an error. The rest of `out` is left as it was. After the last chunk, call thimble_replacer_finish.
///
/// The call stops once it has written `capacity` elements, which must be at least 1. Advance the chunk by `*consumed`
/// elements and call again with the whole rest, even if it is empty, until the result is less than `capacity`.
/// The chunk has then been consumed, and the replacer holds back only an end of it that may be the start of a match.
/// `consumed` must not be NULL.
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
    number(|| unsafe {
        let consumed = place(consumed).ok_or(Error::Null)?;
        let replaced = write(replacer, (chunk, len), false, (out, capacity))?;
        consumed.write(replaced.consumed);
        Ok(replaced.written)
    })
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
    number(|| unsafe { Ok(write(replacer, (core::ptr::null(), 0), true, (out, capacity))?.written) })
}

/// sizeof(thimble_replacer), for languages that cannot read this header.
#[unsafe(no_mangle)]
pub extern "C" fn thimble_replacer_size() -> usize {
    size_of::<thimble_replacer>()
}

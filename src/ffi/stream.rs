//! `thimble_stream`.

use core::ffi::{c_int, c_void};
use core::ptr;

use super::arguments::{self, bytes, number, place, slots, status, store};
use super::options::Callback;
use super::pattern::{self, thimble_pattern};
use super::status::THIMBLE_OK;
use crate::{Error, Stream};

/// A search through a text that arrives in chunks. You can put it anywhere, and there is nothing to free. If it has no
/// workspace it keeps no text: you can then copy it with `=`, and the copy goes on independently.
#[repr(C)]
pub struct thimble_stream {
    opaque: [u64; THIMBLE_BUILD_STREAM],
}

/// `cbindgen.toml` gives C the same numbers.
const THIMBLE_BUILD_STREAM: usize = if cfg!(has_matchers) { 16 } else { 2 * size_of::<usize>() };

/// What a `thimble_stream` holds.
type Handle = super::handle::Handle<Stream<'static, Callback>, 0x7468_5374>;

/// # Safety
/// The contract.
#[inline(always)]
pub(super) unsafe fn open<'a>(stream: *mut thimble_stream) -> Result<&'a mut Stream<'static, Callback>, Error> {
    // SAFETY: the contract, by which what the stream borrows is still there.
    unsafe { Ok(Handle::open(stream)?.as_mut()) }
}

/// Starts `stream` at position 0. Returns THIMBLE_OK or an error. The stream points to `pattern`, so keep that in place
/// and unchanged while you use it.
///
/// The needle must not be empty. If the pattern has a compare function, it must also name a matcher that can search a
/// stream, such as THIMBLE_KMP.
#[cfg_attr(small, unsafe(export_name = small_name!("thimble_stream_init")), allow(unused_attributes))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_init(stream: *mut thimble_stream, pattern: *const thimble_pattern) -> c_int {
    // SAFETY: the contract.
    unsafe { thimble_stream_init_with(stream, pattern, ptr::null_mut(), 0) }
}

/// Searches the next chunk, of `len` elements, for occurrences that end in it. Writes where each starts to `offsets`,
/// counted from the start of the stream. Returns their number, or an error.
///
/// The call stops right after the occurrence that fills `offsets`, so capacity 1 stops at a delimiter. It writes the
/// number of elements that it consumed to `*consumed`, unless `consumed` is NULL. Feed it the rest of the chunk next.
/// With capacity 0 it only counts: it consumes the whole chunk, and `offsets` may be NULL. The stream keeps no pointer
/// to the chunk.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_feed(
    stream: *mut thimble_stream,
    chunk: *const c_void,
    len: usize,
    offsets: *mut u64,
    capacity: usize,
    consumed: *mut usize,
) -> isize {
    // SAFETY: the contract.
    let arguments = unsafe {
        open(stream).and_then(|stream| Ok((bytes(chunk, len, stream.width())?, slots(offsets, capacity)?, stream)))
    };
    // SAFETY: the contract.
    let consumed = unsafe { place(consumed) };
    match arguments {
        Ok((chunk, offsets, stream)) => stream.feed_then(
            chunk,
            offsets,
            #[inline(always)]
            move |fed| number(|| fed.inspect(|fed| store(consumed, fed.consumed)).map(|fed| fed.matches)),
        ),
        Err(error) => number(|| Err(error)),
    }
}

/// How many elements at the end of the consumed text may be the start of an occurrence, or an error. For "needle" after
/// "hay nee", that is 3. It is always less than the needle's length. If occurrences may not overlap, it counts only
/// elements after the last one. Nothing before the pending elements can be part of a later occurrence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_pending(stream: *const thimble_stream) -> isize {
    // SAFETY: the contract, as in `open`.
    number(|| Ok(unsafe { Handle::open(stream)?.as_ref() }.pending()))
}

/// Writes the number of elements consumed so far to `*position`. Returns THIMBLE_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_position(stream: *const thimble_stream, position: *mut u64) -> c_int {
    // SAFETY: the contract, as in `open`.
    status(|| unsafe {
        let stream = Handle::open(stream)?.as_ref();
        place(position).ok_or(Error::Null)?.write(stream.position());
        Ok(THIMBLE_OK)
    })
}

/// Makes an initialised stream go on where another left off, even in another process or on another machine. Pass the
/// other's position and pending length, which are its whole state. Both streams must have the same needle and options,
/// and the default matcher. Returns THIMBLE_OK or an error. In the small build, the next chunk may take time in
/// proportion to `pending`.
///
/// If the stream has a workspace for ignoring case, `pending` must be 0, since the two numbers do not say how those
/// elements were spelt. Resume at `position - pending` with 0, and feed the text from there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_resume(stream: *mut thimble_stream, position: u64, pending: usize) -> c_int {
    // SAFETY: the contract.
    status(|| unsafe { open(stream) }?.resume(position, pending).map(|()| THIMBLE_OK))
}

/// Starts the stream again at position 0, with the same pattern and workspace. Returns THIMBLE_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_reset(stream: *mut thimble_stream) -> c_int {
    // SAFETY: the contract.
    status(|| unsafe { open(stream) }.map(Stream::reset).map(|()| THIMBLE_OK))
}

/// The bytes of workspace for thimble_stream_init_with, or an error. A stream needs one for the THIMBLE_REALTIME
/// matchers. With THIMBLE_IGNORE_ASCII_CASE it needs one to split, but not to feed. Otherwise this is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_workspace_size(pattern: *const thimble_pattern) -> isize {
    // SAFETY: the contract.
    number(|| unsafe { pattern::open(pattern) }?.stream_workspace_size())
}

/// As thimble_stream_init, with a workspace of `size` bytes at any alignment. Each stream needs its own, for as long as
/// you use that stream.
#[cfg_attr(small, unsafe(export_name = small_name!("thimble_stream_init_with")), allow(unused_attributes))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_init_with(
    stream: *mut thimble_stream,
    pattern: *const thimble_pattern,
    workspace: *mut c_void,
    size: usize,
) -> c_int {
    // SAFETY: the contract.
    status(|| unsafe {
        let handle = Handle::within(stream)?;
        let pattern = pattern::open(pattern)?;
        let workspace = arguments::workspace(workspace, size, pattern.stream_workspace_used(size)?)?;
        let stream = Stream::with_workspace(pattern, workspace)?;
        Handle::fill(handle, |slot| Ok(slot.write(stream)))?;
        Ok(THIMBLE_OK)
    })
}

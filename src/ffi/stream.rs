//! `thimble_stream`.

use core::ffi::{c_int, c_void};
use core::ptr;

use super::arguments::{self, bytes, number, place, slots, status, store};
use super::options::Callback;
use super::pattern::{self, thimble_pattern};
use super::status::THIMBLE_OK;
use crate::{Error, Stream};

/// A search through a text that arrives in chunks. Place it anywhere. It has no destructor. One without a workspace
/// keeps no text, and a copy made by assignment goes on independently.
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

/// Starts `stream` at position 0. It borrows `pattern`, which must stay in place and unchanged while it is used.
/// Returns THIMBLE_OK or an error. The needle must not be empty, and the matcher must be one that streams: with a
/// compare function THIMBLE_AUTO is not, so name another.
#[cfg_attr(small, unsafe(export_name = small_name!("thimble_stream_init")), allow(unused_attributes))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_init(stream: *mut thimble_stream, pattern: *const thimble_pattern) -> c_int {
    // SAFETY: the contract.
    unsafe { thimble_stream_init_with(stream, pattern, ptr::null_mut(), 0) }
}

/// Searches the next `len` elements. Returns how many occurrences end in those that it consumed, or an error, and
/// writes their start offsets, counted from the beginning of the stream, to `offsets`.
///
/// All of the chunk is consumed unless `capacity` occurrences are found: then the call stops right after the last of
/// them, and you feed the rest again. So capacity 1 stops at a delimiter. Capacity 0 only counts: it never stops,
/// and `offsets` may be NULL. `*consumed` gets the number of elements consumed, unless `consumed` is NULL. The chunk is
/// not read after the call.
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

/// The length of the longest proper prefix of the needle that ends the consumed text (and, without overlaps, starts
/// after the last occurrence), or an error. Nothing before those elements can be part of a later occurrence.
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

/// Moves an initialised stream to where another, with the same needle and options, had this position and pending
/// length. The two numbers are the whole state of the default matcher's streams, in any process and on any machine.
/// Returns THIMBLE_OK or an error. In the small build, the next chunk may take time in proportion to `pending`.
///
/// A stream that keeps text for thimble_stream_split cannot recover the case of pending elements. Resume it at
/// `position - pending` with none pending, and feed those again.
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

/// The bytes of workspace for thimble_stream_init_with, or an error. The real-time matchers need one. So does
/// thimble_stream_split with THIMBLE_IGNORE_ASCII_CASE, though thimble_stream_feed does not. Otherwise this is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_workspace_size(pattern: *const thimble_pattern) -> isize {
    // SAFETY: the contract.
    number(|| unsafe { pattern::open(pattern) }?.stream_workspace_size())
}

/// As thimble_stream_init, with `size` bytes at any alignment that are this stream's alone while it is used.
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

//! Thimble's sets, through the C ABI.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::{fmt, ptr};

use anyhow::Result;

use crate::library::Absent;
use crate::thimble::{BATCH, PIECE_MATCH, Piece, Thimble, succeeded};

pub const IGNORE_UTF8_CASE: u32 = 4;
pub const COVER_OVERLAPS: u32 = 8;
pub const WHOLE_WORDS: u32 = 16;
pub const EVERY_OCCURRENCE: u32 = 32;
const ERR_FLAGS: isize = -6;
const PIECE_NONE: c_int = 0;

pub type RawSet = MaybeUninit<[u64; 1536 / 8]>;
type RawStream = MaybeUninit<[u64; 128 / 8]>;

/// `thimble_stream_match`.
#[repr(C)]
struct StreamMatch(u64, usize, usize);

type WorkspaceSize = unsafe extern "C" fn(*const Piece, usize, u32) -> isize;
type Init = unsafe extern "C" fn(*mut RawSet, *const Piece, usize, u32, *mut u8, usize) -> c_int;
type FindAll = unsafe extern "C" fn(*const RawSet, *const u8, usize, *mut [usize; 3], usize) -> isize;
type Save = unsafe extern "C" fn(*const RawSet, *mut u8, usize) -> isize;
type LoadWorkspaceSize = unsafe extern "C" fn(*const u8, usize) -> isize;
type Load = unsafe extern "C" fn(*mut RawSet, *const u8, usize, *mut u8, usize) -> c_int;
type StreamWorkspaceSize = unsafe extern "C" fn(*const RawSet) -> isize;
type StreamInit = unsafe extern "C" fn(*mut RawStream, *const RawSet, *mut u8, usize) -> c_int;
type Split = unsafe extern "C" fn(*mut RawStream, *const u8, usize, *mut Piece, *mut usize, *mut usize) -> c_int;
type Flush = unsafe extern "C" fn(*mut RawStream, *mut Piece, *mut usize) -> c_int;
type Feed = unsafe extern "C" fn(*mut RawStream, *const u8, usize, *mut StreamMatch, usize, *mut usize) -> isize;
type Finish = unsafe extern "C" fn(*mut RawStream, *mut StreamMatch, usize) -> isize;

/// Counts the matches in a text.
pub type Count = Box<dyn FnMut(&[u8]) -> usize>;

/// A way to search with a set. The streams take the text in chunks of the size given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    FindAll,
    Split(usize),
    Feed(usize),
}

impl Call {
    pub fn chunk(self) -> Option<usize> {
        match self {
            Self::FindAll => None,
            Self::Split(size) | Self::Feed(size) => Some(size),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::FindAll => "find_all",
            Self::Split(_) => "split",
            Self::Feed(_) => "feed",
        }
    }
}

impl fmt::Display for Call {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())?;
        self.chunk().map_or(Ok(()), |size| write!(out, " {size}"))
    }
}

pub struct Set<'a> {
    thimble: &'a Thimble,
    prepared: Prepared,
}

/// A handle and the workspace that it borrows. Both stay in place when this is moved.
struct Prepared {
    raw: Box<RawSet>,
    workspace: Vec<u8>,
}

impl Prepared {
    fn raw(&self) -> *const RawSet {
        &*self.raw
    }
}

impl<'a> Set<'a> {
    /// Measures the needles, allocates their workspace, and prepares them.
    pub fn new(thimble: &'a Thimble, needles: &[impl AsRef<[u8]>], flags: u32) -> Result<Self> {
        let library = thimble.library();
        let pieces: Vec<_> = needles.iter().map(|needle| Piece::of(needle.as_ref())).collect();
        // SAFETY: the header's signatures and handle size. Each pointer is valid for its length, and the workspace's
        // memory stays in place while the set lives.
        unsafe {
            let measure: WorkspaceSize = library.function("thimble_set_workspace_size")?;
            let init: Init = library.function("thimble_set_init")?;
            let size = match measure(pieces.as_ptr(), pieces.len(), flags) {
                ERR_FLAGS => return Err(Absent(format!("sets with flags {flags}")).into()),
                size => succeeded(size),
            };
            let (mut raw, mut workspace) = (Box::new(RawSet::uninit()), Vec::with_capacity(size));
            succeeded(init(&mut *raw, pieces.as_ptr(), pieces.len(), flags, workspace.as_mut_ptr(), size) as isize);
            Ok(Self { thimble, prepared: Prepared { raw, workspace } })
        }
    }

    /// Asks for the workspace and loads, as a program does that must work with later releases. Whatever is made from
    /// the set must not outlive `saved`.
    pub fn load(thimble: &'a Thimble, saved: &'a [u8]) -> Result<Self> {
        let library = thimble.library();
        // SAFETY: as in `new`.
        unsafe {
            let measure: LoadWorkspaceSize = library.function("thimble_set_load_workspace_size")?;
            let load: Load = library.function("thimble_set_load")?;
            let size = succeeded(measure(saved.as_ptr(), saved.len()));
            let (mut raw, mut workspace) = (Box::new(RawSet::uninit()), Vec::with_capacity(size));
            succeeded(load(&mut *raw, saved.as_ptr(), saved.len(), workspace.as_mut_ptr(), size) as isize);
            Ok(Self { thimble, prepared: Prepared { raw, workspace } })
        }
    }

    pub fn save(&self) -> Result<Vec<u8>> {
        // SAFETY: the header's signature. The set is prepared, and the buffer has the length given.
        unsafe {
            let save: Save = self.thimble.library().function("thimble_set_save")?;
            let mut saved = vec![0; succeeded(save(self.raw(), ptr::null_mut(), 0))];
            succeeded(save(self.raw(), saved.as_mut_ptr(), saved.len()));
            Ok(saved)
        }
    }

    pub fn raw(&self) -> *const RawSet {
        self.prepared.raw()
    }

    pub fn stream_workspace(&self) -> Result<Vec<u8>> {
        // SAFETY: the header's signature, and the set is prepared.
        unsafe {
            let measure: StreamWorkspaceSize = self.thimble.library().function("thimble_set_stream_workspace_size")?;
            Ok(vec![0; succeeded(measure(self.raw()))])
        }
    }

    pub fn workspace_size(&self) -> usize {
        self.prepared.workspace.capacity()
    }

    pub fn counter(self, call: Call) -> Result<Count> {
        match call {
            Call::FindAll => Ok(Box::new(self.find_all()?)),
            Call::Split(size) => self.split(size),
            Call::Feed(size) => self.feed(size),
        }
    }

    /// Counts the matches in a text.
    pub fn find_all(self) -> Result<impl Fn(&[u8]) -> usize + use<>> {
        // SAFETY: the header's signature.
        let find_all: FindAll = unsafe { self.thimble.library().function("thimble_set_find_all") }?;
        let set = self.prepared;
        Ok(move |text: &[u8]| {
            // SAFETY: the set is prepared, and the text has that length.
            succeeded(unsafe { find_all(set.raw(), text.as_ptr(), text.len(), ptr::null_mut(), 0) })
        })
    }

    /// Starts streams, each of which is valid until the next is started or the closure is dropped.
    fn streams(self) -> Result<impl FnMut() -> RawStream + use<>> {
        // SAFETY: the header's signature.
        let init: StreamInit = unsafe { self.thimble.library().function("thimble_set_stream_init") }?;
        let mut workspace = self.stream_workspace()?;
        let (set, size) = (self.prepared, workspace.len());
        Ok(move || {
            let mut stream = RawStream::uninit();
            // SAFETY: the handle has the documented size, and the closure owns the set and the workspace.
            succeeded(unsafe { init(&mut stream, set.raw(), workspace.as_mut_ptr(), size) } as isize);
            stream
        })
    }

    /// Counts the matches among the pieces, and checks that the pieces add up.
    fn split(self, chunk_size: usize) -> Result<Count> {
        let library = self.thimble.library();
        // SAFETY: the header's signatures.
        let (split, flush): (Split, Flush) =
            unsafe { (library.function("thimble_set_stream_split")?, library.function("thimble_set_stream_flush")?) };
        let mut start = self.streams()?;
        Ok(Box::new(move |text| {
            let (mut stream, mut piece, mut needle, mut consumed) = (start(), Piece::of(&[]), 0, 0);
            let (mut matches, mut total) = (0, 0);
            let mut tally = |kind: c_int, len: usize| {
                (matches, total) = (matches + usize::from(kind == PIECE_MATCH), total + len);
                succeeded(kind as isize) != PIECE_NONE as usize
            };
            // SAFETY: the stream is initialised, and each chunk has its length.
            unsafe {
                for mut rest in text.chunks(chunk_size) {
                    while tally(
                        split(&mut stream, rest.as_ptr(), rest.len(), &mut piece, &mut needle, &mut consumed),
                        piece.len,
                    ) {
                        rest = &rest[consumed..];
                    }
                }
                while tally(flush(&mut stream, &mut piece, &mut needle), piece.len) {}
            }
            assert_eq!(total, text.len(), "the pieces don't add up");
            matches
        }))
    }

    /// Has every match written.
    fn feed(self, chunk_size: usize) -> Result<Count> {
        let library = self.thimble.library();
        // SAFETY: the header's signatures.
        let (feed, finish): (Feed, Finish) =
            unsafe { (library.function("thimble_set_stream_feed")?, library.function("thimble_set_stream_finish")?) };
        let mut start = self.streams()?;
        Ok(Box::new(move |text| {
            let (mut stream, mut batch) = (start(), MaybeUninit::<[StreamMatch; BATCH]>::uninit());
            let (out, mut consumed, mut matches) = (batch.as_mut_ptr().cast(), 0, 0);
            let mut is_full = |written: isize| {
                matches += succeeded(written);
                written == BATCH as isize
            };
            // SAFETY: the stream is initialised, and the chunks and the batch have the lengths given.
            unsafe {
                for mut rest in text.chunks(chunk_size) {
                    while is_full(feed(&mut stream, rest.as_ptr(), rest.len(), out, BATCH, &mut consumed)) {
                        rest = &rest[consumed..];
                    }
                }
                while is_full(finish(&mut stream, out, BATCH)) {}
            }
            matches
        }))
    }
}

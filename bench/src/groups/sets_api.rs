//! Thimble's sets, through the C ABI.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::ptr;

use anyhow::Result;

use crate::thimble::{Thimble, succeeded};

pub const IGNORE_UTF8_CASE: u32 = 4;
const PIECE_NONE: c_int = 0;
const PIECE_MATCH: c_int = 2;

type RawSet = MaybeUninit<[u64; 1536 / 8]>;
type RawStream = MaybeUninit<[u64; 128 / 8]>;

/// `thimble_piece`.
#[repr(C)]
struct Piece(*const u8, usize);

type WorkspaceSize = unsafe extern "C" fn(*const Piece, usize, u32) -> isize;
type Init = unsafe extern "C" fn(*mut RawSet, *const Piece, usize, u32, *mut u8, usize) -> c_int;
type FindAll = unsafe extern "C" fn(*const RawSet, *const u8, usize, *mut [usize; 3], usize) -> isize;
type StreamInit = unsafe extern "C" fn(*mut RawStream, *const RawSet, *mut u8, usize) -> c_int;
type Split = unsafe extern "C" fn(*mut RawStream, *const u8, usize, *mut Piece, *mut usize, *mut usize) -> c_int;
type Flush = unsafe extern "C" fn(*mut RawStream, *mut Piece, *mut usize) -> c_int;

pub struct Set {
    raw: Box<RawSet>,
    workspace: Vec<u8>,
    find_all: FindAll,
    stream_init: StreamInit,
    split: Split,
    flush: Flush,
}

impl Set {
    /// Measures the needles, allocates their workspace, and prepares them.
    pub fn new(thimble: &Thimble, needles: &[impl AsRef<[u8]>], flags: u32) -> Result<Self> {
        let library = thimble.library();
        let pieces: Vec<_> =
            needles.iter().map(AsRef::as_ref).map(|bytes| Piece(bytes.as_ptr(), bytes.len())).collect();
        // SAFETY: the header's signatures and handle size. Each pointer is valid for its length, and the workspace's
        // memory stays in place while the set lives.
        unsafe {
            let measure: WorkspaceSize = library.function("thimble_set_workspace_size")?;
            let init: Init = library.function("thimble_set_init")?;
            let size = succeeded(measure(pieces.as_ptr(), pieces.len(), flags));
            let (mut raw, mut workspace) = (Box::new(RawSet::uninit()), Vec::with_capacity(size));
            succeeded(init(&mut *raw, pieces.as_ptr(), pieces.len(), flags, workspace.as_mut_ptr(), size) as isize);
            Ok(Self {
                raw,
                workspace,
                find_all: library.function("thimble_set_find_all")?,
                stream_init: library.function("thimble_set_stream_init")?,
                split: library.function("thimble_set_stream_split")?,
                flush: library.function("thimble_set_stream_flush")?,
            })
        }
    }

    pub fn workspace_size(&self) -> usize {
        self.workspace.capacity()
    }

    pub fn count(&self, text: &[u8]) -> usize {
        // SAFETY: the set is prepared, and the text has that length.
        succeeded(unsafe { (self.find_all)(&*self.raw, text.as_ptr(), text.len(), ptr::null_mut(), 0) })
    }

    /// Counts the matches among the pieces, and checks that the pieces add up. The set must not ignore case.
    pub fn split(&self, text: &[u8], chunk_size: usize) -> usize {
        let (mut stream, mut piece, mut needle, mut consumed) = (RawStream::uninit(), Piece(ptr::null(), 0), 0, 0);
        let (mut matches, mut total) = (0, 0);
        let mut tally = |kind: c_int, len: usize| {
            (matches, total) = (matches + usize::from(kind == PIECE_MATCH), total + len);
            succeeded(kind as isize) != PIECE_NONE as usize
        };
        // SAFETY: the handle has the documented size, the set outlives it, and each chunk has its length.
        unsafe {
            succeeded((self.stream_init)(&mut stream, &*self.raw, ptr::null_mut(), 0) as isize);
            for mut rest in text.chunks(chunk_size) {
                while tally(
                    (self.split)(&mut stream, rest.as_ptr(), rest.len(), &mut piece, &mut needle, &mut consumed),
                    piece.1,
                ) {
                    rest = &rest[consumed..];
                }
            }
            while tally((self.flush)(&mut stream, &mut piece, &mut needle), piece.1) {}
        }
        assert_eq!(total, text.len());
        matches
    }
}

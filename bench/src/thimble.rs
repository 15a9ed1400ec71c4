//! Thimble as a C program sees it: the shipped shared library, called through its C ABI.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::path::Path;
use std::ptr;

use anyhow::{Result, ensure};

use crate::library::Library;

const NOT_FOUND: isize = -1;
const NON_OVERLAPPING: u32 = 1;
pub const IGNORE_ASCII_CASE: u32 = 2;
const PIECE_DATA: c_int = 1;
pub const PIECE_MATCH: c_int = 2;

/// Room for matches in each call that feeds a stream: an array that a caller would keep on the stack.
pub const BATCH: usize = 64;

pub type RawPattern = MaybeUninit<[u64; 1536 / 8]>;
type RawStream = MaybeUninit<[u64; 128 / 8]>;

/// `thimble_options`.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Options {
    algorithm: u32,
    flags: u32,
    precision: u32,
    element_size: usize,
    compare: usize,
    context: usize,
    workspace: usize,
    workspace_size: usize,
    reserved: [usize; 4],
}

impl Options {
    /// Counts as the peers do, without overlaps.
    pub fn elements_of(element_size: usize) -> Self {
        Self { flags: NON_OVERLAPPING, element_size, ..Self::default() }
    }

    pub fn bytes() -> Self {
        Self::elements_of(1)
    }

    pub fn ignoring_case(self) -> Self {
        Self { flags: self.flags | IGNORE_ASCII_CASE, ..self }
    }
}

/// `thimble_piece`.
#[repr(C)]
pub struct Piece {
    data: *const u8,
    pub len: usize,
}

impl Piece {
    pub fn of(bytes: &[u8]) -> Self {
        Self { data: bytes.as_ptr(), len: bytes.len() }
    }
}

type Init = unsafe extern "C" fn(*mut RawPattern, *const u8, usize, *const Options) -> c_int;
type Search = unsafe extern "C" fn(*const RawPattern, *const u8, usize) -> isize;
type Replace = unsafe extern "C" fn(*const RawPattern, *const u8, usize, *const u8, usize, *mut u8, usize) -> isize;
type OneShot = unsafe extern "C" fn(*const u8, usize, *const u8, usize) -> *const c_void;
type Strstr = unsafe extern "C" fn(*const c_char, *const c_char) -> *const c_char;
type StreamInit = unsafe extern "C" fn(*mut RawStream, *const RawPattern) -> c_int;
type Feed = unsafe extern "C" fn(*mut RawStream, *const u8, usize, *mut u64, usize, *mut usize) -> isize;
type Split = unsafe extern "C" fn(*mut RawStream, *const u8, usize, *mut Piece, *mut usize) -> c_int;
type Flush = unsafe extern "C" fn(*mut RawStream, *mut Piece) -> c_int;

/// The two directions of a search.
#[derive(Clone, Copy)]
pub enum Direction {
    Forward,
    Reverse,
}

/// The calls with the signature of `memmem`.
#[derive(Clone, Copy)]
pub enum Memmem {
    First,
    Last,
    IgnoringCase,
}

/// A prepared needle. Its handle is boxed so that a stream can point to it.
pub struct Pattern<'a> {
    raw: Box<RawPattern>,
    needle: PhantomData<&'a [u8]>,
}

impl Pattern<'_> {
    pub fn raw(&self) -> *const RawPattern {
        &*self.raw
    }
}

/// Each method looks its functions up, and returns a closure that does nothing but call them.
pub struct Thimble(Library);

impl Thimble {
    pub fn load(path: &Path) -> Result<Self> {
        let thimble = Self(Library::open(path)?);
        for (name, ours) in [
            ("thimble_pattern_size", size_of::<RawPattern>()),
            ("thimble_stream_size", size_of::<RawStream>()),
            ("thimble_options_size", size_of::<Options>()),
        ] {
            // SAFETY: the header's signature for all three.
            let theirs = unsafe { thimble.library().function::<unsafe extern "C" fn() -> usize>(name)?() };
            ensure!(theirs == ours, "{name} is {theirs}, but the benchmark was written for {ours}");
        }
        Ok(thimble)
    }

    /// For the groups that declare the functions they call.
    pub fn library(&self) -> Library {
        self.0
    }

    /// Tells whether the library has a back end of that name for this processor.
    pub fn select_backend(&self, name: &str) -> Result<bool> {
        let c_name = CString::new(name)?;
        // SAFETY: the header's signature, and the name is a C string.
        let status = unsafe {
            let select: unsafe extern "C" fn(*const c_char) -> c_int = self.0.function("thimble_select_backend")?;
            select(c_name.as_ptr())
        };
        Ok(status == 0)
    }

    pub fn backend(&self) -> Result<String> {
        // SAFETY: the header's signature; the function returns a static C string.
        let name = unsafe {
            let backend: unsafe extern "C" fn() -> *const c_char = self.0.function("thimble_backend")?;
            CStr::from_ptr(backend())
        };
        Ok(name.to_str()?.into())
    }

    fn init_function(&self) -> Result<Init> {
        // SAFETY: the header's signature.
        unsafe { self.0.function("thimble_pattern_init") }
    }

    pub fn pattern<'a>(&self, needle: &'a [u8], options: Options) -> Result<Pattern<'a>> {
        let mut raw = Box::new(RawPattern::uninit());
        let length = needle.len() / options.element_size;
        // SAFETY: the handle has the documented size, and the needle holds `length` elements.
        let status = unsafe { self.init_function()?(&mut *raw, needle.as_ptr(), length, &options) };
        ensure!(status == 0, "thimble_pattern_init returned {status}");
        Ok(Pattern { raw, needle: PhantomData })
    }

    /// Prepares a needle with the default options, and tells whether that worked.
    pub fn init(&self) -> Result<impl Fn(&[u8]) -> bool + Copy> {
        let init = self.init_function()?;
        // SAFETY: the handle has the documented size, and NULL means the default options.
        Ok(move |needle: &[u8]| unsafe {
            init(&mut RawPattern::uninit(), needle.as_ptr(), needle.len(), ptr::null()) == 0
        })
    }

    /// # Safety
    /// The function of that name must have the type `Search`.
    unsafe fn search(&self, name: &str, needle: &[u8], options: Options) -> Result<impl Fn(&[u8]) -> isize> {
        // SAFETY: the caller vouches for the type.
        let search: Search = unsafe { self.0.function(name) }?;
        let pattern = self.pattern(needle, options)?;
        // A division in each call would be charged to Thimble.
        let shift = options.element_size.ilog2();
        // SAFETY: the pattern is initialised, and the text holds that many elements.
        Ok(move |text: &[u8]| unsafe { search(pattern.raw(), text.as_ptr(), text.len() >> shift) })
    }

    pub fn count(&self, needle: &[u8], options: Options) -> Result<impl Fn(&[u8]) -> usize> {
        // SAFETY: the header's signature.
        let count = unsafe { self.search("thimble_count", needle, options) }?;
        Ok(move |text: &[u8]| succeeded(count(text)))
    }

    pub fn find(&self, needle: &[u8], from: Direction) -> Result<impl Fn(&[u8]) -> Option<usize>> {
        let name = match from {
            Direction::Forward => "thimble_find",
            Direction::Reverse => "thimble_rfind",
        };
        // SAFETY: the header's signature for both.
        let find = unsafe { self.search(name, needle, Options::bytes()) }?;
        Ok(move |text: &[u8]| Some(find(text)).filter(|&at| at != NOT_FOUND).map(succeeded))
    }

    /// Takes a text and room for the result. Returns the result's length.
    pub fn replace(&self, needle: &[u8], with: Vec<u8>) -> Result<impl Fn(&[u8], &mut [u8]) -> usize> {
        // SAFETY: the header's signature.
        let replace: Replace = unsafe { self.0.function("thimble_replace") }?;
        let pattern = self.pattern(needle, Options::bytes())?;
        Ok(move |text: &[u8], out: &mut [u8]| {
            let (capacity, out) = (out.len(), out.as_mut_ptr());
            // SAFETY: the pattern is initialised, and the pointers and lengths come from slices.
            succeeded(unsafe {
                replace(pattern.raw(), text.as_ptr(), text.len(), with.as_ptr(), with.len(), out, capacity)
            })
        })
    }

    /// Finds a needle in a text.
    pub fn memmem(&self, kind: Memmem) -> Result<impl Fn(&[u8], &[u8]) -> Option<usize> + Copy> {
        let name = match kind {
            Memmem::First => "thimble_memmem",
            Memmem::Last => "thimble_memrmem",
            Memmem::IgnoringCase => "thimble_memcasemem",
        };
        // SAFETY: the header's signature for all three.
        let memmem: OneShot = unsafe { self.0.function(name) }?;
        Ok(move |text: &[u8], needle: &[u8]| {
            // SAFETY: both pointers and lengths come from slices.
            let found = unsafe { memmem(text.as_ptr(), text.len(), needle.as_ptr(), needle.len()) };
            (!found.is_null()).then(|| found.addr() - text.as_ptr().addr())
        })
    }

    /// Tells whether a string holds a needle.
    pub fn strstr(&self, ignore_case: bool) -> Result<impl Fn(&CStr, &CStr) -> bool + Copy> {
        let name = if ignore_case { "thimble_strcasestr" } else { "thimble_strstr" };
        // SAFETY: the header's signature for both.
        let strstr: Strstr = unsafe { self.0.function(name) }?;
        // SAFETY: both are C strings.
        Ok(move |text: &CStr, needle: &CStr| unsafe { !strstr(text.as_ptr(), needle.as_ptr()).is_null() })
    }

    /// Starts streams, each of which is valid for as long as the closure lives.
    fn streams(&self, needle: &[u8]) -> Result<impl Fn() -> RawStream> {
        // SAFETY: the header's signature.
        let init: StreamInit = unsafe { self.0.function("thimble_stream_init") }?;
        let pattern = self.pattern(needle, Options::bytes())?;
        Ok(move || {
            let mut stream = RawStream::uninit();
            // SAFETY: the handle has the documented size, and the pattern is initialised.
            succeeded(unsafe { init(&mut stream, pattern.raw()) } as isize);
            stream
        })
    }

    /// Counts the matches in a text that is fed in chunks of a size, taking every offset.
    pub fn feed(&self, needle: &[u8]) -> Result<impl Fn(&[u8], usize) -> usize> {
        // SAFETY: the header's signature.
        let feed: Feed = unsafe { self.0.function("thimble_stream_feed") }?;
        let start = self.streams(needle)?;
        Ok(move |text: &[u8], size| {
            let (mut stream, mut offsets, mut consumed, mut count) = (start(), [0; BATCH], 0, 0);
            for mut chunk in text.chunks(size) {
                while !chunk.is_empty() {
                    let (data, out) = (chunk.as_ptr(), offsets.as_mut_ptr());
                    // SAFETY: the stream is initialised, and both arrays have the lengths given.
                    count += succeeded(unsafe { feed(&mut stream, data, chunk.len(), out, BATCH, &mut consumed) });
                    chunk = &chunk[consumed..];
                }
            }
            count
        })
    }

    /// Splits a text that comes in chunks of a size. Returns the matches and the bytes between.
    pub fn split(&self, needle: &[u8]) -> Result<impl Fn(&[u8], usize) -> (usize, usize)> {
        // SAFETY: the header's signatures.
        let (split, flush): (Split, Flush) =
            unsafe { (self.0.function("thimble_stream_split")?, self.0.function("thimble_stream_flush")?) };
        let start = self.streams(needle)?;
        Ok(move |text: &[u8], size| {
            let (mut stream, mut piece) = (start(), Piece::of(&[]));
            let (mut consumed, mut matches, mut between) = (0, 0, 0);
            for mut chunk in text.chunks(size) {
                loop {
                    // SAFETY: the stream is initialised, and the chunk has the length given.
                    match unsafe { split(&mut stream, chunk.as_ptr(), chunk.len(), &mut piece, &mut consumed) } {
                        0 => break,
                        PIECE_DATA => between += piece.len,
                        PIECE_MATCH => matches += 1,
                        status => panic!("thimble_stream_split returned {status}"),
                    }
                    chunk = &chunk[consumed..];
                }
            }
            // SAFETY: the stream is initialised.
            if unsafe { flush(&mut stream, &mut piece) } == PIECE_DATA {
                between += piece.len;
            }
            (matches, between)
        })
    }
}

pub fn succeeded(result: isize) -> usize {
    usize::try_from(result).unwrap_or_else(|_| panic!("Thimble returned the error {result}"))
}

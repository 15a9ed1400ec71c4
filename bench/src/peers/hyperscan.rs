//! Hyperscan's literal matcher, compiled for this processor or for AVX2.
//!
//! It is loaded at run time, so that the benchmark builds and is tested without it.

use std::cell::Cell;
use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

use anyhow::{Result, ensure};

use super::refusal::Refusal;
use crate::library::Library;
use crate::paths::fetched;

const SUCCESS: c_int = 0;
const UNKNOWN_ERROR: c_int = -13;
const SCAN_TERMINATED: c_int = -3;
const COMPILER_ERROR: c_int = -4;
const FLAG_CASELESS: c_uint = 1;
const FLAG_UTF8: c_uint = 32;
const FLAG_UCP: c_uint = 64;
const MODE_BLOCK: c_uint = 1;
const MODE_STREAM: c_uint = 2;

/// `hs_platform_info`: the tuning, the features and two reserved fields.
#[repr(C)]
struct Platform(c_uint, u64, u64, u64);
static AVX2: Platform = Platform(0, 1 << 2, 0, 0);

/// A database, scratch space, stream or compile error.
type Handle = *mut c_void;
type OnMatch = unsafe extern "C" fn(c_uint, u64, u64, c_uint, *mut c_void) -> c_int;
type Scan = unsafe extern "C" fn(Handle, *const u8, c_uint, c_uint, Handle, OnMatch, *mut c_void) -> c_int;
type Free = unsafe extern "C" fn(Handle) -> c_int;
/// Takes the literals, their flags, ids and lengths, how many they are, the mode and the platform.
type CompileLiterals = unsafe extern "C" fn(
    *const *const u8,
    *const c_uint,
    *const c_uint,
    *const usize,
    c_uint,
    c_uint,
    *const Platform,
    *mut Handle,
    *mut Handle,
) -> c_int;
type CompileRegex =
    unsafe extern "C" fn(*const c_char, c_uint, c_uint, *const Platform, *mut Handle, *mut Handle) -> c_int;

#[derive(Clone, Copy)]
pub enum Mode {
    Block,
    BlockIgnoringCase,
    Stream,
}

pub struct Hyperscan {
    /// NULL for this processor.
    platform: *const Platform,
    version: unsafe extern "C" fn() -> *const c_char,
    compile_literals: CompileLiterals,
    compile_regex: CompileRegex,
    alloc_scratch: unsafe extern "C" fn(Handle, *mut Handle) -> c_int,
    database_size: unsafe extern "C" fn(Handle, *mut usize) -> c_int,
    serialize: unsafe extern "C" fn(Handle, *mut *mut u8, *mut usize) -> c_int,
    deserialize: unsafe extern "C" fn(*const u8, usize, *mut Handle) -> c_int,
    scan: Scan,
    open_stream: unsafe extern "C" fn(Handle, c_uint, *mut Handle) -> c_int,
    scan_stream: Scan,
    close_stream: unsafe extern "C" fn(Handle, Handle, OnMatch, *mut c_void) -> c_int,
    free_error: Free,
    free_scratch: Free,
    free_database: Free,
}

impl Hyperscan {
    pub fn load(only_avx2: bool) -> Result<Self> {
        let library = Library::open(&fetched("libhs.so.5"))?;
        // The library has a copy of each call for each kind of processor, and the plain name picks the best.
        let (platform, prefix) = if only_avx2 { (&raw const AVX2, "avx2_") } else { (null(), "") };
        let chosen = |name| format!("{prefix}{name}");
        // SAFETY: the fields have the signatures of hs.h in version 5.
        unsafe {
            Ok(Self {
                platform,
                version: library.function("hs_version")?,
                compile_literals: library.function("hs_compile_lit_multi")?,
                compile_regex: library.function("hs_compile")?,
                alloc_scratch: library.function("hs_alloc_scratch")?,
                database_size: library.function("hs_database_size")?,
                serialize: library.function("hs_serialize_database")?,
                deserialize: library.function("hs_deserialize_database")?,
                scan: library.function(&chosen("hs_scan"))?,
                open_stream: library.function(&chosen("hs_open_stream"))?,
                scan_stream: library.function(&chosen("hs_scan_stream"))?,
                close_stream: library.function(&chosen("hs_close_stream"))?,
                free_error: library.function("hs_free_compile_error")?,
                free_scratch: library.function("hs_free_scratch")?,
                free_database: library.function("hs_free_database")?,
            })
        }
    }

    pub fn version(&self) -> String {
        // SAFETY: the function returns a static C string.
        let version_and_date = unsafe { CStr::from_ptr((self.version)()) }.to_string_lossy();
        version_and_date.split(' ').take(1).collect()
    }

    /// The result counts matches that do not overlap.
    pub fn compile(&self, needle: &[u8], mode: Mode) -> Result<Literal<'_>> {
        let mut literal = self.compile_set(&[needle.into()], mode)?;
        literal.length = needle.len();
        Ok(literal)
    }

    /// The result counts every match of every needle, overlapping or not.
    pub fn compile_set(&self, needles: &[Vec<u8>], mode: Mode) -> Result<Literal<'_>> {
        let (flags, mode) = match mode {
            Mode::Block => (0, MODE_BLOCK),
            Mode::BlockIgnoringCase => (FLAG_CASELESS, MODE_BLOCK),
            Mode::Stream => (0, MODE_STREAM),
        };
        // The compiler also reads a literal as a C string, whatever length it is given.
        let strings: Vec<_> = needles.iter().map(|needle| [&needle[..], &[0]].concat()).collect();
        let starts: Vec<_> = strings.iter().map(|string| string.as_ptr()).collect();
        let lengths: Vec<_> = needles.iter().map(Vec::len).collect();
        let count = c_uint::try_from(needles.len())?;
        let (flags, ids) = (vec![flags; needles.len()], Vec::from_iter(0..count));
        // SAFETY: each array has `count` items, each needle has its length, and the platform is NULL or static.
        self.build(|database, error| unsafe {
            let (starts, flags, ids, lengths) = (starts.as_ptr(), flags.as_ptr(), ids.as_ptr(), lengths.as_ptr());
            (self.compile_literals)(starts, flags, ids, lengths, count, mode, self.platform, database, error)
        })
    }

    /// Ignores Unicode case, in block mode. The result counts every match, and the text must be UTF-8.
    pub fn compile_utf8_ignoring_case(&self, needle: &str) -> Result<Literal<'_>> {
        let escaped: Vec<_> = needle.chars().map(|letter| format!("\\x{{{:x}}}", u32::from(letter))).collect();
        self.compile_expression(&escaped.concat(), FLAG_CASELESS | FLAG_UTF8 | FLAG_UCP)
    }

    /// A class of bytes, in block mode. Hyperscan has other code for that than for literals of one byte.
    pub fn compile_class(&self, bytes: &[u8]) -> Result<Literal<'_>> {
        let escaped: Vec<_> = bytes.iter().map(|byte| format!("\\x{byte:02x}")).collect();
        self.compile_expression(&format!("[{}]", escaped.concat()), 0)
    }

    fn compile_expression(&self, regex: &str, flags: c_uint) -> Result<Literal<'_>> {
        let regex = CString::new(regex)?;
        // SAFETY: the expression is a C string, and the platform is NULL or static.
        self.build(|database, error| unsafe {
            (self.compile_regex)(regex.as_ptr(), flags, MODE_BLOCK, self.platform, database, error)
        })
    }

    /// Loads a set that `Literal::serialize` saved.
    pub fn deserialize(&self, saved: &[u8]) -> Result<Literal<'_>> {
        // SAFETY: the pointer and length come from a slice.
        self.build(|database, _| unsafe { (self.deserialize)(saved.as_ptr(), saved.len(), database) })
    }

    /// `compile` sets a database or an error, and returns Hyperscan's status.
    fn build(&self, compile: impl FnOnce(&mut Handle, &mut Handle) -> c_int) -> Result<Literal<'_>> {
        let mut literal =
            Literal { api: self, length: 0, database: null_mut(), scratch: null_mut(), failed: Cell::new(false) };
        let mut error = null_mut();
        // SAFETY: each handle is used only if the call that makes it says so.
        let status = unsafe {
            match compile(&mut literal.database, &mut error) {
                SUCCESS => (self.alloc_scratch)(literal.database, &mut literal.scratch),
                COMPILER_ERROR => {
                    (self.free_error)(error);
                    return Err(Refusal.into());
                }
                status => status,
            }
        };
        ensure!(status == SUCCESS, "Hyperscan returned {status}");
        Ok(literal)
    }
}

/// Hyperscan reports the end of every match. This keeps those that the other contestants count.
struct Tally {
    length: u64,
    /// The bits that are clear in an offset on an element boundary.
    misaligned: u64,
    /// The first end of a match that overlaps none counted.
    next_end: u64,
    count: usize,
}

/// # Safety
/// `tally` must point to a `Tally`.
unsafe extern "C" fn count_match(_: c_uint, _: u64, end: u64, _: c_uint, tally: *mut c_void) -> c_int {
    // SAFETY: the caller vouches for the pointer.
    let tally = unsafe { &mut *tally.cast::<Tally>() };
    if end >= tally.next_end && end & tally.misaligned == 0 {
        tally.count += 1;
        tally.next_end = end + tally.length;
    }
    0
}

/// # Safety
/// `out` must point to a `u64`.
unsafe extern "C" fn stop_at_match(_: c_uint, _: u64, end: u64, _: c_uint, out: *mut c_void) -> c_int {
    // SAFETY: the caller vouches for the pointer.
    unsafe { *out.cast() = end };
    1
}

/// A compiled needle, or several. Using it in a mode other than its own panics.
pub struct Literal<'a> {
    api: &'a Hyperscan,
    /// A match is counted if it ends at least this far after the last that was.
    length: usize,
    database: Handle,
    scratch: Handle,
    /// Whether a scan has ended in an internal error. Its count is then too low.
    failed: Cell<bool>,
}

impl Literal<'_> {
    /// Refuses needles on which a scan has failed, as Hyperscan 5.4 does on a few.
    pub fn has_not_failed(&self) -> Result<()> {
        if self.failed.get() { Err(Refusal.into()) } else { Ok(()) }
    }

    pub fn database_size(&self) -> usize {
        let mut size = 0;
        // SAFETY: the database is compiled.
        assert_eq!(unsafe { (self.api.database_size)(self.database, &mut size) }, SUCCESS);
        size
    }

    pub fn serialize(&self) -> Vec<u8> {
        let (mut bytes, mut length) = (null_mut(), 0);
        // SAFETY: the database is compiled. On success the call gives that many bytes from `malloc`.
        unsafe {
            assert_eq!((self.api.serialize)(self.database, &mut bytes, &mut length), SUCCESS);
            let saved = std::slice::from_raw_parts(bytes, length).to_vec();
            libc::free(bytes.cast());
            saved
        }
    }

    fn tally(&self, element_size: usize) -> Tally {
        Tally { length: self.length as u64, misaligned: element_size as u64 - 1, next_end: 0, count: 0 }
    }

    /// # Safety
    /// `target` must be what `scan` takes, and `context` what `on_match` takes.
    unsafe fn scan<T>(&self, scan: Scan, target: Handle, text: &[u8], on_match: OnMatch, context: *mut T) {
        let length = text.len().try_into().expect("Hyperscan takes less than 4 GiB");
        // SAFETY: the text has that length, and the scratch space is this database's.
        let status = unsafe { scan(target, text.as_ptr(), length, 0, self.scratch, on_match, context.cast()) };
        match status {
            SUCCESS | SCAN_TERMINATED => {}
            UNKNOWN_ERROR => self.failed.set(true),
            _ => panic!("Hyperscan returned {status}"),
        }
    }

    pub fn count(&self, text: &[u8], element_size: usize) -> usize {
        let mut tally = self.tally(element_size);
        // SAFETY: `hs_scan` takes a database, and `count_match` a tally.
        unsafe { self.scan(self.api.scan, self.database, text, count_match, &mut tally) };
        tally.count
    }

    pub fn find(&self, text: &[u8]) -> Option<usize> {
        let mut end = 0u64;
        // SAFETY: `hs_scan` takes a database, and `stop_at_match` a `u64`.
        unsafe { self.scan(self.api.scan, self.database, text, stop_at_match, &mut end) };
        (end as usize).checked_sub(self.length)
    }

    pub fn count_in_chunks(&self, text: &[u8], size: usize) -> usize {
        let (mut stream, mut tally) = (null_mut(), self.tally(1));
        // SAFETY: the stream is used only while it is open, and `count_match` takes a tally.
        unsafe {
            assert_eq!((self.api.open_stream)(self.database, 0, &mut stream), SUCCESS);
            for chunk in text.chunks(size) {
                self.scan(self.api.scan_stream, stream, chunk, count_match, &mut tally);
            }
            (self.api.close_stream)(stream, self.scratch, count_match, (&raw mut tally).cast());
        }
        tally.count
    }
}

impl Drop for Literal<'_> {
    fn drop(&mut self) {
        // SAFETY: each handle is NULL, which is ignored, or is owned and not used again.
        unsafe {
            (self.api.free_scratch)(self.scratch);
            (self.api.free_database)(self.database);
        }
    }
}

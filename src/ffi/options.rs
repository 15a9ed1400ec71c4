//! `thimble_options`.

use core::cmp::Ordering;
use core::ffi::{c_int, c_void};

use super::arguments::number;
use crate::{Algorithm, Compare, Error, Options};

/// Flag: the search goes on from the end of each occurrence, so "aa" occurs once in "aaa". It makes no difference to
/// thimble_find and thimble_rfind.
pub const THIMBLE_NON_OVERLAPPING: u32 = 1;
/// Flag: 'A' to 'Z' equal 'a' to 'z'. No other letters are affected. An element of several bytes counts as such a
/// letter only if its whole value is one.
pub const THIMBLE_IGNORE_ASCII_CASE: u32 = 2;

/// The default matcher. It uses SIMD, and takes elements of 1, 2, 4 or 8 bytes. With a compare function you get
/// THIMBLE_SAMPLING instead, and with elements of another size THIMBLE_ORDERED.
///
/// The other values for `algorithm` follow. They are the named matchers, and docs/algorithms.md helps you choose. The
/// text has n elements and the needle m. "Needs an order" means that a compare function must sort, as for qsort.
pub const THIMBLE_AUTO: u32 = 0;
/// At most 2n comparisons.
pub const THIMBLE_SAMPLING: u32 = 1;
/// About n + n/precision comparisons. The precision limits the size of its workspace, however long the needle is.
pub const THIMBLE_ECONOMIC: u32 = 2;
/// At most 6n + 5 comparisons, with no preparation. Needs an order. Can search a stream.
pub const THIMBLE_ORDERED: u32 = 3;
/// At most 2n comparisons. Workspace O(m). Can search a stream.
pub const THIMBLE_KMP: u32 = 4;
/// At most 2 comparisons for each element fed to a stream. Workspace O(m), and each stream needs one too.
pub const THIMBLE_REALTIME_KMP: u32 = 5;
/// At most 2p comparisons for each element fed to a stream, where p is the precision. Workspace O(p m^(1/p)), and each
/// stream needs one too.
pub const THIMBLE_REALTIME: u32 = 6;
/// One table lookup for each byte. Bytes only. Workspace O(256 m). Can search a stream.
pub const THIMBLE_AUTOMATON: u32 = 7;
/// Linear time, and skips text. Bytes only. Workspace O(m).
pub const THIMBLE_BOYER_MOORE: u32 = 8;
/// Expected linear time. Bytes only.
pub const THIMBLE_RABIN_KARP: u32 = 9;
/// Up to n * m comparisons. It works with any compare function, even one with wildcards.
pub const THIMBLE_NAIVE: u32 = 10;
/// At most 8 comparisons for each element fed to a stream, with no preparation. Needs an order. Each stream needs a
/// workspace, which holds m/2 + 1 elements.
pub const THIMBLE_REALTIME_ORDERED: u32 = 11;

/// Compares two elements, and returns 0 if they are equal. If the matcher needs an order, the sign gives it, as for
/// qsort. It must return normally, not by longjmp or an exception. It runs on any thread that searches with the
/// pattern.
///
/// It must be a true equality: reflexive, symmetric and transitive. Matchers also compare the needle with itself, so a
/// wildcard that equals anything makes them give wrong answers, with no error. Only THIMBLE_NAIVE works with any
/// function. It always passes the needle's element as `a` and the text's as `b`.
pub type thimble_compare_fn =
    Option<unsafe extern "C" fn(a: *const c_void, b: *const c_void, context: *mut c_void) -> c_int>;

/// How to match a needle. Zero it, then set what you need: 0 is each field's default. No call keeps a pointer to it.
#[repr(C)]
pub struct thimble_options {
    /// THIMBLE_AUTO, or a named matcher such as THIMBLE_KMP.
    pub algorithm: u32,
    /// THIMBLE_NON_OVERLAPPING and THIMBLE_IGNORE_ASCII_CASE, joined by `|`.
    pub flags: u32,
    /// Tunes THIMBLE_ECONOMIC (up to 32, by default 4) and THIMBLE_REALTIME (by default 2). The others ignore it.
    pub precision: u32,
    /// Bytes per element. 0 means 1. All lengths and offsets count elements.
    pub element_size: usize,
    /// Decides which elements are equal: see thimble_compare_fn. If it is NULL, their bytes are compared.
    pub compare: thimble_compare_fn,
    /// Passed to `compare`.
    pub context: *mut c_void,
    /// Memory for a named matcher's tables, at any alignment. The pattern points to it.
    pub workspace: *mut c_void,
    /// Its size in bytes: at least what thimble_workspace_size returns.
    pub workspace_size: usize,
    /// Must be zero.
    pub reserved: [usize; 4],
}

/// The bytes of workspace that thimble_pattern_init needs for a needle of `needle_len` elements, or an error.
/// It is 0 for the default matcher. The options' own workspace fields are ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_workspace_size(needle_len: usize, options: *const thimble_options) -> isize {
    // SAFETY: the contract.
    number(|| unsafe { read(options) }?.workspace_size(needle_len))
}

/// A compare function of the caller's, with its context.
#[derive(Clone, Copy)]
pub(super) struct Callback {
    function: unsafe extern "C" fn(*const c_void, *const c_void, *mut c_void) -> c_int,
    context: *mut c_void,
}

impl Compare for Callback {
    #[inline]
    fn compare(&self, a: &[u8], b: &[u8]) -> Ordering {
        // SAFETY: each slice is one whole element, and by the contract the function takes that and this context.
        unsafe { (self.function)(a.as_ptr().cast(), b.as_ptr().cast(), self.context) }.cmp(&0)
    }
}

/// The options, without their workspace.
///
/// # Safety
/// The contract.
#[inline]
pub(super) unsafe fn read<'a>(options: *const thimble_options) -> Result<Options<'a, Callback>, Error> {
    // SAFETY: the contract.
    let Some(given) = (unsafe { options.as_ref() }) else { return Ok(Options::default()) };
    let algorithm = match given.algorithm {
        THIMBLE_AUTO => Algorithm::Auto,
        THIMBLE_SAMPLING => Algorithm::Sampling,
        THIMBLE_ECONOMIC => Algorithm::Economic,
        THIMBLE_ORDERED => Algorithm::Ordered,
        THIMBLE_KMP => Algorithm::Kmp,
        THIMBLE_REALTIME_KMP => Algorithm::RealtimeKmp,
        THIMBLE_REALTIME => Algorithm::Realtime,
        THIMBLE_AUTOMATON => Algorithm::Automaton,
        THIMBLE_BOYER_MOORE => Algorithm::BoyerMoore,
        THIMBLE_RABIN_KARP => Algorithm::RabinKarp,
        THIMBLE_NAIVE => Algorithm::Naive,
        THIMBLE_REALTIME_ORDERED => Algorithm::RealtimeOrdered,
        _ => return Err(Error::Algorithm),
    };
    if given.flags & !(THIMBLE_NON_OVERLAPPING | THIMBLE_IGNORE_ASCII_CASE) != 0 {
        return Err(Error::Flags);
    }
    if given.reserved.iter().any(|&field| field != 0) {
        return Err(Error::Reserved);
    }
    if given.element_size > isize::MAX as usize {
        return Err(Error::TooLarge);
    }
    let mut options =
        Options::default().algorithm(algorithm).precision(given.precision).element_size(given.element_size);
    if given.flags & THIMBLE_NON_OVERLAPPING != 0 {
        options = options.non_overlapping();
    }
    if given.flags & THIMBLE_IGNORE_ASCII_CASE != 0 {
        options = options.ignore_ascii_case();
    }
    Ok(match given.compare {
        Some(function) => options.compare(Callback { function, context: given.context }),
        None => options,
    })
}

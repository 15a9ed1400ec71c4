//! `thimble_options`.

use core::cmp::Ordering;
use core::ffi::{c_int, c_void};

use super::arguments::number;
use crate::{Algorithm, Compare, Error, Options};

/// Flag: take occurrences leftmost first, each after the end of the one before. It does not affect find or rfind.
pub const THIMBLE_NON_OVERLAPPING: u32 = 1;
/// Flag: 'A' to 'Z' equal 'a' to 'z', and nothing else folds. A wide element folds if its whole value is such a letter.
pub const THIMBLE_IGNORE_ASCII_CASE: u32 = 2;

/// The default matcher, on vectors, for elements of 1, 2, 4 or 8 bytes. With a compare function this means
/// THIMBLE_SAMPLING, and for other sizes THIMBLE_ORDERED. The bounds below are for n elements of text and m of needle.
pub const THIMBLE_AUTO: u32 = 0;
/// At most 2n comparisons.
pub const THIMBLE_SAMPLING: u32 = 1;
/// About n + n/precision comparisons. Its workspace does not grow past a size set by the precision.
pub const THIMBLE_ECONOMIC: u32 = 2;
/// At most 6n + 5 comparisons, with no preparation. Needs an order. Streams.
pub const THIMBLE_ORDERED: u32 = 3;
/// At most 2n comparisons. Workspace O(m). Streams.
pub const THIMBLE_KMP: u32 = 4;
/// At most 2 comparisons per element fed. Workspace O(m). Streams, with a stream workspace.
pub const THIMBLE_REALTIME_KMP: u32 = 5;
/// At most 2 tau comparisons per element fed, where tau is the precision. Workspace O(tau m^(1/tau)). Streams, with a
/// stream workspace.
pub const THIMBLE_REALTIME: u32 = 6;
/// One table step per byte. Bytes only. Workspace O(256 m). Streams.
pub const THIMBLE_AUTOMATON: u32 = 7;
/// Linear time, and skips text. Bytes only. Workspace O(m).
pub const THIMBLE_BOYER_MOORE: u32 = 8;
/// Expected linear time. Bytes only.
pub const THIMBLE_RABIN_KARP: u32 = 9;
/// Up to n m comparisons. It takes any test as its compare function.
pub const THIMBLE_NAIVE: u32 = 10;
/// At most 8 comparisons per element fed, a proved limit, with no preparation. Needs an order. Streams, with a stream
/// workspace that holds m/2 + 1 elements.
pub const THIMBLE_REALTIME_ORDERED: u32 = 11;

/// Compares two elements, and returns 0 if they are equal. Where an order is needed the sign gives it, as for qsort.
/// It must return normally, and it runs on whichever threads search with the pattern.
///
/// Equality must be an equivalence: reflexive, symmetric and transitive. A wildcard that equals anything is not, and
/// occurrences are then missed or made up with no error. THIMBLE_NAIVE alone takes any test, and always passes the
/// needle's element as `a` and the text's as `b`. The others also compare the needle with itself.
pub type thimble_compare_fn =
    Option<unsafe extern "C" fn(a: *const c_void, b: *const c_void, context: *mut c_void) -> c_int>;

/// How to match a needle. All zero, or a NULL pointer, means the defaults. No call keeps a pointer to it.
#[repr(C)]
pub struct thimble_options {
    /// THIMBLE_AUTO, or a named matcher.
    pub algorithm: u32,
    /// THIMBLE_NON_OVERLAPPING and THIMBLE_IGNORE_ASCII_CASE, or-ed together.
    pub flags: u32,
    /// 1/epsilon for THIMBLE_ECONOMIC, up to 32 and by default 4. Tau for THIMBLE_REALTIME, by default 2.
    pub precision: u32,
    /// Bytes per element. 0 means 1. All lengths and offsets count elements.
    pub element_size: usize,
    /// NULL compares the elements' bytes. Equality must be an equivalence, so no wildcards: see thimble_compare_fn.
    pub compare: thimble_compare_fn,
    /// Passed to `compare`.
    pub context: *mut c_void,
    /// Room for a named matcher's tables, at any alignment. The pattern borrows it.
    pub workspace: *mut c_void,
    /// In bytes: at least thimble_workspace_size.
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

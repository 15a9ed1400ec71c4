//! C strings, whose length is not known in advance.
//!
//! These loops alone read outside a buffer: they take each aligned register that holds a byte of the string, as C
//! libraries do. No branch and no result depends on its other bytes.
//!
//! Another thread may append to the string meanwhile. So where the string ends is decided once, from the vector that was
//! loaded, and never by reading that byte again.

use core::marker::PhantomData;
use core::{ptr, slice};

use super::isa::{Isa, vectorized};
use super::probes::{ByteTest, Probes};
use super::simd::{BLOCK, Simd};

/// Invariant: a C string begins here, and the bytes before its terminator stay readable for `'a`.
#[derive(Clone, Copy)]
pub(crate) struct Terminated<'a>(*const u8, PhantomData<&'a [u8]>);

impl<'a> Terminated<'a> {
    /// # Safety
    /// The invariant.
    #[inline(always)]
    pub unsafe fn new(string: *const u8) -> Self {
        Self(string, PhantomData)
    }

    #[inline(always)]
    pub fn as_ptr(self) -> *const u8 {
        self.0
    }

    /// The bytes of the string, or the first `limit`, found one by one.
    #[inline(always)]
    pub fn first_bytes(self, limit: usize) -> &'a [u8] {
        // SAFETY: a C string has at least its terminator, and another byte follows any other.
        unsafe { slice::from_raw_parts(self.0, (0..limit).find(|&at| *self.0.add(at) == 0).unwrap_or(limit)) }
    }

    /// The bytes of the string, if it ends within one vector. It does if it has at most 32 bytes.
    #[inline(always)]
    pub fn if_short<S: Simd>(self, simd: S) -> Option<&'a [u8]> {
        let (_, skip, zeros) = self.load(simd);
        // SAFETY: no terminator comes before the first.
        (zeros != 0).then(|| unsafe { slice::from_raw_parts(self.0, zeros.trailing_zeros() as usize - skip) })
    }

    /// A function from a limit to the bytes of the string, or the first so many. It measures each only once.
    #[inline(always)]
    pub fn prefixes(self, isa: Isa) -> impl FnMut(usize) -> &'a [u8] {
        let mut known = 0;
        // SAFETY: none of the `known` bytes is the terminator.
        move |limit| unsafe {
            let (rest, most) = (Self::new(self.0.add(known)), limit.saturating_sub(known));
            known += if cfg!(small) { rest.first_bytes(most).len() } else { length(isa, rest, most) };
            slice::from_raw_parts(self.0, known.min(limit))
        }
    }

    /// As [`Simd::load_string`], and a mask whose lowest bit is the terminator's lane.
    #[inline(always)]
    fn load<S: Simd>(self, simd: S) -> (S::Vector, usize, u64) {
        // SAFETY: the invariant.
        let (bytes, skip) = unsafe { simd.load_string(self.0) };
        (bytes, skip, simd.mask(simd.eq(bytes, simd.splat(0))) & u64::MAX << skip)
    }

    /// The rest after the first vector. It is aligned, which makes loading it quicker.
    ///
    /// # Safety
    /// [`Self::load`] has given this `skip`, and no terminator.
    #[inline(always)]
    unsafe fn after<S: Simd>(self, skip: usize) -> Self {
        // SAFETY: the caller vouches for it.
        unsafe { Self::new(self.0.add(BLOCK - skip).map_addr(|address| address & !(S::STRING_ALIGNMENT - 1))) }
    }
}

vectorized!(
    /// The length of `string`, or `limit` if that is less.
    fn length<S>(simd: S, string: Terminated, limit: usize) -> usize {
        let (mut rest, (_, mut skip, mut zeros)) = (string, string.load(simd));
        while zeros == 0 {
            // SAFETY: there was no terminator.
            rest = unsafe { rest.after::<S>(skip) };
            if rest.0.addr() - string.0.addr() >= limit {
                return limit;
            }
            (_, skip, zeros) = rest.load(simd);
        }
        limit.min(rest.0.addr() - string.0.addr() + zeros.trailing_zeros() as usize - skip)
    }
);

/// Where [`scan_string`] has stopped: at a candidate, or at the terminator.
#[derive(Clone, Copy)]
pub(crate) struct Stop<'a> {
    /// Invariant: if it `is_candidate`, `len` bytes of the string begin here.
    start: *const u8,
    len: usize,
    is_candidate: bool,
    string: PhantomData<&'a [u8]>,
}

impl<'a> Stop<'a> {
    /// The address of the candidate, or null, with no branch.
    #[inline(always)]
    pub fn address(self) -> *const u8 {
        self.start.map_addr(|address| address & usize::from(self.is_candidate).wrapping_neg())
    }

    /// The bytes of the candidate, and the string from its start on.
    #[inline(always)]
    pub fn candidate(self) -> Option<(&'a [u8], Terminated<'a>)> {
        // SAFETY: the invariant.
        self.is_candidate
            .then(|| unsafe { (&*ptr::slice_from_raw_parts(self.start, self.len), Terminated::new(self.start)) })
    }
}

/// How far [`scan_string`] goes. Beyond that it is quicker to find the terminator first.
const REACH: usize = 2048;

/// Looks for the terminator and for the first `N` [spread](Probes::spread) probes of `needle` in one pass, and returns the
/// first stop. If it has gone far without one, it gives the rest of the text from where an occurrence may start.
///
/// The needle has 1 to 63 bytes. A vector cannot be loaded at each probe's offset, since the string may end before it.
/// So every probe tests the same vector, and its mask is shifted to the lane of the needle's last byte.
#[inline(always)]
pub(crate) fn scan_string<'a, S: Simd, const FOLD: bool, const N: usize>(
    simd: S,
    text: Terminated<'a>,
    needle: &[u8],
) -> Result<Stop<'a>, Terminated<'a>> {
    assert!((1..BLOCK).contains(&needle.len()) && N >= needle.len().min(2));
    let (last, probes) = (needle.len() - 1, Probes::spread(needle.len()));
    let mut tests = [(ByteTest::<S, FOLD>::new(simd, 0, false), 0); N];
    for (test, &position) in tests.iter_mut().zip(probes.positions()) {
        // SAFETY: spread probes lie inside the needle.
        let byte = unsafe { *needle.get_unchecked(usize::from(position)) };
        *test = (ByteTest::new(simd, byte, FOLD && byte.is_ascii_alphabetic()), last - usize::from(position));
    }
    let (mut rest, (mut bytes, mut skip, mut zeros)) = (text, text.load(simd));
    // The lanes at which a candidate may end, and each probe's mask for the vector before.
    let (mut ends, mut earlier) = (u64::MAX, [0; N]);
    loop {
        for (&(test, distance), earlier) in tests.iter().zip(&mut earlier) {
            let passed = simd.mask(test.passes(simd, bytes)) & u64::MAX << skip;
            ends &= passed << distance | *earlier >> 1 >> (BLOCK - 1 - distance);
            *earlier = passed;
        }
        if ends | zeros != 0 {
            let lane = (ends | zeros).trailing_zeros() as usize;
            let start = rest.0.wrapping_add(lane).wrapping_sub(skip + last);
            return Ok(Stop { start, len: last + 1, is_candidate: zeros >> lane & 1 == 0, string: PhantomData });
        }
        // SAFETY: there was no terminator.
        rest = unsafe { rest.after::<S>(skip) };
        if N > 1 && rest.0.addr() - text.0.addr() > REACH {
            // SAFETY: these bytes have been passed, and none was the terminator.
            return Err(unsafe { Terminated::new(rest.0.sub(last)) });
        }
        (ends, (bytes, skip, zeros)) = (u64::MAX, rest.load(simd));
    }
}

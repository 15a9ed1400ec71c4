//! C strings, whose length is not known in advance.
//!
//! These loops alone read outside a buffer: they take each aligned register that holds a byte of the string, as C
//! libraries do. No branch and no result depends on its other bytes.
//!
//! Another thread may append to the string meanwhile. So where the string ends is decided once, from the vector that
//! was loaded, and never by reading that byte again.

use core::marker::PhantomData;
use core::slice;

use super::isa::{Isa, vectorized};
use super::probes::{ByteTest, each_probe};
use super::simd::{BLOCK, HALF, Simd};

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

    /// The same, found a vector at a time.
    #[inline(always)]
    pub fn measure<S: Simd>(self, simd: S, limit: usize) -> &'a [u8] {
        let (_, skip, zeros) = self.load(simd);
        let (mut len, mut next, mut zeros) = (0, BLOCK - skip, zeros >> skip);
        // SAFETY: no terminator comes before `next`, nor before the first of `zeros`.
        unsafe {
            while zeros == 0 && next < limit {
                (len, next, (_, _, zeros)) = (next, next + BLOCK, Self::aligned::<S>(self.0.add(next)).load(simd));
            }
            slice::from_raw_parts(self.0, limit.min(len + zeros.trailing_zeros() as usize))
        }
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

    /// As [`Self::new`], and lets the compiler drop the work for an address that is not aligned.
    ///
    /// # Safety
    /// The invariant, and a vector that [`Self::load`] gave ends at `string`.
    #[inline(always)]
    unsafe fn aligned<S: Simd>(string: *const u8) -> Self {
        // SAFETY: the caller vouches for it.
        unsafe {
            core::hint::assert_unchecked(string.addr() % S::STRING_ALIGNMENT == 0);
            Self::new(string)
        }
    }
}

vectorized!(
    fn length<S>(simd: S, string: Terminated, limit: usize) -> usize {
        string.measure(simd, limit).len()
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

    /// The string from the candidate on, and the bytes of the candidate.
    #[inline(always)]
    pub fn candidate(self) -> Option<(Terminated<'a>, &'a [u8])> {
        // SAFETY: the invariant.
        self.is_candidate.then(|| unsafe { (Terminated::new(self.start), slice::from_raw_parts(self.start, self.len)) })
    }
}

/// How far [`scan_string`] goes. Beyond that it is quicker to find the terminator first.
const REACH: usize = 2048;

/// Looks for the terminator and for a candidate in one pass, and returns the first stop. If it has gone far without
/// one, it gives the rest of the text from where an occurrence may start.
///
/// The needle has `N` to [`HALF`] bytes. The `N` probes are its first two bytes, and then its last. A vector cannot be
/// loaded at each probe's offset, since the string may end before that. So every probe tests the same vector, and its
/// mask is shifted to the lane at which the needle would end.
#[inline(always)]
pub(crate) fn scan_string<'a, S: Simd, const FOLD: bool, const N: usize>(
    simd: S,
    text: Terminated<'a>,
    needle: &[u8],
) -> Result<Stop<'a>, Terminated<'a>> {
    assert!((N..=HALF).contains(&needle.len()));
    let last = needle.len() - 1;
    // Each probe, and its distance from the needle's last byte. Those beyond `N` are not used.
    let probes = each_probe!(index => {
        let position = if index >= N { 0 } else if index < 2 { index } else { last + index + 1 - N };
        let byte = needle[position];
        (ByteTest::<S, FOLD>::new(simd, byte, FOLD && byte.is_ascii_alphabetic()), last - position)
    });
    let (bytes, skip, zeros) = text.load(simd);
    // The address of lane 0, and the lanes at which the bytes before the vector let the needle end.
    let (mut address, mut allowed) = (text.0.wrapping_sub(skip), u64::MAX << (skip + last));
    let (mut stops, mut zeros) = (ends(simd, &probes[..N], bytes, &mut allowed) | zeros, zeros);
    // Valgrind cuts so long a loop in two, and then blames the lanes after the terminator. It can follow a count of zeros.
    while if N < 4 { stops == 0 } else { core::hint::black_box(stops.trailing_zeros()) == u64::BITS } {
        address = address.wrapping_add(BLOCK);
        // SAFETY: the string goes on to this address, and began more than half a vector before it.
        unsafe {
            if N > 1 && address.addr() - text.0.addr() > REACH {
                return Err(Terminated::new(address.sub(last)));
            }
            let (bytes, _, next_zeros) = Terminated::aligned::<S>(address).load(simd);
            (stops, zeros) = (ends(simd, &probes[..N], bytes, &mut allowed) | next_zeros, next_zeros);
        }
    }
    let lane = stops.trailing_zeros() as usize;
    let start = address.wrapping_add(lane).wrapping_sub(last);
    Ok(Stop { start, len: needle.len(), is_candidate: zeros >> lane & 1 == 0, string: PhantomData })
}

type Probes<S, const FOLD: bool> = [(ByteTest<S, FOLD>, usize)];

/// Those of the `allowed` lanes of `bytes` at which a candidate ends. `allowed` becomes that of the next vector.
#[inline(always)]
fn ends<S: Simd, const FOLD: bool>(simd: S, probes: &Probes<S, FOLD>, bytes: S::Vector, allowed: &mut u64) -> u64 {
    let mut ends = core::mem::replace(allowed, u64::MAX);
    each_probe!(index => if let Some((test, distance)) = probes.get(index) {
        // At the first `distance` lanes, this probe's byte lies in the vector before.
        let (passed, first) = (simd.mask(test.passes(simd, bytes)), !(u64::MAX << distance));
        ends &= passed << distance | first;
        *allowed &= passed >> 1 >> (BLOCK - 1 - distance) | !first;
    });
    ends
}

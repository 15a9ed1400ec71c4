//! C strings, whose length is not known in advance.
//!
//! These loops alone read outside a buffer: they take each aligned vector that holds a byte of the string, as C
//! libraries do. No branch and no result depends on its other bytes.

use core::marker::PhantomData;
use core::slice;

use super::isa::{Isa, vectorized};
use super::probes::ByteTest;
use super::simd::{LANES, Simd};

/// Invariant: a C string begins here, and stays as it is for `'a`.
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

    /// The first byte and the rest, unless the string is empty.
    #[inline(always)]
    pub fn split_first(self) -> Option<(u8, Self)> {
        // SAFETY: a C string has at least its terminator, and another follows any other byte.
        unsafe { (*self.0 != 0).then(|| (*self.0, Self::new(self.0.add(1)))) }
    }

    /// The first `N` bytes and the rest, unless there are fewer.
    #[inline(always)]
    pub fn split_first_chunk<const N: usize>(mut self) -> Option<([u8; N], Self)> {
        let mut chunk = [0; N];
        for byte in &mut chunk {
            (*byte, self) = self.split_first()?;
        }
        Some((chunk, self))
    }

    /// A function from a limit to the bytes of the string, or the first so many. It reads each only once.
    #[inline(always)]
    pub fn prefixes(self, isa: Isa) -> impl FnMut(usize) -> &'a [u8] {
        let mut known = 0;
        // SAFETY: none of the `known` bytes is the terminator.
        move |limit| unsafe {
            known += length(isa, Self::new(self.0.add(known)), limit.saturating_sub(known));
            slice::from_raw_parts(self.0, known.min(limit))
        }
    }

    /// The aligned vector that holds the first byte, and that byte's lane.
    #[inline(always)]
    fn block(self) -> (*const u8, usize) {
        let skip = self.0.addr() % LANES;
        (self.0.wrapping_sub(skip), skip)
    }
}

#[inline(always)]
fn zeros<S: Simd>(simd: S, bytes: S::Vector) -> u32 {
    simd.mask(simd.eq(bytes, simd.splat(0)))
}

vectorized!(
    /// The length of `string`, or `limit` if that is less.
    fn length<S>(simd: S, string: Terminated, limit: usize) -> usize {
        let (block, skip) = string.block();
        // SAFETY: the string begins there.
        let (mut len, mut ends) = (0, zeros(simd, unsafe { simd.load_string(block, skip) }) >> skip);
        let mut next = LANES - skip;
        while ends == 0 {
            if next >= limit {
                return limit;
            }
            // SAFETY: no terminator has been passed, and the address is aligned.
            (len, ends) = (next, zeros(simd, unsafe { simd.load_string(string.0.add(next), 0) }));
            next += LANES;
        }
        limit.min(len + ends.trailing_zeros() as usize)
    }
);

/// Where a scan of a C string has stopped: at a candidate of `len` bytes that ends with `last`, or at the terminator.
#[derive(Clone, Copy)]
pub(crate) struct Stop<'a> {
    last: Terminated<'a>,
    len: usize,
}

impl<'a> Stop<'a> {
    /// The address of the candidate, or null, with no branch.
    #[inline(always)]
    pub fn address(self) -> *const u8 {
        let occurs = self.last.split_first().is_some();
        self.last.0.wrapping_sub(self.len - 1).map_addr(|address| address & usize::from(occurs).wrapping_neg())
    }

    /// The string from the candidate on.
    #[inline(always)]
    pub fn candidate(self) -> Option<Terminated<'a>> {
        // SAFETY: the candidate lies in the string.
        self.last.split_first().map(|_| unsafe { Terminated::new(self.last.0.sub(self.len - 1)) })
    }
}

/// How far [`find_tip`] goes. Beyond that it is quicker to find the terminator first.
const REACH: usize = 2048;

/// Looks for `tip`, which has no zero, in the same pass as the terminator, and returns the first stop. If it has gone far
/// enough without one, it gives the rest of the text from where an occurrence may start.
///
/// Three bytes are tested at most: the first two, and the last.
#[inline(always)]
pub(crate) fn find_tip<'a, S: Simd, const FOLD: bool, const N: usize>(
    simd: S,
    text: Terminated<'a>,
    tip: [u8; N],
) -> Result<Stop<'a>, Terminated<'a>> {
    let mut tests = [ByteTest::<S, FOLD>::new(simd, 0, false); N];
    for (test, byte) in tests.iter_mut().zip(tip) {
        *test = ByteTest::new(simd, byte, FOLD && byte.is_ascii_alphabetic());
    }
    let (mut block, mut skip) = text.block();
    // Whether the last block ended with each prefix of the tip.
    let mut carries = [0; N];
    loop {
        // SAFETY: no terminator has been passed.
        let first = unsafe { simd.load_string(block, skip) };
        let first_zeros = zeros(simd, first) >> skip << skip;
        // Whether a short string crosses into the next vector cannot be predicted. If not, this one is read again.
        let goes_on = usize::from(first_zeros == 0);
        // SAFETY: as above.
        let second = unsafe { simd.load_string(block.wrapping_add(goes_on * LANES), skip * (1 - goes_on)) };

        // The lanes at which a prefix of the tip may begin, and then those at which ever longer ones end.
        let mut ends = u64::MAX << skip;
        for index in 0..N {
            let before =
                if index == 0 { ends } else { ends << 1 | core::mem::replace(&mut carries[index], ends >> 63) };
            ends = before;
            if index < 2 || index == N - 1 {
                ends &= simd.mask_block([tests[index].passes(simd, first), tests[index].passes(simd, second)]);
            }
        }
        let stops = ends | u64::from(first_zeros) | u64::from(zeros(simd, second)) << LANES;
        if stops != 0 {
            // SAFETY: no terminator comes before this stop.
            let last = unsafe { Terminated::new(block.wrapping_add(stops.trailing_zeros() as usize)) };
            return Ok(Stop { last, len: N });
        }
        (block, skip) = (block.wrapping_add(2 * LANES), 0);
        if N > 1 && block.addr() - text.0.addr() > REACH {
            // SAFETY: these bytes have been passed, and none was the terminator.
            return Err(unsafe { Terminated::new(block.sub(N - 1)) });
        }
    }
}

//! Loads of fewer bytes than a vector has lanes, which read nothing beyond those bytes.
//!
//! With masked loads that is one instruction. Without, the bytes are read as pieces of one size that may overlap: two
//! of 32 bytes, or four smaller ones. Words and lines have lengths that cannot be predicted, so the sizes are few: four
//! pieces of 8 bytes cover any length from 8 to 32.

use super::outline::rarely;
use super::simd::{BLOCK, HALF, Simd};

/// How to load `len` bytes, at most a [`BLOCK`], and which lanes they get.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub len: usize,
    /// The bytes in each piece, at most `len`. A whole vector is one piece. It is 0 for a masked load.
    piece: usize,
    /// The lane at which a masked load puts the first byte.
    first: usize,
}

/// Whether `len` bytes from `address` on may reach into another page. An empty slice has no page of its own: its
/// address may be a page's first or, if it dangles, its second.
#[inline(always)]
pub(super) fn may_leave_page(address: *const u8, len: usize) -> bool {
    const PAGE: usize = 4096;
    address.addr().wrapping_sub(2) % PAGE + len >= PAGE - 2
}

/// A bit for each of the first `count` lanes.
#[inline(always)]
pub(crate) fn low_bits(count: usize) -> u64 {
    if count < BLOCK { (1 << count) - 1 } else { u64::MAX }
}

impl Part {
    pub const WHOLE: Self = Self { len: BLOCK, piece: BLOCK, first: 0 };

    /// Calls `work` with the part for `len` bytes, or may return `empty` if there are none. `work` is compiled once for
    /// each way of loading.
    ///
    /// A lane that is masked out cannot fault, but takes hundreds of cycles if its page is absent. So `near_page_end`
    /// puts the unused lanes before the bytes, and not after them.
    #[inline(always)]
    pub fn with<S: Simd, T>(len: usize, near_page_end: bool, empty: T, work: impl FnOnce(Self) -> T) -> T {
        assert!(len <= BLOCK);
        let pieces = |piece| Self { len, piece, first: 0 };
        match len {
            BLOCK if S::MASKED_LOADS => work(Self::WHOLE),
            _ if S::MASKED_LOADS && !near_page_end => work(pieces(0)),
            1.. if S::MASKED_LOADS => {
                rarely();
                work(Self { len, piece: 0, first: BLOCK - len })
            }
            HALF.. => work(pieces(HALF)),
            8.. => work(pieces(8)),
            2.. => work(pieces(2)),
            1 => work(pieces(1)),
            0 => empty,
        }
    }

    /// Loads two buffers of the same length, at most a [`BLOCK`], into the same lanes. None if they are empty.
    #[inline(always)]
    pub fn load_pair<S: Simd>(simd: S, a: &[u8], b: &[u8]) -> Option<(Self, S::Vector, S::Vector)> {
        assert!(a.len() == b.len());
        let (len, a, b) = (a.len(), a.as_ptr(), b.as_ptr());
        Self::with::<S, _>(
            len,
            may_leave_page(a, BLOCK) || may_leave_page(b, BLOCK),
            None,
            #[inline(always)]
            // SAFETY: the part is as long as both buffers.
            |part| unsafe { Some((part, part.load(simd, a), part.load(simd, b))) },
        )
    }

    /// Whether a whole block is loaded in this way too.
    #[inline(always)]
    pub fn may_be_whole(self) -> bool {
        self.piece >= HALF
    }

    /// # Safety
    /// The part's bytes are readable at `address`.
    #[inline(always)]
    pub unsafe fn load<S: Simd>(self, simd: S, address: *const u8) -> S::Vector {
        // SAFETY: the caller vouches for `len` bytes, and every lane and piece lies among those.
        unsafe {
            match self.piece {
                BLOCK => simd.load(&*address.cast()),
                0 => simd.load_masked(address.wrapping_sub(self.first), self.bits() << self.first),
                HALF => simd.load_halves(&*address.cast(), &*address.add(self.len - HALF).cast()),
                size => {
                    let piece = |index: usize| {
                        let mut bytes = [0; 8];
                        address.add(self.start(index)).copy_to_nonoverlapping(bytes.as_mut_ptr(), size);
                        u64::from_le_bytes(bytes)
                    };
                    let [a, b, c, d] = [piece(0), piece(1), piece(2), piece(3)];
                    let packed = a | b << (8 * size % 64) | c << (16 * size % 64) | d << (24 * size % 64);
                    simd.load_words(if size == 8 { [a, b, c, d] } else { [packed, 0, 0, 0] })
                }
            }
        }
    }

    /// Bit `i` is set if the lane of the part's byte `i` is true.
    #[inline(always)]
    pub fn mask<S: Simd>(self, simd: S, truths: S::Truths) -> u64 {
        let (lanes, size) = (simd.mask(truths), self.piece);
        if S::MASKED_LOADS {
            lanes >> self.first & self.bits()
        } else if size == HALF {
            lanes & u64::from(u32::MAX) | lanes >> HALF << (self.len - HALF)
        } else {
            let piece = |index: usize| (lanes >> (index * size) & ((1 << size) - 1)) << self.start(index);
            piece(0) | piece(1) | piece(2) | piece(3)
        }
    }

    /// The lanes that hold the part's bytes. Testing only these is quicker than working out a [mask](Self::mask).
    #[inline(always)]
    pub fn lanes<S: Simd>(self) -> u64 {
        if S::MASKED_LOADS { self.bits() << self.first } else { u64::MAX >> BLOCK.saturating_sub(4 * self.piece) }
    }

    /// A bit for each byte.
    #[inline(always)]
    pub fn bits(self) -> u64 {
        low_bits(self.len)
    }

    /// Where one of four pieces begins.
    #[inline(always)]
    fn start(self, index: usize) -> usize {
        let last = if self.piece == 1 { 0 } else { self.len - self.piece };
        if index == 3 { last } else { last.min(index * self.piece) }
    }
}

/// Bit `i` is set if `map`, which treats all lanes alike, turns byte `i` of `bytes` into anything but zero. There is at
/// most a [`BLOCK`] of them.
#[inline(always)]
pub(crate) fn nonzero_lanes<S: Simd>(simd: S, bytes: &[u8], map: impl Fn(S::Vector) -> S::Vector) -> u64 {
    Part::with::<S, _>(
        bytes.len(),
        may_leave_page(bytes.as_ptr(), BLOCK),
        0,
        #[inline(always)]
        |part| {
            // SAFETY: the part is as long as `bytes`.
            let zeros = simd.eq(map(unsafe { part.load(simd, bytes.as_ptr()) }), simd.splat(0));
            // Putting pieces in order takes long enough to be worth a branch.
            let is_none = !S::MASKED_LOADS && !simd.mask(zeros) & part.lanes::<S>() == 0;
            if is_none { 0 } else { !part.mask(simd, zeros) & part.bits() }
        },
    )
}

/// Whether the back end has [`load_first`], and a load that reaches up to `lanes` bytes past the end of `text` stays in
/// its page. Otherwise that load would be slow.
#[inline(always)]
pub(crate) fn can_load_first<S: Simd>(text: &[u8], lanes: usize) -> bool {
    S::MASKED_LOADS && !may_leave_page(text.as_ptr().wrapping_add(text.len()), lanes)
}

/// The first bytes from `offset` on, with zeros in the lanes for which there are none. It needs [`Simd::MASKED_LOADS`].
#[inline(always)]
pub(crate) fn load_first<S: Simd>(simd: S, bytes: &[u8], offset: usize) -> S::Vector {
    let part = Part { len: bytes.len().saturating_sub(offset).min(BLOCK), piece: 0, first: 0 };
    // SAFETY: so many bytes lie at that offset.
    unsafe { part.load(simd, bytes.as_ptr().wrapping_add(offset)) }
}

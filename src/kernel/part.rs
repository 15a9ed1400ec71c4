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
    len: usize,
    layout: Layout,
}

#[derive(Clone, Copy)]
enum Layout {
    Whole,
    /// The bytes begin at this lane.
    Masked(usize),
    /// Each piece has so many bytes, and no more than `len`.
    Pieces(usize),
}

/// Whether `len` bytes from `address` on may reach into another page. An empty slice has no page of its own: its
/// address may be a page's first or, if it dangles, its second.
#[inline(always)]
pub(super) fn may_leave_page(address: *const u8, len: usize) -> bool {
    const PAGE: usize = 4096;
    address.addr().wrapping_sub(2) % PAGE + len >= PAGE - 2
}

/// The lanes that pieces of `size` bytes fill.
#[inline(always)]
fn piece_lanes(size: usize) -> u64 {
    u64::MAX >> BLOCK.saturating_sub(4 * size)
}

impl Part {
    pub const WHOLE: Self = Self { len: BLOCK, layout: Layout::Whole };

    /// Calls `work` with the part for `len` bytes, or may return `empty` if there are none. `work` is compiled once for
    /// each layout.
    ///
    /// A lane that is masked out cannot fault, but takes hundreds of cycles if its page is absent. So `near_page_end`
    /// puts the unused lanes before the bytes, and not after them.
    #[inline(always)]
    pub fn with<S: Simd, T>(len: usize, near_page_end: bool, empty: T, work: impl FnOnce(Self) -> T) -> T {
        assert!(len <= BLOCK);
        let part = |layout| Self { len, layout };
        match len {
            BLOCK if S::MASKED_LOADS => work(Self::WHOLE),
            _ if S::MASKED_LOADS && !near_page_end => work(part(Layout::Masked(0))),
            1.. if S::MASKED_LOADS => {
                rarely();
                work(part(Layout::Masked(BLOCK - len)))
            }
            HALF.. => work(part(Layout::Pieces(HALF))),
            8.. => work(part(Layout::Pieces(8))),
            2.. => work(part(Layout::Pieces(2))),
            1 => work(part(Layout::Pieces(1))),
            0 => empty,
        }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether this layout may be that of a whole block.
    #[inline(always)]
    pub fn may_be_whole(self) -> bool {
        matches!(self.layout, Layout::Whole | Layout::Pieces(HALF))
    }

    /// # Safety
    /// The part's bytes are readable at `address`.
    #[inline(always)]
    pub unsafe fn load<S: Simd>(self, simd: S, address: *const u8) -> S::Vector {
        // SAFETY: the caller vouches for `len` bytes, and every lane and piece lies among those.
        unsafe {
            match self.layout {
                Layout::Whole => simd.load(&*address.cast()),
                Layout::Masked(first) => simd.load_masked(address.wrapping_sub(first), self.bits() << first),
                Layout::Pieces(HALF) => simd.load_halves(&*address.cast(), &*address.add(self.len - HALF).cast()),
                Layout::Pieces(size) => {
                    let piece = |index: usize| {
                        let mut bytes = [0; 8];
                        address.add(self.start(size, index)).copy_to_nonoverlapping(bytes.as_mut_ptr(), size);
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
        let lanes = simd.mask(truths);
        match self.layout {
            Layout::Whole => lanes,
            Layout::Masked(first) => lanes >> first & self.bits(),
            Layout::Pieces(HALF) => lanes & u64::from(u32::MAX) | lanes >> HALF << (self.len - HALF),
            Layout::Pieces(size) => {
                let piece = |index: usize| (lanes >> (index * size) & ((1 << size) - 1)) << self.start(size, index);
                piece(0) | piece(1) | piece(2) | piece(3)
            }
        }
    }

    /// Whether [`Self::mask`] is worth working out: false only if it is 0. For pieces this is much quicker.
    #[inline(always)]
    pub fn may_have<S: Simd>(self, simd: S, truths: S::Truths) -> bool {
        match self.layout {
            Layout::Pieces(HALF) => simd.any(truths),
            Layout::Pieces(size) => simd.mask(truths) & piece_lanes(size) != 0,
            _ => true,
        }
    }

    /// Whether the lanes of all the part's bytes are true.
    #[inline(always)]
    pub fn all<S: Simd>(self, simd: S, truths: S::Truths) -> bool {
        match self.layout {
            Layout::Pieces(size) => !simd.mask(truths) & piece_lanes(size) == 0,
            _ => self.mask(simd, truths) == self.bits(),
        }
    }

    /// A bit for each byte.
    #[inline(always)]
    pub fn bits(self) -> u64 {
        if self.len < BLOCK { (1 << self.len) - 1 } else { u64::MAX }
    }

    /// Where one of four pieces of `size` bytes begins.
    #[inline(always)]
    fn start(self, size: usize, index: usize) -> usize {
        match index {
            _ if size == 1 => 0,
            3 => self.len - size,
            _ => (self.len - size).min(index * size),
        }
    }
}

/// Bit `i` is set if byte `i` of `bytes`, which are at most a [`BLOCK`], equals its lane of `repeated`. That holds one
/// element over and over, and the bytes are whole elements: any number of single bytes, or else at least 8 bytes.
#[inline(always)]
pub(crate) fn equal_lanes<S: Simd>(simd: S, bytes: &[u8], repeated: S::Vector) -> u64 {
    if let Some(block) = bytes.first_chunk() {
        return simd.mask(simd.eq(simd.load(block), repeated));
    }
    Part::with::<S, _>(
        bytes.len(),
        may_leave_page(bytes.as_ptr(), BLOCK),
        0,
        // SAFETY: the part has the length of `bytes`.
        #[inline(always)]
        |part| part.mask(simd, simd.eq(unsafe { part.load(simd, bytes.as_ptr()) }, repeated)),
    )
}

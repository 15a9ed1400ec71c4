//! The scan of a short text with no branch on its exact length, where a load can be masked byte by byte: in AVX-512.
//!
//! That one ability is all that is taken from it. The intrinsics need a newer compiler than the rest, so this is assembly.

use super::direction::{BLOCK, Block, Direction};
use super::isa::{Dispatch, Isa};
use super::probes::{FIRST_PROBES, Probes};
use super::simd::avx2::Avx2;
use crate::outline::rarely;

/// The texts that masked loads take at once, for some needle: those of fewer bytes than this.
///
/// Invariant: it is 0 unless the processor has them.
#[derive(Clone, Copy)]
pub(crate) struct MaskedLimit(usize);

impl MaskedLimit {
    pub const NONE: Self = Self(0);

    #[inline(always)]
    pub fn new(isa: Isa, needle: &[u8]) -> Self {
        if matches!(isa, Isa::Avx2(simd) if simd.has_masks()) { Self(needle.len() + BLOCK) } else { Self::NONE }
    }

    #[inline(always)]
    pub fn admit(self, text: &[u8]) -> Option<Masked> {
        const PAGE: usize = 4096;

        if text.len() >= self.0 {
            return None;
        }
        // A lane that is masked out cannot fault, but takes hundreds of cycles if its page is absent. So all must lie in
        // the text's first page. An empty text has none, and its address may be a page's first or, dangling, its second.
        if text.as_ptr().addr().wrapping_sub(2) % PAGE + self.0 >= PAGE {
            rarely();
            return None;
        }
        // SAFETY: the invariant. They come only with AVX2.
        Some(Masked(unsafe { Avx2::assume() }))
    }
}

/// Proof that the processor has masked loads.
#[derive(Clone, Copy)]
pub(crate) struct Masked(Avx2);

impl Masked {
    #[inline(always)]
    pub fn isa(self) -> Isa {
        self.0.isa()
    }

    /// The alignments that pass the [`FIRST_PROBES`]. There may be at most a block of alignments.
    #[inline(always)]
    pub fn candidates<D: Direction>(self, needle: &[u8], probes: &Probes, text: &[u8]) -> Block {
        let alignments = (text.len() + 1).saturating_sub(needle.len());
        assert!(alignments <= BLOCK && probes.reach() <= needle.len());
        let [a, b, c, d]: [usize; FIRST_PROBES] =
            core::array::from_fn(|index| D::offset(needle.len(), probes.positions()[index].into(), 1));
        let mask: u64;
        // SAFETY: `self` proves the instructions. The offsets lie inside the needle, so at each the text has a byte for
        // every alignment. The other lanes are masked out: they are not read, and cannot fault.
        unsafe {
            core::arch::asm!(
                "vpbroadcastb zmm16, byte ptr [{scratch} + {a}]",
                "vpbroadcastb zmm17, byte ptr [{scratch} + {b}]",
                "vpbroadcastb zmm18, byte ptr [{scratch} + {c}]",
                "vpbroadcastb zmm19, byte ptr [{scratch} + {d}]",
                "mov {scratch}, -1",
                "bzhi {scratch}, {scratch}, {alignments}",
                "kmovq k1, {scratch}",
                "vpcmpeqb k1 {{k1}}, zmm16, [{text} + {a}]",
                "vpcmpeqb k1 {{k1}}, zmm17, [{text} + {b}]",
                "vpcmpeqb k1 {{k1}}, zmm18, [{text} + {c}]",
                "vpcmpeqb k1 {{k1}}, zmm19, [{text} + {d}]",
                "kmovq {scratch}, k1",
                // Registers are scarce: every call of `find` saves those that this needs.
                scratch = inout(reg) needle.as_ptr().expose_provenance() as u64 => mask,
                text = in(reg) text.as_ptr(), alignments = in(reg) alignments,
                a = in(reg) a, b = in(reg) b, c = in(reg) c, d = in(reg) d,
                out("zmm16") _, out("zmm17") _, out("zmm18") _, out("zmm19") _, out("k1") _,
                options(pure, readonly, nostack),
            );
        }
        Block { start: 0, mask: D::orient(mask, alignments.max(1)) }
    }
}

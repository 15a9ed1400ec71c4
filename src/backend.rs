//! The public choice of instruction set.

use core::ffi::CStr;

use crate::Error;
use crate::kernel::Isa;

/// An instruction set for the default matcher and for sets. The fastest that the processor has is chosen on first use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// 32-byte vectors on x86.
    Avx2,
    /// 16-byte vectors on x86.
    Sse2,
    /// 16-byte vectors on 64-bit Arm.
    Neon,
    /// Plain words, on any processor.
    Portable,
    /// 16-byte vectors in WebAssembly, if the module was compiled with them.
    Simd128,
    /// 64-byte vectors on x86-64. It needs Rust 1.89 or later, and is not used on Apple's systems.
    Avx512,
}

impl Backend {
    pub(crate) const FASTEST_FIRST: [Self; 6] =
        [Self::Avx512, Self::Avx2, Self::Sse2, Self::Neon, Self::Simd128, Self::Portable];

    /// The back ends that this processor can run, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::FASTEST_FIRST.into_iter().filter(|backend| backend.isa().is_some())
    }

    /// The back end that new patterns and one-shot calls use.
    pub fn current() -> Self {
        Self::of(Isa::current())
    }

    /// Makes this the current back end, for the whole process. Existing patterns keep theirs. Results never depend on
    /// the choice: it is for tests and measurements.
    pub fn select(self) -> Result<(), Error> {
        self.isa().map(Isa::select).ok_or(Error::Backend)
    }

    /// `"avx512"`, `"avx2"`, `"sse2"`, `"neon"`, `"simd128"` or `"portable"`.
    pub fn name(self) -> &'static CStr {
        match self {
            Self::Avx512 => c"avx512",
            Self::Avx2 => c"avx2",
            Self::Sse2 => c"sse2",
            Self::Neon => c"neon",
            Self::Simd128 => c"simd128",
            Self::Portable => c"portable",
        }
    }

    fn of(isa: Isa) -> Self {
        #[cfg(has_avx512)]
        if isa.avx512().is_some() {
            return Self::Avx512;
        }
        #[cfg(has_sse2)]
        if isa.avx2().is_some() {
            return Self::Avx2;
        }
        match isa {
            Isa::PORTABLE => Self::Portable,
            _ if cfg!(has_sse2) => Self::Sse2,
            _ if cfg!(has_neon) => Self::Neon,
            _ => Self::Simd128,
        }
    }

    fn isa(self) -> Option<Isa> {
        Isa::available().find(|&isa| Self::of(isa) == self)
    }
}

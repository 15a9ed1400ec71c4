//! Which instruction set runs, and how a function is compiled for each.

use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;

#[cfg(has_neon)]
use super::simd::neon::Neon;
use super::simd::portable::Portable;
#[cfg(has_simd128)]
use super::simd::simd128::Simd128;
#[cfg(has_sse2)]
use super::simd::{avx2::Avx2, sse2::Sse2};

/// An instruction set that this processor has.
#[derive(Clone, Copy)]
pub(crate) enum Isa {
    #[cfg(has_sse2)]
    Avx2(Avx2),
    #[cfg(has_sse2)]
    Sse2(Sse2),
    #[cfg(has_neon)]
    Neon(Neon),
    #[cfg(has_simd128)]
    Simd128(Simd128),
    Portable(Portable),
}

/// What selects the form of a [`vectorized`] function: an [`Isa`], or from within another such function its `Simd`.
pub(crate) trait Dispatch: Copy {
    fn isa(self) -> Isa;

    /// Whether it is a `Simd`, which unlike an [`Isa`] holds no choice.
    #[cfg(has_sse2)]
    #[inline(always)]
    fn is_within(self) -> bool {
        size_of::<Self>() == 0
    }
}

impl Dispatch for Isa {
    #[inline(always)]
    fn isa(self) -> Isa {
        self
    }
}

macro_rules! dispatch {
    ($($cfg:meta => $simd:ident),*) => {$(
        #[$cfg]
        impl Dispatch for $simd {
            #[inline(always)]
            fn isa(self) -> Isa {
                Isa::$simd(self)
            }
        }
    )*};
}

dispatch!(cfg(has_sse2) => Avx2, cfg(has_sse2) => Sse2, cfg(has_neon) => Neon, cfg(has_simd128) => Simd128, cfg(all()) => Portable);

/// One of the numbers below. Nothing else is published with it, so no ordering is needed.
static SELECTED: AtomicU8 = AtomicU8::new(if cfg!(has_sse2) { UNKNOWN } else { BASELINE });

const UNKNOWN: u8 = 0;
const PORTABLE: u8 = 1;
const BASELINE: u8 = 2;
#[cfg(has_sse2)]
const AVX2: u8 = 3;

impl Isa {
    pub const PORTABLE: Self = Self::Portable(Portable);

    /// The best that every processor of the target has.
    pub const BASELINE: Self = match () {
        #[cfg(has_sse2)]
        () => Self::Sse2(Sse2),
        #[cfg(has_neon)]
        () => Self::Neon(Neon),
        #[cfg(has_simd128)]
        () => Self::Simd128(Simd128),
        #[cfg(not(any(has_sse2, has_neon, has_simd128)))]
        () => Self::PORTABLE,
    };

    /// The best that this processor has.
    pub fn fastest() -> Self {
        #[cfg(has_sse2)]
        if let Some(simd) = Avx2::detect() {
            return Self::Avx2(simd);
        }
        Self::BASELINE
    }

    /// The one that new patterns and one-shot calls use.
    #[inline(always)]
    pub fn current() -> Self {
        Self::selected().unwrap_or_else(Self::select_fastest)
    }

    /// [`Self::current`], unless that has yet to be found out.
    #[inline(always)]
    pub fn selected() -> Option<Self> {
        match SELECTED.load(Relaxed) {
            // SAFETY: the number is stored only by one who holds the proof.
            #[cfg(has_sse2)]
            AVX2 => Some(Self::Avx2(unsafe { Avx2::assume() })),
            other => {
                #[cfg(has_sse2)]
                crate::outline::rarely();
                (other != UNKNOWN).then_some(if other == PORTABLE { Self::PORTABLE } else { Self::BASELINE })
            }
        }
    }

    pub fn select(self) {
        SELECTED.store(self.number(), Relaxed);
    }

    #[cold]
    #[inline(never)]
    fn select_fastest() -> Self {
        let fastest = Self::fastest();
        // A `select` on another thread wins.
        #[cfg(has_sse2)]
        let _ = SELECTED.compare_exchange(UNKNOWN, fastest.number(), Relaxed, Relaxed);
        fastest
    }

    fn number(self) -> u8 {
        match self {
            #[cfg(has_sse2)]
            Self::Avx2(_) => AVX2,
            Self::Portable(_) => PORTABLE,
            #[cfg(any(has_sse2, has_neon, has_simd128))]
            _ => BASELINE,
        }
    }
}

/// Declares a function that takes an [`Isa`] and then these arguments, and runs `$body` compiled for it. `$body` is a
/// function with a `S: Simd` before these generic parameters, and an `S` before these arguments.
///
/// ```ignore
/// vectorized!(pub fn find<D: Direction; const FOLD: bool>(needle: &Needle, text: &[u8]) -> Found = find_on);
/// ```
///
/// Only what is inlined gets the instruction set. So `$body`, and every function or closure through which it handles
/// vectors, must be `#[inline(always)]`.
///
/// A constant with a default, as in `const FOLD: bool = true`, only selects a quicker form of the same function. Back ends
/// that are not [`Simd::FASTEST`](super::Simd::FASTEST) are compiled for that value alone.
macro_rules! vectorized {
    (@ $first:tt $($second:tt)?) => { $first };
    (
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident $(<$($lifetime:lifetime $(: $outlived:lifetime)?,)* $($type:ident: $bound:path),* $(; $(const $constant:ident: $kind:ty $(= $general:literal)?),*)?>)?
        ($($argument:ident: $argument_type:ty),* $(,)?) -> $result:ty = $body:ident
    ) => {
        $(#[$attribute])*
        #[inline(always)]
        #[allow(unsafe_code, unused_braces)]
        $visibility fn $name<$($($lifetime $(: $outlived)?,)* $($type: $bound,)* $($(const $constant: $kind,)*)?)?>(
            isa: impl $crate::kernel::Dispatch,
            $($argument: $argument_type),*
        ) -> $result {
            use $crate::kernel::{Dispatch, Isa, Simd};

            #[inline(never)]
            fn baseline<$($($lifetime $(: $outlived)?,)*)? S: Simd + Dispatch, $($($type: $bound,)* $($(const $constant: $kind,)*)?)?>(
                simd: S,
                $($argument: $argument_type),*
            ) -> $result {
                $body::<S, $($($type,)* $($($constant,)*)?)?>(simd, $($argument),*)
            }

            #[cfg(has_sse2)]
            #[inline(never)]
            #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
            unsafe fn avx2<$($($lifetime $(: $outlived)?,)*)? S: Simd + Dispatch, $($($type: $bound,)* $($(const $constant: $kind,)*)?)?>(
                simd: S,
                $($argument: $argument_type),*
            ) -> $result {
                $body::<S, $($($type,)* $($($constant,)*)?)?>(simd, $($argument),*)
            }

            // Some compilers honour `inline(never)` above only in a call from a function that has the same features.
            #[cfg(has_sse2)]
            #[inline]
            #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
            unsafe fn call<$($($lifetime $(: $outlived)?,)*)? S: Simd + Dispatch, $($($type: $bound,)* $($(const $constant: $kind,)*)?)?>(
                simd: S,
                $($argument: $argument_type),*
            ) -> $result {
                // SAFETY: the caller vouches for the features.
                unsafe { avx2::<S, $($($type,)* $($($constant,)*)?)?>(simd, $($argument),*) }
            }

            #[cfg(has_sse2)]
            if let Isa::Avx2(simd) = isa.isa() {
                // SAFETY: `simd` proves those features.
                return unsafe {
                    match isa.is_within() {
                        true => call::<_, $($($type,)* $($($constant,)*)?)?>(simd, $($argument),*),
                        false => avx2::<_, $($($type,)* $($($constant,)*)?)?>(simd, $($argument),*),
                    }
                };
            }
            #[cfg(has_sse2)]
            $crate::outline::rarely();
            match isa.isa() {
                #[cfg(has_sse2)]
                Isa::Avx2(_) => unreachable!(),
                #[cfg(has_sse2)]
                Isa::Sse2(simd) => baseline::<_, $($($type,)* $($({ vectorized!(@ $($general)? $constant) },)*)?)?>(simd, $($argument),*),
                #[cfg(has_neon)]
                Isa::Neon(simd) => baseline::<_, $($($type,)* $($($constant,)*)?)?>(simd, $($argument),*),
                #[cfg(has_simd128)]
                Isa::Simd128(simd) => baseline::<_, $($($type,)* $($($constant,)*)?)?>(simd, $($argument),*),
                #[cfg(any(has_sse2, has_neon))]
                Isa::Portable(simd) => baseline::<_, $($($type,)* $($({ vectorized!(@ $($general)? $constant) },)*)?)?>(simd, $($argument),*),
                #[cfg(not(any(has_sse2, has_neon)))]
                Isa::Portable(simd) => baseline::<_, $($($type,)* $($($constant,)*)?)?>(simd, $($argument),*),
            }
        }
    };
}

pub(crate) use vectorized;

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

macro_rules! dispatch {
    ($($(#[$cfg:meta])? $type:ident => $isa:expr),*) => {$(
        $(#[$cfg])?
        impl Dispatch for $type {
            #[inline(always)]
            fn isa(self) -> Isa {
                $isa(self)
            }
        }
    )*};
}

dispatch! {
    Isa => core::convert::identity, Portable => Isa::Portable,
    #[cfg(has_sse2)] Avx2 => Isa::Avx2, #[cfg(has_sse2)] Sse2 => Isa::Sse2,
    #[cfg(has_neon)] Neon => Isa::Neon, #[cfg(has_simd128)] Simd128 => Isa::Simd128
}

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

/// Compiles a function once for each instruction set. Its first generic parameter is `S`, which is a [`Simd`](super::Simd),
/// and its first argument is of that type. A caller names neither `S` nor a lifetime, and gives a [`Dispatch`] instead.
///
/// Only what is inlined gets the instruction set. So every function or closure through which it handles vectors must be
/// `#[inline(always)]`.
///
/// A constant with a default, as in `const FOLD: bool = true`, only selects a quicker form of the same function. Back ends
/// that are not [`Simd::FASTEST`](super::Simd::FASTEST) are compiled for that value alone.
macro_rules! vectorized {
    ($(#[$doc:meta])* $vis:vis fn $name:ident<$($life:lifetime $(: $outlived:lifetime)?,)* S $($rest:tt)*) => {
        vectorized!(@ [$(#[$doc])* $vis fn $name] [$($life $(: $outlived)?,)*] [] [] [] $($rest)*);
    };
    // Each generic parameter joins three lists: as it is declared, as it is passed on, and in the general form.
    (@ $head:tt $lives:tt [$($d:tt)*] [$($p:tt)*] [$($g:tt)*], const $c:ident: $kind:ident = $value:literal $($rest:tt)*) => {
        vectorized!(@ $head $lives [$($d)* const $c: $kind,] [$($p)* $c,] [$($g)* $value,] $($rest)*);
    };
    (@ $head:tt $lives:tt [$($d:tt)*] [$($p:tt)*] [$($g:tt)*], const $c:ident: $kind:ident $($rest:tt)*) => {
        vectorized!(@ $head $lives [$($d)* const $c: $kind,] [$($p)* $c,] [$($g)* $c,] $($rest)*);
    };
    (@ $head:tt $lives:tt [$($d:tt)*] [$($p:tt)*] [$($g:tt)*], $t:ident: $bound:ident $($rest:tt)*) => {
        vectorized!(@ $head $lives [$($d)* $t: $bound,] [$($p)* $t,] [$($g)* $t,] $($rest)*);
    };
    (
        @ [$($head:tt)*] [$($lives:tt)*] [$($declared:tt)*] [$($passed:tt)*] [$($general:tt)*] $(,)?>
        ($simd:tt: S $(, $name:ident: $type:ty)* $(,)?) $(-> $result:ty)? $body:block
    ) => {
        #[inline(always)]
        #[allow(unsafe_code)]
        $($head)*<$($lives)* $($declared)*>(isa: impl $crate::kernel::Dispatch $(, $name: $type)*) $(-> $result)? {
            use $crate::kernel;

            #[inline(always)]
            fn body<$($lives)* S: kernel::Simd + kernel::Dispatch, $($declared)*>($simd: S $(, $name: $type)*) $(-> $result)? $body

            #[inline(never)]
            fn baseline<$($lives)* S: kernel::Simd + kernel::Dispatch, $($declared)*>(simd: S $(, $name: $type)*) $(-> $result)? {
                body::<S, $($passed)*>(simd $(, $name)*)
            }

            #[cfg(has_sse2)]
            if let kernel::Isa::Avx2(simd) = isa.isa() {
                #[inline(never)]
                #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
                unsafe fn avx2<$($lives)* S: kernel::Simd + kernel::Dispatch, $($declared)*>(simd: S $(, $name: $type)*) $(-> $result)? {
                    body::<S, $($passed)*>(simd $(, $name)*)
                }

                // Some compilers honour `inline(never)` above only in a call from a function with the same features.
                #[inline]
                #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
                unsafe fn call<$($lives)* S: kernel::Simd + kernel::Dispatch, $($declared)*>(simd: S $(, $name: $type)*) $(-> $result)? {
                    // SAFETY: the caller vouches for the features.
                    unsafe { avx2::<S, $($passed)*>(simd $(, $name)*) }
                }

                // SAFETY: `simd` proves those features.
                return unsafe {
                    if isa.is_within() { call::<_, $($passed)*>(simd $(, $name)*) } else { avx2::<_, $($passed)*>(simd $(, $name)*) }
                };
            }
            #[cfg(has_sse2)]
            $crate::outline::rarely();
            match isa.isa() {
                #[cfg(has_sse2)]
                kernel::Isa::Avx2(_) => unreachable!(),
                #[cfg(has_sse2)]
                kernel::Isa::Sse2(simd) => baseline::<_, $($general)*>(simd $(, $name)*),
                #[cfg(has_neon)]
                kernel::Isa::Neon(simd) => baseline::<_, $($passed)*>(simd $(, $name)*),
                #[cfg(has_simd128)]
                kernel::Isa::Simd128(simd) => baseline::<_, $($passed)*>(simd $(, $name)*),
                #[cfg(any(has_sse2, has_neon))]
                kernel::Isa::Portable(simd) => baseline::<_, $($general)*>(simd $(, $name)*),
                #[cfg(not(any(has_sse2, has_neon)))]
                kernel::Isa::Portable(simd) => baseline::<_, $($passed)*>(simd $(, $name)*),
            }
        }
    };
}

pub(crate) use vectorized;

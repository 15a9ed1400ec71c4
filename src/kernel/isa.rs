//! Which instruction set runs, and how a function is compiled for each.

use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;

#[cfg(has_sse2)]
use super::simd::avx2::Avx2;
#[cfg(has_avx512)]
use super::simd::avx512::Avx512;
#[cfg(has_neon)]
use super::simd::neon::{BASELINE, Neon as Baseline};
use super::simd::portable::Portable;
#[cfg(has_simd128)]
use super::simd::simd128::{BASELINE, Simd128 as Baseline};
#[cfg(has_sse2)]
use super::simd::sse2::{BASELINE, Sse2 as Baseline};

/// An instruction set, as its rank among those of the target. Invariant: the processor has it, and so all below it.
///
/// Ranks are tested by `>=`. An enum would be matched through a table of addresses, which takes longer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Isa(u8);

const UNKNOWN: u8 = 0;
const PORTABLE: u8 = 1;
/// The vectors that every processor of the target has: SSE2, NEON or simd128.
const VECTORS: u8 = if cfg!(any(has_sse2, has_neon, has_simd128)) { 2 } else { PORTABLE };
const AVX2: u8 = 3;
#[cfg(has_avx512)]
const AVX512: u8 = 4;

/// The current rank. Only x86 has to ask the processor. Nothing else is published with it, so no ordering is needed.
static SELECTED: AtomicU8 = AtomicU8::new(if cfg!(has_sse2) { UNKNOWN } else { VECTORS });

/// What selects the copy of a [`vectorized`] function: an [`Isa`], or from within another such function its `Simd`.
pub(crate) trait Dispatch: Copy {
    fn isa(self) -> Isa;
}

impl Dispatch for Isa {
    #[inline(always)]
    fn isa(self) -> Isa {
        self
    }
}

/// Gives each back end its rank, and `Isa` a method that returns its `Simd` if the rank allows it.
macro_rules! back_ends {
    ($($(#[$cfg:meta])? $rank:ident => $method:ident: $type:ty = $simd:expr,)*) => {$(
        $(#[$cfg])?
        impl Isa {
            #[inline(always)]
            #[allow(unused_unsafe)]
            pub fn $method(self) -> Option<$type> {
                // SAFETY: the invariant.
                (self.0 >= $rank).then(|| unsafe { $simd })
            }
        }

        $(#[$cfg])?
        impl Dispatch for $type {
            #[inline(always)]
            fn isa(self) -> Isa {
                Isa($rank)
            }
        }
    )*};
}

back_ends! {
    #[cfg(has_avx512)] AVX512 => avx512: Avx512 = Avx512::assume(),
    #[cfg(has_sse2)] AVX2 => avx2: Avx2 = Avx2::assume(),
    #[cfg(any(has_sse2, has_neon, has_simd128))] VECTORS => baseline: Baseline = BASELINE,
}

impl Dispatch for Portable {
    #[inline(always)]
    fn isa(self) -> Isa {
        Isa::PORTABLE
    }
}

impl Isa {
    pub const PORTABLE: Self = Self(PORTABLE);

    /// The best that this processor has.
    fn fastest() -> Self {
        #[cfg(has_sse2)]
        if let Some(avx2) = Avx2::detect() {
            #[cfg(has_avx512)]
            if let Some(avx512) = Avx512::detect(avx2) {
                return avx512.isa();
            }
            return avx2.isa();
        }
        Self(VECTORS)
    }

    /// All that this processor has.
    pub fn available() -> impl Iterator<Item = Self> {
        (PORTABLE..=Self::fastest().0).map(Self)
    }

    /// The one that new patterns and one-shot calls use.
    #[inline(always)]
    pub fn current() -> Self {
        Self::selected().unwrap_or_else(Self::select_fastest)
    }

    /// [`Self::current`], unless that has yet to be found out.
    #[inline(always)]
    pub fn selected() -> Option<Self> {
        let rank = SELECTED.load(Relaxed);
        (rank != UNKNOWN || !cfg!(has_sse2)).then_some(Self(rank))
    }

    /// For a loop that gains nothing from the wider registers.
    #[inline(always)]
    pub fn without_avx512(self) -> Self {
        Self(self.0.min(AVX2))
    }

    pub fn select(self) {
        SELECTED.store(self.0, Relaxed);
    }

    #[cold]
    #[inline(never)]
    fn select_fastest() -> Self {
        let fastest = Self::fastest();
        // A `select` on another thread wins.
        #[cfg(has_sse2)]
        let _ = SELECTED.compare_exchange(UNKNOWN, fastest.0, Relaxed, Relaxed);
        fastest
    }
}

/// Compiles a function once for each instruction set. Its first generic parameter is `S`, which is a [`Simd`](super::Simd),
/// and its first argument is of that type. A caller names neither `S` nor a lifetime, and gives a [`Dispatch`] instead.
///
/// Only what is inlined gets the instruction set. So every function or closure through which it handles vectors must be
/// `#[inline(always)]`.
///
/// Every back end gets every form of every function, with one exception. Where the target has real vectors, only tests
/// choose the portable back end. A function can spare it code in two ways:
///
/// - A constant with a default, as in `const FOLD: bool = true`, says that this value works in place of any other, only
///   more slowly. That back end is compiled for the default alone.
/// - A function that is only a shortcut may end in `else { .. }`, the longer way to its result. That back end takes it.
macro_rules! vectorized {
    ($(#[$doc:meta])* $vis:vis fn $name:ident<$($life:lifetime $(: $outlived:lifetime)?,)* S $($rest:tt)*) => {
        vectorized!(@ [$(#[$doc])* $vis fn $name] [$($life $(: $outlived)?,)*] [] [] [] $($rest)*);
    };
    // Each generic parameter joins three lists: as it is declared, as it is passed on, and in the general form.
    (@ $head:tt $lives:tt [$($d:tt)*] [$($p:tt)*] [$($g:tt)*], const $c:ident: $kind:ident = $value:tt $($rest:tt)*) => {
        vectorized!(@ $head $lives [$($d)* const $c: $kind,] [$($p)* $c,] [$($g)* $value,] $($rest)*);
    };
    (@ $head:tt $lives:tt [$($d:tt)*] [$($p:tt)*] [$($g:tt)*], const $c:ident: $kind:ident $($rest:tt)*) => {
        vectorized!(@ $head $lives [$($d)* const $c: $kind,] [$($p)* $c,] [$($g)* $c,] $($rest)*);
    };
    (@ $head:tt $lives:tt [$($d:tt)*] [$($p:tt)*] [$($g:tt)*], $t:ident: $bound:ident + $more:ident $($rest:tt)*) => {
        vectorized!(@ $head $lives [$($d)* $t: $bound + $more,] [$($p)* $t,] [$($g)* $t,] $($rest)*);
    };
    (@ $head:tt $lives:tt [$($d:tt)*] [$($p:tt)*] [$($g:tt)*], $t:ident: $bound:ident $($rest:tt)*) => {
        vectorized!(@ $head $lives [$($d)* $t: $bound,] [$($p)* $t,] [$($g)* $t,] $($rest)*);
    };
    (
        @ [$($head:tt)*] [$($lives:tt)*] [$($declared:tt)*] [$($passed:tt)*] [$($general:tt)*] $(,)?>
        ($simd:tt: S $(, $name:ident: $type:ty)* $(,)?) $(-> $result:ty)? $body:block $(else $longer:block)?
    ) => {
        #[inline(always)]
        #[allow(unsafe_code, unreachable_code)]
        $($head)*<$($lives)* $($declared)*>(isa: impl $crate::kernel::Dispatch $(, $name: $type)*) $(-> $result)? {
            use $crate::kernel::{Dispatch, Portable, Simd};

            #[inline(always)]
            fn body<$($lives)* S: Simd + Dispatch, $($declared)*>($simd: S $(, $name: $type)*) $(-> $result)? $body

            #[inline(never)]
            fn baseline<$($lives)* S: Simd + Dispatch, $($declared)*>(simd: S $(, $name: $type)*) $(-> $result)? {
                body::<S, $($passed)*>(simd $(, $name)*)
            }

            #[cfg(has_avx512)]
            vectorized!(
                @if isa has avx512, with "avx512f,avx512bw,avx512vl,avx512vbmi,avx2,bmi1,bmi2,lzcnt,popcnt"
                [$($lives)* S: Simd + Dispatch, $($declared)*] [$($passed)*] ($($name: $type),*) $(-> $result)?
            );
            #[cfg(has_sse2)]
            vectorized!(
                @if isa has avx2, with "avx2,bmi1,bmi2,lzcnt,popcnt"
                [$($lives)* S: Simd + Dispatch, $($declared)*] [$($passed)*] ($($name: $type),*) $(-> $result)?
            );
            #[cfg(has_sse2)]
            $crate::kernel::rarely();
            #[cfg(any(has_sse2, has_neon, has_simd128))]
            if let Some(simd) = isa.isa().baseline() {
                return baseline::<_, $($passed)*>(simd $(, $name)*);
            }
            #[cfg(any(has_sse2, has_neon, has_simd128))]
            {
                $(return $longer;)?
                baseline::<_, $($general)*>(Portable $(, $name)*)
            }
            #[cfg(not(any(has_sse2, has_neon, has_simd128)))]
            baseline::<_, $($passed)*>({ _ = isa; Portable } $(, $name)*)
        }
    };
    // Returns the result of a copy that is compiled with more than the target's baseline.
    (
        @if $isa:ident has $copy:ident, with $features:literal
        [$($generics:tt)*] [$($passed:tt)*] ($($name:ident: $type:ty),*) $(-> $result:ty)?
    ) => {
        if let Some(simd) = $isa.isa().$copy() {
            #[inline(never)]
            #[target_feature(enable = $features)]
            unsafe fn $copy<$($generics)*>(simd: S $(, $name: $type)*) $(-> $result)? {
                body::<S, $($passed)*>(simd $(, $name)*)
            }

            // Some compilers honour `inline(never)` above only in a call from a function with the same features.
            #[inline]
            #[target_feature(enable = $features)]
            unsafe fn call<$($generics)*>(simd: S $(, $name: $type)*) $(-> $result)? {
                // SAFETY: the caller vouches for the features.
                unsafe { $copy::<S, $($passed)*>(simd $(, $name)*) }
            }

            // A `Simd`, unlike an `Isa`, holds no choice, and shows that the caller has the features.
            let within = size_of_val(&$isa) == 0;
            // SAFETY: `simd` proves those features.
            return unsafe {
                if within { call::<_, $($passed)*>(simd $(, $name)*) } else { $copy::<_, $($passed)*>(simd $(, $name)*) }
            };
        }
    };
}

pub(crate) use vectorized;

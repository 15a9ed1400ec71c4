//! Which instruction set runs, and how a function is compiled for each.

use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;

#[cfg(has_avx512)]
use super::simd::avx512::Avx512;
#[cfg(has_neon)]
use super::simd::neon::{NEON, Neon};
use super::simd::portable::Portable;
#[cfg(has_simd128)]
use super::simd::simd128::{SIMD128, Simd128};
#[cfg(has_sse2)]
use super::simd::{avx2::Avx2, sse2::SSE2, sse2::Sse2};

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

/// Declares the back ends, each with the targets that have it and an expression for its `Simd`.
macro_rules! back_ends {
    ($($(#[$cfg:meta])? $name:ident = $simd:expr,)*) => {
        /// An instruction set that this processor has.
        #[derive(Clone, Copy)]
        pub(crate) enum Isa {
            $($(#[$cfg])? $name($name),)*
        }

        /// The same as a number, which can be stored in an atomic.
        enum Number {
            $($(#[$cfg])? $name,)*
        }

        impl Isa {
            fn number(self) -> u8 {
                match self {
                    $($(#[$cfg])? Self::$name(_) => Number::$name as u8,)*
                }
            }

            /// [`Self::current`], unless that has yet to be found out.
            #[inline(always)]
            #[allow(unused_unsafe)]
            pub fn selected() -> Option<Self> {
                match SELECTED.load(Relaxed) {
                    // SAFETY: a number is stored only by one who holds the proof.
                    $($(#[$cfg])? number if number == Number::$name as u8 => Some(Self::$name(unsafe { $simd })),)*
                    _ => None,
                }
            }
        }

        $($(#[$cfg])? impl Dispatch for $name {
            #[inline(always)]
            fn isa(self) -> Isa {
                Isa::$name(self)
            }
        })*
    };
}

// Fastest first.
back_ends! {
    #[cfg(has_avx512)] Avx512 = Avx512::assume(),
    #[cfg(has_sse2)] Avx2 = Avx2::assume(),
    #[cfg(has_sse2)] Sse2 = SSE2,
    #[cfg(has_neon)] Neon = NEON,
    #[cfg(has_simd128)] Simd128 = SIMD128,
    Portable = Portable,
}

/// The number of the current back end. Only x86 has to ask the processor: elsewhere the first is always there. Nothing
/// else is published with it, so no ordering is needed.
static SELECTED: AtomicU8 = AtomicU8::new(if cfg!(has_sse2) { UNKNOWN } else { 0 });
const UNKNOWN: u8 = u8::MAX;

impl Isa {
    pub const PORTABLE: Self = Self::Portable(Portable);

    /// The best that this processor has.
    pub fn fastest() -> Self {
        #[cfg(has_sse2)]
        if let Some(avx2) = Avx2::detect() {
            #[cfg(has_avx512)]
            if let Some(avx512) = Avx512::detect(avx2) {
                return Self::Avx512(avx512);
            }
            return Self::Avx2(avx2);
        }
        match () {
            #[cfg(has_sse2)]
            () => Self::Sse2(SSE2),
            #[cfg(has_neon)]
            () => Self::Neon(NEON),
            #[cfg(has_simd128)]
            () => Self::Simd128(SIMD128),
            #[cfg(not(any(has_sse2, has_neon, has_simd128)))]
            () => Self::PORTABLE,
        }
    }

    /// The next best, which a processor with this one has too.
    pub fn slower(self) -> Option<Self> {
        match self {
            #[cfg(has_avx512)]
            Self::Avx512(simd) => Some(Self::Avx2(simd.avx2())),
            #[cfg(has_sse2)]
            Self::Avx2(_) => Some(Self::Sse2(SSE2)),
            _ => (self.number() != Self::PORTABLE.number()).then_some(Self::PORTABLE),
        }
    }

    /// The one that new patterns and one-shot calls use.
    #[inline(always)]
    pub fn current() -> Self {
        Self::selected().unwrap_or_else(Self::select_fastest)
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
}

/// Compiles a function once for each instruction set. Its first generic parameter is `S`, which is a [`Simd`](super::Simd),
/// and its first argument is of that type. A caller names neither `S` nor a lifetime, and gives a [`Dispatch`] instead.
///
/// Only what is inlined gets the instruction set. So every function or closure through which it handles vectors must be
/// `#[inline(always)]`.
///
/// A constant with a default, as in `const FOLD: bool = true`, says that the function also works with that value in
/// place of any other, only more slowly. Where the target has real vectors only tests choose the portable back end, so
/// it is compiled for that value alone. Every other back end gets every form.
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
            use $crate::kernel::{Dispatch, Isa, Simd};

            #[inline(always)]
            fn body<$($lives)* S: Simd + Dispatch, $($declared)*>($simd: S $(, $name: $type)*) $(-> $result)? $body

            #[inline(never)]
            fn baseline<$($lives)* S: Simd + Dispatch, $($declared)*>(simd: S $(, $name: $type)*) $(-> $result)? {
                body::<S, $($passed)*>(simd $(, $name)*)
            }

            #[cfg(has_avx512)]
            vectorized!(
                @if isa is Avx512, avx512 with "avx512f,avx512bw,avx512vl,avx2,bmi1,bmi2,lzcnt,popcnt"
                [$($lives)* S: Simd + Dispatch, $($declared)*] [$($passed)*] ($($name: $type),*) $(-> $result)?
            );
            #[cfg(has_sse2)]
            vectorized!(
                @if isa is Avx2, avx2 with "avx2,bmi1,bmi2,lzcnt,popcnt"
                [$($lives)* S: Simd + Dispatch, $($declared)*] [$($passed)*] ($($name: $type),*) $(-> $result)?
            );
            #[cfg(has_sse2)]
            $crate::kernel::rarely();
            match isa.isa() {
                #[cfg(has_sse2)]
                Isa::Sse2(simd) => baseline::<_, $($passed)*>(simd $(, $name)*),
                #[cfg(has_neon)]
                Isa::Neon(simd) => baseline::<_, $($passed)*>(simd $(, $name)*),
                #[cfg(has_simd128)]
                Isa::Simd128(simd) => baseline::<_, $($passed)*>(simd $(, $name)*),
                #[cfg(any(has_sse2, has_neon))]
                Isa::Portable(simd) => baseline::<_, $($general)*>(simd $(, $name)*),
                #[cfg(not(any(has_sse2, has_neon)))]
                Isa::Portable(simd) => baseline::<_, $($passed)*>(simd $(, $name)*),
                #[cfg(has_sse2)]
                _ => unreachable!(),
            }
        }
    };
    // Returns the result of a copy that is compiled with more than the target's baseline.
    (
        @if $isa:ident is $variant:ident, $copy:ident with $features:literal
        [$($generics:tt)*] [$($passed:tt)*] ($($name:ident: $type:ty),*) $(-> $result:ty)?
    ) => {
        if let Isa::$variant(simd) = $isa.isa() {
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

//! Two views of a caller's memory that safe code cannot make.

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use super::copy::copy;

/// An array that is only written, so it may be uninitialised.
pub(crate) struct Slots<'a, T>(NonNull<[T]>, PhantomData<&'a mut [T]>);

impl<'a, T: Copy> Slots<'a, T> {
    #[inline(always)]
    pub fn new(slots: &'a mut [T]) -> Self {
        Self(slots.into(), PhantomData)
    }

    #[inline(always)]
    pub fn uninit(slots: &'a mut [MaybeUninit<T>]) -> Self {
        let len = slots.len();
        Self(NonNull::slice_from_raw_parts(NonNull::from(slots).cast(), len), PhantomData)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Writes slot `index`, if there is one.
    #[inline(always)]
    pub fn set(&mut self, index: usize, value: T) {
        if index < self.len() {
            // SAFETY: the slot lies in an array that is borrowed for `'a`, and stays initialised if it was.
            unsafe { self.0.cast::<T>().add(index).write(value) };
        }
    }

    /// Writes `values` to the slots from `index` on, as far as there are any.
    #[inline(always)]
    pub fn copy(&mut self, index: usize, values: &[T]) {
        let Some(room) = self.len().checked_sub(index) else { return };
        let size = values.len().min(room) * size_of::<T>();
        // SAFETY: as in `set`, and the array is borrowed exclusively, so `values` lie elsewhere.
        unsafe { copy(values.as_ptr().cast(), self.0.cast::<T>().add(index).as_ptr().cast(), size) };
    }

    /// Writes `values` to the slots from `index` on, if those all exist and lie before `limit`.
    #[inline(always)]
    pub fn set_array<const N: usize>(&mut self, index: usize, limit: usize, values: &[T; N]) -> bool {
        let fits = index < limit.min(self.len()).saturating_sub(N - 1);
        if fits {
            // SAFETY: as in `set`.
            unsafe { self.0.cast::<T>().add(index).cast().write(*values) };
        }
        fits
    }
}

/// The whole arrays of `N` bytes in `bytes`.
#[inline(always)]
pub(crate) fn arrays<const N: usize>(bytes: &[u8]) -> &[[u8; N]] {
    // SAFETY: arrays of bytes need no alignment, and so many lie within `bytes`.
    unsafe { core::slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len() / N) }
}

mod sealed {
    pub trait Sealed {}
}

/// An integer or character type, which has no padding.
pub trait Element: sealed::Sealed {}

macro_rules! elements {
    ($($type:ty),*) => {$(
        impl sealed::Sealed for $type {}
        impl Element for $type {}
    )*};
}

elements!(u8, u16, u32, u64, i8, i16, i32, i64, char);

/// The bytes of `elements`, for a pattern with that [`element_size`](crate::Options::element_size).
///
/// ```
/// use thimble::{Options, Pattern, bytes_of};
///
/// let tokens: [u32; 5] = [7, 300, 9, 300, 12];
/// let pattern = Pattern::with_options(bytes_of(&[300u32, 12]), Options::new().element_size(4))?;
/// assert_eq!(pattern.find(bytes_of(&tokens)), Some(3));
/// # Ok::<(), thimble::Error>(())
/// ```
pub fn bytes_of<T: Element>(elements: &[T]) -> &[u8] {
    // SAFETY: an `Element` has no padding and no interior mutability, so all of these bytes are initialised and stay
    // as they are for the borrow.
    unsafe { core::slice::from_raw_parts(elements.as_ptr().cast(), size_of_val(elements)) }
}

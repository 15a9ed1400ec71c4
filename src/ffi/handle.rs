//! What lies in one of C's opaque handles.

use core::mem::MaybeUninit;
use core::ptr::NonNull;

use crate::Error;

/// `TAG` tells an initialised handle of this kind from a zeroed one, and from most garbage.
#[repr(C)]
pub(super) struct Handle<T, const TAG: u32> {
    tag: u32,
    value: MaybeUninit<T>,
}

impl<T, const TAG: u32> Handle<T, TAG> {
    /// The room for a handle in `opaque`.
    #[inline(always)]
    pub fn within<Opaque>(opaque: *const Opaque) -> Result<NonNull<Self>, Error> {
        const { assert!(size_of::<Self>() <= size_of::<Opaque>() && align_of::<Self>() <= align_of::<Opaque>()) };
        NonNull::new(opaque.cast_mut().cast()).ok_or(Error::Null)
    }

    /// The value of a handle that has been filled.
    ///
    /// # Safety
    /// The contract.
    #[inline(always)]
    pub unsafe fn open<Opaque>(opaque: *const Opaque) -> Result<NonNull<T>, Error> {
        let handle = Self::within(opaque)?.as_ptr();
        // SAFETY: a handle fits, and by the contract the pointer is valid. So its field is not at address 0.
        unsafe {
            if (*handle).tag != TAG {
                return Err(Error::Handle);
            }
            Ok(NonNull::new_unchecked(&raw mut (*handle).value).cast())
        }
    }

    /// Has `place` make the value where it will stay, and then writes the tag.
    ///
    /// # Safety
    /// `handle` is writable, and `place` initialises its argument or else fails without touching it.
    #[inline(always)]
    pub unsafe fn fill(
        handle: NonNull<Self>,
        place: impl FnOnce(&mut MaybeUninit<T>) -> Result<&T, Error>,
    ) -> Result<(), Error> {
        // SAFETY: the caller vouches for it. The tag, which may be uninitialised, is not read.
        unsafe {
            place(&mut (*handle.as_ptr()).value)?;
            (*handle.as_ptr()).tag = TAG;
        }
        Ok(())
    }
}

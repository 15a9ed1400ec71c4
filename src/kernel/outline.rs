//! Hints that keep rare code out of the way of common code.

/// Runs `code` out of line, with registers and a stack frame of its own.
#[inline(never)]
pub(crate) fn outlined<T>(code: impl FnOnce() -> T) -> T {
    code()
}

/// Marks a branch as seldom taken, which also keeps it from becoming a conditional move.
#[cold]
#[inline(always)]
pub(crate) fn rarely() {}

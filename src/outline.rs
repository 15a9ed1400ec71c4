//! Control over which code is inlined, for closures.

/// Runs `code` out of line, with registers and a stack frame of its own.
#[inline(never)]
pub(crate) fn outlined<T>(code: impl FnOnce() -> T) -> T {
    code()
}

/// Runs `code`, out of line if `outline`. Routines that run the same code then share it.
#[inline(always)]
pub(crate) fn outlined_if<T>(outline: bool, code: impl FnOnce() -> T) -> T {
    if outline { outlined(code) } else { code() }
}

/// Marks a branch as seldom taken, which also keeps it from becoming a conditional move.
#[cold]
#[inline(always)]
pub(crate) fn rarely() {}

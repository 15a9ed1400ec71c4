//! The C library's searches.

use std::ffi::{CStr, c_void};

pub fn version() -> String {
    // SAFETY: the function returns a static C string.
    unsafe { CStr::from_ptr(libc::gnu_get_libc_version()) }.to_string_lossy().into()
}

#[inline]
pub fn memmem(text: &[u8], needle: &[u8]) -> Option<usize> {
    // SAFETY: both pointers and lengths come from slices.
    offset(text, unsafe { libc::memmem(text.as_ptr().cast(), text.len(), needle.as_ptr().cast(), needle.len()) })
}

#[inline]
pub fn memchr(text: &[u8], byte: u8) -> Option<usize> {
    // SAFETY: the pointer and length come from a slice.
    offset(text, unsafe { libc::memchr(text.as_ptr().cast(), byte.into(), text.len()) })
}

/// Tells whether a string holds a needle.
#[inline]
pub fn strstr(text: &CStr, needle: &CStr) -> bool {
    // SAFETY: both are C strings.
    !unsafe { libc::strstr(text.as_ptr(), needle.as_ptr()) }.is_null()
}

/// As `strstr`. The process never leaves the C locale, so only A to Z fold.
#[inline]
pub fn strcasestr(text: &CStr, needle: &CStr) -> bool {
    // SAFETY: both are C strings.
    !unsafe { libc::strcasestr(text.as_ptr(), needle.as_ptr()) }.is_null()
}

/// Records as C strings, in which a loop of `strcspn` counts some bytes.
pub struct Strcspn {
    /// The bytes other than NUL, as a C string. `strcspn` always stops at NUL.
    stops: Vec<u8>,
    counts_nul: bool,
    /// The records, each followed by NUL.
    strings: Vec<u8>,
    /// Where each of those NULs is.
    ends: Vec<usize>,
}

impl Strcspn {
    pub fn new(bytes: &[u8], records: &[&[u8]]) -> Self {
        let (mut strings, mut ends) = (Vec::new(), Vec::new());
        for record in records {
            strings.extend_from_slice(record);
            ends.push(strings.len());
            strings.push(0);
        }
        let stops = bytes.iter().copied().filter(|&byte| byte != 0).chain([0]).collect();
        Self { stops, counts_nul: bytes.contains(&0), strings, ends }
    }

    pub fn count(&self) -> usize {
        let (mut count, mut start) = (0, 0);
        for &end in &self.ends {
            let mut at = start;
            while at < end {
                // SAFETY: both are C strings, since there is a NUL at `end`.
                at += unsafe { libc::strcspn(self.strings[at..].as_ptr().cast(), self.stops.as_ptr().cast()) };
                count += usize::from(at < end && (self.counts_nul || self.strings[at] != 0));
                at += 1;
            }
            start = end + 1;
        }
        count
    }
}

fn offset(text: &[u8], found: *mut c_void) -> Option<usize> {
    (!found.is_null()).then(|| found.addr() - text.as_ptr().addr())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strcspn_counts_nul_only_if_it_is_sought_and_in_a_record() {
        let count = |bytes| Strcspn::new(bytes, &[b"a,\0b,", b"", b",c"]).count();
        assert_eq!([count(b","), count(b"\0,"), count(b"\0")], [3, 4, 1]);
    }
}

//! Result codes and their texts.

use core::ffi::{c_char, c_int};

use crate::Error;

/// Success.
pub const THIMBLE_OK: c_int = 0;
/// There is no occurrence. Every error is below this.
pub const THIMBLE_NOT_FOUND: c_int = -1;
/// A handle or a required output is NULL. Or a buffer is NULL and its length is not 0.
pub const THIMBLE_ERR_NULL: c_int = -2;
/// A size is more than PTRDIFF_MAX bytes, or a stream's position would pass UINT64_MAX.
pub const THIMBLE_ERR_TOO_LARGE: c_int = -3;
/// The handle is not initialised. One that is all zero always gives this error. One that holds old data may not, so
/// never use such a handle.
pub const THIMBLE_ERR_HANDLE: c_int = -4;
/// The algorithm is unknown, or the options need a named matcher and this small build has none. A compare function
/// needs one, and so does any element size but 1, 2, 4 and 8.
pub const THIMBLE_ERR_ALGORITHM: c_int = -5;
/// A flag is unknown, or a pattern was given one that is for sets only. A set that a later release has saved with a
/// new flag gives this too.
pub const THIMBLE_ERR_FLAGS: c_int = -6;
/// A reserved field of the options is not zero.
pub const THIMBLE_ERR_RESERVED: c_int = -7;
/// The precision is out of the matcher's range.
pub const THIMBLE_ERR_PRECISION: c_int = -8;
/// The workspace is missing or too small.
pub const THIMBLE_ERR_WORKSPACE: c_int = -9;
/// The matcher takes only bytes, and no compare function.
pub const THIMBLE_ERR_NEEDS_BYTES: c_int = -10;
/// THIMBLE_IGNORE_ASCII_CASE was given together with a compare function.
pub const THIMBLE_ERR_FOLD_WITH_COMPARE: c_int = -11;
/// The matcher cannot search streams.
pub const THIMBLE_ERR_NO_STREAMS: c_int = -12;
/// A stream cannot search for the empty needle.
pub const THIMBLE_ERR_EMPTY_NEEDLE: c_int = -13;
/// Only the default matcher's streams can be split or resumed, or can replace.
pub const THIMBLE_ERR_NEEDS_DEFAULT_MATCHER: c_int = -14;
/// No stream can have that position and pending length.
pub const THIMBLE_ERR_STATE: c_int = -15;
/// A stream with a workspace for ignoring case cannot be resumed with pending elements: see thimble_stream_resume.
pub const THIMBLE_ERR_HELD_TEXT: c_int = -16;
/// thimble_select_backend got a name that is unknown, or that this processor cannot run.
pub const THIMBLE_ERR_BACKEND: c_int = -17;
/// A needle of a set is empty. thimble_set_bad_needle tells which.
pub const THIMBLE_ERR_EMPTY_SET_NEEDLE: c_int = -18;
/// With THIMBLE_IGNORE_UTF8_CASE or THIMBLE_WHOLE_WORDS, a needle is not valid UTF-8. thimble_set_bad_needle tells
/// which.
pub const THIMBLE_ERR_NOT_UTF8: c_int = -19;
/// A set has more than THIMBLE_SET_MAX_NEEDLES needles.
pub const THIMBLE_ERR_TOO_MANY_NEEDLES: c_int = -20;
/// A set's needles have more than THIMBLE_SET_MAX_BYTES bytes in all.
pub const THIMBLE_ERR_NEEDLES_TOO_LONG: c_int = -21;
/// A set with THIMBLE_EVERY_OCCURRENCE was asked to split, flush or replace, or also has THIMBLE_COVER_OVERLAPS.
pub const THIMBLE_ERR_EVERY_OCCURRENCE: c_int = -22;
/// A set's stream was both fed and split in one text. End the text with finish or flush before you change over.
pub const THIMBLE_ERR_MIXED_CALLS: c_int = -23;
/// A set was given neither one replacement nor one for each needle.
pub const THIMBLE_ERR_REPLACEMENTS: c_int = -24;
/// thimble_set_needle was given an index that is not below the set's number of needles.
pub const THIMBLE_ERR_NEEDLE_INDEX: c_int = -25;
/// The bytes to load do not begin as a saved set does.
pub const THIMBLE_ERR_SAVED_FOREIGN: c_int = -26;
/// The bytes to load end before the saved set does.
pub const THIMBLE_ERR_SAVED_CUT_OFF: c_int = -27;
/// The bytes to load are not those that were saved: their checksum or their structure is wrong.
pub const THIMBLE_ERR_SAVED_DAMAGED: c_int = -28;
/// A replacer was given an output with capacity 0.
pub const THIMBLE_ERR_CAPACITY: c_int = -29;

/// A message that explains an error, or any other result of this library. The string is static, and never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn thimble_strerror(result: isize) -> *const c_char {
    let text = match Error::ALL.iter().find(|&&error| code(error) as isize == result) {
        Some(error) => error.message(),
        None if result >= 0 => c"Success.",
        None if result == THIMBLE_NOT_FOUND as isize => c"The needle was not found.",
        None => c"The error code is unknown.",
    };
    text.as_ptr()
}

#[cold]
pub(super) fn code(error: Error) -> c_int {
    match error {
        Error::Null => THIMBLE_ERR_NULL,
        // C counts elements, so it cannot give part of one.
        Error::TooLarge | Error::PartialElement => THIMBLE_ERR_TOO_LARGE,
        Error::Handle => THIMBLE_ERR_HANDLE,
        Error::Algorithm => THIMBLE_ERR_ALGORITHM,
        Error::Flags => THIMBLE_ERR_FLAGS,
        Error::Reserved => THIMBLE_ERR_RESERVED,
        Error::Precision => THIMBLE_ERR_PRECISION,
        Error::Workspace => THIMBLE_ERR_WORKSPACE,
        Error::NeedsBytes => THIMBLE_ERR_NEEDS_BYTES,
        Error::FoldWithCompare => THIMBLE_ERR_FOLD_WITH_COMPARE,
        Error::NoStreams => THIMBLE_ERR_NO_STREAMS,
        Error::EmptyNeedle => THIMBLE_ERR_EMPTY_NEEDLE,
        Error::NeedsDefaultMatcher => THIMBLE_ERR_NEEDS_DEFAULT_MATCHER,
        Error::State => THIMBLE_ERR_STATE,
        Error::HeldText => THIMBLE_ERR_HELD_TEXT,
        Error::Backend => THIMBLE_ERR_BACKEND,
        Error::EmptySetNeedle => THIMBLE_ERR_EMPTY_SET_NEEDLE,
        Error::NotUtf8 => THIMBLE_ERR_NOT_UTF8,
        Error::TooManyNeedles => THIMBLE_ERR_TOO_MANY_NEEDLES,
        Error::NeedlesTooLong => THIMBLE_ERR_NEEDLES_TOO_LONG,
        Error::EveryOccurrence => THIMBLE_ERR_EVERY_OCCURRENCE,
        Error::MixedCalls => THIMBLE_ERR_MIXED_CALLS,
        Error::Replacements => THIMBLE_ERR_REPLACEMENTS,
        Error::NeedleIndex => THIMBLE_ERR_NEEDLE_INDEX,
        Error::SavedForeign => THIMBLE_ERR_SAVED_FOREIGN,
        Error::SavedCutOff => THIMBLE_ERR_SAVED_CUT_OFF,
        Error::SavedDamaged => THIMBLE_ERR_SAVED_DAMAGED,
        Error::Capacity => THIMBLE_ERR_CAPACITY,
    }
}

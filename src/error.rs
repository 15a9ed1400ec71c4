//! Why a call was refused.

use core::ffi::CStr;
use core::fmt;

/// Declares each error once, with the sentence that serves as its documentation and its message.
macro_rules! errors {
    ($($name:ident => $text:literal,)*) => {
        /// Why a call was refused. A refused call changes nothing.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Error {
            $(#[doc = $text] $name,)*
        }

        impl Error {
            pub(crate) const ALL: &[Self] = &[$(Self::$name),*];

            pub(crate) fn message(self) -> &'static CStr {
                // One string, unlike a table of them, needs no relocations.
                let mut rest = concat!($($text, "\0"),*).as_bytes();
                for _ in 0..self as usize {
                    rest = &rest[rest.iter().position(|&byte| byte == 0).map_or(0, |end| end + 1)..];
                }
                CStr::from_bytes_until_nul(rest).unwrap_or_default()
            }
        }
    };
}

errors! {
    Null => "A pointer is NULL where data is required.",
    TooLarge => "A size, position or table is too large to represent.",
    Handle => "The handle has not been initialised.",
    Algorithm => "The algorithm is unknown, or the options need a named matcher and this small build has none.",
    Flags => "A flag is unknown, or a pattern was given one that only sets take: UTF-8 case, covering, whole words or every occurrence.",
    Reserved => "A reserved field of the options is not zero.",
    Precision => "The precision is out of range for this matcher.",
    Workspace => "The workspace is missing or too small.",
    NeedsBytes => "This matcher takes only bytes: no compare function and no wider elements.",
    FoldWithCompare => "Case cannot be ignored when a compare function decides equality.",
    NoStreams => "This matcher cannot search streams.",
    EmptyNeedle => "A stream cannot search for the empty needle.",
    NeedsDefaultMatcher => "Only the default matcher's streams can be split or resumed, or can replace.",
    State => "No stream can have this position and pending length.",
    HeldText => "A stream that keeps text cannot be resumed with pending elements: their case is unknown.",
    Backend => "The back end is unknown, or this processor cannot run it.",
    PartialElement => "A length in bytes is not a whole number of elements.",
    EmptySetNeedle => "A needle of the set is empty. thimble_set_bad_needle, or Set::bad_needle in Rust, tells which.",
    NotUtf8 => "A needle is not valid UTF-8, as it must be for UTF-8 case or whole words. thimble_set_bad_needle, or Set::bad_needle in Rust, tells which.",
    TooManyNeedles => "A set takes at most 1,000,000 needles.",
    NeedlesTooLong => "A set's needles may have at most 64 MiB in all.",
    EveryOccurrence => "A set that reports every occurrence cannot split, replace or cover, since its matches overlap.",
    MixedCalls => "A stream cannot be both fed and split in one text. End the text with finish or flush first.",
    Replacements => "There must be one replacement, or one for each needle of the set.",
    NeedleIndex => "The set has no needle with this index.",
    SavedForeign => "These bytes are not a saved set.",
    SavedCutOff => "The saved set is cut off: some of its bytes are missing.",
    SavedDamaged => "The saved set is damaged: its bytes are not those that were saved.",
    Capacity => "A replacer needs room for at least one element of output.",
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message().to_str().unwrap_or_default())
    }
}

impl core::error::Error for Error {}

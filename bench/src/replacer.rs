//! Replacing with a pattern or a set, in one call or by a `thimble_replacer`, through the C ABI.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::ptr;

use anyhow::Result;

use crate::thimble::{Options, Piece, RawPattern, Thimble, succeeded};
use crate::thimble_set::{RawSet, Set};

type RawReplacer = MaybeUninit<[u64; 32]>;
type Init = unsafe extern "C" fn(*mut RawReplacer, *const RawPattern, *const u8, usize, *mut u8, usize) -> c_int;
type InitSet = unsafe extern "C" fn(*mut RawReplacer, *const RawSet, *const Piece, usize, *mut u8, usize) -> c_int;
type Feed = unsafe extern "C" fn(*mut RawReplacer, *const u8, usize, *mut u8, usize, *mut usize) -> isize;
type Finish = unsafe extern "C" fn(*mut RawReplacer, *mut u8, usize) -> isize;
type SetReplace = unsafe extern "C" fn(*const RawSet, *const u8, usize, *const Piece, usize, *mut u8, usize) -> isize;

/// Takes a text and room for the result. Returns the result's length.
pub type Whole<'a> = Box<dyn Fn(&[u8], &mut [u8]) -> usize + 'a>;

/// Needles and their replacements. One needle is sought by a pattern, and several by a set.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub needles: &'a [Vec<u8>],
    pub with: &'a [Vec<u8>],
}

impl<'a> Table<'a> {
    fn pieces(self) -> Vec<Piece> {
        self.with.iter().map(|with| Piece::of(with)).collect()
    }

    /// The call for a whole buffer.
    pub fn whole(self, thimble: &'a Thimble) -> Result<Whole<'a>> {
        if let [needle] = self.needles {
            return Ok(Box::new(thimble.replace(needle, self.with[0].clone())?));
        }
        // SAFETY: the header's signature.
        let replace: SetReplace = unsafe { thimble.library().function("thimble_set_replace") }?;
        let (set, with) = (Set::new(thimble, self.needles, 0)?, self.pieces());
        Ok(Box::new(move |text, out| {
            let (capacity, out) = (out.len(), out.as_mut_ptr());
            // SAFETY: the set is prepared, and the pointers and lengths come from slices.
            succeeded(unsafe {
                replace(set.raw(), text.as_ptr(), text.len(), with.as_ptr(), with.len(), out, capacity)
            })
        }))
    }

    pub fn replacer(self, thimble: &'a Thimble) -> Result<Replacer<'a>> {
        let (library, mut raw) = (thimble.library(), Box::new(RawReplacer::uninit()));
        // SAFETY: the header's signatures and handle size. The result keeps all that the handle points to, and none of
        // that moves with its owner.
        unsafe {
            let (feed, finish) =
                (library.function("thimble_replacer_feed")?, library.function("thimble_replacer_finish")?);
            let (status, borrowed): (_, Box<dyn Kept>) = if let [needle] = self.needles {
                let init: Init = library.function("thimble_replacer_init")?;
                let (pattern, with) = (thimble.pattern(needle, Options::bytes())?, &self.with[0]);
                (init(&mut *raw, pattern.raw(), with.as_ptr(), with.len(), ptr::null_mut(), 0), Box::new(pattern))
            } else {
                let init: InitSet = library.function("thimble_replacer_init_set")?;
                let (set, with) = (Set::new(thimble, self.needles, 0)?, self.pieces());
                let mut room = set.stream_workspace()?;
                let status = init(&mut *raw, set.raw(), with.as_ptr(), with.len(), room.as_mut_ptr(), room.len());
                (status, Box::new((set, with, room)))
            };
            succeeded(status as isize);
            Ok(Replacer { raw, feed, finish, _borrowed: borrowed })
        }
    }
}

/// Anything that is only kept alive.
trait Kept {}
impl<T> Kept for T {}

pub struct Replacer<'a> {
    raw: Box<RawReplacer>,
    feed: Feed,
    finish: Finish,
    _borrowed: Box<dyn Kept + 'a>,
}

impl Replacer<'_> {
    /// Feeds a text in chunks as large as `out`, and passes on what each call writes there.
    pub fn run(&mut self, text: &[u8], out: &mut [u8], mut take: impl FnMut(&[u8])) {
        let (raw, size, mut consumed) = (&raw mut *self.raw, out.len(), 0);
        let mut is_full = |written: isize, out: &[u8]| {
            take(&out[..succeeded(written)]);
            written == size as isize
        };
        // SAFETY: the replacer is initialised, and the pointers and lengths come from slices.
        unsafe {
            for mut rest in text.chunks(size) {
                while is_full((self.feed)(raw, rest.as_ptr(), rest.len(), out.as_mut_ptr(), size, &mut consumed), out) {
                    rest = &rest[consumed..];
                }
            }
            while is_full((self.finish)(raw, out.as_mut_ptr(), size), out) {}
        }
    }
}

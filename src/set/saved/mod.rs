//! Saving a set as bytes, and loading it from them.
//!
//! A saved set has two parts. The flags and the needles are in a [`format`] that never changes. The tables after them
//! are searched in place if this library can use them. Otherwise it prepares the needles again.

mod checksum;
mod format;

use core::mem::MaybeUninit;

use self::format::Saved;
use super::needles::{Census, Given, MAX_FOLDED_BYTES};
use super::prepared::{Set, zeroed};
use super::tables::Tables;
use crate::Error;

impl<'a> Set<'a> {
    /// Returns the size of the saved set, and writes it to the start of `out` if it all fits. The same needles and
    /// options give the same bytes, with one release, build and back end. They hold the needles in the clear.
    ///
    /// ```
    /// use thimble::{Set, SetOptions};
    ///
    /// let (needles, options) = (["cat", "dog"], SetOptions::new().whole_words());
    /// let mut workspace = vec![0; Set::workspace_size(&needles, options)?];
    /// let set = Set::new(&needles, options, &mut workspace)?;
    /// let mut saved = vec![0; set.save(&mut [])];
    /// set.save(&mut saved);
    ///
    /// let mut workspace = vec![0; Set::load_workspace_size(&saved)?];
    /// let loaded = Set::load(&saved, &mut workspace)?;
    /// assert_eq!(loaded.find(b"a hotdog, a dog").map(|found| found.offset), Some(12));
    /// # Ok::<(), thimble::Error>(())
    /// ```
    pub fn save(&self, out: &mut [u8]) -> usize {
        let size = format::size(&self.0);
        if let Some(out) = out.get_mut(..size) {
            format::save(&self.0, out);
        }
        size
    }

    /// The bytes of workspace that [`Self::load`] needs, or the error that it would give. It is 0 if this library can
    /// use the saved tables.
    pub fn load_workspace_size(saved: &[u8]) -> Result<usize, Error> {
        let saved = Saved::open(saved)?;
        if Set::place_in_saved(&mut MaybeUninit::uninit(), &saved).is_ok() {
            return Ok(0);
        }
        with_needles(&saved, |_, census| Tables::workspace_size(census))
    }

    /// Loads what [`Self::save`] has written, in this release or an earlier one, on any machine. `saved` may lie at any
    /// alignment, and bytes after the set's end are ignored. The set is searched in place if this library can use its
    /// tables, and is otherwise prepared again in `workspace`.
    ///
    /// Foreign, cut-off and damaged bytes are refused. Bytes that were forged with a right checksum may make a search
    /// give nonsense, loop or panic.
    pub fn load(saved: &'a [u8], workspace: &'a mut [u8]) -> Result<Self, Error> {
        Self::place_loaded(&mut MaybeUninit::uninit(), saved, |size| zeroed(workspace, size)).copied()
    }

    /// As [`Self::place`], for a saved set. `lend` is called only if that must be prepared again.
    pub(crate) fn place_loaded<'s>(
        slot: &'s mut MaybeUninit<Self>,
        saved: &'a [u8],
        lend: impl FnOnce(usize) -> Result<&'a mut [u8], Error>,
    ) -> Result<&'s Self, Error> {
        let saved = Saved::open(saved)?;
        Self::place_in_saved(slot, &saved)
            .or_else(|slot| with_needles(&saved, |given, census| Self::prepare(slot, given, census, lend)))
    }

    /// Gives `slot` back untouched if the saved tables are of no use. Its copy of them is off the stack by then.
    #[inline(never)]
    fn place_in_saved<'s>(
        slot: &'s mut MaybeUninit<Self>,
        saved: &Saved<'a>,
    ) -> Result<&'s Self, &'s mut MaybeUninit<Self>> {
        let mut set = Self(Tables::EMPTY);
        if saved.load(&mut set.0) { Ok(slot.write(set)) } else { Err(slot) }
    }
}

/// Passes on the saved needles as if a caller had given them. Folding them again changes nothing.
fn with_needles<T>(saved: &Saved, take: impl FnOnce(&Given, &Census) -> Result<T, Error>) -> Result<T, Error> {
    let &Saved { options, needles, .. } = saved;
    let given = Given { count: needles.count(), get: &|index| needles.get(index), options };
    take(&given, &Census::within(&given, MAX_FOLDED_BYTES)?)
}

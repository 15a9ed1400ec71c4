//! The bytes of a saved set. All up to the layout number is frozen: docs/saving.md has that format.

use super::checksum::xxh64;
use crate::Error;
use crate::set::fields::{Field, Reader, Writer};
use crate::set::needles::Needles;
use crate::set::options::SetOptions;
use crate::set::tables::Tables;

/// No text in ASCII or UTF-8 begins with its first byte.
const MAGIC: [u8; 8] = *b"\x89ThmSet\n";

/// The checksum follows the magic number, and covers all the bytes from here on.
const CHECKED: usize = 16;

/// The number of the tables' layout. It goes up whenever the same needles would get other tables, or the same tables
/// would mean something else, as after an update of Unicode. A test in tests/sets/saved/fixtures.rs notices.
const LAYOUT: u32 = 1;

fn write(tables: &Tables, len: usize, writer: &mut Writer) {
    writer.bytes(&MAGIC);
    // The length is needed to find what the checksum covers, so it has a check of its own.
    [0, len as u64, !(len as u64)].save(writer);
    tables.options.flags().save(writer);
    tables.needles().save(writer);
    LAYOUT.save(writer);
    tables.save(writer);
}

/// The bytes that [`save`] takes.
pub(super) fn size(tables: &Tables) -> usize {
    let mut writer = Writer::new(&mut []);
    write(tables, 0, &mut writer);
    writer.len
}

/// Fills `out`, which has exactly [`size`] bytes.
pub(super) fn save(tables: &Tables, out: &mut [u8]) {
    write(tables, out.len(), &mut Writer::new(out));
    let (head, checked) = out.split_at_mut(CHECKED);
    xxh64(checked).save(&mut Writer::new(&mut head[MAGIC.len()..]));
}

/// The bytes of the saved set that `bytes` begin with, if they are all there and as they were written.
fn intact(bytes: &[u8]) -> Result<&[u8], Error> {
    if bytes.iter().zip(&MAGIC).any(|(byte, expected)| byte != expected) {
        return Err(Error::SavedForeign);
    }
    let [_, checksum, len, inverse]: [u64; 4] = Reader::new(bytes).field().ok_or(Error::SavedCutOff)?;
    if len != !inverse {
        return Err(Error::SavedDamaged);
    }
    let whole = len.try_into().ok().and_then(|len| bytes.get(..len)).ok_or(Error::SavedCutOff)?;
    if whole.get(CHECKED..).map(xxh64) == Some(checksum) { Ok(whole) } else { Err(Error::SavedDamaged) }
}

/// A saved set whose frozen part has been checked.
pub(super) struct Saved<'a> {
    pub options: SetOptions,
    pub needles: Needles<'a>,
    /// The layout number and the tables.
    rest: Reader<'a>,
}

impl<'a> Saved<'a> {
    #[inline(never)]
    pub fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut rest = Reader::new(intact(bytes)?);
        let (_, flags): ([u64; 4], u32) = rest.field().ok_or(Error::SavedDamaged)?;
        // A later release may have more flags. Ignoring one would give other matches.
        let options = SetOptions::from_flags(flags)?;
        Ok(Self { options, needles: rest.field().ok_or(Error::SavedDamaged)?, rest })
    }

    /// Points empty `tables` into the saved bytes, if this library can use those.
    #[inline(never)]
    pub fn load(&self, tables: &mut Tables<'a>) -> bool {
        let mut reader = self.rest;
        reader.field() == Some(LAYOUT) && tables.load(self.options, self.needles, &mut reader).is_some()
    }
}

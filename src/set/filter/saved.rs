//! The filter in a saved set. A change to these fields, or to their meaning, takes a new layout number.
//!
//! A forged field can only fail a bounds check, or give wrong verdicts: the filter has no `unsafe` code, and its
//! instruction set is always that of the process that loads it.

use super::Filter;
use super::anchors::Anchors;
use super::byte_set::ByteSet;
use super::grams::Grams;
use super::group::{Group, Kind};
use super::irregular::{Family, Irregular};
use super::nibbles::Nibbles;
use super::pairs::Pairs;
use super::prefixes::{Prefixes, Tier};
use super::probes::{Probe, Probes};
use super::sieve::shuffles;
use super::slots::Slots;
use super::stencil::Stencil;
use crate::kernel::Isa;
use crate::set::fields::{Field, Reader, Writer, fields};

impl<'a> Filter<'a> {
    pub fn save(&self, writer: &mut Writer) {
        (self.anchors, (self.is_exact, self.worth_skipping)).save(writer);
        self.irregular.save(writer);
        self.groups.save(writer);
    }

    /// Fills an empty filter, unless none was saved or the current back end cannot run it.
    pub fn load(&mut self, reader: &mut Reader<'a>) -> Option<()> {
        (self.anchors, (self.is_exact, self.worth_skipping)) = reader.field()?;
        (self.isa, self.irregular) = (Isa::current(), reader.field()?);
        for group in &mut self.groups {
            *group = reader.field()?;
        }
        // Anchors and nibbles need shuffles. A set that has nibbles has anchors too, so those tell for both.
        (self.anchors.bytes.is_all() || shuffles(self.isa)).then_some(())
    }
}

fields! {
    Anchors { bytes, reach, firsts }
    ByteSet { rows, count, by_low }
    Irregular { families, count, longest }
    Family { pair, third, care }
    Group<'a> { sieve, reach, shortest, is_sharp, is_dictionary, words, prefixes }
    Probes { probes, reach, rare }
    Probe { offset, loose, value }
    Stencil { words, len, is_proof }
    Nibbles<'a> { banks, shape, offsets, reach, is_sharp }
    Pairs<'a> { table, mask }
    Grams<'a> { slots, mask, stride }
    Prefixes<'a> { slots, tiers, count, cut }
    Tier { near_mask, far, far_mask }
    Slots<&'a [u8]> { table, shift }
}

impl<'a> Field<'a> for Kind<'a> {
    fn save(&self, writer: &mut Writer) {
        match *self {
            Self::Probes(probes, stencil) => (0u8, (probes, stencil)).save(writer),
            Self::Nibbles(nibbles) => (1u8, nibbles).save(writer),
            Self::Pairs(pairs) => (2u8, pairs).save(writer),
            Self::Grams(grams) => (3u8, grams).save(writer),
        }
    }

    fn load(reader: &mut Reader<'a>) -> Option<Self> {
        match reader.field()? {
            0u8 => Some(Self::Probes(reader.field()?, reader.field()?)),
            1 => reader.field().map(Self::Nibbles),
            2 => reader.field().map(Self::Pairs),
            3 => reader.field().map(Self::Grams),
            _ => None,
        }
    }
}

//! The trie and its links in a saved set. Every build can search those of every other.

use super::links::Links;
use super::nodes::Trie;
use crate::set::fields::{Field, Reader, Writer, fields};
use crate::set::needles::Needles;

fields! {
    Links<&'a [u8]> { failures, answers, next, inner_words }
}

impl<'a> Trie<'a> {
    /// Saves all but the needles, which the saved set has already.
    pub fn save(&self, writer: &mut Writer) {
        writer.bytes(&self.classes);
        (self.slots, self.records).save(writer);
    }

    pub fn load(&mut self, needles: Needles<'a>, reader: &mut Reader<'a>) -> Option<()> {
        self.needles = needles;
        self.classes = *reader.bytes(self.classes.len())?.first_chunk()?;
        (self.slots, self.records) = reader.field()?;
        Some(())
    }
}

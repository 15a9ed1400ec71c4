//! How tables are written to a saved set, and read from one: a field at a time, little-endian, with fixed widths.
//!
//! Anyone can forge a saved set, so a field may come back with any value of its type. A type that `unsafe` code relies
//! on, such as `Isa`, must therefore never be a [`Field`].

use crate::shared::cells::Cells;

/// A slice begins at a multiple of this, so that its cells are aligned if the saved set is.
const ALIGNMENT: usize = 8;

/// Counts bytes, and writes those that fit.
pub(super) struct Writer<'o> {
    out: &'o mut [u8],
    /// It saturates.
    pub len: usize,
}

impl<'o> Writer<'o> {
    pub fn new(out: &'o mut [u8]) -> Self {
        Self { out, len: 0 }
    }

    /// Appends `bytes`, without their length.
    #[inline(never)]
    pub fn bytes(&mut self, bytes: &[u8]) {
        let end = self.len.saturating_add(bytes.len());
        if let Some(room) = self.out.get_mut(self.len..end) {
            room.copy_from_slice(bytes);
        }
        self.len = end;
    }
}

/// Takes what a [`Writer`] has written. Each method gives `None` if there are too few bytes.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    /// The bytes that have not been taken.
    pub rest: &'a [u8],
    position: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, position: 0 }
    }

    /// The next `len` bytes.
    #[inline(never)]
    pub fn bytes(&mut self, len: usize) -> Option<&'a [u8]> {
        let (bytes, rest) = self.rest.split_at_checked(len)?;
        (self.rest, self.position) = (rest, self.position + len);
        Some(bytes)
    }

    /// The next field.
    pub fn field<T: Field<'a>>(&mut self) -> Option<T> {
        T::load(self)
    }
}

/// A value that can be saved. Loading borrows its slices from the saved bytes.
pub(super) trait Field<'a>: Sized {
    fn save(&self, writer: &mut Writer);

    fn load(reader: &mut Reader<'a>) -> Option<Self>;
}

/// Makes each struct a [`Field`] that consists of the named fields, in that order. Its lifetime, if any, is `'a`.
macro_rules! fields {
    ($($type:ty { $($field:ident),* })*) => {$(
        impl<'a> $crate::set::fields::Field<'a> for $type {
            fn save(&self, writer: &mut $crate::set::fields::Writer) {
                $($crate::set::fields::Field::save(&self.$field, writer);)*
            }

            fn load(reader: &mut $crate::set::fields::Reader<'a>) -> Option<Self> {
                Some(Self { $($field: reader.field()?),* })
            }
        }
    )*};
}

pub(super) use fields;

macro_rules! numbers {
    ($($type:ty),*) => {$(
        impl Field<'_> for $type {
            fn save(&self, writer: &mut Writer) {
                writer.bytes(&self.to_le_bytes());
            }

            fn load(reader: &mut Reader) -> Option<Self> {
                reader.bytes(size_of::<Self>())?.first_chunk().copied().map(Self::from_le_bytes)
            }
        }
    )*};
}

numbers!(u8, u16, u32, u64);

/// It takes 32 bits on every machine. The limits on a set keep all its counts and sizes within those.
impl Field<'_> for usize {
    fn save(&self, writer: &mut Writer) {
        debug_assert!(u32::try_from(*self).is_ok());
        (*self as u32).save(writer);
    }

    fn load(reader: &mut Reader) -> Option<Self> {
        reader.field::<u32>()?.try_into().ok()
    }
}

impl Field<'_> for bool {
    fn save(&self, writer: &mut Writer) {
        u8::from(*self).save(writer);
    }

    fn load(reader: &mut Reader) -> Option<Self> {
        reader.field().map(|byte: u8| byte != 0)
    }
}

/// Its length, zeros up to the [`ALIGNMENT`], and its bytes.
impl<'a> Field<'a> for &'a [u8] {
    fn save(&self, writer: &mut Writer) {
        self.len().save(writer);
        writer.bytes(&[0; ALIGNMENT][..writer.len.wrapping_neg() % ALIGNMENT]);
        writer.bytes(self);
    }

    fn load(reader: &mut Reader<'a>) -> Option<Self> {
        let len = reader.field()?;
        reader.bytes(reader.position.wrapping_neg() % ALIGNMENT)?;
        reader.bytes(len)
    }
}

impl<'a, const SIZE: usize> Field<'a> for Cells<&'a [u8], SIZE> {
    fn save(&self, writer: &mut Writer) {
        self.0.save(writer);
    }

    fn load(reader: &mut Reader<'a>) -> Option<Self> {
        reader.field().map(Self)
    }
}

impl<'a, T: Field<'a>> Field<'a> for Option<T> {
    fn save(&self, writer: &mut Writer) {
        self.is_some().save(writer);
        self.iter().for_each(|value| value.save(writer));
    }

    fn load(reader: &mut Reader<'a>) -> Option<Self> {
        if reader.field()? { reader.field().map(Some) } else { Some(None) }
    }
}

impl<'a, A: Field<'a>, B: Field<'a>> Field<'a> for (A, B) {
    fn save(&self, writer: &mut Writer) {
        self.0.save(writer);
        self.1.save(writer);
    }

    fn load(reader: &mut Reader<'a>) -> Option<Self> {
        reader.field().zip(reader.field())
    }
}

impl<'a, T: Field<'a> + Copy, const N: usize> Field<'a> for [T; N] {
    fn save(&self, writer: &mut Writer) {
        self.iter().for_each(|item| item.save(writer));
    }

    fn load(reader: &mut Reader<'a>) -> Option<Self> {
        let mut items = [reader.field()?; N];
        for item in &mut items[1..] {
            *item = reader.field()?;
        }
        Some(items)
    }
}

//! A vector made of several registers.

use super::{BLOCK, CASE_BIT, HALF, Simd, copy_string};

/// An instruction set whose vector is `COUNT` registers, 2 or 4. The methods are those of [`Simd`], for one register.
/// A lane is true if all its bits are set.
pub(crate) trait Registers<const COUNT: usize>: Copy {
    type Register: Copy;
    const SIZE: usize = BLOCK / COUNT;
    const SHUFFLES: bool = true;
    /// Whether it has [`Self::load_aligned`].
    const ALIGNED_LOADS: bool = true;

    fn splat(self, byte: u8) -> Self::Register;
    /// From the first of `bytes`.
    fn load(self, bytes: &[u8]) -> Self::Register;
    /// From the first of `words`.
    fn load_words(self, words: &[u64]) -> Self::Register;
    fn and(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn or(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn sub(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn eq(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// True in the lanes that hold 'A' to 'Z'.
    fn capitals(self, bytes: Self::Register) -> Self::Register;
    fn mask(self, truths: [Self::Register; COUNT]) -> u64;
    fn any(self, truths: Self::Register) -> bool;

    /// Each byte divided by 16.
    fn high_nibbles(self, _bytes: Self::Register) -> Self::Register {
        unreachable!()
    }

    /// The entry of the table for each of the nibbles, which are less than 16.
    fn lookup(self, _table: &[u8; 16], _nibbles: Self::Register) -> Self::Register {
        unreachable!()
    }

    /// A load in Rust may not reach past an allocation, but an instruction may: to the compiler it reads the string,
    /// and makes up the other lanes. An aligned register lies in one page, and on Arm in one tagged granule.
    ///
    /// # Safety
    /// `address` is a multiple of [`Self::SIZE`], and one of the register's bytes is readable.
    unsafe fn load_aligned(self, _address: *const u8) -> Self::Register {
        unreachable!()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Joined<R, const COUNT: usize>(pub(super) R);

/// An array with `$value` for each `$index`. A closure would be compiled without the instruction set.
macro_rules! each {
    ($self:ident, $index:ident => $value:expr) => {{
        let mut registers = $self.splat(0);
        #[allow(clippy::needless_range_loop)]
        for $index in 0..COUNT {
            registers[$index] = $value;
        }
        registers
    }};
}

impl<R: Registers<COUNT>, const COUNT: usize> Simd for Joined<R, COUNT> {
    type Vector = [R::Register; COUNT];
    type Truths = [R::Register; COUNT];
    const REGISTER: usize = R::SIZE;
    const STRING_ALIGNMENT: usize = if R::ALIGNED_LOADS { R::SIZE } else { 1 };
    const SHUFFLES: bool = R::SHUFFLES;

    operations! {
        fn splat(self, byte: u8) -> Self::Vector { [self.0.splat(byte); COUNT] }
        fn load(self, bytes: &[u8; BLOCK]) -> Self::Vector { each!(self, i => self.0.load(&bytes[i * R::SIZE..])) }
        fn load_halves(self, low: &[u8; HALF], high: &[u8; HALF]) -> Self::Vector {
            each!(self, i => self.0.load(&(if i < COUNT / 2 { low } else { high })[i * R::SIZE % HALF..]))
        }
        fn load_words(self, words: [u64; 4]) -> Self::Vector {
            each!(self, i => self.0.load_words(&words[i * R::SIZE % HALF / 8..]))
        }
        fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector { each!(self, i => self.0.and(a[i], b[i])) }
        fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector { each!(self, i => self.0.or(a[i], b[i])) }
        fn lower(self, bytes: Self::Vector) -> Self::Vector {
            self.or(bytes, self.and(each!(self, i => self.0.capitals(bytes[i])), self.splat(CASE_BIT)))
        }
        fn by_low_nibble(self, table: &[u8; 16], bytes: Self::Vector) -> Self::Vector {
            each!(self, i => self.0.lookup(table, self.0.and(bytes[i], self.0.splat(0x0f))))
        }
        fn by_high_nibble(self, table: &[u8; 16], bytes: Self::Vector) -> Self::Vector {
            each!(self, i => self.0.lookup(table, self.0.high_nibbles(bytes[i])))
        }
        fn eq(self, a: Self::Vector, b: Self::Vector) -> Self::Truths { each!(self, i => self.0.eq(a[i], b[i])) }
        fn both(self, a: Self::Truths, b: Self::Truths) -> Self::Truths { self.and(a, b) }
        fn either(self, a: Self::Truths, b: Self::Truths) -> Self::Truths { self.or(a, b) }
        fn increment(self, counts: Self::Vector, truths: Self::Truths) -> Self::Vector {
            each!(self, i => self.0.sub(counts[i], truths[i]))
        }
        fn mask(self, truths: Self::Truths) -> u64 { self.0.mask(truths) }
        fn any(self, truths: Self::Truths) -> bool {
            let either = self.0.or(truths[0], truths[1]);
            self.0.any(self.0.or(either, self.0.or(truths[COUNT - 2], truths[COUNT - 1])))
        }
    }

    /// Reads whole aligned registers. Where a string ends cannot be predicted, so there is no branch on it: a register
    /// that holds the terminator is read again in place of the next.
    #[inline(always)]
    unsafe fn load_string(self, string: *const u8) -> (Self::Vector, usize) {
        if !R::ALIGNED_LOADS {
            // SAFETY: the caller vouches for it.
            return (self.load(&unsafe { copy_string(string) }), 0);
        }
        let skip = string.addr() % R::SIZE;
        let (mut address, mut before) = (string.wrapping_sub(skip), skip);
        let vector = each!(self, i => {
            // SAFETY: the address is aligned, and no terminator has been passed.
            let register = unsafe { self.0.load_aligned(address) };
            let zeros = self.mask(self.eq([register; COUNT], self.splat(0))) & u64::MAX >> (BLOCK - R::SIZE);
            let goes_on = zeros >> before == 0;
            (address, before) = (address.wrapping_add(usize::from(goes_on) * R::SIZE), before * usize::from(!goes_on));
            register
        });
        (vector, skip)
    }
}

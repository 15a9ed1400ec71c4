//! What preparation learns of a needle, for the default matcher. Nothing here searches a text.

#![forbid(unsafe_code)]

mod byte_set;
mod grams;
mod rarest;
mod repeats;

use byte_set::ByteSet;
pub(crate) use grams::Grams;
pub(crate) use repeats::{Repeats, Shift};

use crate::kernel::{
    Backward, Direction, Forward, Overhangs, PREFIX, Probes, STEP, Spelling, Symbols, Width, overhangs_of,
};
use crate::shared::cost::SETUP;

/// A needle that is not empty. Lengths and positions in it, and in the searches, count bytes.
#[derive(Clone, Copy)]
pub(crate) struct Needle<'a> {
    pub bytes: &'a [u8],
    pub symbols: Symbols,
    /// Whether the symbols are exact bytes.
    pub plain: bool,
    /// If they are, a text of fewer bytes than this has at most a step of alignments. Otherwise 0, so that one test
    /// finds the commonest case.
    pub short_texts: usize,
    /// For a forward search, then a backward one. They lie in the prefix.
    probes: [Probes; 2],
    /// [`Spelling::letters`], likewise.
    letters: [u64; 2],
    /// How far the quick search goes before the full one, which can skip text, is sure to be quicker.
    pub horizon: usize,
    pub overhangs: Overhangs,
    /// The overhangs that end an occurrence of a short needle.
    pub borders: u64,
    /// If the needle is longer than its prefix. They are for a forward search, unless it is prepared for one search alone.
    pub repeats: Option<Repeats>,
    pub grams: Option<Grams>,
}

impl<'a> Needle<'a> {
    /// A needle that has yet to be prepared. The two steps let a handle be filled in place: copying one costs as much
    /// as preparing a short needle.
    #[inline(always)]
    pub fn new(bytes: &'a [u8], symbols: Symbols) -> Self {
        let plain = !symbols.fold && symbols.width == Width::One;
        Self {
            bytes,
            symbols,
            plain,
            short_texts: if plain { bytes.len() + STEP } else { 0 },
            probes: [Probes::spread(bytes.len()); 2],
            letters: [0; 2],
            horizon: usize::MAX,
            overhangs: Overhangs::NONE,
            borders: 0,
            repeats: None,
            grams: None,
        }
    }

    /// Prepares for every kind of search, in linear time.
    #[inline(always)]
    pub fn prepare(&mut self) {
        self.prepare_for::<Forward>();
        self.prepare_probes::<Forward>();
        self.overhangs.fill(self.spelling::<Forward>());
        if self.is_short() {
            let (mirrored, unused) = (self.probes[0].mirrored(self.bytes.len()), PREFIX - self.bytes.len());
            (self.probes[1], self.letters[1]) = (mirrored, self.letters[0].reverse_bits() >> unused);
            self.borders = self.overhangs_of(&self.bytes[self.symbols.width.size_of(1)..]);
        } else {
            self.prepare_letters::<Backward>();
            self.prepare_probes::<Backward>();
        }
        self.prepare_grams();
    }

    /// All that a search of a buffer in one direction must have. Probes and grams only make it quicker.
    #[inline(always)]
    pub fn prepare_for<D: Direction>(&mut self) {
        self.prepare_letters::<D>();
        if !self.is_short() {
            Repeats::place::<D>(&mut self.repeats, self.symbols, self.bytes);
        }
    }

    #[inline(always)]
    fn prepare_letters<D: Direction>(&mut self) {
        if self.symbols.fold {
            let letters = letters(D::slice(self.bytes, 0, self.prefix_len()), self.symbols);
            self.letters[usize::from(D::BACKWARD)] =
                if D::BACKWARD { letters.reverse_bits() >> (PREFIX - self.prefix_len()) } else { letters };
        }
    }

    #[inline(always)]
    pub fn prepare_probes<D: Direction>(&mut self) {
        let prefix = D::slice(self.bytes, 0, self.prefix_len());
        // Two bytes leave nothing to choose.
        if prefix.len() > 2 {
            let probes = rarest::probes(prefix, self.symbols.fold);
            self.probes[usize::from(D::BACKWARD)] = if D::BACKWARD { probes.mirrored(prefix.len()) } else { probes };
        }
    }

    #[inline(always)]
    pub fn prepare_grams(&mut self) {
        if Grams::can_pay(self.bytes.len()) {
            let grams = self.grams.insert(Grams::EMPTY);
            grams.fill(self.bytes, self.symbols.fold);
            if grams.beats(2) {
                self.horizon = SETUP / 8;
            }
        }
    }

    /// The prefixes of the needle that end `part` of it, which is shorter than [`PREFIX`].
    #[inline(always)]
    pub fn overhangs_of(&self, part: &[u8]) -> u64 {
        let (isa, spelling) = (self.symbols.isa, &self.spelling::<Forward>());
        match self.symbols.fold {
            _ if part.is_empty() => 0,
            true => overhangs_of::<true>(isa, &self.overhangs, spelling, part),
            false => overhangs_of::<false>(isa, &self.overhangs, spelling, part),
        }
    }

    /// All its bytes and perhaps more, in constant time.
    #[inline(always)]
    pub fn byte_set(&self) -> ByteSet {
        match &self.grams {
            Some(grams) => grams.bytes,
            None if self.is_short() => ByteSet::of(self.bytes),
            None => ByteSet::ALL,
        }
    }

    /// Whether the prefix is the whole needle.
    #[inline(always)]
    pub fn is_short(&self) -> bool {
        self.bytes.len() <= PREFIX
    }

    #[inline(always)]
    pub fn prefix_len(&self) -> usize {
        self.bytes.len().min(PREFIX)
    }

    #[inline(always)]
    pub fn probes<D: Direction>(&self) -> &Probes {
        &self.probes[usize::from(D::BACKWARD)]
    }

    #[inline(always)]
    pub fn spelling<D: Direction>(&self) -> Spelling<'a> {
        Spelling { bytes: self.bytes, letters: self.letters[usize::from(D::BACKWARD)], width: self.symbols.width }
    }

    /// The forward spelling of a needle that is [plain](Self::plain), with the width as a constant for the compiler.
    #[inline(always)]
    pub fn plain_spelling(&self) -> Spelling<'a> {
        Spelling { width: Width::One, ..self.spelling::<Forward>() }
    }
}

/// A bit for each byte of `prefix` that is a letter and the whole value of its element.
#[inline(never)]
fn letters(prefix: &[u8], Symbols { width, .. }: Symbols) -> u64 {
    let mut letters = 0;
    for (index, element) in prefix.chunks(width.size_of(1)).enumerate() {
        let alone = element.iter().filter(|&&byte| byte != 0).count() == 1;
        let is_letter = alone && element[width.low_byte()].is_ascii_alphabetic();
        letters |= u64::from(is_letter) << (width.size_of(index) + width.low_byte());
    }
    letters
}

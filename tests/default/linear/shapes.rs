//! Needles and texts on which a careless matcher takes quadratic time.

use crate::check::Rules;
use crate::words::{Word, fibonacci, periodic, perturbed, spike, thue_morse};

/// Makes a needle of `m` symbols and a text of `n`, over `a` and `b`.
pub struct Shape {
    pub name: &'static str,
    pub occurs: bool,
    make: fn(m: usize, n: usize) -> [Word; 2],
}

const fn absent(name: &'static str, make: fn(usize, usize) -> [Word; 2]) -> Shape {
    Shape { name, occurs: false, make }
}

const fn present(name: &'static str, make: fn(usize, usize) -> [Word; 2]) -> Shape {
    Shape { name, occurs: true, make }
}

/// `word` with three `b` at `at`, which no Fibonacci or Thue-Morse word has.
fn spoilt(mut word: Word, at: usize) -> Word {
    word[at..at + 3].fill(b'b');
    word
}

/// A needle with the period `unit`, in a text that always breaks that period just too soon. No fixed positions of the
/// needle tell the two apart.
fn broken_runs(unit: &[u8], m: usize, n: usize) -> [Word; 2] {
    let run = m - 2 * unit.len();
    [periodic(unit, m), periodic(&perturbed(periodic(unit, run), run - 1), n)]
}

pub static SHAPES: [Shape; 12] = [
    absent("b first", |m, n| [spike(m, 0), vec![b'a'; n]]),
    absent("b inside", |m, n| [spike(m, m / 2), vec![b'a'; n]]),
    absent("b last", |m, n| [spike(m, m - 1), vec![b'a'; n]]),
    absent("b inside, in short runs", |m, n| [spike(m, m / 2), periodic(&spike(m / 2, 0), n)]),
    absent("flaw inside abab", |m, n| [perturbed(periodic(b"ab", m), m / 3), periodic(b"ab", n)]),
    absent("broken runs of a", |m, n| broken_runs(b"a", m, n)),
    absent("broken runs of ab", |m, n| broken_runs(b"ab", m, n)),
    absent("spoilt Fibonacci", |m, n| [spoilt(fibonacci(m), m - 3), fibonacci(n)]),
    absent("spoilt Thue-Morse", |m, n| [spoilt(thue_morse(m), m / 2), thue_morse(n)]),
    present("only a", |m, n| [vec![b'a'; m], vec![b'a'; n]]),
    present("only aab", |m, n| [periodic(b"aab", m), periodic(b"aab", n)]),
    present("Fibonacci", |m, n| [fibonacci(m), fibonacci(n)]),
];

/// How symbols become bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Bytes,
    /// The text is in capitals, and case is ignored.
    Capitals,
    /// Elements of so many bytes.
    Wide(usize),
    /// The same, with the text one byte off, so that every match of the bytes is misaligned.
    Misaligned(usize),
    /// Capitals in elements of two bytes.
    WideCapitals,
    /// The same with the other byte set, so that the bytes match if folded and the elements do not.
    WideNonLetters,
}

impl Spelling {
    pub fn rules(self, overlap: bool) -> Rules {
        let (width, fold) = match self {
            Self::Bytes => (1, false),
            Self::Capitals => (1, true),
            Self::Wide(width) | Self::Misaligned(width) => (width, false),
            Self::WideCapitals | Self::WideNonLetters => (2, true),
        };
        Rules { width, fold, overlap }
    }

    pub fn keeps_occurrences(self) -> bool {
        !matches!(self, Self::Misaligned(_) | Self::WideNonLetters)
    }

    /// A needle and a text of these sizes in bytes.
    pub fn spell(self, shape: &Shape, needle_size: usize, text_size: usize) -> [Word; 2] {
        let width = self.rules(true).width;
        let [needle, text] = (shape.make)(needle_size / width, text_size / width);
        self.write(needle, text)
    }

    /// The bytes for these symbols.
    pub fn write(self, needle: Word, mut text: Word) -> [Word; 2] {
        let rules = self.rules(true);
        if rules.fold {
            text.make_ascii_uppercase();
        }
        let [needle, mut text] = [needle, text].map(|word| {
            let mut bytes = vec![u8::from(self == Self::WideNonLetters); word.len() * rules.width];
            bytes.chunks_mut(rules.width).zip(word).for_each(|(element, symbol)| element[rules.low_byte()] = symbol);
            bytes
        });
        text.rotate_right(usize::from(matches!(self, Self::Misaligned(_))));
        [needle, text]
    }
}

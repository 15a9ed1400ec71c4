//! Texts and needles over two letters, built so that nearly every alignment nearly matches.

use anyhow::Result;

use crate::corpus::Corpus;
use crate::hunt::recipe::{fibonacci, thue_morse};

#[derive(Clone, Copy)]
pub enum Shape {
    /// A run of one letter. The needle's odd letter is its last.
    RunEnd,
    /// A run of one letter. The needle's odd letter is inside.
    RunInside,
    /// Runs one shorter than a needle of one letter.
    ShortRuns,
    Period2,
    Fibonacci,
    ThueMorse,
    Random,
}

impl Shape {
    pub const ALL: [Self; 7] =
        [Self::RunEnd, Self::RunInside, Self::ShortRuns, Self::Period2, Self::Fibonacci, Self::ThueMorse, Self::Random];

    pub fn name(self) -> &'static str {
        match self {
            Self::RunEnd => "run-end",
            Self::RunInside => "run-inside",
            Self::ShortRuns => "short-runs",
            Self::Period2 => "period-2",
            Self::Fibonacci => "fibonacci",
            Self::ThueMorse => "thue-morse",
            Self::Random => "random-ab",
        }
    }

    /// A text of `size` bytes, and needles of `length` bytes for it.
    pub fn build(self, size: usize, length: usize, seed: u64) -> Result<(Corpus, Vec<Vec<u8>>)> {
        let corpus = Corpus { name: self.name().into(), text: self.text(size, length, seed) };
        let drawn = corpus.needles(length, seed)?;
        // Searchers favour a needle's first, middle and last bytes, so a letter flipped a third of
        // the way in hides from them all.
        let (inside, last) = (length / 3, length - 1);
        let flipped = |places: &[usize]| {
            let flip = |(needle, &place): (&Vec<u8>, &usize)| {
                let mut needle = needle.clone();
                needle[place] = letter(needle[place] == b'a');
                needle
            };
            drawn.iter().zip(places).map(flip).collect()
        };
        let needles = match self {
            Self::RunEnd => flipped(&[last]),
            Self::RunInside => flipped(&[inside]),
            Self::ShortRuns => vec![vec![b'a'; length]],
            Self::Period2 | Self::Fibonacci | Self::ThueMorse => flipped(&[inside, last - inside]),
            Self::Random => drawn,
        };
        Ok((corpus, needles))
    }

    fn text(self, size: usize, length: usize, seed: u64) -> Vec<u8> {
        let mut random = fastrand::Rng::with_seed(seed);
        let is_b = |at: usize| match self {
            Self::RunEnd | Self::RunInside => false,
            Self::ShortRuns => at % length == length - 1,
            Self::Period2 => at % 2 == 1,
            Self::Fibonacci => fibonacci(at),
            Self::ThueMorse => thue_morse(at),
            Self::Random => random.bool(),
        };
        (0..size).map(is_b).map(letter).collect()
    }
}

fn letter(is_b: bool) -> u8 {
    if is_b { b'b' } else { b'a' }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shapes_are_what_they_are_called() {
        let text = |shape: Shape| String::from_utf8(shape.text(13, 4, 1)).unwrap();
        assert_eq!(text(Shape::ShortRuns), "aaabaaabaaaba");
        assert_eq!(text(Shape::Period2), "ababababababa");
        assert_eq!(text(Shape::ThueMorse), "abbabaabbaaba");
        assert_eq!(Shape::RunEnd.build(13, 6, 1).unwrap().1, [b"aaaaab"]);
        assert_eq!(Shape::RunInside.build(13, 6, 1).unwrap().1, [b"aabaaa"]);
    }

    #[test]
    fn the_fibonacci_word_is_its_own_image() {
        let word = Shape::Fibonacci.text(1 << 20, 1, 1);
        let image = word.iter().flat_map(|&letter| if letter == b'a' { &b"ab"[..] } else { b"a" });
        assert!(image.take(word.len()).eq(&word));
    }
}

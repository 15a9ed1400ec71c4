//! `rg -wF -f`, through the libraries that ripgrep is made of. No process is started and no file is read, so that
//! the search alone can be timed.

use anyhow::Result;
use grep_matcher::Matcher;
use grep_regex::{RegexMatcher, RegexMatcherBuilder};
use grep_searcher::{SearcherBuilder, sinks};

/// Far more than the lists need, so that ripgrep never takes a slower engine for want of memory.
const MEMORY_LIMIT: usize = 1 << 30;

pub struct Ripgrep(RegexMatcher);

impl Ripgrep {
    pub fn whole_words(needles: &[Vec<u8>]) -> Result<Self> {
        let words = needles.iter().map(|needle| std::str::from_utf8(needle)).collect::<Result<Vec<_>, _>>()?;
        let mut builder = RegexMatcherBuilder::new();
        builder.fixed_strings(true).word(true).multi_line(true).line_terminator(Some(b'\n'));
        Ok(Self(builder.size_limit(MEMORY_LIMIT).dfa_size_limit(MEMORY_LIMIT).build_many(&words)?))
    }

    /// As `--count`, which leaves a line at its first match.
    pub fn count_lines(&self, text: &[u8]) -> usize {
        self.sum_over_lines(text, |_| 1)
    }

    /// As `--count-matches`.
    pub fn count_matches(&self, text: &[u8]) -> usize {
        self.sum_over_lines(text, |line| {
            let mut count = 0;
            let counted = self.0.find_iter(line, |_| {
                count += 1;
                true
            });
            counted.map(|()| count).expect("this matcher has no errors")
        })
    }

    fn sum_over_lines(&self, text: &[u8], value: impl Fn(&[u8]) -> usize) -> usize {
        let mut sum = 0;
        let sink = sinks::Bytes(|_, line| {
            sum += value(line);
            Ok(true)
        });
        SearcherBuilder::new().build().search_slice(&self.0, text, sink).expect("nothing is read or written");
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_words_count() {
        let ripgrep = Ripgrep::whole_words(&["cat".into(), "caf".into()]).unwrap();
        let text = "cat cat\nconcat café\na caf".as_bytes();
        assert_eq!((ripgrep.count_lines(text), ripgrep.count_matches(text)), (2, 3));
    }
}

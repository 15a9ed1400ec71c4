//! Counting with a search that finds one match at a time.

/// Counts without overlaps, by one call per match.
pub fn count_forward(mut text: &[u8], length: usize, find: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let mut count = 0;
    while let Some(at) = find(text) {
        count += 1;
        text = &text[at + length..];
    }
    count
}

pub fn count_backward(mut text: &[u8], rfind: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let mut count = 0;
    while let Some(at) = rfind(text) {
        count += 1;
        text = &text[..at];
    }
    count
}

/// As `count_forward`, passing over the matches that start inside an element of `size` bytes.
pub fn count_aligned(mut text: &[u8], length: usize, size: usize, find: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let (mut count, inside) = (0, size - 1);
    while let Some(at) = find(text) {
        let aligned = at & inside == 0;
        count += usize::from(aligned);
        text = &text[if aligned { at + length } else { (at | inside) + 1 }..];
    }
    count
}

#[cfg(test)]
mod tests {
    use stringzilla::sz;

    use super::*;
    use crate::peers::glibc;

    #[test]
    fn loops_count_without_overlaps() {
        assert_eq!(count_forward(b"aaaaabaa", 2, |rest| glibc::memmem(rest, b"aa")), 3);
        assert_eq!(count_backward(b"aaaaabaa", |rest| sz::rfind(rest, b"aa")), 3);
    }

    #[test]
    fn a_misaligned_match_neither_counts_nor_hides_the_next() {
        let count = |text| count_aligned(text, 2, 2, |rest| sz::find(rest, b"aa"));
        assert_eq!(count(b"baab"), 0);
        assert_eq!(count(b"baaa"), 1);
    }
}

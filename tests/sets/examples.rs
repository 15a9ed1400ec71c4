//! Small cases with their answers spelt out, so that the oracle is not the only witness.

use thimble::{Set, SetOptions};

/// Each match's offset and needle.
fn matches(needles: &[&str], options: SetOptions, text: &str) -> Vec<(usize, usize)> {
    let mut workspace = vec![0; Set::workspace_size(needles, options).unwrap()];
    let set = Set::new(needles, options, &mut workspace).unwrap();
    set.find_iter(text.as_bytes()).map(|found| (found.offset, found.needle)).collect()
}

#[test]
fn a_rule_inside_a_rule() {
    let every = SetOptions::new().every_occurrence();
    assert_eq!(matches(&["curl", "curlrc"], every, "~/.curlrc"), [(3, 0), (3, 1)]);
    assert_eq!(matches(&["red fox", "fox den"], every, "red fox den"), [(0, 0), (4, 1)]);
    assert_eq!(matches(&["b", "AB", "b", "ab"], every.ignore_ascii_case(), "ab"), [(0, 1), (0, 3), (1, 0), (1, 2)]);
}

#[test]
fn part_of_a_word() {
    let words = SetOptions::new().whole_words();
    assert_eq!(matches(&["cat"], words, "concat cat"), [(7, 0)]);
    assert_eq!(matches(&["caf"], words, "café"), []);
    assert_eq!(matches(&["cafe"], words, "cafe\u{301}"), []);
    assert_eq!(matches(&["new york", "new"], words, "new yorker"), [(0, 1)]);
    assert_eq!(matches(&["-v"], words, "a-v -v --v"), [(4, 0), (8, 0)]);
}

#[test]
fn a_word_beside_an_emoji() {
    for options in [SetOptions::new(), SetOptions::new().ignore_utf8_case().every_occurrence()] {
        let found = |text| matches(&["cat"], options.whole_words(), text);
        assert_eq!(found("\u{2764}\u{fe0f}cat"), [(6, 0)]);
        assert_eq!(found("\u{26a0}\u{fe0e}cat"), [(6, 0)]);
        assert_eq!(found("cat\u{fe0f}"), [(0, 0)]);
        assert_eq!(found("\u{2764}\u{fe0d}cat"), []);
    }
}

#[test]
fn words_within_words() {
    let (needles, words) = (["a", "a a", "a a a"], SetOptions::new().whole_words());
    assert_eq!(matches(&needles, words, "a a a a a ab"), [(0, 2), (6, 1)]);
    assert_eq!(matches(&needles, words.every_occurrence(), "ba a a"), [(3, 0), (3, 1), (5, 0)]);
}

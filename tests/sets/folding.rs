//! The tables of case folding and of word characters, beside the regex crate's.

use thimble::{Match, Set, SetOptions};

use crate::check::{Subject, with_set};
use crate::effort;
use crate::oracle::{Case, Oracle, SPELLINGS, is_word_character};

#[test]
fn every_pair_matches_both_ways_in_buffers_and_streams() {
    // Those of Unicode 16, in which CaseFolding.txt has 1,484 rows of status C or S.
    assert_eq!(SPELLINGS.iter().filter(|&(letter, all)| *letter != all[0]).count(), 1484);
    for (letter, spellings) in SPELLINGS.iter().filter(|&(&letter, _)| letter as usize % effort(1, 16) == 0) {
        // The dots make it long enough for the sieves.
        let text: String = spellings.iter().map(|spelling| format!("{spelling}!{:.<70}", "")).collect();
        let oracle = Oracle::new(&[format!("{letter}!")], Case::Utf8, false);
        with_set(&oracle, |set| {
            assert_eq!(set.find_all(text.as_bytes(), &mut []), spellings.len());
            let subject = Subject::new(&oracle, set, text.as_bytes());
            subject.check_buffer();
            subject.check_stream(|_| 1);
        });
    }
}

/// Every letter is a needle, so each must be found as the first of its spellings, and as no other.
#[test]
#[ignore = "make test-all runs it"]
fn no_other_letters_are_equal() {
    let letters = Vec::from_iter(('\0'..'\u{20000}').chain(('\u{20000}'..=char::MAX).step_by(97)));
    let (needles, options) =
        (Vec::from_iter(letters.iter().map(char::to_string)), SetOptions::new().ignore_utf8_case());
    let mut workspace = vec![0; Set::workspace_size(&needles, options).unwrap()];
    let (set, text) = (Set::new(&needles, options, &mut workspace).unwrap(), needles.concat());
    let expected = text.char_indices().map(|(offset, letter)| {
        let first = SPELLINGS.get(&letter).map_or(letter, |all| all[0]);
        Match { offset, len: letter.len_utf8(), needle: letters.binary_search(&first).unwrap() }
    });
    assert!(set.find_iter(text.as_bytes()).eq(expected));
}

/// Each character before and after a needle. The text is long, so that the filter has its say too.
#[test]
fn the_word_characters_are_those_of_unicode() {
    let letters = Vec::from_iter(('\0'..=char::MAX).step_by(effort(1, 7)).filter(|&letter| letter != 'q'));
    let others = Vec::from_iter(letters.iter().copied().filter(|&letter| !is_word_character(letter)));
    let options = SetOptions::new().whole_words();
    let mut workspace = vec![0; Set::workspace_size(&["q"], options).unwrap()];
    let set = Set::new(&["q"], options, &mut workspace).unwrap();

    let before = String::from_iter(letters.iter().flat_map(|&letter| [letter, 'q', ' ']));
    let found = set.find_iter(before.as_bytes()).map(|found| before[..found.offset].chars().next_back().unwrap());
    assert!(found.eq(others.iter().copied()));
    let after = String::from_iter(letters.iter().flat_map(|&letter| [' ', 'q', letter]));
    let found = set.find_iter(after.as_bytes()).map(|found| after[found.offset + 1..].chars().next().unwrap());
    assert!(found.eq(others));
}

/// The search relies on this, where it looks at a needle's letter in place of the text's.
#[test]
fn all_spellings_of_a_letter_are_word_characters() {
    assert!(SPELLINGS.keys().all(|&letter| is_word_character(letter)));
}

/// Overlong forms, surrogates and numbers past the last letter, among others.
#[test]
fn only_utf8_is_a_needle_or_matches_one() {
    let edges = [0, b'K', 0x7f, 0x80, 0x8b, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xff];
    let oracle =
        Oracle::new(&["k", "\0", "\u{800}", "\u{d7ff}", "\u{10000}", "\u{10ffff}", "\u{fffd}"], Case::Utf8, false);
    with_set(&oracle, |set| {
        for (lead, second) in (0x80..=0xff).flat_map(|lead| edges.map(|second| (lead, second))) {
            for rest in [[0x80, 0x80], [0x81, 0x8b], [0x8b, b'.'], [0xbf, 0xbf], [0xbf, b'.'], [b'.', b'.']] {
                let text = [lead, second, rest[0], rest[1]];
                let accepted = Set::workspace_size(&[text], oracle.options()).is_ok();
                assert_eq!(accepted, std::str::from_utf8(&text).is_ok(), "{text:x?}");
                let subject = Subject::new(&oracle, set, &text);
                subject.check_buffer();
                subject.check_stream(|_| 1);
            }
        }
    });
}

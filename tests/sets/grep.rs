//! A real text, beside `grep -F -o -b`.

use std::fs;
use std::process::Command;

use fastrand::Rng;
use thimble::{Set, SetOptions, SetPiece, SetStream};

use crate::{example, support};

#[test]
#[ignore = "make test-all runs it"]
fn agrees_with_grep_on_a_dictionary() {
    if support::emulated() || !support::have(&["dict-gcide"]) {
        return;
    }
    let (text, folder, mut rng) = (&example::dictionary()[..2_000_000], support::scratch("grep"), Rng::with_seed(1));
    fs::write(folder.join("text"), text).unwrap();
    for (count, lengths, fold) in [(1, 3..4, true), (12, 4..9, false), (300, 2..12, true), (5000, 14..40, false)] {
        let draw = || Some(&text[rng.usize(..text.len() - lengths.end)..][..rng.usize(lengths.clone())]);
        let needles: Vec<_> = std::iter::from_fn(draw).filter(|needle| !needle.contains(&b'\n')).take(count).collect();
        fs::write(folder.join("needles"), needles.join(&b'\n')).unwrap();
        let mut grep = Command::new("grep");
        grep.current_dir(&folder).env("LC_ALL", "C").args(fold.then_some("-i"));
        let expected = support::run(grep.args(["-a", "-F", "-o", "-b", "-f", "needles", "text"]));
        let line = |offset: usize, bytes: &[u8]| format!("{offset}:{}\n", String::from_utf8_lossy(bytes));

        let options = if fold { SetOptions::new().ignore_ascii_case() } else { SetOptions::new() };
        let mut workspace = vec![0; Set::workspace_size(&needles, options).unwrap()];
        let set = Set::new(&needles, options, &mut workspace).unwrap();
        let found: String = set.find_iter(text).map(|found| line(found.offset, &text[found.range()])).collect();
        assert!(found == expected, "{count} needles in a buffer");
        assert_eq!(set.find_all(text, &mut []), set.find_iter(text).count());

        let mut workspace = vec![0; SetStream::workspace_size(&set)];
        let (mut stream, mut found, mut offset) =
            (SetStream::with_workspace(&set, &mut workspace).unwrap(), String::new(), 0);
        crate::split(&mut stream, text.chunks(1500), |piece| {
            if let SetPiece::Match { bytes, .. } = piece {
                found += &line(offset, bytes);
            }
            offset += piece.bytes().len();
        });
        assert!(found == expected && offset == text.len(), "{count} needles in a stream");
    }
}

/// grep's word characters are letters, digits and `_`, so the text has no combining marks. Nor are there phrases: with
/// `-o`, grep can miss a word that a longer needle begins with.
#[test]
#[ignore = "make test-all runs it"]
fn whole_words_agree_with_grep() {
    if support::emulated() || !support::have(&["dict-gcide", "locales"]) {
        return;
    }
    // The locales' files name things in many scripts.
    let files = ["ru_RU", "uk_UA", "el_GR", "de_DE", "zh_CN"];
    let mut text = String::from_utf8_lossy(&example::dictionary()[..300_000]).into_owned();
    text.extend(files.map(|name| fs::read_to_string(format!("/usr/share/i18n/locales/{name}")).unwrap()));
    text.retain(|letter| regex_syntax::is_word_character(letter) == (letter.is_alphanumeric() || letter == '_'));
    text += &"Ёж, ежевика и ёжик: café, cafés, naïve — 東京 東京都 x_1 x. ".repeat(20);
    let (folder, mut rng) = (support::scratch("grep-words"), Rng::with_seed(2));
    fs::write(folder.join("text"), &text).unwrap();
    let words = Vec::from_iter(text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()));
    for (count, fold) in [(5, false), (60, true), (1000, false)] {
        let mut needles = Vec::from_iter((0..count).map(|_| words[rng.usize(..words.len())]));
        needles.extend(["ёж", "caf", "café", "東京", "x", "of"]);
        fs::write(folder.join("needles"), needles.join("\n")).unwrap();
        let mut grep = Command::new("grep");
        grep.current_dir(&folder).env("LC_ALL", "C.UTF-8").args(fold.then_some("-i"));

        let options = if fold { SetOptions::new().ignore_utf8_case() } else { SetOptions::new() }.whole_words();
        let mut workspace = vec![0; Set::workspace_size(&needles, options).unwrap()];
        let matches = Vec::from_iter(Set::new(&needles, options, &mut workspace).unwrap().find_iter(text.as_bytes()));
        let found = matches.iter().map(|found| format!("{}:{}", found.offset, &text[found.range()]));
        let expected = support::run(grep.args(["-aFobw", "-f", "needles", "text"]));
        assert_eq!(found.zip(expected.lines()).find(|(found, expected)| found != expected), None, "{count} needles");
        assert_eq!(matches.len(), expected.lines().count());
    }
}

//! Every search of a whole buffer.

use thimble::{Compare, Error, Pattern, Replacer};

use super::replacing::{calls_of, replace_in_chunks};
use super::{Case, Placed};

/// Checks the default matcher and the one-shot calls, on a copy of the text that is `misalignment < 64` bytes off.
pub fn check_buffer(case: &Case, misalignment: usize) {
    let (needle, text) = (Placed::new(case.needle, misalignment % 7), Placed::new(case.text, misalignment));
    let (needle, text) = (needle.bytes(), text.bytes());
    check_pattern(case, &Pattern::with_options(needle, case.rules.options()).unwrap(), text);

    let (first, last) = (case.starts.first().copied(), case.starts.last().copied());
    match (case.rules.width, case.rules.fold) {
        (1, false) => {
            assert_eq!(thimble::find(text, needle), first, "one-shot find: {case}");
            assert_eq!(thimble::rfind(text, needle), last, "one-shot rfind: {case}");
            let before_nul = first.filter(|start| !text[..start + needle.len()].contains(&0));
            assert_eq!(thimble::find_before_nul(text, needle), before_nul, "find before NUL: {case}");
        }
        (1, true) => assert_eq!(thimble::find_ignore_ascii_case(text, needle), first, "one-shot find: {case}"),
        _ => {}
    }
}

/// Checks a pattern of the case's needle and rules on `text`, which equals the case's.
pub fn check_pattern<C: Compare + Copy>(case: &Case, pattern: &Pattern<C>, text: &[u8]) {
    assert_eq!(pattern.find(text), case.starts.first().copied(), "find: {case}");
    assert_eq!(pattern.rfind(text), case.starts.last().copied(), "rfind: {case}");

    let expected: Vec<usize> = case.occurrences(0, case.text_len()).collect();
    assert_eq!(pattern.count(text), expected.len(), "count: {case}");
    // Too little room, by an amount that varies from case to case, and then one slot to spare.
    for capacity in [text.len() % (expected.len() + 1), expected.len() + 1] {
        let mut offsets = vec![usize::MAX; capacity];
        assert_eq!(pattern.find_all(text, &mut offsets), expected.len(), "find_all into {capacity}: {case}");
        for (index, &offset) in offsets.iter().enumerate() {
            assert_eq!(offset, *expected.get(index).unwrap_or(&usize::MAX), "slot {index} of {capacity}: {case}");
        }
    }
    check_replace(case, pattern, text);
}

/// A replacement, and the text with that in place of each occurrence.
fn replaced(case: &Case) -> (Vec<u8>, Vec<u8>) {
    let width = case.rules.width;
    let with: Vec<u8> = (b'0'..=b'z').cycle().take([0, 1, 3, 40][case.text_len() % 4] * width).collect();
    let (mut expected, mut from) = (Vec::new(), 0);
    for &start in &case.starts {
        if start >= from {
            expected.extend_from_slice(case.slice(from, start));
            expected.extend_from_slice(&with);
            from = start + case.needle_len();
        }
    }
    expected.extend_from_slice(case.slice(from, case.text_len()));
    (with, expected)
}

/// Checks that a replacer gives the whole buffer's result, twice. The sizes of chunks and of outputs are each taken in
/// turn, and count elements. The needle is not empty.
pub fn check_replacer(case: &Case, chunk_lens: &[usize], capacities: &[usize]) {
    let (pattern, (with, expected)) =
        (Pattern::with_options(case.needle, case.rules.options()).unwrap(), replaced(case));
    let mut workspace = vec![0xa5; pattern.stream_workspace_size().unwrap()];
    let mut replacer = Replacer::with_workspace(&pattern, &with, &mut workspace).unwrap();
    let (text, mut lens, mut rooms) =
        (case.slice(0, case.text_len()), chunk_lens.iter().cycle(), capacities.iter().cycle());
    for _ in 0..2 {
        let (len, room) = (|| *lens.next().unwrap(), || *rooms.next().unwrap());
        let joined = replace_in_chunks(text, case.rules.width, len, room, calls_of!(replacer));
        assert!(joined == expected, "replacer, from {chunk_lens:?} into {capacities:?}: {case}");
    }
}

fn check_replace<C: Compare + Copy>(case: &Case, pattern: &Pattern<C>, text: &[u8]) {
    const UNTOUCHED: u8 = 0xee;
    let (width, (with, expected)) = (case.rules.width, replaced(case));
    let text = &text[..case.text_len() * width];
    for size in [text.len() * 7 / 11 % (expected.len() + 1), expected.len() + 40] {
        let mut out = vec![UNTOUCHED; size];
        assert_eq!(pattern.replace(text, &with, &mut out), Ok(expected.len() / width), "replace into {size}: {case}");
        let (written, rest) = out.split_at(size.min(expected.len()));
        assert!(expected.starts_with(written), "replace into {size}: {case}");
        assert!(rest.iter().all(|&byte| byte == UNTOUCHED), "replace wrote past its result: {case}");
    }
    if width > 1 {
        assert_eq!(pattern.replace(text, b"x", &mut []), Err(Error::PartialElement));
        assert_eq!(pattern.replace(b"x", &with, &mut []), Err(Error::PartialElement));
    }
}

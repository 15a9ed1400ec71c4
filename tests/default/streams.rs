//! Streams: feeding, splitting and resuming, however the text is cut.

use fastrand::Rng;
use thimble::{Error, Pattern, Piece, Stream};

use crate::cases::{BYTES, VECTOR_WIDTHS, every_case, needle_len, up_to, with_case};
use crate::check::{Action, Case, Follower, Rules, check_buffer, on_every_backend};
use crate::{effort, seeded, words};

/// Makes an action of a chunk's length.
type Style = fn(&mut Rng, usize) -> Action;

fn feed(rng: &mut Rng, len: usize) -> Action {
    Action::Feed { len, capacity: rng.choice([0, 0, 0, 1, 1, 2, 3, 50]).unwrap() }
}

fn split(_: &mut Rng, len: usize) -> Action {
    Action::Split { len, pieces: usize::MAX }
}

fn anything(rng: &mut Rng, len: usize) -> Action {
    match rng.u8(..40) {
        0 => Action::Reset,
        1 => Action::Flush,
        2..6 => Action::Resume,
        6..14 => Action::Split { len, pieces: rng.usize(1..4) },
        14..22 => split(rng, len),
        _ => feed(rng, len),
    }
}

/// Checks `rounds` random cases with needles and texts of up to these lengths, in chunks of every scale.
fn random_cases(seed: u64, rounds: usize, style: Style, longest_needle: usize, longest_text: usize) {
    seeded(seed, |rng| {
        for _ in 0..effort(rounds, rounds.div_ceil(25)) {
            let len = needle_len(rng, longest_needle);
            let lens = (len, 2 * len + rng.usize(..longest_text));
            with_case(rng, &VECTOR_WIDTHS, lens, |rng, case| {
                let typical = up_to(rng, lens.1).max(lens.1 / 2000);
                // Positions pass 2³² bytes, or come close to the last.
                let origin = [0, (1 << 32) - lens.1 as u64 / 2, u64::MAX - 1 - lens.1 as u64][rng.usize(..3)];
                let (steady, with_workspace) = (rng.bool(), rng.bool());
                let mut first = true;
                Follower::run(case, origin, with_workspace, || {
                    let len = match rng.u8(..8) {
                        _ if steady => typical,
                        0 => rng.usize(..3),
                        1 => rng.usize(len - 1..=len + 1),
                        _ => rng.usize(..=2 * typical),
                    };
                    match style(rng, len) {
                        // One refusal is enough of a stream that cannot split.
                        Action::Split { .. } if case.rules.fold && !with_workspace && !std::mem::take(&mut first) => {
                            feed(rng, len)
                        }
                        action => action,
                    }
                });
            });
        }
    });
}

/// Follows a stream through `actions`, over and over.
fn repeat(case: &Case, actions: &[Action]) {
    let mut actions = actions.iter().copied().cycle();
    Follower::run(case, 0, true, || actions.next().unwrap());
}

#[test]
fn every_short_word_in_chunks_of_every_size() {
    let check = |case: &Case| {
        for len in 1..=case.text_len() {
            repeat(case, &[Action::Feed { len, capacity: (len + case.text_len()) % 3 }]);
            if !case.rules.overlap {
                repeat(case, &[Action::Split { len, pieces: usize::MAX }]);
            }
        }
    };
    on_every_backend(|| {
        every_case(2, 5, effort(8, 5), check);
        every_case(3, effort(4, 3), effort(5, 3), check);
    });
}

#[test]
fn feeding() {
    random_cases(1, 8000, feed, 40, 300);
    random_cases(2, 1000, feed, 1100, 10_000);
    random_cases(3, 60, feed, 200, 300_000);
}

#[test]
fn splitting() {
    random_cases(4, 6000, split, 40, 300);
    random_cases(5, 800, split, 1100, 10_000);
}

#[test]
fn feeding_splitting_flushing_resuming_and_resetting_mixed() {
    random_cases(6, 6000, anything, 40, 300);
    random_cases(7, 600, anything, 1100, 10_000);
}

#[test]
fn resuming_after_every_element_and_at_every_cut() {
    seeded(8, |rng| {
        for _ in 0..effort(300, 15) {
            let lens = (needle_len(rng, 90), rng.usize(100..200));
            with_case(rng, &VECTOR_WIDTHS, lens, |rng, case| {
                repeat(case, &[feed(rng, 1), Action::Resume]);
                for cut in 0..lens.1 {
                    repeat(case, &[feed(rng, cut), Action::Resume, feed(rng, usize::MAX)]);
                }
            });
        }
    });
}

/// Packets in which candidates are rare, but come in clusters and at any distance from the ends.
#[test]
fn packets_with_few_candidates() {
    seeded(11, |rng| {
        for _ in 0..effort(400, 20) {
            let period: Vec<u8> = (0..rng.usize(1..=6)).map(|_| rng.u8(b'a'..=b'f')).collect();
            let word: Vec<u8> = period.iter().copied().cycle().take(200).collect();
            let needle = &word[..up_to(rng, 64).max(1)];
            let mut text = Vec::new();
            while text.len() < 12_000 {
                text.resize(text.len() + up_to(rng, 3000), b'.');
                text.extend(&word[..rng.usize(needle.len() - 1..=2 * needle.len())]);
                if rng.bool() {
                    let last = text.len().saturating_sub(rng.usize(1..=needle.len()));
                    text.insert(last, b'.');
                }
            }
            let (case, len) = (Case::new(Rules { overlap: rng.bool(), ..BYTES }, needle, &text), rng.usize(150..2000));
            repeat(&case, &[feed(rng, len)]);
            repeat(&case, &[split(rng, len), feed(rng, len)]);
        }
    });
}

/// These have more periodic prefixes than a pattern can list.
#[test]
fn long_self_similar_needles() {
    seeded(10, |rng| {
        let len = effort(120_000, 40_000);
        for word in [words::fibonacci(2 * len), words::zimin(2 * len), words::nested(rng, 2 * len)] {
            let needle = &word[..len];
            let mut text = Vec::new();
            for _ in 0..effort(8, 2) {
                let end = up_to(rng, word.len());
                text.extend(words::perturbed(word[..end].to_vec(), end - 1));
            }
            text.extend(&word);
            let case = Case::new(Rules { overlap: rng.bool(), ..BYTES }, needle, &text);
            check_buffer(&case, 0);
            repeat(&case, &[feed(rng, 5000), Action::Resume, split(rng, 70_000)]);
        }
    });
}

fn pieces(stream: &mut Stream, mut chunk: &[u8]) -> Vec<usize> {
    let mut lens = Vec::new();
    while let (Some(Piece::Data(bytes) | Piece::Match(bytes)), consumed) = stream.split(chunk).unwrap() {
        lens.push(bytes.len());
        chunk = &chunk[consumed..];
    }
    lens
}

#[test]
fn data_is_cut_only_where_a_chunk_begins() {
    on_every_backend(|| {
        for len in [2, 9, 24, 64, 65, 1000] {
            // A run that always looks like the start of an occurrence.
            let needle = words::spike(len, len - 1);
            let pattern = Pattern::new(&needle);
            let mut stream = Stream::new(&pattern).unwrap();
            assert_eq!(pieces(&mut stream, &[b'a'; 50_000]), [50_001 - len]);
            assert_eq!(pieces(&mut stream, &[b'a'; 50_000]), [len - 1, 50_001 - len]);

            // Records of any length are one piece.
            for record in [10, 2000, 20_000, 70_000] {
                stream.reset();
                let text = [vec![b'#'; record], needle.clone()].concat().repeat(30);
                assert_eq!(pieces(&mut stream, &text), [record, len].repeat(30));
            }
        }
    });
}

/// A split may look beyond what it consumes. Nothing that it saw there may matter to the next call.
#[test]
fn splitting_a_buffer_that_is_refilled_moved_and_offered_in_parts() {
    seeded(11, |rng| {
        for _ in 0..effort(2000, 100) {
            let (len, text_len) = (rng.usize(1..4), rng.usize(..3000));
            let (needle, text) = (words::random(rng, 2, len), words::random(rng, 4, text_len));
            let case = Case::new(Rules { overlap: false, ..BYTES }, &needle, &text);
            let pattern = Pattern::new(&needle);
            let mut stream = Stream::new(&pattern).unwrap();
            let (mut buffer, mut from, mut read) = (Vec::with_capacity(300), 0, 0);
            let (mut joined, mut starts) = (Vec::new(), Vec::new());
            while read < text.len() || from < buffer.len() {
                if from == buffer.len() || rng.u8(..8) == 0 {
                    buffer.drain(..std::mem::take(&mut from));
                    let more = rng.usize(..=300 - buffer.len()).min(text.len() - read);
                    buffer.extend(&text[read..][..more]);
                    read += more;
                }
                let end = if rng.u8(..4) == 0 { rng.usize(from..=buffer.len()) } else { buffer.len() };
                let (piece, consumed) = stream.split(&buffer[from..end]).unwrap();
                starts.extend(matches!(piece, Some(Piece::Match(_))).then_some(joined.len()));
                if let Some(Piece::Data(bytes) | Piece::Match(bytes)) = piece {
                    joined.extend(bytes);
                }
                assert!(consumed <= end - from && (piece.is_some() || consumed == end - from), "{case}");
                from += consumed;
            }
            joined.extend(stream.flush().unwrap());
            assert_eq!((&joined, starts), (&text, case.occurrences(0, text.len()).collect()), "{case}");
        }
    });
}

#[test]
fn elements_of_other_sizes_can_be_fed() {
    seeded(9, |rng| {
        for _ in 0..effort(500, 50) {
            let lens = (up_to(rng, 40), rng.usize(..300));
            with_case(rng, &[3, 5, 16], lens, |rng, case| {
                Follower::run(case, 0, true, || {
                    let len = up_to(rng, 100);
                    feed(rng, len)
                });
            });
        }
    });
}

#[test]
fn refusals_leave_the_stream_as_it_was() {
    assert_eq!(Stream::new(&Pattern::new(b"")).err(), Some(Error::EmptyNeedle));
    let pattern = Pattern::with_options(b"aabbcc", Rules { width: 2, ..BYTES }.options()).unwrap();
    let mut stream = Stream::new(&pattern).unwrap();
    stream.resume(u64::MAX - 2, 1).unwrap();
    assert_eq!(stream.feed(b"bbc", &mut []), Err(Error::PartialElement));
    assert_eq!(stream.split(b"bbc"), Err(Error::PartialElement));
    assert_eq!(stream.feed(b"bbccdd", &mut []), Err(Error::TooLarge));
    assert_eq!(stream.split(b"bbccdd"), Err(Error::TooLarge));
    assert_eq!(stream.resume(9, 3), Err(Error::State));
    assert_eq!(stream.resume(1, 2), Err(Error::State));
    let mut offsets = [0];
    assert_eq!(stream.feed(b"bbcc", &mut offsets).map(|fed| fed.matches), Ok(1));
    assert_eq!((offsets[0], stream.position()), (u64::MAX - 3, u64::MAX));
}

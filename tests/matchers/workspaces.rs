//! How much space the matchers ask for, and what they refuse.

use fastrand::Rng;
use thimble::{Algorithm, Error, Pattern, Stream};

use crate::oracle::{occurrences, subjects};
use crate::support::subject::Subject;
use crate::support::words;

const WORD: usize = size_of::<usize>();

fn size(algorithm: Algorithm, precision: u32, len: usize) -> Result<usize, Error> {
    Subject::new(algorithm, precision).options().workspace_size(len)
}

#[test]
fn constant_space_matchers_need_no_workspace() {
    for algorithm in
        [Algorithm::Sampling, Algorithm::Ordered, Algorithm::RealtimeOrdered, Algorithm::RabinKarp, Algorithm::Naive]
    {
        assert_eq!(size(algorithm, 0, 1 << 30), Ok(0));
    }
}

#[test]
fn economic_space_depends_on_epsilon_alone() {
    for precision in 1..=32 {
        let sizes = [1, 100, 10_000, 1_000_000, isize::MAX as usize]
            .map(|len| size(Algorithm::Economic, precision, len).unwrap());
        assert!(sizes.is_sorted() && sizes[0] <= WORD && sizes[3] == sizes[4], "{precision}: {sizes:?}");
    }
    assert!(size(Algorithm::Economic, 0, 1 << 30).unwrap() < 13 << 10);
}

#[test]
fn real_time_space_is_a_root_of_the_needles_length() {
    for tau in [1, 2, 3, 4, 8, 16, 64] {
        for len in [1, 10, 1000, 65_536, 1_000_000, 1 << 27] {
            let root = (len as f64).powf(1.0 / f64::from(tau)).ceil() as usize;
            let bytes = size(Algorithm::Realtime, tau, len).unwrap();
            assert!(bytes / root <= 23 * WORD * tau as usize, "tau {tau}, {len} symbols: {bytes}");
        }
    }
    for needle in words::families(&mut Rng::with_seed(10), 65_536) {
        let bytes = Subject::new(Algorithm::Realtime, 2).with_bytes(&needle, |pattern| pattern.stream_workspace_size());
        assert!(bytes.unwrap() <= 260 * (WORD + 1));
    }
}

#[test]
fn sizes_that_overflow_are_refused() {
    let limit = isize::MAX as usize;
    let linear = [Algorithm::Kmp, Algorithm::RealtimeKmp, Algorithm::Automaton, Algorithm::BoyerMoore];
    for len in [limit / WORD + 1, limit / 2 + 1, limit, limit + 1, usize::MAX] {
        linear.iter().for_each(|&algorithm| assert_eq!(size(algorithm, 0, len), Err(Error::TooLarge), "{algorithm:?}"));
        assert_eq!(size(Algorithm::Realtime, 1, len), Err(Error::TooLarge));
    }
    assert_eq!(size(Algorithm::Kmp, 0, limit / WORD), Ok(limit / WORD * WORD));
    assert_eq!(size(Algorithm::Automaton, 0, limit / 1024 + 1), Err(Error::TooLarge));
    assert!(size(Algorithm::Realtime, u32::MAX, limit).unwrap() < 32 << 10);
}

#[test]
fn only_economic_refuses_a_precision() {
    for subject in subjects() {
        for precision in [33, u32::MAX] {
            let refusal = (subject.algorithm == Algorithm::Economic).then_some(Error::Precision);
            assert_eq!(size(subject.algorithm, precision, 100).err(), refusal, "{subject:?}");
        }
    }
}

#[test]
fn a_workspace_one_byte_short_is_refused_and_left_untouched() {
    let needle = words::fibonacci(100);
    for subject in subjects() {
        let Some(short) = subject.options().workspace_size(needle.len()).unwrap().checked_sub(1) else { continue };
        let mut workspace = vec![7; short];
        let refusal = Pattern::with_options(&needle, subject.options().workspace(&mut workspace)).err();
        assert_eq!((refusal, workspace), (Some(Error::Workspace), vec![7; short]), "{subject:?}");
    }
}

#[test]
fn streams_are_refused_without_the_matcher_or_the_workspace_for_them() {
    for subject in subjects() {
        subject.with_bytes(&words::fibonacci(100), |pattern| {
            if subject.is_realtime() {
                let mut short = vec![7; pattern.stream_workspace_size().unwrap() - 1];
                assert_eq!(Stream::new(pattern).err(), Some(Error::Workspace));
                assert_eq!(Stream::with_workspace(pattern, &mut short).err(), Some(Error::Workspace));
                assert!(short.iter().all(|&byte| byte == 7));
            } else {
                assert_eq!(Stream::new(pattern).err(), (!subject.streams()).then_some(Error::NoStreams), "{subject:?}");
            }
        });
    }
}

#[test]
fn threads_share_a_pattern() {
    let mut rng = Rng::with_seed(11);
    let needle = words::fibonacci(60);
    let texts = [(); 3].map(|()| words::collage(&mut rng, &needle, 20_000));
    for subject in subjects() {
        subject.with_bytes(&needle, |pattern| {
            std::thread::scope(|scope| {
                for text in &texts {
                    scope.spawn(|| assert_eq!(pattern.count(text), occurrences(&needle, text, subject.overlap).len()));
                }
            });
        });
    }
}

//! A stream that is given other bytes than the rest it expects. Its answers then mean nothing, but it must not panic or
//! hang, and the next text must be searched as ever.

use fastrand::Rng;
use thimble::{SetFeed, SetPiece, SetStream, StreamMatch};

use crate::check::with_set;
use crate::oracle::{Case, Oracle};
use crate::{effort, split};

#[test]
fn the_loop_is_forgotten() {
    with_set(&Oracle::new(&["kk"], Case::Utf8, false), |set| {
        let mut workspace = vec![0; SetStream::workspace_size(set)];
        let mut stream = SetStream::with_workspace(set, &mut workspace).unwrap();
        for chunk in ["k", " k", "ékk and more text here"] {
            assert!(stream.split(chunk.as_bytes()).1 <= chunk.len());
        }
    });
}

#[test]
fn every_call_gets_other_bytes() {
    let scraps = ["k", "k", "K", "\u{212a}", "ⱥ", "Ⱥ", " ", "é", "𐐀", "kkkkkkkkkkkkkkkkkkkkkkkkkkkkkk"];
    let mut rng = Rng::with_seed(1);
    for round in 0..effort(6000, 300) {
        let word =
            |rng: &mut Rng, most| String::from_iter((0..rng.usize(1..most)).map(|_| scraps[rng.usize(..scraps.len())]));
        let needles = [3, 4, 8].map(|most| word(&mut rng, most));
        let case = [Case::Exact, Case::Ascii, Case::Utf8, Case::Utf8][round % 4];
        let oracle = Oracle::new(&needles, case, rng.bool()).with(rng.bool(), rng.u8(..3) == 0);
        let chunks = Vec::from_iter((0..30).map(|_| {
            let chunk = (word(&mut rng, 4) + &needles[rng.usize(..3)] + &word(&mut rng, 4)).into_bytes();
            let start = rng.usize(..chunk.len());
            chunk[start..rng.usize(start..=chunk.len())].to_vec()
        }));
        let next_text = needles.join(" ");
        let count = oracle.answers(next_text.as_bytes()).matches.len();
        with_set(&oracle, |set| {
            let mut workspace = vec![0; SetStream::workspace_size(set)];
            let mut feed = SetFeed::with_workspace(set, &mut workspace).unwrap();
            for chunk in &chunks {
                assert!(feed.feed(chunk, &mut [StreamMatch::default()]).consumed <= chunk.len());
            }
            feed.finish(&mut []);
            assert_eq!(feed.feed(next_text.as_bytes(), &mut []).matches + feed.finish(&mut []), count);

            let Ok(mut stream) = SetStream::with_workspace(set, &mut workspace) else { return };
            for chunk in &chunks {
                assert!(stream.split(chunk).1 <= chunk.len());
            }
            assert!((0..10_000).any(|_| stream.flush().is_none()));
            let mut matches = 0;
            split(&mut stream, [next_text.as_bytes()], |piece| {
                matches += usize::from(matches!(piece, SetPiece::Match { .. }))
            });
            assert_eq!(matches, count);
        });
    }
}

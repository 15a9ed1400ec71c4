//! A pattern's replacer. c_tests/replacer.c cuts short texts in every way.

use thimble::{Error, Options, Pattern, Replaced, Replacer};

use crate::cases::{needle_len, up_to, with_case};
use crate::check::check_replacer;
use crate::{effort, seeded};

#[test]
fn chunks_and_outputs_of_every_scale() {
    seeded(26, |rng| {
        for _ in 0..effort(300, 15) {
            let len = needle_len(rng, 300);
            let lens = (len, 2 * len + rng.usize(..2000));
            with_case(rng, &[1, 1, 2, 4, 8], lens, |rng, case| {
                let [chunk_lens, capacities] = [(); 2].map(|()| [(); 3].map(|()| up_to(rng, 3000)));
                check_replacer(case, &chunk_lens, &capacities);
            });
        }
    });
}

#[test]
fn a_refused_call_changes_nothing() {
    let pattern = Pattern::with_options(b"aabb", Options::new().element_size(2)).unwrap();
    assert_eq!(Replacer::new(&pattern, b"x").err(), Some(Error::PartialElement));
    let (mut replacer, mut out) = (Replacer::new(&pattern, b"xx").unwrap(), [b'.'; 4]);
    assert_eq!(replacer.feed(b"aa", &mut out), Ok(Replaced { written: 0, consumed: 1 }));
    assert_eq!(replacer.feed(b"bbb", &mut out), Err(Error::PartialElement));
    assert_eq!(replacer.feed(b"bb", &mut out[..3]), Err(Error::PartialElement));
    assert_eq!(replacer.finish(&mut out[..3]), Err(Error::PartialElement));
    assert_eq!(replacer.finish(&mut []), Err(Error::Capacity));
    assert_eq!(replacer.feed(b"bb", &mut out), Ok(Replaced { written: 1, consumed: 1 }));
    assert_eq!(&out, b"xx..");

    let caseless = Pattern::with_options(b"a", Options::new().ignore_ascii_case()).unwrap();
    assert_eq!(Replacer::new(&caseless, b"x").err(), Some(Error::Workspace));
    assert_eq!(Replacer::new(&Pattern::new(b""), b"x").err(), Some(Error::EmptyNeedle));
}

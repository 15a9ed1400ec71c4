//! Drives a replacer of either kind through a text. The fuzz targets use this too.

use thimble::Replaced;

/// The joined output for `text`. `call` feeds the rest of a chunk, or finishes if there is none. `chunk_len` and
/// `capacity` give the size of each chunk and each output, in elements of `width` bytes.
pub fn replace_in_chunks(
    mut text: &[u8],
    width: usize,
    mut chunk_len: impl FnMut() -> usize,
    mut capacity: impl FnMut() -> usize,
    mut call: impl FnMut(Option<&[u8]>, &mut [u8]) -> Replaced,
) -> Vec<u8> {
    const UNTOUCHED: u8 = 0xee;
    let (mut joined, mut out) = (Vec::new(), Vec::new());
    let chunks = std::iter::from_fn(|| {
        let (chunk, after) = text.split_at(text.len().min(chunk_len().saturating_mul(width)));
        // A copy, so that nothing can lean on the bytes around a chunk.
        (!std::mem::replace(&mut text, after).is_empty()).then(|| chunk.to_vec())
    });
    for chunk in chunks.map(Some).chain([None]) {
        let mut rest = chunk.as_deref();
        loop {
            out.clear();
            out.resize(capacity() * width, UNTOUCHED);
            let Replaced { written, consumed } = call(rest, &mut out);
            let (written, spare) = out.split_at(written * width);
            joined.extend_from_slice(written);
            rest = rest.map(|rest| &rest[consumed * width..]);
            if !spare.is_empty() {
                assert!(spare.iter().all(|&byte| byte == UNTOUCHED), "it wrote past its result");
                assert!(rest.is_none_or(<[u8]>::is_empty), "it stopped with room to spare");
                break;
            }
        }
    }
    joined
}

/// The `call` of [`replace_in_chunks`] for a replacer.
macro_rules! calls_of {
    ($replacer:expr) => {
        |rest: Option<&[u8]>, out: &mut [u8]| match rest {
            Some(rest) => $replacer.feed(rest, out).unwrap(),
            None => thimble::Replaced { written: $replacer.finish(out).unwrap(), consumed: 0 },
        }
    };
}

pub(crate) use calls_of;

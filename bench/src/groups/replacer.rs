//! Replacing in a stream, beside Thimble's own call for a whole buffer.

use anyhow::{Result, ensure};

use crate::bench::Bench;
use crate::cell::{Label, Work};
use crate::corpus::{self, by_frequency, words};
use crate::lists::SEARCHED;
use crate::lists::small::SMALL;
use crate::outcome::Outcome;
use crate::replacer::Table;

/// The size of the chunks, and of the output.
const PAGE: usize = 4096;

const SETS: [&str; 8] =
    ["line-ends", "html", "json", "keywords", "log-levels", "common-words", "rare-words", "tokens-and-pin"];

/// Each needle gets a replacement of its own, a little longer than it is.
fn record(bench: &Bench, outcome: &mut Outcome, series: Label, text: &[u8], needles: &[Vec<u8>]) -> Result<()> {
    let with = &Vec::from_iter(needles.iter().map(|needle| [b"<", &needle[..], b">"].concat()));
    let table = Table { needles, with };
    let whole = &table.whole(&bench.thimble)?;
    let mut expected = vec![0; whole(text, &mut [])];
    whole(text, &mut expected);
    for size in bench.settings.chunks(&[PAGE]) {
        let (label, needles) = (Label { column: format!("chunk {size}"), ..series.clone() }, [needles]);
        let contest = bench
            .contest(label, Work::Bytes(text.len()), &needles, |thimble, _| {
                let (mut replacer, mut out, mut joined) = (table.replacer(thimble)?, vec![0; size], Vec::new());
                replacer.run(text, &mut out, |part| joined.extend_from_slice(part));
                ensure!(joined == expected, "the output differs from that for the whole buffer");
                Ok(move || {
                    let mut length = 0;
                    replacer.run(text, &mut out, |part| length += part.len());
                    length
                })
            })?
            .peer("whole-buffer", |_| {
                let mut out = expected.clone();
                Ok(move || whole(text, &mut out))
            })?;
        bench.record(outcome, contest)?;
    }
    Ok(())
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    for corpus in bench.corpora(corpus::WRITTEN) {
        let ranked = by_frequency(words(&corpus.text));
        let word = |rank: usize| ranked.get(rank).map(|&(word, _)| word);
        let patterns =
            [("newline", Some(&b"\n"[..])), ("blank", Some(b" ")), ("common word", word(0)), ("rare word", word(1000))];
        for (kind, needle) in patterns {
            let Some(needle) = needle else { continue };
            record(bench, outcome, Label::named(&corpus.name, "").with(kind), &corpus.text, &[needle.into()])?;
        }
    }
    bench.lists(SMALL.iter().chain(SEARCHED).filter(|kind| SETS.contains(&kind.name))).try_for_each(|list| {
        let list = list?;
        record(bench, outcome, Label::named(list.name, "").with("set"), &list.text, &list.needles)
    })
}

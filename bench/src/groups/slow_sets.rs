//! Three inputs that strain a set: a long needle that nearly matches, a small alphabet, and broken UTF-8.

use anyhow::Result;
use fastrand::Rng;

use super::lists::{PACKET, beside_peers, search, searching};
use crate::bench::Bench;
use crate::cell::Work;
use crate::lists::{List, distinct, random_string};
use crate::outcome::Outcome;
use crate::peers::sets::Matches;
use crate::thimble_set::{Call, IGNORE_UTF8_CASE};

pub const NAMES: [&str; 3] = ["pem-key", "two-letters", "broken-utf8"];

const TEXT_BYTES: usize = 1 << 20;
const BASE64: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// A key and 20 short needles, in copies of the key that each have one byte changed.
fn pem_key(random: &mut Rng) -> List {
    let body = Vec::from_iter((0..26).map(|_| random_string(BASE64, 64, random))).join(&b'\n');
    let key = [b"-----BEGIN EXAMPLE KEY-----\n", &body[..], b"\n-----END EXAMPLE KEY-----\n"].concat();
    let mut text = key.repeat(TEXT_BYTES / key.len());
    text.chunks_mut(key.len()).for_each(|copy| copy[random.usize(..copy.len())] = b'?');
    let short = (0..20).map(|_| random_string(BASE64, random.usize(6..=12), random));
    List { name: NAMES[0], needles: short.chain([key]).collect(), text }
}

/// 1,000 words of `a` and `b`, and `z`, in random `a` and `b`.
fn two_letters(random: &mut Rng) -> List {
    let needles = (0..1000).map(|_| random_string(b"ab", 24, random)).chain([b"z".to_vec()]).collect();
    List { name: NAMES[1], needles: distinct(needles), text: random_string(b"ab", TEXT_BYTES, random) }
}

/// `ab` and one long needle, in a text whose every other byte begins a character that never ends.
fn broken_utf8(long: String) -> List {
    List { name: NAMES[2], needles: vec!["ab".into(), long.into()], text: b"a\xE1".repeat(1 << 15) }
}

pub fn run(bench: &Bench, outcome: &mut Outcome) -> Result<()> {
    let settings = &bench.settings;
    let wanted = |list: &List| settings.wants_list(list.name) && !settings.names_texts();
    for list in
        [pem_key, two_letters].map(|make| make(&mut Rng::with_seed(settings.seed))).iter().filter(|list| wanted(list))
    {
        for call in [Call::FindAll].into_iter().chain(settings.chunks(&[PACKET]).into_iter().map(Call::Split)) {
            bench.record(outcome, beside_peers(bench, &list, Work::EachByte, Matches::LeftmostLongest, call)?)?;
        }
    }

    // No peer ignores Unicode case in a stream of any bytes, so this is set beside Thimble with a needle in ASCII.
    let list = &broken_utf8(('\u{1000}'..='\u{1fff}').collect());
    let ascii = &broken_utf8(('0'..='9').cycle().take(0x1000).collect());
    for call in settings.chunks(&[2]).into_iter().map(Call::Split).filter(|_| wanted(list)) {
        let contest = searching(bench, &list, Work::EachByte, IGNORE_UTF8_CASE, call)?
            .peer("ascii-needles", |_| search(&bench.thimble, ascii, IGNORE_UTF8_CASE, call))?;
        bench.record(outcome, contest)?;
    }
    Ok(())
}

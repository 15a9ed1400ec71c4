//! Which of the needles' bytes a vector sieve probes.

use super::sieve::MAX_REACH;

/// Chances are fractions of this.
pub(super) const CERTAIN: u64 = 256;

/// A guess at the chance that a byte of the text has the low nibble of `byte`, if a needle holds `byte`. Text in most
/// scripts has one of a few lead bytes in every letter.
pub(super) fn chance(byte: u8) -> u64 {
    match byte {
        0xC0..0xE0 => CERTAIN * 3 / 4,
        0xE0.. | b' ' | 0 => CERTAIN / 4,
        _ => CERTAIN / 10,
    }
}

/// The same for any spelling at `offset`, which may be past the needle's end.
fn chance_at(needle: &[u8], offset: usize) -> u64 {
    needle.get(offset).map_or(CERTAIN, |&byte| chance(byte))
}

/// Picks offsets one by one, each time the one that leaves the fewest starts. Neighbouring bytes tend to come together,
/// so a neighbour counts for less. Offsets repeat only if no other would help.
pub(super) fn choose<const N: usize>(needles: &[&[u8]]) -> [usize; N] {
    let mut offsets = [0usize; N];
    for count in 0..N {
        let chosen = &offsets[..count];
        let left = |offset: usize| -> u64 {
            let distance = chosen.iter().map(|other| other.abs_diff(offset)).min().unwrap_or(MAX_REACH);
            let passing = |needle: &&[u8]| {
                let next = match (distance, chance_at(needle, offset)) {
                    (0, _) | (_, CERTAIN) => CERTAIN,
                    (_, chance) => (chance + (chance >> distance.min(5))).min(CERTAIN - 1),
                };
                chosen.iter().fold(next, |product, &other| product * chance_at(needle, other))
            };
            needles.iter().map(passing).sum()
        };
        offsets[count] = (0..=MAX_REACH).min_by_key(|&offset| left(offset)).unwrap_or(0);
    }
    offsets
}

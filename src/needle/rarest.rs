//! Which bytes of a needle to probe first: those that a text is least likely to hold.

use crate::kernel::{FIRST_PROBES, PREFIX, Probes};
use crate::shared::ranks::RANKS;

/// A byte that the needle repeats is likely to be common in this text, so each occurrence adds this to its rank.
const PENALTY: u8 = 32;

/// Probes for the 3 to [`PREFIX`] bytes of `prefix`.
#[inline(always)]
pub(super) fn probes(prefix: &[u8], fold: bool) -> Probes {
    if fold { choose::<true>(prefix) } else { choose::<false>(prefix) }
}

/// Takes the rarest byte at each offset modulo 4. Those are nearly as good as the four rarest, and quicker to find.
#[inline(never)]
fn choose<const FOLD: bool>(prefix: &[u8]) -> Probes {
    let index = |byte: u8| usize::from(if FOLD { byte.to_ascii_lowercase() } else { byte });
    let (mut penalties, mut distinct) = ([0u8; 256], 0);
    for &byte in prefix {
        let penalty = &mut penalties[index(byte)];
        distinct += usize::from(*penalty == 0);
        *penalty = penalty.saturating_add(PENALTY);
    }

    // Reverses the order of the odd offsets, and back. Among equals those then take the last, so the probes of a
    // periodic needle lie at both its ends, and a short run of its period is no candidate.
    let mirror = |offset: usize| offset ^ (offset % 2 * (PREFIX - FIRST_PROBES));
    let mut best = [usize::MAX; FIRST_PROBES];
    for group in (0..prefix.len()).step_by(FIRST_PROBES) {
        for (lane, best) in best.iter_mut().enumerate() {
            if let Some(&byte) = prefix.get(group + lane) {
                let rank = usize::from(RANKS[index(byte)]) + usize::from(penalties[index(byte)]);
                *best = (*best).min(rank * PREFIX + mirror(group | lane));
            }
        }
    }
    for (low, high) in [(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)] {
        (best[low], best[high]) = (best[low].min(best[high]), best[low].max(best[high]));
    }
    let offsets = best.map(|key| mirror(if key == usize::MAX { best[0] } else { key } % PREFIX) as u8);
    let small_alphabet = distinct <= FIRST_PROBES;
    Probes::new(offsets, prefix.len().min(FIRST_PROBES - usize::from(!small_alphabet)))
}

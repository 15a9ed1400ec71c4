//! XXH64 with seed 0 (Collet, "xxHash fast digest algorithm").

use crate::kernel::arrays;

const PRIME_1: u64 = 0x9E37_79B1_85EB_CA87;
const PRIME_2: u64 = 0xC2B2_AE3D_27D4_EB4F;
const PRIME_3: u64 = 0x1656_67B1_9E37_79F9;
const PRIME_4: u64 = 0x85EB_CA77_C2B2_AE63;
const PRIME_5: u64 = 0x27D4_EB2F_1656_67C5;

/// A stripe has a word for each of four lanes, which do not wait for each other.
const STRIPE: usize = 32;

#[inline]
fn round(lane: u64, word: u64) -> u64 {
    lane.wrapping_add(word.wrapping_mul(PRIME_2)).rotate_left(31).wrapping_mul(PRIME_1)
}

/// The hash of one or more stripes.
fn of_stripes(stripes: &[[u8; STRIPE]]) -> u64 {
    let mut lanes = [PRIME_1.wrapping_add(PRIME_2), PRIME_2, 0, PRIME_1.wrapping_neg()];
    for stripe in stripes {
        for (lane, &word) in lanes.iter_mut().zip(arrays(stripe)) {
            *lane = round(*lane, u64::from_le_bytes(word));
        }
    }
    let sum = lanes.iter().zip([1, 7, 12, 18]).fold(0u64, |sum, (lane, turn)| sum.wrapping_add(lane.rotate_left(turn)));
    lanes.iter().fold(sum, |hash, &lane| (hash ^ round(0, lane)).wrapping_mul(PRIME_1).wrapping_add(PRIME_4))
}

#[inline(never)]
pub(super) fn xxh64(bytes: &[u8]) -> u64 {
    // The last bytes, which are too few for a piece of `size`.
    let beyond = |size: usize| &bytes[bytes.len() / size * size..];

    let start = if bytes.len() < STRIPE { PRIME_5 } else { of_stripes(arrays(bytes)) };
    let mut hash = start.wrapping_add(bytes.len() as u64);
    for word in arrays(beyond(STRIPE)).iter().map(|&word| u64::from_le_bytes(word)) {
        hash = (hash ^ round(0, word)).rotate_left(27).wrapping_mul(PRIME_1).wrapping_add(PRIME_4);
    }
    for half in arrays(beyond(8)).iter().map(|&half| u64::from(u32::from_le_bytes(half))) {
        hash = (hash ^ half.wrapping_mul(PRIME_1)).rotate_left(23).wrapping_mul(PRIME_2).wrapping_add(PRIME_3);
    }
    for &byte in beyond(4) {
        hash = (hash ^ u64::from(byte).wrapping_mul(PRIME_5)).rotate_left(11).wrapping_mul(PRIME_1);
    }
    hash = (hash ^ hash >> 33).wrapping_mul(PRIME_2);
    hash = (hash ^ hash >> 29).wrapping_mul(PRIME_3);
    hash ^ hash >> 32
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_another_implementation() {
        let mut bytes = [0; 5000];
        fastrand::Rng::with_seed(1).fill(&mut bytes);
        for len in (0..200).chain([bytes.len()]) {
            let part = &bytes[bytes.len() - len..];
            assert_eq!(super::xxh64(part), xxhash_rust::xxh64::xxh64(part, 0), "{len} bytes");
        }
    }
}

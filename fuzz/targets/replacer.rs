//! A pattern's replacer, with chunks and outputs of any sizes.

#![no_main]

use thimble_fuzz::Input;
use thimble_fuzz::check::{Case, check_replacer};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut input = Input::new(data);
    let (rules, limits) = (input.rules(&[1, 1, 2, 4, 8]), input.limits());
    let [chunk_lens, capacities] = [(); 2].map(|()| [(); 3].map(|()| 1 + input.size(5000)));
    let [needle, text] = input.words(rules, limits);
    if !needle.is_empty() {
        check_replacer(&Case::new(rules, &needle, &text), &chunk_lens, &capacities);
    }
});

//! Every kind of stream, used wrongly: the wrong rest, a forgotten loop, a rewritten buffer, a copied handle, mixed
//! calls. Some of these take C, so the input is a recipe for `c_tests/support/mistakes.h`.

#![no_main]

use thimble::Backend;
use thimble_fuzz::Input;

unsafe extern "C" {
    fn follow_recipe(bytes: *const u8, len: usize);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((first, recipe)) = data.split_at_checked(1) else { return };
    Input::new(first).choose(&Vec::from_iter(Backend::available())).select().unwrap();
    // SAFETY: the bytes are only read, during the call. The driver has global variables, but the fuzzer has one thread.
    unsafe { follow_recipe(recipe.as_ptr(), recipe.len()) }
});

//! Counts instructions: a test runs itself again under Valgrind, and reads what each piece of work took.

use std::process::{self, Command};
use std::{env, fs, hint};

use crate::support;

const UNDER_CALLGRIND: &str = "THIMBLE_TEST_UNDER_CALLGRIND";

/// Callgrind counts what happens inside this function, and writes a total each time that it returns.
#[inline(never)]
// SAFETY: nothing else in the program has this name.
#[unsafe(no_mangle)]
pub fn counted_by_callgrind(work: &mut dyn FnMut()) {
    hint::black_box(work)();
    // Not a tail call, so that there is a return to see.
    hint::black_box(());
}

/// The instructions in each call that `run` makes of [`counted_by_callgrind`]. `test` is the calling test's full name.
pub fn instructions(test: &str, run: impl FnOnce()) -> Vec<u64> {
    if env::var_os(UNDER_CALLGRIND).is_some() {
        run();
        process::exit(0);
    }
    let folder = support::scratch(&test.replace("::", "-"));
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=callgrind", "--toggle-collect=counted_by_callgrind", "--dump-after=counted_by_callgrind"]);
    valgrind.args(["--combine-dumps=yes", "--dump-line=no", "--read-inline-info=no", "--callgrind-out-file=counts"]);
    valgrind.arg(env::current_exe().unwrap()).args(["--exact", test, "--include-ignored", "--nocapture"]);
    support::run(valgrind.current_dir(&folder).env(UNDER_CALLGRIND, "1"));

    let dumps = fs::read_to_string(folder.join("counts")).unwrap();
    let totals = dumps.lines().filter_map(|line| line.strip_prefix("totals: "));
    let mut totals: Vec<u64> = totals.map(|total| total.parse().unwrap()).collect();
    assert_eq!(totals.pop(), Some(0), "the dump at the program's end");
    totals
}

//! The named matchers, on buffers and streams, with and without a comparison function.

#![no_main]

use thimble::Algorithm::{
    Automaton, BoyerMoore, Economic, Kmp, Naive, Ordered, RabinKarp, Realtime, RealtimeKmp, RealtimeOrdered, Sampling,
};
use thimble::{Compare, Pattern};
use thimble_fuzz::check::{Action, Case, Follower, check_pattern};
use thimble_fuzz::subject::{Subject, dirty, with_pattern};
use thimble_fuzz::{Input, Limits};

fn check<C: Compare + Copy>(input: &mut Input, subject: Subject, case: &Case, pattern: &Pattern<C>) {
    check_pattern(case, pattern, case.text);
    if subject.streams() && !case.needle.is_empty() {
        let (mut workspace, offset) = dirty(pattern.stream_workspace_size().unwrap());
        let len = case.text_len();
        let script = input.script(len, |input| if input.byte() == 0xff { Action::Reset } else { input.feed(len) });
        Follower::new(case, pattern, &mut workspace[offset..]).finish(script);
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut input = Input::new(data);
    let algorithm = input.choose(&[
        Sampling,
        Economic,
        Ordered,
        Kmp,
        RealtimeKmp,
        Realtime,
        Automaton,
        BoyerMoore,
        RabinKarp,
        Naive,
        RealtimeOrdered,
    ]);
    let subject = Subject::new(algorithm, u32::from(input.byte() % 33));
    let rules = input.rules(if subject.needs_bytes() { &[1] } else { &[1, 1, 2, 3, 8] });
    let subject = Subject { overlap: rules.overlap, ..subject };
    let with_compare = input.flag() && !rules.fold && !subject.needs_bytes();

    let [needle, text] = input.words(rules, Limits { needle: if algorithm == Naive { 40 } else { 1100 }, text: 5000 });
    let case = Case::new(rules, &needle, &text);
    if with_compare {
        subject
            .with_compare(&needle, rules.width, &|a, b| a.cmp(b), |pattern| check(&mut input, subject, &case, pattern));
    } else {
        let options = rules.options().algorithm(algorithm).precision(subject.precision);
        with_pattern(options, &needle, rules.width, |pattern| check(&mut input, subject, &case, pattern));
    }
});

// Another thread rewrites the text during a call. Unlike native/stepping.c this leaves the moments to chance, but it is
// quick enough for long texts, and runs on any processor.

#include "support/any_call.h"

#include <pthread.h>
#include <sched.h>

static rest text;
static bool started, done;

// Rewrites stretches of the text, short and long, from either version.
static void *rewrite(void *unused) {
    volatile unsigned char *bytes = text.start;
    size_t size = text.len * subject.width;
    __atomic_store_n(&started, true, __ATOMIC_RELEASE);
    for (uint32_t state = 1; !__atomic_load_n(&done, __ATOMIC_ACQUIRE); state = state * 1664525 + 1013904223) {
        const unsigned char *version = subject.versions[state >> 31];
        size_t start = (state >> 8) % size, end = SMALLER(size, start + (1u << (state >> 27) % 10));
        for (size_t at = start; at < end; at++) bytes[at] = version[at];
        // Valgrind runs one thread at a time.
        if (quick) sched_yield();
    }
    return unused;
}

static void race_with(const call *c) {
    static const size_t needles[] = {4, 20, 100, 900}, texts[] = {100, 1000, 8000, 40000};
    static fence pages;
    for (size_t round = 0; round < rounds(12); round++) {
        size_t max_needle = needles[below(quick ? 2 : COUNT(needles))];
        text = prepare_call(c, &pages, max_needle, texts[below(quick ? 2 : COUNT(texts))]);
        started = done = false;
        pthread_t writer;
        CHECK(pthread_create(&writer, NULL, rewrite, NULL) == 0);
        while (!__atomic_load_n(&started, __ATOMIC_ACQUIRE)) sched_yield();
        // The number of random choices depends on the race. The next subject must not.
        uint64_t state = random_state;
        for (size_t searched = 0; searched < rounds(200000); searched += text.len + 100) c->run(text);
        random_state = state;
        __atomic_store_n(&done, true, __ATOMIC_RELEASE);
        CHECK(pthread_join(writer, NULL) == 0);
    }
}

static void every_call_survives(void) { for_every_call(race_with); }

MAIN(TEST(every_call_survives))

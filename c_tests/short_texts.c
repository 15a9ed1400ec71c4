// Lines and packets are searched without setting up the full search. This file takes them across each limit of those
// shortcuts, with no occurrence, a few or a flood, and with the buffers against an inaccessible page.

#include "support/verify.h"
#include "support/words.h"

enum { MAX_NEEDLE = 65, MAX_TEXT = 24000 };

// Around the number of probes, the longest delimiter, and the longest needle that vectors alone settle.
static const size_t NEEDLES[] = {1, 2, 3, 4, 5, 6, 7, 16, 17, 40, 64, MAX_NEEDLE};

static unsigned char needle[MAX_NEEDLE], text[MAX_TEXT];

// A needle of `m` bytes, which may overlap itself, and a text that lacks its letters.
static void start(size_t m, size_t len) {
    static const char *const letters[] = {"a", "ab", "abcdefgh"};
    fill(needle, m, PICK(letters));
    fill(text, len, "stuv");
}

// Puts `count` copies of the needle between `from` and `len`, some of them at either end and some with a byte spoilt.
static void plant(size_t m, size_t from, size_t len, size_t count) {
    for (size_t i = 0; i < count && from + m <= len; i++) {
        const size_t places[] = {from, len - m, from + below(len - m - from + 1), from + below(len - m - from + 1)};
        size_t at = PICK(places);
        memcpy(text + at, needle, m);
        if (below(3) == 0) text[at + below(m)] = 's';
    }
}

static void check(size_t m, size_t len, size_t first_cut, size_t chunk) {
    thimble_options options = {.flags = below(4) ? below(2) * THIMBLE_NON_OVERLAPPING : random_flags()};
    verify((problem){needle, m, text, len, options, below(2) ? AT_END : AT_START, first_cut, chunk});
}

static void check_every_density(size_t m, size_t len, size_t chunk) {
    const size_t counts[] = {0, 1, 2, 3, 4, 8, len / m / 2, 3 * len / m};
    for (size_t i = quick ? below(COUNT(counts)) : 0; i < COUNT(counts); i += quick ? COUNT(counts) : 1) {
        start(m, len);
        plant(m, 0, len, counts[i]);
        check(m, len, 0, chunk);
    }
}

// One block of 64 alignments, two, three and four, the point at which a needle with grams may skip, and the longest
// text that is skimmed. Some of those limits count alignments, and some count bytes.
static void buffers_around_each_limit(void) {
    const size_t limits[] = {64, 128, 192, 256, 512, 4096};
    for (size_t i = 0; i < COUNT(NEEDLES); i++) {
        for (size_t j = 0; j < COUNT(limits); j++) {
            for (size_t len = limits[j] - 1; len <= limits[j] + 1; len++) {
                size_t m = NEEDLES[i], whole = limits[j] < 512 ? len + m - 1 : len;
                check_every_density(m, whole, whole);
            }
        }
    }
}

// Byte by byte or by one load, with or without a body before the last 64 bytes, and a body of up to two blocks or more.
static void chunks_around_each_limit(void) {
    const size_t limits[] = {16, 32, 64, 128, 192};
    for (size_t i = 0; i < COUNT(NEEDLES); i++)
        for (size_t j = 0; j < COUNT(limits); j++)
            for (size_t chunk = limits[j] - 1; chunk <= limits[j] + 1; chunk++)
                check_every_density(NEEDLES[i], 3 * chunk, chunk);
}

// A skim gives up after 2 blocks of candidates in a buffer. A stream skims once it has been calm, and allows for 6.
static void skims_that_end_or_give_up(void) {
    enum { CALM = 20000, PACKET = 1500 };
    for (size_t i = 0; i < COUNT(NEEDLES); i++) {
        for (size_t count = 0; count <= 9; count += quick ? 7 : 1) {
            size_t m = NEEDLES[i], len = PACKET + below(64);
            start(m, CALM + len);
            for (size_t j = 1; j <= count; j++) memcpy(text + CALM + j * 150, needle, m);
            plant(m, CALM, CALM + len, below(2));
            check(m, CALM + len, CALM, len);
            memmove(text, text + CALM, len);
            check(m, len, 0, len);
        }
    }
}

// One or two bytes are counted in the lanes of a vector, from four blocks on. Before those comes a block that is
// aligned, and the last steps back.
static void counts_of_every_length(void) {
    for (size_t m = 1; m <= 5; m++) {
        for (size_t len = 128; len < 600; len += quick ? 1 + below(40) : 1) {
            start(m, len);
            fill(text, len, below(2) ? "ab" : "aaaaaaab");
            check(m, len, 0, len);
        }
    }
}

// A lane counts for at most 254 blocks before it is added up. In a run of one letter, each block adds to every lane.
static void counts_that_fill_the_lanes(void) {
    const thimble_options options[] = {{0}, {.flags = THIMBLE_IGNORE_ASCII_CASE}, {.element_size = 2}};
    memset(needle, 'a', 2);
    memset(text, 'a', sizeof text);
    for (size_t blocks = 253; blocks <= 260; blocks += quick ? 7 : 1) {
        for (size_t i = 0; i < COUNT(options); i++) {
            size_t width = width_of(&options[i]), len = (64 * blocks + below(64)) / width;
            verify((problem){needle, 1 + blocks % 2 / width, text, len, options[i], AT_END, 0, len});
        }
    }
}

// The quick search for one occurrence takes up to 16 false candidates, near each other or far apart, and then hands
// over to the full search.
static void an_occurrence_after_each_number_of_false_candidates(void) {
    const size_t needles[] = {9, 40, MAX_NEEDLE}, gaps[] = {1, 70, 300};
    for (size_t i = 0; i < COUNT(needles) * COUNT(gaps); i++) {
        for (size_t misses = 0; misses <= 34; misses += quick ? 17 : 1) {
            size_t m = needles[i % COUNT(needles)], stride = m + gaps[i / COUNT(needles)], len = misses * stride + m;
            fill(needle, m, "qxzj");
            fill(text, len, "stuv");
            // The commonest letter is never among the probes.
            needle[1] = 'e';
            size_t whole = below(2) ? misses : 0;
            for (size_t j = 0; j <= misses; j++) {
                memcpy(text + j * stride, needle, m);
                if (j != whole) text[j * stride + 1] = 's';
            }
            check(m, len, 0, len);
        }
    }
}

MAIN(TEST(buffers_around_each_limit), TEST(chunks_around_each_limit), TEST(skims_that_end_or_give_up),
     TEST(counts_of_every_length), TEST(counts_that_fill_the_lanes),
     TEST(an_occurrence_after_each_number_of_false_candidates))

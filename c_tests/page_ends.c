// No call reads outside its buffers. verify() puts each of them against an inaccessible page: this file runs through
// the lengths, on both sides of every size at which the default matcher changes its method.

#include "support/verify.h"
#include "support/words.h"

enum { MAX_NEEDLE = 2116, MAX_TEXT = 70000, MAX_WIDTH = 8 };

typedef enum { ABSENT, NEAR_MISSES, AT_BOTH_ENDS, CUT_OFF, LAYOUTS } layout;

static void check(size_t m, size_t len, layout kind, thimble_options options) {
    static unsigned char needle[MAX_NEEDLE * MAX_WIDTH], text[MAX_TEXT * MAX_WIDTH];
    fill(needle, m, kind == NEAR_MISSES ? "ab" : "abcdefgh");
    fill(text, len, kind == NEAR_MISSES ? "ab" : "stuv");
    if (kind >= AT_BOTH_ENDS && m > 0) {
        size_t part = kind == CUT_OFF ? m - 1 : m;
        part = SMALLER(part, len);
        memcpy(text, needle + m - part, part);
        memcpy(text + len - part, needle, part);
    }
    widen(needle, m, width_of(&options));
    widen(text, len, width_of(&options));
    // As one chunk the whole text touches the page in a stream too.
    verify((problem){needle, m, text, len, options, AT_END, 0, len});
    verify((problem){needle, m, text, len, options, AT_START, 0, len});
}

static void every_short_length(void) {
    for (size_t m = 0; m <= 70; m += quick ? 1 + m / 2 : 1)
        for (size_t len = m > 0 ? m - 1 : 0; len <= m + 140; len += quick ? 1 + below(20) : 1)
            check(m, len, below(LAYOUTS), (thimble_options){.flags = random_flags()});
}

static void every_short_length_of_wide_elements(void) {
    for (size_t width = 2; width <= MAX_WIDTH; width *= 2)
        for (size_t m = 1; m <= 72 / width; m += quick ? m : 1)
            for (size_t len = m - 1; len <= m + 140 / width; len += quick ? 1 + below(12) : 1)
                check(m, len, below(LAYOUTS), (thimble_options){.flags = random_flags(), .element_size = width});
}

static void long_texts_and_needles(void) {
    const size_t needles[] = {1, 2, 4, 16, 32, 40, 64, 100, 128, 256, 715, 1024, 1415, MAX_NEEDLE - 1};
    const size_t texts[] = {256, 512, 1024, 2048, 4096, 8192, 32768, 65536};
    for (size_t i = 0; i < COUNT(needles); i++) {
        for (size_t j = 0; j < COUNT(texts); j++) {
            for (layout kind = ABSENT; kind < LAYOUTS; kind++) {
                if (below(quick ? 8 + texts[j] / 256 : 1 + texts[j] / 16384) != 0) continue;
                size_t m = needles[i] - 1 + below(3), len = texts[j] - 1 + below(3);
                if (below(2)) len += m;
                check(m, len, kind, random_options());
            }
        }
    }
}

static void named_matchers(void) {
    for (uint32_t algorithm = THIMBLE_AUTO + 1; algorithm <= LAST_ALGORITHM; algorithm++)
        for (size_t m = 1; m <= 20; m += quick ? 7 : 1)
            for (size_t len = m - 1; len <= m + 20; len += quick ? 7 : 1)
                check(m, len, below(LAYOUTS), (thimble_options){.algorithm = algorithm});
}

MAIN(TEST(every_short_length), TEST(every_short_length_of_wide_elements), TEST(long_texts_and_needles),
     TEST(named_matchers))

// The inputs on which simple searchers take quadratic time. Only the answers are checked: the benchmark has the speed.

#include "support/verify.h"

enum { NEEDLE_LEN = 4000 };

static size_t text_len(void) {
    return quick ? 3 * NEEDLE_LEN : 4 << 20;
}

static void check(const char *needle, const char *text, uint32_t flags, ptrdiff_t first, ptrdiff_t last, size_t count) {
    size_t len = text_len();
    thimble_pattern pattern;
    CHECK_OK(thimble_pattern_init(&pattern, needle, NEEDLE_LEN, &(thimble_options){.flags = flags}));
    CHECK_EQ(thimble_find(&pattern, text, len), first);
    CHECK_EQ(thimble_rfind(&pattern, text, len), last);
    CHECK_EQ(thimble_count(&pattern, text, len), count);
    if (flags & THIMBLE_IGNORE_ASCII_CASE) {
        CHECK(thimble_memcasemem(text, len, needle, NEEDLE_LEN) == (count ? text + first : NULL));
    } else {
        CHECK(thimble_memmem(text, len, needle, NEEDLE_LEN) == (count ? text + first : NULL));
        CHECK(thimble_memrmem(text, len, needle, NEEDLE_LEN) == (count ? text + last : NULL));
        // It reads whole aligned vectors, so its strings get pages to themselves.
        static fence texts, needles;
        const char *string = fence_copy(&texts, text, len + 1, AT_END);
        const char *found = thimble_strstr(string, fence_copy(&needles, needle, NEEDLE_LEN + 1, AT_END));
        CHECK(found == (count ? string + first : NULL));
    }

    const size_t chunks[] = {count == 0 ? 1 : 7, 61, NEEDLE_LEN - 1};
    for (size_t i = 0; i < COUNT(chunks); i++) {
        thimble_stream stream;
        size_t fed = 0;
        CHECK_OK(thimble_stream_init(&stream, &pattern));
        for (size_t done = 0; done < len; done += chunks[i])
            fed += thimble_stream_feed(&stream, text + done, SMALLER(chunks[i], len - done), NULL, 0, NULL);
        CHECK_EQ(fed, count);
    }
}

static char *run_of_a(size_t len) {
    char *run = memset(allocate(len + 1), 'a', len);
    run[len] = '\0';
    return run;
}

static void one_b_in_a_run_of_a(void) {
    const size_t places[] = {0, NEEDLE_LEN / 2, NEEDLE_LEN - 1};
    for (size_t i = 0; i < COUNT(places); i++) {
        char *needle = run_of_a(NEEDLE_LEN), *text = run_of_a(text_len());
        size_t start = text_len() / 2;
        needle[places[i]] = 'b';
        check(needle, text, 0, THIMBLE_NOT_FOUND, THIMBLE_NOT_FOUND, 0);
        text[start + places[i]] = 'b';
        check(needle, text, 0, start, start, 1);
        text[start + places[i]] = 'B';
        check(needle, text, THIMBLE_IGNORE_ASCII_CASE, start, start, 1);
        free(needle);
        free(text);
    }
}

static void an_occurrence_at_every_offset(void) {
    char *needle = run_of_a(NEEDLE_LEN), *text = run_of_a(text_len());
    size_t last = text_len() - NEEDLE_LEN;
    check(needle, text, 0, 0, last, last + 1);
    check(needle, text, THIMBLE_NON_OVERLAPPING, 0, last, text_len() / NEEDLE_LEN);
    free(needle);
    free(text);
}

static void every_run_is_one_too_short(void) {
    char *needle = run_of_a(NEEDLE_LEN), *text = run_of_a(text_len());
    for (size_t i = NEEDLE_LEN - 1; i < text_len(); i += NEEDLE_LEN) text[i] = 'b';
    check(needle, text, 0, THIMBLE_NOT_FOUND, THIMBLE_NOT_FOUND, 0);
    free(needle);
    free(text);
}

static void misaligned_matches_abound(void) {
    char *bytes = run_of_a(text_len());
    for (size_t width = 2; width <= 8; width *= 2) {
        thimble_pattern pattern;
        size_t len = text_len() / width;
        for (size_t i = 0; i < text_len(); i++) bytes[i] = i % width ? 'a' : 'b';
        CHECK_OK(
            thimble_pattern_init(&pattern, bytes + 1, NEEDLE_LEN / width, &(thimble_options){.element_size = width}));
        CHECK_EQ(thimble_count(&pattern, bytes, len), 0);
        CHECK_EQ(thimble_rfind(&pattern, bytes, len), THIMBLE_NOT_FOUND);
        // Elements need no alignment in memory.
        CHECK_EQ(thimble_count(&pattern, bytes + 1, len - 1), len - NEEDLE_LEN / width);
    }
    free(bytes);
}

MAIN(TEST(one_b_in_a_run_of_a), TEST(an_occurrence_at_every_offset), TEST(every_run_is_one_too_short),
     TEST(misaligned_matches_abound))

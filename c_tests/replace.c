// thimble_replace against brute force, with every buffer against an inaccessible page.

#include "support/words.h"

// What the room for a result holds beforehand.
enum { UNTOUCHED = 0xee };

// The result, in memory that the caller frees. Its length in elements goes to `len`.
static unsigned char *replaced(const problem *p, const void *with, size_t with_len, size_t *len) {
    size_t width = width_of(&p->options), from = 0;
    list found = occurrences(p, false);
    *len = p->len - found.count * p->needle_len + found.count * with_len;
    unsigned char *result = allocate(*len * width), *end = result;
    for (size_t i = 0; i <= found.count; i++) {
        size_t gap = (i < found.count ? found.at[i] : p->len) - from;
        memcpy(end, element(&p->options, p->text, from), gap * width);
        end += gap * width;
        if (i == found.count) break;
        memcpy(end, with, with_len * width);
        end += with_len * width;
        from += gap + p->needle_len;
    }
    free(found.at);
    return result;
}

static void check(problem p, size_t with_len) {
    static fence texts, replacements, results;
    size_t width = width_of(&p.options), len;
    p.options.workspace_size = thimble_workspace_size(p.needle_len, &p.options);
    p.options.workspace = allocate(p.options.workspace_size);
    thimble_pattern pattern;
    CHECK_OK(thimble_pattern_init(&pattern, p.needle, p.needle_len, &p.options));

    const void *text = fence_copy(&texts, p.text, p.len * width, p.side);
    unsigned char *with = fence_room(&replacements, with_len * width, p.side);
    fill(with, with_len * width, "0123456789ab");
    unsigned char *expected = replaced(&p, with, with_len, &len);

    CHECK_EQ(thimble_replace(&pattern, text, p.len, with, with_len, NULL, 0), len);
    const size_t capacities[] = {below(len + 1), len, len + 1 + below(80)};
    for (size_t i = 0; i < COUNT(capacities); i++) {
        size_t size = capacities[i] * width, written = SMALLER(size, len * width);
        unsigned char *out = memset(fence_room(&results, size, p.side), UNTOUCHED, size);
        CHECK_EQ(thimble_replace(&pattern, text, p.len, with, with_len, out, capacities[i]), len);
        CHECK(memcmp(out, expected, written) == 0);
        while (written < size) CHECK_EQ(out[written++], UNTOUCHED);
    }
    free(expected);
    free(p.options.workspace);
}

static size_t random_replacement_len(void) {
    return below(below(4) ? 4 : 70);
}

static void the_default_matcher(void) {
    for (size_t round = 0; round < rounds(1500); round++) {
        problem p = random_problem(random_options(), round % 8 ? 4 : 100, round % 3 ? 200 : 2500);
        check(p, random_replacement_len());
    }
}

// Occurrences at and across the ends of the 64 KiB in which a long text is taken, and rare ones in between.
static void long_texts(void) {
    enum { LEN = 140000, WINDOW = 1 << 16 };
    static unsigned char text[LEN];
    for (size_t round = 0; round < rounds(50); round++) {
        thimble_options options = random_options();
        size_t width = width_of(&options), m = 1 + below(4), size = m * width;
        const char *needle = "0123456789abcdefghijklmnopqrstuv";
        memset(text, '.', LEN);
        for (size_t at = 0; at + size <= LEN;) {
            memcpy(text + at, needle, size);
            at += round % 2 ? WINDOW - width + below(m + 3) * width : size + 8 * below(200);
        }
        check((problem){needle, m, text, LEN / width, options, AT_END, 0, 0}, random_replacement_len());
    }
}

// One byte in a text of up to 2,047 takes a way of its own, if the replacement is no longer. That compares 64 at a time.
static void a_byte_in_a_line(void) {
    static const char *const letters[] = {"a", "ab", "abbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb", "b"};
    static unsigned char text[2050];
    for (size_t len = 0; len <= sizeof text; len += len == 200 ? 1840 : 1) {
        fill(text, len, PICK(letters));
        if (len > 0 && below(2)) text[len - 1] = 'a';
        problem p = {"a", 1, text, len, {0}, below(2) ? AT_END : AT_START, 0, 0};
        check(p, len < 20 ? 2040 + len : random_replacement_len());
    }
}

static void every_matcher(void) {
    for (uint32_t algorithm = THIMBLE_AUTO; algorithm <= LAST_ALGORITHM; algorithm++) {
        for (size_t round = 0; round < rounds(60); round++) {
            thimble_options options = {.algorithm = algorithm, .flags = random_flags(), .element_size = 1 + below(3)};
            if (thimble_workspace_size(1, &options) < 0) options.element_size = 1;
            check(random_problem(options, 8, 300), random_replacement_len());
        }
    }
}

static void the_empty_needle(void) {
    thimble_pattern pattern;
    char out[5];
    CHECK_OK(thimble_pattern_init(&pattern, NULL, 0, NULL));
    CHECK_EQ(thimble_replace(&pattern, BYTES("ab"), BYTES("-"), out, sizeof out), 5);
    CHECK(memcmp(out, "-a-b-", 5) == 0);
    for (size_t round = 0; round < rounds(200); round++) {
        problem p = random_problem(random_options(), 1, round % 2 ? 2 : 100);
        p.needle_len = 0;
        check(p, random_replacement_len());
    }
}

static void bad_arguments_are_refused(void) {
    thimble_pattern pattern, zeroed = {{0}};
    char out[4] = "...";
    CHECK_OK(thimble_pattern_init(&pattern, "aa", 1, &(thimble_options){.element_size = 2}));
    CHECK_EQ(thimble_replace(&pattern, NULL, 0, NULL, 0, NULL, 0), 0);
    CHECK_EQ(thimble_replace(NULL, "aa", 1, "bb", 1, out, 1), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_replace(&zeroed, "aa", 1, "bb", 1, out, 1), THIMBLE_ERR_HANDLE);
    CHECK_EQ(thimble_replace(&pattern, NULL, 1, "bb", 1, out, 1), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_replace(&pattern, "aa", 1, NULL, 1, out, 1), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_replace(&pattern, "aa", 1, "bb", 1, NULL, 1), THIMBLE_ERR_NULL);
    for (size_t huge = SIZE_MAX / 4 + 1; huge != 0; huge *= 2) {
        CHECK_EQ(thimble_replace(&pattern, "aa", huge, "bb", 1, out, 1), THIMBLE_ERR_TOO_LARGE);
        CHECK_EQ(thimble_replace(&pattern, "aa", 1, "bb", huge, out, 1), THIMBLE_ERR_TOO_LARGE);
        CHECK_EQ(thimble_replace(&pattern, "aa", 1, "bb", 1, out, huge), THIMBLE_ERR_TOO_LARGE);
    }
    CHECK(strcmp(out, "...") == 0);
}

// No memory is as long as these replacements claim to be. A call reads only as much of one as it writes.
static void a_result_that_is_too_long_is_refused(void) {
    char text[256], out[4] = "...";
    memset(text, 'a', sizeof text);
    for (size_t needle_len = 0; needle_len <= 1; needle_len++) {
        for (size_t count = 2; count <= sizeof text; count *= 2) {
            thimble_pattern pattern;
            CHECK_OK(thimble_pattern_init(&pattern, "a", needle_len, NULL));
            size_t len = count - 1 + needle_len, kept = needle_len ? 0 : len, most = (PTRDIFF_MAX - kept) / count;
            CHECK_EQ(thimble_replace(&pattern, text, len, text, most, NULL, 0), kept + count * most);
            CHECK_EQ(thimble_replace(&pattern, text, len, text, most + 1, out, 3), THIMBLE_ERR_TOO_LARGE);
            CHECK_EQ(thimble_replace(&pattern, text, len, text, PTRDIFF_MAX, out, 3), THIMBLE_ERR_TOO_LARGE);
        }
    }
    CHECK(strcmp(out, "...") == 0);
}

MAIN(TEST(the_default_matcher), TEST(long_texts), TEST(a_byte_in_a_line), TEST(every_matcher), TEST(the_empty_needle),
     TEST(bad_arguments_are_refused), TEST(a_result_that_is_too_long_is_refused))

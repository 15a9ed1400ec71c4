// What a replacer refuses. A refused call changes neither the workspace nor the output, and the replacer goes on as
// before. The handle's bytes cannot be compared, because its padding has no value.

#include "support/check.h"

static struct {
    char workspace[64], out[16];
    size_t consumed;
} now, before;

#define REFUSED(call, error) \
    (memcpy(&before, &now, sizeof now), CHECK_EQ(call, error), CHECK(memcmp(&before, &now, sizeof now) == 0))

static thimble_replacer replacer[1];
static thimble_pattern pattern;

// Starts a replacer that holds back the element "aa".
static void start(void) {
    memset(&now, '.', sizeof now);
    thimble_options options = {.element_size = 2, .flags = THIMBLE_IGNORE_ASCII_CASE};
    CHECK_OK(thimble_pattern_init(&pattern, "aabb", 2, &options));
    CHECK_OK(thimble_replacer_init(replacer, &pattern, "xx", 1, now.workspace, sizeof now.workspace));
    CHECK_EQ(thimble_replacer_feed(replacer, "--aa", 2, now.out, 8, &now.consumed), 1);
}

static void check_that_it_goes_on(void) {
    CHECK_EQ(thimble_replacer_feed(replacer, NULL, 0, now.out, 8, &now.consumed), 0);
    CHECK_EQ(thimble_replacer_feed(replacer, "bb!!", 2, now.out, 8, &now.consumed), 2);
    CHECK(now.consumed == 2 && memcmp(now.out, "xx!!.", 5) == 0);
}

static void starting_with_a_pattern(void) {
    static const thimble_pattern zeroed;
    start();
    char *workspace = now.workspace;
    size_t size = thimble_stream_workspace_size(&pattern);
    REFUSED(thimble_replacer_init(NULL, &pattern, "yy", 1, workspace, size), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_init(replacer, NULL, "yy", 1, workspace, size), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_init(replacer, &zeroed, "yy", 1, workspace, size), THIMBLE_ERR_HANDLE);
    REFUSED(thimble_replacer_init(replacer, &pattern, NULL, 1, workspace, size), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_init(replacer, &pattern, "yy", SIZE_MAX / 2, workspace, size), THIMBLE_ERR_TOO_LARGE);
    REFUSED(thimble_replacer_init(replacer, &pattern, "yy", 1, NULL, size), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_init(replacer, &pattern, "yy", 1, NULL, 0), THIMBLE_ERR_WORKSPACE);
    REFUSED(thimble_replacer_init(replacer, &pattern, "yy", 1, workspace, size - 1), THIMBLE_ERR_WORKSPACE);

    thimble_pattern other;
    CHECK_OK(thimble_pattern_init(&other, NULL, 0, NULL));
    REFUSED(thimble_replacer_init(replacer, &other, "y", 1, workspace, size), THIMBLE_ERR_EMPTY_NEEDLE);
    if (NAMED_MATCHERS) {
        CHECK_OK(thimble_pattern_init(&other, BYTES("a"), &(thimble_options){.algorithm = THIMBLE_NAIVE}));
        REFUSED(thimble_replacer_init(replacer, &other, "y", 1, workspace, size), THIMBLE_ERR_NEEDS_DEFAULT_MATCHER);
    }
    check_that_it_goes_on();
}

static void starting_with_a_set(void) {
#if SETS
    static char tables[1 << 14];
    static thimble_set set, zeroed;
    const thimble_piece x = {BYTES("x")}, with[] = {x, x, x}, needles[] = {{BYTES("a")}, {BYTES("b")}};
    const thimble_piece null[] = {x, {NULL, 1}}, huge[] = {x, {"x", SIZE_MAX}};
    CHECK_OK(thimble_set_init(&set, needles, 2, THIMBLE_WHOLE_WORDS, tables, sizeof tables));
    start();
    char *workspace = now.workspace;
    size_t size = thimble_set_stream_workspace_size(&set);
    REFUSED(thimble_replacer_init_set(NULL, &set, with, 1, workspace, size), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_init_set(replacer, NULL, with, 1, workspace, size), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_init_set(replacer, &zeroed, with, 1, workspace, size), THIMBLE_ERR_HANDLE);
    REFUSED(thimble_replacer_init_set(replacer, &set, NULL, 1, workspace, size), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_init_set(replacer, &set, with, 0, workspace, size), THIMBLE_ERR_REPLACEMENTS);
    REFUSED(thimble_replacer_init_set(replacer, &set, with, 3, workspace, size), THIMBLE_ERR_REPLACEMENTS);
    REFUSED(thimble_replacer_init_set(replacer, &set, null, 2, workspace, size), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_init_set(replacer, &set, huge, 2, workspace, size), THIMBLE_ERR_TOO_LARGE);
    REFUSED(thimble_replacer_init_set(replacer, &set, with, 1, NULL, size), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_init_set(replacer, &set, with, 1, workspace, size - 1), THIMBLE_ERR_WORKSPACE);
    CHECK_OK(thimble_set_init(&set, needles, 2, THIMBLE_EVERY_OCCURRENCE, tables, sizeof tables));
    REFUSED(thimble_replacer_init_set(replacer, &set, with, 1, workspace, size), THIMBLE_ERR_EVERY_OCCURRENCE);
    check_that_it_goes_on();

    // A set with no needles needs no replacement.
    CHECK_OK(thimble_set_init(&set, NULL, 0, 0, tables, sizeof tables));
    CHECK_OK(thimble_replacer_init_set(replacer, &set, NULL, 0, NULL, 0));
    REFUSED(thimble_replacer_feed(replacer, BYTES("ab"), now.out, 0, &now.consumed), THIMBLE_ERR_CAPACITY);
    REFUSED(thimble_replacer_finish(replacer, now.out, 0), THIMBLE_ERR_CAPACITY);
    CHECK_EQ(thimble_replacer_feed(replacer, BYTES("ab"), now.out, 8, &now.consumed), 2);
    CHECK(memcmp(now.out, "ab", 2) == 0);
#endif
}

static void feeding_and_finishing(void) {
    static thimble_replacer zeroed;
    start();
    char *out = now.out;
    size_t *consumed = &now.consumed;
    REFUSED(thimble_replacer_feed(NULL, "--", 1, out, 8, consumed), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_feed(&zeroed, "--", 1, out, 8, consumed), THIMBLE_ERR_HANDLE);
    REFUSED(thimble_replacer_feed(replacer, NULL, 1, out, 8, consumed), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_feed(replacer, "--", 1, NULL, 8, consumed), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_feed(replacer, "--", 1, out, 8, NULL), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_feed(replacer, "--", 1, out, 0, consumed), THIMBLE_ERR_CAPACITY);
    REFUSED(thimble_replacer_feed(replacer, NULL, 0, NULL, 0, consumed), THIMBLE_ERR_CAPACITY);
    REFUSED(thimble_replacer_finish(NULL, out, 8), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_finish(&zeroed, out, 8), THIMBLE_ERR_HANDLE);
    REFUSED(thimble_replacer_finish(replacer, NULL, 8), THIMBLE_ERR_NULL);
    REFUSED(thimble_replacer_finish(replacer, out, 0), THIMBLE_ERR_CAPACITY);
    for (size_t huge = SIZE_MAX / 4 + 1; huge != 0; huge *= 2) {
        REFUSED(thimble_replacer_feed(replacer, "--", huge, out, 8, consumed), THIMBLE_ERR_TOO_LARGE);
        REFUSED(thimble_replacer_feed(replacer, "--", 1, out, huge, consumed), THIMBLE_ERR_TOO_LARGE);
        REFUSED(thimble_replacer_finish(replacer, out, huge), THIMBLE_ERR_TOO_LARGE);
    }
    check_that_it_goes_on();
}

// It is copied while it owes the end of a replacement, and the first is then overwritten.
static void a_copy_goes_on_independently(void) {
    CHECK_OK(thimble_pattern_init(&pattern, BYTES("ab"), NULL));
    CHECK_OK(thimble_replacer_init(replacer, &pattern, BYTES("123"), NULL, 0));
    CHECK_EQ(thimble_replacer_feed(replacer, BYTES("ab"), now.out, 1, &now.consumed), 1);
    CHECK_EQ(now.consumed, 2);
    thimble_replacer copy = *replacer;
    memset(replacer, 0, sizeof *replacer);
    CHECK_EQ(thimble_replacer_feed(&copy, BYTES("ab"), now.out + 1, 8, &now.consumed), 5);
    CHECK(memcmp(now.out, "123123", 6) == 0);
}

MAIN(TEST(starting_with_a_pattern), TEST(starting_with_a_set), TEST(feeding_and_finishing),
     TEST(a_copy_goes_on_independently))

// Feeding a set's stream: whole words, every occurrence, and each call that is refused.

#include "support/one_set.h"

enum { WORDS = THIMBLE_WHOLE_WORDS, EVERY = THIMBLE_EVERY_OCCURRENCE };

// Adds a match to the output as "needle@offset+len ".
static void note_match(size_t needle, uint64_t offset, size_t len) {
    sprintf(output + strlen(output), "%d@%d+%d ", (int)needle, (int)offset, (int)len);
}

// Returns whether the array was filled, so that there may be more.
static bool note_matches(ptrdiff_t count, const thimble_stream_match *matches, size_t capacity) {
    CHECK((size_t)count <= capacity);
    for (ptrdiff_t i = 0; i < count; i++) note_match(matches[i].needle, matches[i].offset, matches[i].len);
    return (size_t)count == capacity;
}

static void feed(const char *text, size_t len) {
    char *chunk = fence_copy(&chunks, text, len, AT_END);
    thimble_stream_match matches[3];
    size_t capacity = 1 + below(COUNT(matches)), done = 0, consumed;
    for (bool more = true; more; done += consumed) {
        ptrdiff_t count = thimble_set_stream_feed(&stream, chunk + done, len - done, matches, capacity, &consumed);
        more = note_matches(count, matches, capacity);
    }
    CHECK_EQ(done, len);
    memset(chunk, '?', len);
}

static void finish(void) {
    thimble_stream_match match;
    while (note_matches(thimble_set_stream_finish(&stream, &match, 1), &match, 1)) continue;
}

// In a buffer, and in a stream that is cut twice in every way.
static void finds(const char *needles, uint32_t flags, const char *text, const char *expected) {
    prepare(needles, flags);
    thimble_match matches[20];
    size_t len = strlen(text), count = thimble_set_find_all(&set, text, len, matches, COUNT(matches));
    CHECK(count <= COUNT(matches));
    for (size_t i = 0; i < count; i++) note_match(matches[i].needle, matches[i].offset, matches[i].len);
    expect(expected);
    for (size_t first = 0; first <= len; first++) {
        for (size_t second = first; second <= len; second++) {
            feed(text, first), feed(text + first, second - first), feed(text + second, len - second);
            finish(), expect(expected);
        }
    }
}

static void a_rule_inside_a_rule(void) {
    finds("curl|curlrc", 0, "~/.curlrc", "1@3+6 ");
    finds("curl|curlrc", EVERY, "~/.curlrc", "0@3+4 1@3+6 ");
    finds("red fox|fox den", EVERY, "red fox den", "0@0+7 1@4+7 ");
    // By their ends, then longest first, then by index.
    finds("c|abcd|bc|c|b", EVERY, "abcd", "4@1+1 2@1+2 0@2+1 3@2+1 1@0+4 ");
    finds("aa", EVERY | THIMBLE_NON_OVERLAPPING, "aaa", "0@0+2 0@1+2 ");
    finds("k|K|ok", EVERY | THIMBLE_IGNORE_UTF8_CASE, "O\xe2\x84\xaa", "2@0+4 0@1+3 1@1+3 ");
    finds("", EVERY | WORDS, "text", "");
}

static void part_of_a_word(void) {
    finds("cat", WORDS, "concat cat", "0@7+3 ");
    finds("caf", WORDS, "caf\xc3\xa9", "");
    finds("new york|new", WORDS, "new yorker", "1@0+3 ");
    finds("a|a a|a a a", WORDS, "a a a a aa", "2@0+5 0@6+1 ");
    finds("a|a a", WORDS | EVERY | THIMBLE_IGNORE_ASCII_CASE, "A a aa", "0@0+1 1@0+3 0@2+1 ");
    // Only the neighbours count, even if the needle's own ends are not word characters.
    finds("-x-", WORDS, "a-x- -x-- -x-b", "0@5+3 ");
    // A digit, a connector, a combining accent, a joiner and a letter of four bytes are parts of words.
    finds("x", WORDS, "1x x_ x\xcc\x81 \xe2\x80\x8dx x\xf0\x90\x90\xa8", "");
    // The euro sign is not. Nor is a byte that is not UTF-8, or a letter that is cut short.
    finds("x", WORDS, "\xe2\x82\xacx\xffx\xa9x\xf0\x90\x90", "0@3+1 0@5+1 0@7+1 ");
}

static void a_match_comes_as_soon_as_it_is_sure(void) {
    prepare("curl|curlrc", EVERY);
    feed(BYTES("curl")), expect("0@0+4 ");
    prepare("curl|curlrc", 0);
    feed(BYTES("curl")), expect("");
    feed(BYTES("rc")), expect("1@0+6 ");
    prepare("cat", WORDS);
    feed(BYTES("cat")), expect("");
    feed(BYTES(" cat")), expect("0@0+3 ");
    finish(), expect("0@4+3 ");
}

static void capacity_zero_only_counts(void) {
    size_t consumed;
    prepare("a|ab", 0);
    CHECK(thimble_set_stream_feed(&stream, BYTES("ab ab a"), NULL, 0, &consumed) == 2 && consumed == 7);
    CHECK_EQ(thimble_set_stream_feed(&stream, NULL, 0, NULL, 0, NULL), 0);
    CHECK_EQ(thimble_set_stream_finish(&stream, NULL, 0), 1);
    feed(BYTES("ab")), finish(), expect("1@0+2 ");
}

static void a_copy_goes_on_alone(void) {
    thimble_stream_match match;
    size_t consumed;
    prepare("ab|b|b", EVERY);
    CHECK(thimble_set_stream_feed(&stream, BYTES("ab"), &match, 1, &consumed) == 1 && consumed <= 2);
    thimble_set_stream copy = stream;
    for (int turn = 0; turn < 2; turn++, stream = copy)
        feed(&"ab"[consumed], 2 - consumed), finish(), expect("1@1+1 2@1+1 ");
}

static void offsets_pass_four_gib(void) {
    if (quick || strcmp(thimble_backend(), "portable") == 0) return;
    const size_t size = 1 << 16;
    const char *dots = memset(fence_room(&chunks, size, AT_END), '.', size);
    prepare("a needle that lies far", 0);
    for (size_t i = 0; i < size; i++) CHECK_EQ(thimble_set_stream_feed(&stream, dots, size, NULL, 0, NULL), 0);
    thimble_stream_match match;
    CHECK_EQ(thimble_set_stream_feed(&stream, BYTES(" a needle that lies far."), &match, 1, NULL), 1);
    CHECK_EQ(match.offset, (UINT64_C(1) << 32) + 1);
}

// Where refused calls are told to put their results.
static struct {
    thimble_stream_match match;
    thimble_piece piece;
    size_t needle, consumed;
} results, before;

#define REFUSED(call, error)                               \
    do {                                                   \
        memset(&results, 0xa5, sizeof results);            \
        memcpy(&before, &results, sizeof results);         \
        CHECK_EQ(call, error);                             \
        CHECK(!memcmp(&results, &before, sizeof results)); \
    } while (0)

static void refuse_splitting(int error) {
    REFUSED(thimble_set_stream_split(&stream, BYTES("y"), &results.piece, &results.needle, &results.consumed), error);
    REFUSED(thimble_set_stream_split(&stream, NULL, 0, &results.piece, &results.needle, &results.consumed), error);
    REFUSED(thimble_set_stream_flush(&stream, &results.piece, &results.needle), error);
}

static void refuse_feeding(thimble_set_stream *which, int error) {
    for (size_t capacity = 0; capacity < 2; capacity++) {
        REFUSED(thimble_set_stream_feed(which, BYTES("y"), &results.match, capacity, &results.consumed), error);
        REFUSED(thimble_set_stream_feed(which, NULL, 0, &results.match, capacity, &results.consumed), error);
        REFUSED(thimble_set_stream_finish(which, &results.match, capacity), error);
    }
}

// In each of these tests a stream is in the middle of "key" when it refuses, and must still find it.
static const uint32_t SOME_FLAGS[] = {0, THIMBLE_IGNORE_ASCII_CASE, THIMBLE_IGNORE_UTF8_CASE, WORDS};

static void every_occurrence_cannot_be_split(void) {
    for (size_t i = 0; i < COUNT(SOME_FLAGS); i++) {
        prepare("key", SOME_FLAGS[i] | EVERY);
        refuse_splitting(THIMBLE_ERR_EVERY_OCCURRENCE);
        feed(BYTES("ke"));
        refuse_splitting(THIMBLE_ERR_EVERY_OCCURRENCE);
        feed(BYTES("y")), finish(), expect("0@0+3 ");
    }
}

static void one_text_is_fed_or_split(void) {
    for (size_t i = 0; i < COUNT(SOME_FLAGS); i++) {
        prepare("key", SOME_FLAGS[i]);
        for (int text = 0; text < 2; text++) {
            // At first nothing is held back, and then something is.
            feed(BYTES(" ")), refuse_splitting(THIMBLE_ERR_MIXED_CALLS);
            feed(BYTES("ke")), refuse_splitting(THIMBLE_ERR_MIXED_CALLS);
            feed(BYTES("y")), finish(), expect("0@1+3 ");

            split(BYTES(" ")), refuse_feeding(&stream, THIMBLE_ERR_MIXED_CALLS);
            split(BYTES("ke")), refuse_feeding(&stream, THIMBLE_ERR_MIXED_CALLS);
            split(BYTES("y")), flush(), expect(" <0:key>");
        }
    }
}

static void wrong_arguments(void) {
    static thimble_set_stream zeroed;
    thimble_stream_match *match = &results.match;
    size_t *consumed = &results.consumed;
    prepare("key", WORDS);
    feed(BYTES("ke"));
    refuse_feeding(NULL, THIMBLE_ERR_NULL);
    refuse_feeding(&zeroed, THIMBLE_ERR_HANDLE);
    REFUSED(thimble_set_stream_feed(&stream, NULL, 1, match, 1, consumed), THIMBLE_ERR_NULL);
    REFUSED(thimble_set_stream_feed(&stream, BYTES("y"), NULL, 1, consumed), THIMBLE_ERR_NULL);
    REFUSED(thimble_set_stream_feed(&stream, "y", SIZE_MAX, match, 1, consumed), THIMBLE_ERR_TOO_LARGE);
    REFUSED(thimble_set_stream_feed(&stream, BYTES("y"), match, SIZE_MAX / 8, consumed), THIMBLE_ERR_TOO_LARGE);
    REFUSED(thimble_set_stream_finish(&stream, NULL, 1), THIMBLE_ERR_NULL);
    REFUSED(thimble_set_stream_finish(&stream, match, SIZE_MAX / 8), THIMBLE_ERR_TOO_LARGE);

    size_t size = thimble_set_stream_workspace_size(&set);
    REFUSED(thimble_set_stream_init(&stream, &set, NULL, 0), THIMBLE_ERR_WORKSPACE);
    REFUSED(thimble_set_stream_init(&stream, &set, fence_room(&held, size, AT_END), size - 1), THIMBLE_ERR_WORKSPACE);
    feed(BYTES("y")), finish(), expect("0@0+3 ");

    // A refused call does not begin a text, so the other kind may follow.
    REFUSED(thimble_set_stream_feed(&stream, NULL, 1, match, 1, consumed), THIMBLE_ERR_NULL);
    split(BYTES("key")), flush(), expect("<0:key>");
}

MAIN(TEST(a_rule_inside_a_rule), TEST(part_of_a_word), TEST(a_match_comes_as_soon_as_it_is_sure),
     TEST(capacity_zero_only_counts), TEST(a_copy_goes_on_alone), TEST(offsets_pass_four_gib),
     TEST(every_occurrence_cannot_be_split), TEST(one_text_is_fed_or_split), TEST(wrong_arguments))

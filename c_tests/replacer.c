// A replacer writes what the call for a whole buffer does, however its input and its output are cut. replace.c and
// set_oracle.c compare those calls with brute force, and replacer_arguments.c has the calls that are refused.

#include "support/any_replacer.h"

enum { UNTOUCHED = 0xee };

// The whole buffer's result, and how many of its elements the replacer has given.
static unsigned char *expected;
static size_t expected_len, given;

static size_t replace_buffer(void *out, size_t capacity) {
    const void *text = subject.versions[0];
#if SETS
    if (subject.family == SET)
        return thimble_set_replace(&subject.set, text, subject.len, replacements, replacement_count, out, capacity);
#endif
    return thimble_replace(&subject.pattern, text, subject.len, replacements->data, replacements->len, out, capacity);
}

static void expect_the_buffers_result(void) {
    free(expected);
    expected_len = replace_buffer(NULL, 0);
    expected = allocate(expected_len * subject.width);
    CHECK_EQ(replace_buffer(expected, expected_len), expected_len);
}

// One call. Returns whether it filled its output.
static bool check_call(thimble_replacer *replacer, rest *chunk, size_t capacity) {
    size_t size = capacity * subject.width;
    unsigned char *out = memset(result_room(size), UNTOUCHED, size);
    size_t len = replace_once(replacer, chunk, out, capacity).len, written = len * subject.width;
    CHECK(len <= expected_len - given && memcmp(out, expected + given * subject.width, written) == 0);
    // Each of the other bytes equals the one before it.
    CHECK(written == size || (out[written] == UNTOUCHED && !memcmp(out + written, out + written + 1, size - written - 1)));
    given += len;
    return len == capacity;
}

// How long the output for a chunk is, if it has all that a stream which is split can give.
static size_t certain(any_stream *stream, rest chunk) {
    for (size_t len = 0, consumed, needle = 0;; advance(&chunk, consumed)) {
        thimble_piece piece;
        int kind = THIMBLE_ERR_HANDLE;
        if (subject.family != SET)
            kind = thimble_stream_split(&stream->of_pattern, chunk.start, chunk.len, &piece, &consumed);
#if SETS
        if (subject.family == SET)
            kind = thimble_set_stream_split(&stream->of_set, chunk.start, chunk.len, &piece, &needle, &consumed);
#endif
        CHECK(kind >= 0);
        if (kind == THIMBLE_PIECE_NONE) return len;
        if (kind == THIMBLE_PIECE_DATA) len += piece.len;
        if (kind == THIMBLE_PIECE_MATCH) len += replacements[replacement_count > 1 ? needle : 0].len;
    }
}

// The chunks and the outputs have random lengths, up to these. What a call has consumed is then overwritten.
static void check_cuts(thimble_replacer *replacer, size_t longest_chunk, size_t most_room) {
    static fence chunks;
    any_stream stream;
    start_any(&stream);
    given = 0;
    for (size_t at = 0, len; at < subject.len; at += len) {
        len = below(longest_chunk + 1);
        len = SMALLER(len, subject.len - at);
        const unsigned char *text = subject.versions[0] + at * subject.width;
        rest chunk = {fence_copy(&chunks, text, len * subject.width, below(2) ? AT_END : AT_START), len};
        size_t due = given + certain(&stream, chunk);
        for (bool more = true; more;) {
            unsigned char *start = chunk.start;
            more = check_call(replacer, &chunk, 1 + below(most_room));
            memset(start, '?', chunk.start - start);
        }
        CHECK_EQ(given, due);
    }
    while (check_call(replacer, NULL, 1 + below(most_room))) continue;
    CHECK_EQ(given, expected_len);
}

static void prepare(family kind, size_t max_needle, size_t max_text) {
    do prepare_subject(kind, max_needle, max_text);
    while (!subject_splits());
    choose_replacements();
    expect_the_buffers_result();
}

static void check_random(size_t count, size_t max_needle, size_t max_text) {
    static const size_t sizes[] = {1, 6, 80, 300, 5000};
    for (size_t round = 0; round < rounds(count); round++) {
        prepare(SETS && round % 2 ? SET : DEFAULT_MATCHER, max_needle, max_text);
        // One replacer serves for all of these, since it is as new after each.
        thimble_replacer replacer;
        start_replacer(&replacer);
        for (size_t i = 0; i < 3; i++) {
            size_t longest_chunk = PICK(sizes);
            check_cuts(&replacer, longest_chunk, PICK(sizes));
        }
    }
}

static void short_needles(void) { check_random(600, 4, 300); }
static void long_needles(void) { check_random(150, 200, 1500); }
static void long_texts(void) { check_random(40, 12, quick ? 1000 : 6000); }

// Each bit of `cuts` ends a chunk after that element.
static void check_exact_cuts(thimble_replacer *replacer, size_t cuts, size_t capacity) {
    given = 0;
    for (size_t at = 0, end = 1; end <= subject.len; end++) {
        if (end < subject.len && !(cuts >> (end - 1) & 1)) continue;
        rest chunk = {subject.versions[0] + at * subject.width, end - at};
        while (check_call(replacer, &chunk, capacity)) continue;
        at = end;
    }
    while (check_call(replacer, NULL, capacity)) continue;
    CHECK_EQ(given, expected_len);
}

static void every_way_to_cut_a_short_text(void) {
    for (size_t round = 0; round < rounds(60); round++) {
        do prepare(SETS && round % 2 ? SET : DEFAULT_MATCHER, 4, 8);
        while (subject.len < 4 || subject.len > 8 || expected_len > 24);
        thimble_replacer replacer;
        start_replacer(&replacer);
        for (size_t cuts = 0; cuts < (size_t)1 << (subject.len - 1); cuts++)
            for (size_t capacity = 1; capacity <= expected_len + 1; capacity++)
                check_exact_cuts(&replacer, cuts, capacity);
    }
}

// The text is long enough for the loops that take many matches at once, and the first output ends at each place in turn.
static void every_place_to_fill_the_output(void) {
    for (size_t round = 0; round < rounds(40); round++) {
        do prepare(SETS && round % 2 ? SET : DEFAULT_MATCHER, round % 4 < 2 ? 1 : 5, 300);
        while (subject.len < 150 || expected_len > 600);
        thimble_replacer replacer;
        start_replacer(&replacer);
        for (size_t capacity = 1; capacity <= expected_len + 1; capacity++) {
            rest text = {subject.versions[0], subject.len};
            given = 0;
            while (check_call(&replacer, &text, given ? 200 : capacity)) continue;
            while (check_call(&replacer, NULL, 200)) continue;
            CHECK_EQ(given, expected_len);
        }
    }
}

// One call takes more than the 64 KiB that are searched at a time, and a needle lies across their end.
static void a_very_long_chunk(void) {
    enum { WINDOW = 1 << 16, LEN = WINDOW + 100 };
    static unsigned char text[LEN];
    subject.family = DEFAULT_MATCHER, subject.width = 1, subject.len = LEN, subject.versions[0] = text;
    CHECK_OK(thimble_pattern_init(&subject.pattern, BYTES("abc"), NULL));
    replacements[0] = (thimble_piece){BYTES("1234")};
    explain = NULL;
    for (size_t at = WINDOW - 3; at <= WINDOW; at++) {
        memcpy((char *)memset(text, 'a', LEN) + at, BYTES("abc"));
        expect_the_buffers_result();
        CHECK_EQ(expected_len, LEN + 1);
        thimble_replacer replacer;
        start_replacer(&replacer);
        given = 0;
        CHECK(!check_call(&replacer, &(rest){text, LEN}, 2 * LEN) && given == LEN);
        CHECK(!check_call(&replacer, NULL, 2) && given == LEN + 1);
    }
}

// A program may end a text as soon as all of it is consumed, and begin the next before the last has been written.
static void the_loops_may_be_cut_short(void) {
    for (size_t round = 0; round < rounds(500); round++) {
        prepare(SETS && round % 2 ? SET : DEFAULT_MATCHER, 20, 100);
        expected = realloc(expected, 2 * expected_len * subject.width + 1);
        CHECK(expected);
        memcpy(expected + expected_len * subject.width, expected, expected_len * subject.width);
        expected_len *= 2;
        thimble_replacer replacer;
        start_replacer(&replacer);
        given = 0;
        for (size_t i = 0; i < 2; i++) {
            for (rest text = {subject.versions[0], subject.len}; text.len > 0;)
                check_call(&replacer, &text, 1 + below(4));
            check_call(&replacer, NULL, 1);
        }
        while (check_call(&replacer, NULL, 1)) continue;
        CHECK_EQ(given, expected_len);
    }
}

MAIN(TEST(short_needles), TEST(long_needles), TEST(long_texts), TEST(every_way_to_cut_a_short_text),
     TEST(every_place_to_fill_the_output), TEST(a_very_long_chunk), TEST(the_loops_may_be_cut_short))

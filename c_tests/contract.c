// What thimble.h promises, call by call, on inputs small enough to check by eye.

#include "support/verify.h"

#include <ctype.h>

static thimble_pattern prepare(const char *needle, uint32_t flags) {
    thimble_pattern pattern;
    CHECK_OK(thimble_pattern_init(&pattern, needle, strlen(needle), &(thimble_options){.flags = flags}));
    return pattern;
}

static void constants_and_sizes(void) {
    struct aligned {
        char before;
        thimble_pattern pattern;
    };
    CHECK(THIMBLE_OK == 0 && THIMBLE_NOT_FOUND == -1 && THIMBLE_AUTO == 0);
    CHECK(THIMBLE_NON_OVERLAPPING == 1 && THIMBLE_IGNORE_ASCII_CASE == 2);
    CHECK(sizeof(thimble_pattern) <= 1536 && sizeof(thimble_stream) <= 128);
#ifdef THIMBLE_SMALL
    CHECK(sizeof(thimble_pattern) <= 128);
#endif
    CHECK_EQ(thimble_pattern_size(), sizeof(thimble_pattern));
    CHECK_EQ(thimble_stream_size(), sizeof(thimble_stream));
    CHECK_EQ(thimble_options_size(), sizeof(thimble_options));
    CHECK_EQ(thimble_handle_alignment(), offsetof(struct aligned, pattern));

    char version[32];
    sprintf(version, "%d.%d.%d", THIMBLE_VERSION_MAJOR, THIMBLE_VERSION_MINOR, THIMBLE_VERSION_PATCH);
    CHECK(strcmp(version, THIMBLE_VERSION) == 0 && strcmp(version, thimble_version()) == 0);
}

static void null_options_are_the_defaults(void) {
    thimble_pattern patterns[2] = {prepare("ana", 0)};
    CHECK_OK(thimble_pattern_init(&patterns[1], BYTES("ana"), NULL));
    for (size_t i = 0; i < COUNT(patterns); i++) {
        CHECK_EQ(thimble_find(&patterns[i], BYTES("ANA bananas")), 5);
        CHECK_EQ(thimble_rfind(&patterns[i], BYTES("bananas ANA")), 3);
        CHECK_EQ(thimble_count(&patterns[i], BYTES("bananas ANA")), 2);
        CHECK_EQ(thimble_find(&patterns[i], BYTES("an")), THIMBLE_NOT_FOUND);
        CHECK_EQ(thimble_rfind(&patterns[i], BYTES("apples")), THIMBLE_NOT_FOUND);
        CHECK_EQ(thimble_stream_workspace_size(&patterns[i]), 0);
    }
    CHECK_EQ(thimble_workspace_size(1000000, NULL), 0);
}

static void non_overlapping_is_leftmost_first(void) {
    thimble_pattern pattern = prepare("aa", THIMBLE_NON_OVERLAPPING);
    size_t offsets[2];
    CHECK_EQ(thimble_find_all(&pattern, BYTES("baaaaa"), offsets, 2), 2);
    CHECK(offsets[0] == 1 && offsets[1] == 3);
    CHECK_EQ(thimble_find(&pattern, BYTES("baaaaa")), 1);
    CHECK_EQ(thimble_rfind(&pattern, BYTES("baaaaa")), 4);
}

static void find_all_returns_the_total(void) {
    thimble_pattern pattern = prepare("aa", 0);
    size_t offsets[3] = {9, 9, 9};
    CHECK_EQ(thimble_find_all(&pattern, BYTES("baaaaa"), offsets, 2), 4);
    CHECK(offsets[0] == 1 && offsets[1] == 2 && offsets[2] == 9);
    CHECK_EQ(thimble_find_all(&pattern, BYTES("baaaaa"), NULL, 0), 4);
}

static void the_empty_needle_occurs_everywhere(void) {
    const char *text = "abc";
    for (uint32_t flags = 0; flags < 4; flags++) {
        thimble_pattern pattern = prepare("", flags);
        size_t offsets[4];
        CHECK_EQ(thimble_find(&pattern, text, 3), 0);
        CHECK_EQ(thimble_rfind(&pattern, text, 3), 3);
        CHECK_EQ(thimble_count(&pattern, text, 0), 1);
        CHECK_EQ(thimble_find_all(&pattern, text, 3, offsets, 4), 4);
        for (size_t i = 0; i < 4; i++) CHECK_EQ(offsets[i], i);
    }
    CHECK(thimble_memmem(text, 3, "", 0) == text && thimble_memcasemem(text, 3, "", 0) == text);
    CHECK(thimble_memrmem(text, 3, "", 0) == text + 3 && thimble_strstr(text, "") == text);
}

static void feed_reports_a_match_with_its_last_byte(void) {
    thimble_pattern pattern = prepare("needle", 0);
    thimble_stream stream;
    uint64_t offsets[4];
    size_t consumed;
    CHECK_OK(thimble_stream_init(&stream, &pattern));
    CHECK(position_of(&stream) == 0 && thimble_stream_pending(&stream) == 0);
    CHECK_EQ(thimble_stream_feed(&stream, BYTES("hay needl"), offsets, 4, &consumed), 0);
    CHECK(consumed == 9 && thimble_stream_pending(&stream) == 5);
    CHECK_EQ(thimble_stream_feed(&stream, BYTES("e"), offsets, 4, NULL), 1);
    CHECK(offsets[0] == 4 && position_of(&stream) == 10 && thimble_stream_pending(&stream) == 0);
}

static void feed_stops_when_the_offsets_are_full(void) {
    thimble_pattern pattern = prepare("\r\n", 0);
    thimble_stream stream;
    uint64_t offsets[2];
    size_t consumed;
    CHECK_OK(thimble_stream_init(&stream, &pattern));
    CHECK_EQ(thimble_stream_feed(&stream, BYTES("a\r\nbc\r\nd\r\nef"), offsets, 1, &consumed), 1);
    CHECK(offsets[0] == 1 && consumed == 3);
    // It stops even though no further match follows.
    CHECK_EQ(thimble_stream_feed(&stream, BYTES("bc\r\nd\r\nef"), offsets, 2, &consumed), 2);
    CHECK(offsets[0] == 5 && offsets[1] == 8 && consumed == 7);
    CHECK_EQ(thimble_stream_feed(&stream, BYTES("ef\r\n\r\n\r\ng"), NULL, 0, &consumed), 3);
    CHECK(consumed == 9 && position_of(&stream) == 19);
}

static void pending_depends_on_overlap(void) {
    for (uint32_t apart = 0; apart <= THIMBLE_NON_OVERLAPPING; apart++) {
        thimble_pattern pattern = prepare("abab", apart);
        thimble_stream stream;
        CHECK_OK(thimble_stream_init(&stream, &pattern));
        CHECK_EQ(thimble_stream_feed(&stream, BYTES("ababa"), NULL, 0, NULL), 1);
        CHECK_EQ(thimble_stream_pending(&stream), apart ? 1 : 3);
    }
}

static void reset_forgets_the_text(void) {
    thimble_pattern pattern = prepare("abc", 0);
    thimble_stream stream;
    uint64_t offset;
    CHECK_OK(thimble_stream_init(&stream, &pattern));
    CHECK_EQ(thimble_stream_feed(&stream, BYTES("xxab"), NULL, 0, NULL), 0);
    CHECK_OK(thimble_stream_reset(&stream));
    CHECK_EQ(thimble_stream_feed(&stream, BYTES("cabc"), &offset, 1, NULL), 1);
    CHECK_EQ(offset, 1);
}

static void reset_forgets_the_probes_of_a_longer_needle(void) {
    static char needle[300], text[400];
    memset(needle, 'e', sizeof needle - 1);
    memcpy(text + 100, "hello", 5);
    thimble_pattern pattern;
    thimble_stream stream;
    CHECK_OK(thimble_pattern_init(&pattern, needle, sizeof needle, NULL));
    CHECK_OK(thimble_stream_init(&stream, &pattern));
    pattern = prepare("hello", 0);
    CHECK_OK(thimble_stream_reset(&stream));
    CHECK_EQ(thimble_stream_feed(&stream, text, sizeof text, NULL, 0, NULL), 1);
}

static bool lies_in(thimble_piece piece, const char *string) {
    uintptr_t offset = (uintptr_t)piece.data - (uintptr_t)string;
    return offset < strlen(string) && offset + piece.len <= strlen(string);
}

static void pieces_point_into_the_chunk_or_the_needle(void) {
    const char *needle = "STOP", *first = "go ST", *second = "ART";
    thimble_pattern pattern = prepare(needle, 0);
    thimble_stream stream;
    thimble_piece piece;
    size_t consumed;
    CHECK_OK(thimble_stream_init(&stream, &pattern));
    CHECK_EQ(thimble_stream_split(&stream, first, 5, &piece, &consumed), THIMBLE_PIECE_DATA);
    CHECK(piece.len == 3 && lies_in(piece, first));
    CHECK_EQ(thimble_stream_split(&stream, first + consumed, 5 - consumed, &piece, &consumed), THIMBLE_PIECE_NONE);
    CHECK_EQ(thimble_stream_split(&stream, second, 3, &piece, &consumed), THIMBLE_PIECE_DATA);
    CHECK(piece.len == 2 && lies_in(piece, needle));
}

static void only_split_needs_a_workspace_to_ignore_case(void) {
    thimble_pattern pattern = prepare("stop", THIMBLE_IGNORE_ASCII_CASE);
    thimble_stream stream;
    CHECK(thimble_stream_workspace_size(&pattern) > 0);
    CHECK_OK(thimble_stream_init(&stream, &pattern));
    CHECK_EQ(thimble_stream_feed(&stream, BYTES("St"), NULL, 0, NULL), 0);
    CHECK_EQ(thimble_stream_feed(&stream, BYTES("oP"), NULL, 0, NULL), 1);
}

static void a_pattern_outlives_a_change_of_back_end(void) {
    const char *backend = thimble_backend();
    thimble_pattern pattern = prepare("needle", 0);
    CHECK_OK(thimble_select_backend("portable"));
    CHECK_EQ(thimble_find(&pattern, BYTES("hay, hay, hay, hay, hay, hay, hay, hay, needle")), 40);
    CHECK_OK(thimble_select_backend(backend));
}

static void every_result_has_its_own_sentence(void) {
    // One below the last error is an unknown code.
    for (ptrdiff_t result = THIMBLE_OK; result >= THIMBLE_ERR_CAPACITY - 1; result--) {
        const char *sentence = thimble_strerror(result);
        CHECK(sentence && isupper((unsigned char)sentence[0]) && sentence[strlen(sentence) - 1] == '.');
        for (ptrdiff_t other = THIMBLE_OK; other > result; other--)
            CHECK(strcmp(sentence, thimble_strerror(other)) != 0);
    }
    CHECK(strcmp(thimble_strerror(PTRDIFF_MAX), thimble_strerror(THIMBLE_OK)) == 0);
    CHECK(strcmp(thimble_strerror(PTRDIFF_MIN), thimble_strerror(THIMBLE_ERR_CAPACITY - 1)) == 0);
}

MAIN(TEST(constants_and_sizes), TEST(null_options_are_the_defaults), TEST(non_overlapping_is_leftmost_first),
     TEST(find_all_returns_the_total), TEST(the_empty_needle_occurs_everywhere),
     TEST(feed_reports_a_match_with_its_last_byte), TEST(feed_stops_when_the_offsets_are_full),
     TEST(pending_depends_on_overlap), TEST(reset_forgets_the_text), TEST(pieces_point_into_the_chunk_or_the_needle),
     TEST(only_split_needs_a_workspace_to_ignore_case), TEST(a_pattern_outlives_a_change_of_back_end),
     TEST(reset_forgets_the_probes_of_a_longer_needle), TEST(every_result_has_its_own_sentence))

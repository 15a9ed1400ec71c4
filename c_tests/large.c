// Offsets and counts past 4 GiB. The text is a mapping of zeros, of which only a few pages are ever written.

#include "support/verify.h"

static const uint64_t FOUR_GIB = (uint64_t)1 << 32;

static void a_resumed_stream_crosses_four_gib(void) {
    thimble_pattern pattern;
    thimble_stream stream;
    uint64_t offsets[3];
    CHECK_OK(thimble_pattern_init(&pattern, BYTES("abc"), NULL));
    CHECK_OK(thimble_stream_init(&stream, &pattern));
    CHECK_OK(thimble_stream_resume(&stream, FOUR_GIB - 3, 0));
    CHECK_EQ(thimble_stream_feed(&stream, BYTES("..ab"), offsets, 3, NULL), 0);
    CHECK_EQ(thimble_stream_feed(&stream, BYTES("c.abc"), offsets, 3, NULL), 2);
    CHECK(offsets[0] == FOUR_GIB - 1 && offsets[1] == FOUR_GIB + 3 && position_of(&stream) == FOUR_GIB + 6);
}

#if SIZE_MAX > UINT32_MAX

static const char NEEDLE[] = "a needle that is long enough for the filter of grams, and that lies far into the text";

static const size_t AT = ((size_t)1 << 32) + 1000, LEN = ((size_t)1 << 32) + 5000;

static const char *huge_text(void) {
    static fence pages;
    if (!pages.start) {
        fence_room(&pages, LEN, AT_START);
#ifdef MADV_HUGEPAGE
        madvise(pages.start, pages.size, MADV_HUGEPAGE);  // Only for speed, so it may fail.
#endif
        memcpy(pages.start + AT, BYTES(NEEDLE));
    }
    return (const char *)pages.start;
}

// These read only the end of the text.
static void backwards(void) {
    const char *text = huge_text();
    thimble_pattern pattern;
    CHECK_OK(thimble_pattern_init(&pattern, BYTES(NEEDLE), NULL));
    CHECK_EQ(thimble_rfind(&pattern, text, LEN), AT);
    CHECK(thimble_memrmem(text, LEN, NEEDLE, 8) == text + AT);
    CHECK_OK(thimble_pattern_init(&pattern, NEEDLE, 4, &(thimble_options){.element_size = 2}));
    CHECK_EQ(thimble_rfind(&pattern, text, LEN / 2), AT / 2);
    CHECK_OK(thimble_pattern_init(&pattern, NULL, 0, NULL));
    CHECK_EQ(thimble_count(&pattern, text, LEN), LEN + 1);
}

static void forwards(void) {
    if (quick) return;
    const char *text = huge_text();
    thimble_pattern pattern;
    size_t offset;
    CHECK(thimble_memmem(text, LEN, NEEDLE, 8) == text + AT);
    CHECK_OK(thimble_pattern_init(&pattern, BYTES(NEEDLE), NULL));
    CHECK_EQ(thimble_find(&pattern, text, LEN), AT);
    CHECK(thimble_find_all(&pattern, text, LEN, &offset, 1) == 1 && offset == AT);
    // Without vectors, counting this many occurrences takes seconds. The counters are the same.
    if (strcmp(thimble_backend(), "portable") == 0) return;
    CHECK_OK(thimble_pattern_init(&pattern, BYTES("\0"), NULL));
    CHECK_EQ(thimble_count(&pattern, text, LEN), LEN - strlen(NEEDLE));
}

static void streams(void) {
    if (quick) return;
    const char *text = huge_text();
    thimble_pattern pattern;
    thimble_stream stream;
    uint64_t offset = 0;
    size_t consumed, count = 0, chunk = (1 << 20) + 1;
    CHECK_OK(thimble_pattern_init(&pattern, BYTES(NEEDLE), NULL));
    CHECK_OK(thimble_stream_init(&stream, &pattern));
    for (size_t done = 0; done < LEN; done += consumed)
        count += thimble_stream_feed(&stream, text + done, SMALLER(chunk, LEN - done), &offset, 1, &consumed);
    CHECK(count == 1 && offset == AT && position_of(&stream) == LEN);

    // One chunk, and one piece, of more than 4 GiB.
    thimble_piece piece;
    CHECK_OK(thimble_stream_reset(&stream));
    CHECK_EQ(thimble_stream_split(&stream, text, LEN, &piece, &consumed), THIMBLE_PIECE_DATA);
    CHECK(piece.data == text && piece.len == AT);
}

MAIN(TEST(a_resumed_stream_crosses_four_gib), TEST(backwards), TEST(forwards), TEST(streams))

#else

MAIN(TEST(a_resumed_stream_crosses_four_gib))

#endif

// Sets through the C functions: the faults of other searchers, the ends of buffers, and every wrong argument.

#include "support/one_set.h"

static void splits(const char *needles, uint32_t flags, const char *text, const char *expected) {
    prepare(needles, flags);
    size_t len = strlen(text);
    for (size_t first = 0; first <= len; first++) {
        for (size_t second = first; second <= len; second++) {
            split(text, first);
            split(text + first, second - first);
            split(text + second, len - second);
            flush();
            expect(expected);
        }
    }
}

static void pitfalls(void) {
    splits("12121", THIMBLE_COVER_OVERLAPS, "1212121", "<0:12121>##");
    splits("12121", 0, "1212121", "<0:12121>21");
    splits("tok_|tok_9f3a", THIMBLE_COVER_OVERLAPS, "tok_9f3a", "<1:tok_9f3a>");
    splits("END|\n\n", 0, "a\n\nEND", "a<1:\n\n><0:END>");
    splits("\r\n|\r|\n", 0, "a\r\nb\r", "a<0:\r\n>b<1:\r>");
    splits("ok", THIMBLE_IGNORE_UTF8_CASE, "O\xe2\x84\xaa", "<0:O\xe2\x84\xaa>");
    splits("</body>|[|@|\xc1", THIMBLE_IGNORE_ASCII_CASE, "</BOX>{`\xe1</Body>", "</BOX>{`\xe1<0:</Body>>");
    splits("xyxyyx|STOP", 0, "onexyxyxyyxtwo ST", "onexy<0:xyxyyx>two ST");
    splits("343332|\xc9", THIMBLE_NON_OVERLAPPING, "3433343332\xc9", "3433<0:343332><1:\xc9>");
    splits("ab|AB|ab", THIMBLE_IGNORE_ASCII_CASE, "AB", "<0:AB>");
    splits("", THIMBLE_IGNORE_UTF8_CASE, "text", "text");
}

static void whole_words(void) {
    splits("cat", THIMBLE_WHOLE_WORDS, "concat cat", "concat <0:cat>");
    splits("caf", THIMBLE_WHOLE_WORDS, "caf\xc3\xa9 caf\xc3", "caf\xc3\xa9 <0:caf>\xc3");
    splits("new york|new", THIMBLE_WHOLE_WORDS, "new yorker", "<1:new> yorker");
    splits("a b|b c", THIMBLE_WHOLE_WORDS | THIMBLE_COVER_OVERLAPS, "a b c a b cd", "<0:a b>## <0:a b> cd");

    // A match waits for the next character, and no longer.
    prepare("cat", THIMBLE_WHOLE_WORDS);
    split(BYTES("a cat")), expect("a ");
    split(BYTES(".")), expect("<0:cat>.");
}

static void nothing_is_held_for_nothing(void) {
    prepare("\r\n|\r|\n", 0);
    split(BYTES("a\r")), expect("a");
    split(BYTES("\nb\r")), expect("<0:\r\n>b");
    flush(), expect("<1:\r>");

    prepare("ok", THIMBLE_IGNORE_UTF8_CASE);
    split(BYTES("o\xe2")), expect("");
    split(BYTES("\x80")), expect("o\xe2\x80");
    split(BYTES("o\xd0")), expect("o\xd0");
}

static void a_copy_goes_on_alone(void) {
    prepare("secret|sect", 0);
    split(BYTES("a sec")), expect("a ");
    thimble_set_stream copy = stream;
    split(BYTES("ret")), expect("<0:secret>");
    stream = copy;
    split(BYTES("t")), expect("<1:sect>");
}

static void buffers(void) {
    thimble_match matches[3] = {{7, 7, 7}, {7, 7, 7}, {7, 7, 7}};
    prepare("he|hers|she", 0);
    CHECK_EQ(thimble_set_find(&set, "ushers", 3, matches), THIMBLE_NOT_FOUND);
    CHECK_EQ(thimble_set_find(&set, NULL, 0, matches), THIMBLE_NOT_FOUND);
    CHECK_EQ(matches[0].offset, 7);
    CHECK_EQ(thimble_set_find(&set, BYTES("ushers"), NULL), 1);
    CHECK_EQ(thimble_set_find(&set, BYTES("ushers"), matches), 1);
    CHECK(matches[0].offset == 1 && matches[0].len == 3 && matches[0].needle == 2);
    CHECK_EQ(thimble_set_find_all(&set, BYTES("he hers she"), NULL, 0), 3);
    CHECK_EQ(thimble_set_find_all(&set, BYTES("he hers she"), matches, 2), 3);
    CHECK(matches[1].offset == 3 && matches[1].len == 4 && matches[1].needle == 1 && matches[2].offset == 7);
}

// Sets that call for each sieve. Their needles are of zeros, which padding must not match.
static void page_ends(void) {
    static const size_t counts[] = {1, 3, 40}, lengths[] = {1, 2, 5, 9, 20, 60, 100};
    static char bytes[40][100];
    thimble_piece needles[40];
    for (size_t round = 0; round < COUNT(counts) * COUNT(lengths); round++) {
        size_t count = counts[round % COUNT(counts)], m = lengths[round / COUNT(counts)];
        for (size_t i = 0; i < count; i++) needles[i] = (thimble_piece){memset(bytes[i], i ? 'Z' + i % 30 : 0, m), m};
        prepare_pieces(needles, count, round % 2 ? THIMBLE_IGNORE_UTF8_CASE : 0);
        for (size_t len = 0; len < 260; len += quick ? 13 : 1) {
            for (side where = AT_END; where <= AT_START; where++) {
                char *text = memset(fence_room(&chunks, len, where), '.', len);
                CHECK_EQ(thimble_set_find(&set, text, len, NULL), THIMBLE_NOT_FOUND);
                if (len < m) continue;
                memset(text + len - m + 1, 0, m - 1);
                CHECK_EQ(thimble_set_find(&set, text, len, NULL), THIMBLE_NOT_FOUND);
                text[len - m] = 0;
                CHECK_EQ(thimble_set_find(&set, text, len, NULL), len - m);
            }
        }
    }
}

// The text is a mapping of zeros, of which one page is ever written.
static void past_four_gib(void) {
#if SIZE_MAX > UINT32_MAX
    if (quick) return;
    const size_t at = ((size_t)1 << 32) + 1000, len = at + 4000;
    fence pages = {0};
    char *text = fence_room(&pages, len, AT_START);
#ifdef MADV_HUGEPAGE
    madvise(pages.start, pages.size, MADV_HUGEPAGE);  // Only for speed, so it may fail.
#endif
    memcpy(text + at, BYTES("a needle that lies far into the text"));
    prepare("a needle that is absent|a needle that lies far", 0);

    thimble_match match;
    CHECK_EQ(thimble_set_find_all(&set, text, len, &match, 1), 1);
    CHECK(match.offset == at && match.len == 22 && match.needle == 1);
    thimble_piece piece;
    size_t consumed;
    CHECK_EQ(thimble_set_stream_split(&stream, text, len, &piece, NULL, &consumed), THIMBLE_PIECE_DATA);
    CHECK(piece.data == text && piece.len == at && consumed == at);
    CHECK_EQ(thimble_set_stream_split(&stream, text + at, len - at, &piece, NULL, &consumed), THIMBLE_PIECE_MATCH);
    fence_free(&pages);
#endif
}

static void refuse_needles(const thimble_piece *needles, size_t count, uint32_t flags, int error) {
    static char workspace[8192], before[sizeof workspace];
    thimble_set old = set;
    memcpy(before, memset(workspace, 0xa5, sizeof workspace), sizeof workspace);
    CHECK_EQ(thimble_set_workspace_size(needles, count, flags), error);
    CHECK_EQ(thimble_set_init(&set, needles, count, flags, workspace, sizeof workspace), error);
    CHECK(memcmp(workspace, before, sizeof workspace) == 0 && thimble_set_find(&set, BYTES("a key"), NULL) == 2);
    CHECK(thimble_set_find(&old, BYTES("a key"), NULL) == 2 && strcmp(thimble_strerror(error), thimble_strerror(-999)));
}

static void wrong_needles(void) {
    const thimble_piece good = {"key", 3};
    prepare("key", 0);
    refuse_needles(NULL, 1, 0, THIMBLE_ERR_NULL);
    refuse_needles((thimble_piece[]){good, {NULL, 1}}, 2, 0, THIMBLE_ERR_NULL);
    refuse_needles((thimble_piece[]){good, {NULL, 0}}, 2, 0, THIMBLE_ERR_EMPTY_SET_NEEDLE);
    refuse_needles((thimble_piece[]){good, {"a", 0}}, 2, 0, THIMBLE_ERR_EMPTY_SET_NEEDLE);
    refuse_needles((thimble_piece[]){good, {"a", SIZE_MAX}}, 2, 0, THIMBLE_ERR_TOO_LARGE);
    refuse_needles((thimble_piece[]){good, {"a", THIMBLE_SET_MAX_BYTES}}, 2, 0, THIMBLE_ERR_NEEDLES_TOO_LONG);
    refuse_needles((thimble_piece[]){good, {"\xd0", 1}}, 2, THIMBLE_IGNORE_UTF8_CASE, THIMBLE_ERR_NOT_UTF8);
    refuse_needles((thimble_piece[]){good, {"\xd0", 1}}, 2, THIMBLE_WHOLE_WORDS, THIMBLE_ERR_NOT_UTF8);
    for (uint32_t others = 0; others < THIMBLE_EVERY_OCCURRENCE; others++) {
        uint32_t flags = others | THIMBLE_EVERY_OCCURRENCE | THIMBLE_COVER_OVERLAPS;
        refuse_needles(&good, 1, flags, THIMBLE_ERR_EVERY_OCCURRENCE);
    }
    refuse_needles(&good, THIMBLE_SET_MAX_NEEDLES + 1, 0, THIMBLE_ERR_TOO_MANY_NEEDLES);
    refuse_needles(&good, SIZE_MAX, 0, THIMBLE_ERR_TOO_MANY_NEEDLES);
    for (int bit = 6; bit < 32; bit++) refuse_needles(&good, 1, 1u << bit, THIMBLE_ERR_FLAGS);

    size_t size = thimble_set_workspace_size(&good, 1, 0);
    void *in_use = fence_room(&tables, size, AT_END);
    CHECK_EQ(thimble_set_init(NULL, &good, 1, 0, in_use, size), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_init(&set, &good, 1, 0, in_use, size - 1), THIMBLE_ERR_WORKSPACE);
    CHECK_EQ(thimble_set_init(&set, &good, 1, 0, in_use, SIZE_MAX), THIMBLE_ERR_TOO_LARGE);
    CHECK_EQ(thimble_set_init(&set, &good, 1, 0, NULL, 0), THIMBLE_ERR_WORKSPACE);
    CHECK_EQ(thimble_set_init(&set, &good, 1, 0, NULL, size), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_find(&set, BYTES("a key"), NULL), 2);

    thimble_pattern pattern;
    for (uint32_t flag = THIMBLE_IGNORE_UTF8_CASE; flag <= THIMBLE_EVERY_OCCURRENCE; flag *= 2)
        CHECK_EQ(thimble_pattern_init(&pattern, BYTES("key"), &(thimble_options){.flags = flag}), THIMBLE_ERR_FLAGS);
    CHECK(strstr(thimble_strerror(THIMBLE_ERR_FLAGS), "only sets"));
}

static void wrong_calls(void) {
    static const thimble_set no_set;
    static thimble_set_stream no_stream;
    thimble_piece piece;
    thimble_match match;
    size_t consumed;
    prepare("key", THIMBLE_IGNORE_ASCII_CASE);
    split(BYTES("KE"));

    for (int zeroed = 0; zeroed < 2; zeroed++) {
        const thimble_set *bad_set = zeroed ? &no_set : NULL;
        thimble_set_stream *bad_stream = zeroed ? &no_stream : NULL;
        int error = zeroed ? THIMBLE_ERR_HANDLE : THIMBLE_ERR_NULL;
        CHECK_EQ(thimble_set_find(bad_set, BYTES("key"), &match), error);
        CHECK_EQ(thimble_set_find_all(bad_set, BYTES("key"), &match, 1), error);
        CHECK_EQ(thimble_set_stream_workspace_size(bad_set), error);
        CHECK_EQ(thimble_set_stream_init(&stream, bad_set, NULL, 0), error);
        CHECK_EQ(thimble_set_stream_split(bad_stream, BYTES("key"), &piece, NULL, &consumed), error);
        CHECK_EQ(thimble_set_stream_flush(bad_stream, &piece, NULL), error);
    }
    CHECK_EQ(thimble_set_find(&set, NULL, 1, &match), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_find(&set, "key", SIZE_MAX, &match), THIMBLE_ERR_TOO_LARGE);
    CHECK_EQ(thimble_set_find_all(&set, BYTES("key"), NULL, 1), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_find_all(&set, BYTES("key"), &match, SIZE_MAX / 8), THIMBLE_ERR_TOO_LARGE);

    size_t size = thimble_set_stream_workspace_size(&set);
    void *in_use = fence_room(&held, size, AT_END);
    CHECK_EQ(thimble_set_stream_init(NULL, &set, in_use, size), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_stream_init(&stream, &set, in_use, size - 1), THIMBLE_ERR_WORKSPACE);
    CHECK_EQ(thimble_set_stream_init(&stream, &set, NULL, 0), THIMBLE_ERR_WORKSPACE);
    CHECK_EQ(thimble_set_stream_split(&stream, NULL, 1, &piece, NULL, &consumed), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_stream_split(&stream, "y", SIZE_MAX, &piece, NULL, &consumed), THIMBLE_ERR_TOO_LARGE);
    CHECK_EQ(thimble_set_stream_split(&stream, BYTES("y"), NULL, NULL, &consumed), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_stream_split(&stream, BYTES("y"), &piece, NULL, NULL), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_stream_flush(&stream, NULL, NULL), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_stream_split(&stream, NULL, 0, &piece, NULL, &consumed), THIMBLE_PIECE_NONE);
    split(BYTES("y")), expect("<0:KEy>");
}

MAIN(TEST(pitfalls), TEST(whole_words), TEST(nothing_is_held_for_nothing), TEST(a_copy_goes_on_alone), TEST(buffers),
     TEST(page_ends), TEST(past_four_gib), TEST(wrong_needles), TEST(wrong_calls))

// Faults that other searchers have shipped. Each test starts with the input that showed one, and goes on to its kind.
// Over-reads are in page_ends.c, 32-bit offsets in large.c, and the inputs that take quadratic time in hostile.c.

#include "support/verify.h"
#include "support/words.h"

#define CASELESS .options.flags = THIMBLE_IGNORE_ASCII_CASE
#define NONE THIMBLE_NOT_FOUND

// Longer than two steps of the widest vector loop.
enum { SPAN = 300 };

static const size_t NEEDLE_LENS[] = {1, 2, 3, 4, 5, 8, 9, 16, 17, 31, 32, 33, 63, 64, 65};

static size_t stride(void) {
    return quick ? 1 + below(60) : 1;
}

static problem bytes(const void *needle, size_t needle_len, const void *text, size_t len) {
    return (problem){needle, needle_len, text, len, {0}, below(2) ? AT_END : AT_START, 0, 0};
}

static void match_at_the_last_position(void) {
    CHECK_EQ(verify_every_cut((problem){FIND("nd", "sound")}), 3);
    unsigned char text[SPAN];
    for (size_t i = 0; i < COUNT(NEEDLE_LENS); i++) {
        for (size_t m = NEEDLE_LENS[i], len = m; len <= SPAN; len += stride()) {
            memset(text, '.', len);
            fill(text + len - m, m, "nd");
            CHECK_EQ(verify(bytes(text + len - m, m, text, len)), len - m);
            // The last position of a reverse search.
            memset(text, '.', len);
            fill(text, m, "nd");
            CHECK_EQ(verify(bytes(text, m, text, len)), 0);
        }
    }
}

// The rest of the needle lies just outside the text, so verify(), which copies the text, would not do.
static void check_absent(const void *needle, size_t m, const void *text, size_t len) {
    thimble_pattern pattern;
    thimble_stream stream;
    CHECK_OK(thimble_pattern_init(&pattern, needle, m, NULL));
    CHECK_OK(thimble_stream_init(&stream, &pattern));
    CHECK(thimble_find(&pattern, text, len) == NONE && thimble_rfind(&pattern, text, len) == NONE);
    CHECK(thimble_count(&pattern, text, len) == 0 && thimble_stream_feed(&stream, text, len, NULL, 0, NULL) == 0);
    CHECK(!thimble_memmem(text, len, needle, m) && !thimble_memrmem(text, len, needle, m));
    CHECK(!thimble_memcasemem(text, len, needle, m));
}

static void match_runs_past_the_given_length(void) {
    check_absent(BYTES("river"), "the river", 8);
    unsigned char text[2 * SPAN];
    for (size_t i = 0; i < COUNT(NEEDLE_LENS); i++) {
        size_t m = NEEDLE_LENS[i];
        memset(text, '.', sizeof text);
        fill(text + SPAN, m, "river");
        for (size_t len = 0; len < SPAN; len += stride()) {
            check_absent(text + SPAN, m, text + SPAN + m - 1 - len, len);
            check_absent(text + SPAN, m, text + SPAN + 1, len);
        }
    }
    CHECK(!thimble_strstr("the rive\0r", "river") && !thimble_strstr("the\0river", "river"));
}

static void signed_bytes(void) {
    CHECK_EQ(verify_every_cut((problem){FIND("\xc9", "ab\xc9")}), 2);
    unsigned char text[256 + 3];
    for (size_t i = 0; i < sizeof text; i++) text[i] = (unsigned char)i;
    for (size_t byte = 0; byte < 256; byte += stride()) {
        problem p = bytes(text + byte, 1 + byte % 3, text, sizeof text);
        for (; p.options.algorithm <= LAST_ALGORITHM; p.options.algorithm++) CHECK_EQ(verify(p), byte);
    }
}

static void unused_lanes_read_as_zero(void) {
    CHECK_EQ(verify_every_cut((problem){FIND("\0\0", "BBBBBBBBBB")}), NONE);
    unsigned char text[SPAN], needle[24];
    memset(text, 'B', sizeof text);
    for (size_t width = 1; width <= 8; width *= 2) {
        for (size_t len = 0; len <= SPAN / width; len += stride()) {
            // All zeros, and zeros that would follow or precede the text.
            for (size_t kind = 0; kind < 4; kind++) {
                problem p = bytes(needle, kind == 0 ? 1 : 2 + below(2), text, len);
                p.options.element_size = width;
                memset(needle, 0, sizeof needle);
                if (kind > 1) memset(needle + (kind - 2) * width, 'B', width);
                CHECK_EQ(verify(p), NONE);
            }
        }
    }
}

static void length_underflow_after_a_skip(void) {
    CHECK_EQ(verify_every_cut((problem){FIND("xyz", "aaaaax")}), NONE);
    unsigned char text[SPAN], needle[65];
    for (size_t i = 1; i < COUNT(NEEDLE_LENS); i++) {
        for (size_t m = NEEDLE_LENS[i], len = 1; len <= SPAN; len += stride()) {
            // One end of the text has a part of the needle. The text may be the shorter of the two.
            size_t part = 1 + below(SMALLER(m - 1, len));
            fill(needle, m, "xyz");
            memset(text, 'a', len);
            memcpy(text + (len % 2 ? len - part : 0), needle + (len % 2 ? 0 : m - part), part);
            CHECK_EQ(verify(bytes(needle, m, text, len)), NONE);
        }
    }
}

static void stale_memory_of_a_periodic_prefix(void) {
    CHECK_EQ(verify_every_cut((problem){FIND("tot", "1111111ot111111111111ot")}), NONE);
    unsigned char text[4 * SPAN], needle[80];
    for (size_t round = 0; round < rounds(1000); round++) {
        // Each island lacks only some of the needle's first period, or of its last.
        size_t period = 2 + below(6), m = period + 1 + below(70);
        fill(needle, period, "to");
        for (size_t i = period; i < m; i++) needle[i] = needle[i - period];
        memset(text, '1', sizeof text);
        for (size_t at = below(20); at + m < sizeof text; at += m + below(70)) {
            size_t missing = 1 + below(period);
            memcpy(text + at, needle + (round % 2 ? missing : 0), m - missing);
        }
        CHECK_EQ(verify(bytes(needle, m, text, sizeof text)), NONE);
    }
}

static void eight_bit_tables_and_counters(void) {
    const size_t lens[] = {255, 256, 257, 511, 512, 513, 65535, 65536, 65537};
    for (size_t i = 0; i < COUNT(lens); i++) {
        size_t m = lens[i], len = 4 * m + 3;
        if (quick && m > 513) break;
        // Two occurrences, between copies that are wrong in their last and in their first byte.
        unsigned char *text = allocate(len), *needle = text + m + 1;
        memset(text, '.', len);
        fill(text, m, "abcdefgh");
        for (size_t copy = 1; copy < 4; copy++) memcpy(text + copy * (m + 1), text, m);
        text[m - 1] = text[len - m] = '#';
        problem p = bytes(needle, m, text, len);
        p.chunk = m - 1;
        for (; p.options.algorithm <= LAST_ALGORITHM; p.options.algorithm++) {
            // The automaton's table would take 64 MiB.
            if (m > 513 && p.options.algorithm == THIMBLE_AUTOMATON) continue;
            CHECK_EQ(verify(p), m + 1);
        }
        // As many occurrences as a narrow counter can hold, give or take one.
        memset(text, 'a', len);
        CHECK_EQ(verify(bytes(text, 1, text, m)), 0);
        CHECK_EQ(verify(bytes(text, 2, text, m + 1)), 0);
        free(text);
    }
}

static void null_with_length_zero(void) {
    static unsigned char tables[1 << 14], held[256];
    for (uint32_t algorithm = THIMBLE_AUTO; algorithm <= LAST_ALGORITHM; algorithm++) {
        thimble_options options = {.algorithm = algorithm};
        thimble_pattern pattern;
        CHECK_OK(thimble_pattern_init(&pattern, NULL, 0, &options));
        CHECK(thimble_find(&pattern, NULL, 0) == 0 && thimble_rfind(&pattern, NULL, 0) == 0);
        CHECK(thimble_count(&pattern, BYTES("abc")) == 4 && thimble_find_all(&pattern, NULL, 0, NULL, 0) == 1);

        options.workspace = tables;
        options.workspace_size = sizeof tables;
        CHECK_OK(thimble_pattern_init(&pattern, BYTES("ab"), &options));
        CHECK(thimble_find(&pattern, NULL, 0) == NONE && thimble_rfind(&pattern, NULL, 0) == NONE);
        CHECK(thimble_count(&pattern, NULL, 0) == 0 && thimble_find_all(&pattern, NULL, 0, NULL, 0) == 0);
        if (!can_stream(&options)) continue;

        thimble_stream stream;
        thimble_piece piece;
        size_t consumed = 9;
        CHECK_OK(thimble_stream_init_with(&stream, &pattern, held, sizeof held));
        CHECK_EQ(thimble_stream_feed(&stream, BYTES("a"), NULL, 0, NULL), 0);
        CHECK(thimble_stream_feed(&stream, NULL, 0, NULL, 0, &consumed) == 0 && consumed == 0);
        if (algorithm == THIMBLE_AUTO)
            CHECK_EQ(thimble_stream_split(&stream, NULL, 0, &piece, &consumed), THIMBLE_PIECE_NONE);
        CHECK_EQ(thimble_stream_feed(&stream, BYTES("b"), NULL, 0, NULL), 1);
    }
    const char *text = "abc";
    CHECK(thimble_memmem(text, 3, NULL, 0) == text && thimble_memcasemem(text, 3, NULL, 0) == text);
    CHECK(thimble_memrmem(text, 3, NULL, 0) == text + 3);
    CHECK(!thimble_memmem(NULL, 0, text, 1) && !thimble_memrmem(NULL, 0, text, 1) && !thimble_memmem(NULL, 0, NULL, 0));
    CHECK(thimble_period(NULL, 0) == 0 && thimble_periods(NULL, 0, NULL, NULL, 0) == 0);
    CHECK(thimble_maximal_suffix(NULL, 0, NULL, NULL) == 0 && thimble_overhangs(NULL, 0, NULL, 0, NULL, NULL, 0) == 0);
}

static void no_fallback_after_a_partial_match(void) {
    CHECK_EQ(verify_every_cut((problem){FIND("343332", "3433343332")}), 4);
    // Every two-letter needle, after each of its own prefixes, byte by byte.
    unsigned char text[18], needle[9];
    for (size_t m = 2; m <= (quick ? 5 : sizeof needle); m++) {
        for (size_t bits = 0; bits < (size_t)1 << m; bits++) {
            for (size_t i = 0; i < m; i++) needle[i] = '3' + (bits >> i & 1);
            for (size_t prefix = 1; prefix < m; prefix++) {
                memcpy(text, needle, prefix);
                memcpy(text + prefix, needle, m);
                problem p = bytes(needle, m, text, prefix + m);
                p.chunk = 1;
                CHECK(verify(p) != NONE);
            }
        }
    }
}

static void probe_byte_in_the_next_chunk(void) {
    CHECK_EQ(verify_every_cut((problem){FIND("4321q", "..4321q..")}), 2);
    // A rare byte anywhere in the needle, with chunks on both sides of the sizes that change the method.
    const size_t margins[] = {0, 20, 100, 600, 4200};
    static unsigned char text[2 * 4200 + 65];
    for (size_t i = 1; i < COUNT(NEEDLE_LENS); i++) {
        for (size_t m = NEEDLE_LENS[i], cut = 1; cut < m; cut += stride()) {
            for (size_t j = 0; j < COUNT(margins); j++) {
                size_t margin = margins[j], len = 2 * margin + m;
                memset(text, 'e', len);
                text[margin + below(m)] = 'q';
                problem p = bytes(text + margin, m, text, len);
                p.first_cut = margin + cut;
                p.chunk = len;
                CHECK_EQ(verify(p), margin);
            }
        }
    }
}

// Splits two chunks. The result has each match in brackets.
static void check_split(const char *needle, uint32_t flags, const char *first, const char *second,
                        const char *expected) {
    const char *chunks[] = {first, second};
    char result[64] = "", *end = result;
    thimble_pattern pattern;
    thimble_stream stream;
    thimble_piece piece;
    CHECK_OK(thimble_pattern_init(&pattern, needle, strlen(needle), &(thimble_options){.flags = flags}));
    start_stream(&stream, &pattern, AT_END);
    for (size_t i = 0, consumed; i < COUNT(chunks); i++) {
        for (int kind; (kind = thimble_stream_split(&stream, chunks[i], strlen(chunks[i]), &piece, &consumed));) {
            CHECK(kind > 0 && piece.len > 0);
            end +=
                sprintf(end, kind == THIMBLE_PIECE_MATCH ? "[%.*s]" : "%.*s", (int)piece.len, (const char *)piece.data);
            chunks[i] += consumed;
        }
    }
    if (thimble_stream_flush(&stream, &piece)) sprintf(end, "%.*s", (int)piece.len, (const char *)piece.data);
    CHECK(strcmp(result, expected) == 0);

    sprintf(result, "%s%s", first, second);
    problem p = bytes(needle, strlen(needle), result, strlen(result));
    p.options.flags = flags;
    verify_every_cut(p);
}

static void held_bytes(void) {
    check_split("xyxyyx", 0, "onexyxy", "xyyxtwo", "onexy[xyxyyx]two");
    check_split("STOP", 0, "go ST", "", "go ST");
    check_split("--", 0, "--a", "----", "[--]a[--][--]");
    check_split("</body>", THIMBLE_IGNORE_ASCII_CASE, "</BO", "X>", "</BOX>");
    check_split("</body>", THIMBLE_IGNORE_ASCII_CASE, "</BO", "dY></B", "[</BOdY>]</B");
    for (size_t round = 0; round < rounds(500); round++)
        verify_every_cut(random_problem((thimble_options){.flags = random_flags()}, 9, 24));
}

static void case_folding_past_the_letters(void) {
    CHECK_EQ(verify((problem){FIND("[", "{"), CASELESS}), NONE);
    CHECK_EQ(verify((problem){FIND("@", "`"), CASELESS}), NONE);
    CHECK_EQ(verify((problem){FIND("\xc1", "\xe1"), CASELESS}), NONE);
    // Each byte against its twin with bit 5 flipped: alone, and anywhere in a short or a long needle.
    const size_t lens[] = {1, 3, 20, 70};
    unsigned char text[SPAN], needle[70];
    for (size_t byte = 0; byte < 256; byte++) {
        bool is_letter = (byte >= 'A' && byte <= 'Z') || (byte >= 'a' && byte <= 'z');
        for (size_t i = 0; i < (quick ? 1 : 3 * COUNT(lens)); i++) {
            size_t m = lens[(byte + i) % COUNT(lens)], place = below(m), start = below(quick ? 9 : SPAN - m);
            memset(text, byte == '1' || byte == ('1' ^ 0x20) ? '2' : '1', sizeof text);
            fill(needle, m, "qz");
            needle[place] = byte;
            memcpy(text + start, needle, m);
            text[start + place] ^= 0x20;
            problem p = bytes(needle, m, text, start + m + below(quick ? 9 : SPAN - m - start));
            p.options.flags = THIMBLE_IGNORE_ASCII_CASE;
            if (NAMED_MATCHERS && i >= 2 * COUNT(lens)) p.options.algorithm = 1 + below(LAST_ALGORITHM);
            CHECK_EQ(verify(p), is_letter ? (ptrdiff_t)start : NONE);
        }
    }
    // U+0141 and U+0161 end in the bytes of 'A' and 'a'. U+4100 and U+6100 start with them.
    const uint16_t upper[] = {0x0141, 0x4100, 0x4141, 'A'}, lower[] = {0x0161, 0x6100, 0x6161, 0x4161, 0x6141, 'a'};
    for (size_t i = 0; i < COUNT(upper); i++) {
        problem p = bytes(upper + i, 1, lower, COUNT(lower));
        p.options = (thimble_options){.flags = THIMBLE_IGNORE_ASCII_CASE, .element_size = 2};
        CHECK_EQ(verify(p), upper[i] == 'A' ? 5 : NONE);
    }
}

static void first_match_in_either_case(void) {
    CHECK_EQ(verify_every_cut((problem){FIND("q", "ppQQqq"), CASELESS}), 2);
    unsigned char text[SPAN];
    for (size_t round = 0; round < rounds(1000); round++) {
        size_t m = 1 + below(3), upper = below(SPAN - m), lower = below(SPAN - m);
        memset(text, 'p', sizeof text);
        memset(text + upper, 'Q', m);
        memset(text + lower, 'q', m);
        problem p = bytes(round % 2 ? "qqq" : "QqQ", m, text, sizeof text);
        p.options.flags = THIMBLE_IGNORE_ASCII_CASE;
        CHECK_EQ(verify(p), SMALLER(upper, lower));
    }
}

static void misaligned_wide_match(void) {
    const uint16_t one[] = {0x0101}, two[] = {0x0100, 0x0001, 0x0100};
    CHECK_EQ(verify_every_cut((problem){one, 1, two, 2, .options.element_size = 2}), NONE);
    CHECK_EQ(verify_every_cut((problem){one, 1, two + 1, 2, .options.element_size = 2}), NONE);
    // The needle's bytes at every byte offset. Only a multiple of the width is an occurrence.
    unsigned char text[SPAN + 8 * 9], needle[8 * 9];
    for (size_t width = 2; width <= 8; width += NAMED_MATCHERS ? 1 : width) {
        for (size_t offset = 0; offset < SPAN; offset += stride()) {
            problem p = bytes(needle, 1 + below(9), text, sizeof text / width);
            p.options = (thimble_options){.flags = random_flags(), .element_size = width};
            fill(needle, sizeof needle, "\x01\x02");
            memset(text, 0, sizeof text);
            memcpy(text + offset, needle, p.needle_len * width);
            CHECK_EQ(verify(p), offset % width == 0 ? (ptrdiff_t)(offset / width) : NONE);
        }
    }
}

MAIN(TEST(match_at_the_last_position), TEST(match_runs_past_the_given_length), TEST(signed_bytes),
     TEST(unused_lanes_read_as_zero), TEST(length_underflow_after_a_skip), TEST(stale_memory_of_a_periodic_prefix),
     TEST(eight_bit_tables_and_counters), TEST(null_with_length_zero), TEST(no_fallback_after_a_partial_match),
     TEST(probe_byte_in_the_next_chunk), TEST(held_bytes), TEST(case_folding_past_the_letters),
     TEST(first_match_in_either_case), TEST(misaligned_wide_match))

// The calls on C strings give the same pointers as libc's own, and read no further than they must.

#include "support/libc.h"
#include "support/verify.h"
#include "support/words.h"

static void check_both(const char *text, const char *needle) {
    CHECK(thimble_strstr(text, needle) == strstr(text, needle));
    // In the "C" locale, strcasestr folds A to Z alone.
    CHECK(thimble_strcasestr(text, needle) == strcasestr(text, needle));
}

// A zero byte ends a string, whatever its length was.
static void check_to_zero(const char *text, size_t len, const char *needle, size_t needle_len) {
    (void)len, (void)needle_len;
    check_both(text, needle);
}

static void random_input(void) { check_random_strings(check_to_zero, check_to_zero); }

// What shares a vector with a string must not count, even if it completes the needle. Nor may a further vector be read.
static void every_length_and_alignment(void) {
    const char *needles[] = {"a", "ab", "abc", "abcd", "abXd", "abcde", "abcdabcdabcdabcdabcdabcdabcdabcdabcd"};
    fence text_pages = {0}, needle_pages = {0};
    for (size_t len = 0; len <= 140; len += quick ? 1 + below(16) : 1) {
        for (size_t margin = 0; margin <= 64; margin += quick ? 1 + below(32) : 1) {
            for (side where = AT_END; where <= AT_START; where++) {
                char *room = fence_room(&text_pages, margin + len + 1, where);
                char *text = where == AT_START ? room + margin : room;
                size_t phase = below(4);
                for (size_t at = 0; at <= margin + len; at++) room[at] = "abcd"[(at + phase) % 4];
                // Only the ends of the text are like what lies around it.
                size_t kept = below(6);
                if (len > 2 * kept) memset(text + kept, below(2) ? '.' : 'A', len - 2 * kept);
                text[len] = '\0';
                for (size_t i = 0; i < COUNT(needles); i++)
                    check_both(text, fence_copy(&needle_pages, needles[i], strlen(needles[i]) + 1, where));
            }
        }
    }
    fence_free(&text_pages);
    fence_free(&needle_pages);
}

static void only_letters_fold(void) {
    for (int byte = 1; byte < 256; byte++) {
        if (byte == 0x20) continue;
        bool letter = (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
        for (size_t len = 1; len <= 6; len++) {
            for (size_t at = 0; at < len; at++) {
                char text[7] = {0}, needle[7] = {0};
                memset(text, '1', len);
                memset(needle, '1', len);
                needle[at] = (char)byte;
                text[at] = (char)(byte ^ 0x20);
                CHECK(thimble_strcasestr(text, needle) == (letter ? text : NULL));
            }
        }
    }
}

// thimble_strstr measures and searches by turns. No occurrence may be lost where one turn ends.
static void strstr_finds_a_match_at_every_offset(void) {
    const size_t lens[] = {1, 2, 3, 4, 17, 255, 256, 257, 700};
    char text[4500], needle[701];
    for (size_t i = 0; i < COUNT(lens); i++) {
        size_t m = lens[i];
        fill((unsigned char *)needle, m, "abc");
        needle[m] = '\0';
        for (size_t at = 0; at + m < sizeof text; at += quick ? 1 + below(100) : 1) {
            memset(text, '.', at);
            strcpy(text + at, needle);
            CHECK(thimble_strstr(text, needle) == text + at);
            text[at + m - 1] = '\0';
            CHECK(!thimble_strstr(text, needle));
        }
    }
}

// The text has no terminator, and runs into an inaccessible page: measuring all of it would be a crash.
static void strstr_stops_soon_after_the_match(void) {
    const size_t offsets[] = {0, 1, 250, 1000, 5000, 70000, 600000};
    fence pages = {0};
    for (size_t i = 0; i < COUNT(offsets) - quick; i++) {
        size_t at = offsets[i], len = 2 * at + 1024;
        char *text = memset(fence_room(&pages, len, AT_END), '.', len);
        memcpy(text + at, BYTES("needle"));
        CHECK(thimble_strstr(text, "needle") == text + at);
        CHECK(thimble_strstr(text, "") == text);
    }
    fence_free(&pages);
}

MAIN(TEST(random_input), TEST(every_length_and_alignment), TEST(only_letters_fold),
     TEST(strstr_finds_a_match_at_every_offset), TEST(strstr_stops_soon_after_the_match))

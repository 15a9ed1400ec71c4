// The calls on C strings give the same pointers as libc's own, and read no further than they must.

#include "support/libc.h"
#include "support/verify.h"
#include "support/words.h"

static void random_input(void) {
    for (size_t round = 0; round < rounds(20000); round++) {
        problem p =
            random_problem((thimble_options){.flags = random_flags()}, round % 4 ? 20 : 400, round % 16 ? 200 : 6000);
        size_t m = round % 100 == 99 ? 0 : p.needle_len, len = p.len;
        char *text = terminated(p.text, len), *needle = terminated(p.needle, m);
        current = &p;
        explain = explain_problem;
        CHECK(thimble_strstr(text, needle) == strstr(text, needle));

        // A zero byte ends a string.
        if (len > 0 && below(2)) text[below(len)] = '\0';
        if (m > 0 && below(8) == 0) needle[below(m)] = '\0';
        CHECK(thimble_strstr(text, needle) == strstr(text, needle));
        explain = NULL;
        current = NULL;
        free(text);
        free(needle);
    }
}

// thimble_strstr measures and searches by turns. No occurrence may be lost where one turn ends.
static void strstr_finds_a_match_at_every_offset(void) {
    const size_t lens[] = {1, 2, 17, 255, 256, 257, 700};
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

MAIN(TEST(random_input), TEST(strstr_finds_a_match_at_every_offset), TEST(strstr_stops_soon_after_the_match))

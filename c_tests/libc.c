// The one-shot calls on buffers give the same pointers as libc's own.

#include "support/libc.h"
#include "support/verify.h"
#include "support/words.h"

// libc has no reverse search, so this repeats its forward one.
static const char *last_by_memmem(const char *text, size_t len, const char *needle, size_t needle_len) {
    const char *last = NULL, *found;
    for (size_t from = 0; from <= len && (found = memmem(text + from, len - from, needle, needle_len));) {
        last = found;
        from = found - text + 1;
    }
    return last;
}

static void random_input(void) {
    for (size_t round = 0; round < rounds(20000); round++) {
        problem p =
            random_problem((thimble_options){.flags = random_flags()}, round % 4 ? 20 : 400, round % 16 ? 200 : 6000);
        size_t m = round % 100 == 99 ? 0 : p.needle_len, len = p.len;
        char *text = terminated(p.text, len), *needle = terminated(p.needle, m);
        current = &p;
        explain = explain_problem;
        // In the "C" locale, strcasestr folds A to Z alone.
        CHECK(thimble_memcasemem(text, len, needle, m) == strcasestr(text, needle));

        // A zero byte is nothing special in a buffer.
        if (len > 0 && below(2)) text[below(len)] = '\0';
        if (m > 0 && below(8) == 0) needle[below(m)] = '\0';
        CHECK(thimble_memmem(text, len, needle, m) == memmem(text, len, needle, m));
        CHECK(thimble_memrmem(text, len, needle, m) == last_by_memmem(text, len, needle, m));
        explain = NULL;
        current = NULL;
        free(text);
        free(needle);
    }
}

MAIN(TEST(random_input))

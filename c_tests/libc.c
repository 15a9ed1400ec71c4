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

// In the "C" locale, strcasestr folds A to Z alone.
static void check_folded(const char *text, size_t len, const char *needle, size_t m) {
    CHECK(thimble_memcasemem(text, len, needle, m) == strcasestr(text, needle));
}

// A zero byte is nothing special in a buffer.
static void check_exact(const char *text, size_t len, const char *needle, size_t m) {
    CHECK(thimble_memmem(text, len, needle, m) == memmem(text, len, needle, m));
    CHECK(thimble_memrmem(text, len, needle, m) == last_by_memmem(text, len, needle, m));
}

static void random_input(void) { check_random_strings(check_folded, check_exact); }

MAIN(TEST(random_input))

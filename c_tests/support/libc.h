// The C library's own searches, to compare with, and strings on the heap, whose ends Valgrind watches.

#ifndef LIBC_H
#define LIBC_H

#include "check.h"
#include "verify.h"
#include "words.h"

#ifdef _WIN32

static inline void *memmem(const void *text, size_t len, const void *needle, size_t needle_len) {
    for (size_t at = 0; at + needle_len <= len; at++)
        if (memcmp((const char *)text + at, needle, needle_len) == 0) return (char *)text + at;
    return NULL;
}

static inline char *strcasestr(const char *text, const char *needle) {
    for (size_t needle_len = strlen(needle);; text++) {
        if (_strnicmp(text, needle, needle_len) == 0) return (char *)text;
        if (!*text) return NULL;
    }
}

#endif

static inline char *terminated(const void *bytes, size_t len) {
    char *string = memcpy(allocate(len + 1), bytes, len);
    string[len] = '\0';
    return string;
}

typedef void pair_check(const char *text, size_t len, const char *needle, size_t needle_len);

// Gives random strings to `whole`, and then to `with_zeros` with some of their bytes zeroed.
static inline void check_random_strings(pair_check *whole, pair_check *with_zeros) {
    for (size_t round = 0; round < rounds(20000); round++) {
        problem p =
            random_problem((thimble_options){.flags = random_flags()}, round % 4 ? 20 : 400, round % 16 ? 200 : 6000);
        size_t m = round % 100 == 99 ? 0 : p.needle_len, len = p.len;
        char *text = terminated(p.text, len), *needle = terminated(p.needle, m);
        current = &p;
        explain = explain_problem;
        whole(text, len, needle, m);

        if (len > 0 && below(2)) text[below(len)] = '\0';
        if (m > 0 && below(8) == 0) needle[below(m)] = '\0';
        with_zeros(text, len, needle, m);
        explain = NULL;
        current = NULL;
        free(text);
        free(needle);
    }
}

#endif  // LIBC_H

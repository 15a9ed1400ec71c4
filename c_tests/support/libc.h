// The C library's own searches, to compare with, and strings on the heap, whose ends Valgrind watches.

#ifndef LIBC_H
#define LIBC_H

#include "check.h"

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

#endif  // LIBC_H

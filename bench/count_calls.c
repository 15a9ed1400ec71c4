// Preloaded by scripts/preload_speed.py to count a program's searches. At the exit, it appends a line for each function
// to the file $CALL_LOG: the name, the calls, and the bytes that they searched, up to a match's end or the text's.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MEMMEM, STRSTR, STRCASESTR, FUNCTIONS };

static struct function {
    const char *name;
    union {
        void *symbol;
        void *(*buffers)(const void *, size_t, const void *, size_t);
        char *(*strings)(const char *, const char *);
    } original;
    unsigned long long calls, bytes;
} functions[FUNCTIONS] = {{.name = "memmem"}, {.name = "strstr"}, {.name = "strcasestr"}};

static struct function *called(int index) {
    struct function *function = &functions[index];
    if (!function->calls++) function->original.symbol = dlsym(RTLD_NEXT, function->name);
    return function;
}

void *memmem(const void *text, size_t len, const void *needle, size_t needle_len) {
    struct function *function = called(MEMMEM);
    char *found = function->original.buffers(text, len, needle, needle_len);
    function->bytes += found ? (size_t)(found - (const char *)text) + needle_len : len;
    return found;
}

static char *in_string(struct function *function, const char *text, const char *needle) {
    char *found = function->original.strings(text, needle);
    function->bytes += found ? (size_t)(found - text) + strlen(needle) : strlen(text);
    return found;
}

char *strstr(const char *text, const char *needle) {
    return in_string(called(STRSTR), text, needle);
}

char *strcasestr(const char *text, const char *needle) {
    return in_string(called(STRCASESTR), text, needle);
}

__attribute__((destructor)) static void report(void) {
    FILE *log = fopen(getenv("CALL_LOG"), "a");
    if (!log) abort();
    for (int i = 0; i < FUNCTIONS; i++) {
        fprintf(log, "%s %llu %llu\n", functions[i].name, functions[i].calls, functions[i].bytes);
    }
    fclose(log);
}

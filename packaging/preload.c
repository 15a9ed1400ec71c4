// libthimble_preload.so: Thimble under the C library's names, for LD_PRELOAD. It exports nothing else.

#include <dlfcn.h>
#include <langinfo.h>
#include <thimble.h>

void *memmem(const void *text, size_t len, const void *needle, size_t needle_len) {
    return thimble_memmem(text, len, needle, needle_len);
}

char *strstr(const char *text, const char *needle) {
    return thimble_strstr(text, needle);
}

// strcasestr folds bytes as the calling thread's locale says, and Thimble folds as ASCII does. Outside Linux, a
// program keeps the strcasestr that it has.

#if defined(__GLIBC__)

// glibc's own function, which takes linear time too. By this name it needs no dlsym, which a signal handler can't call.
char *__strcasestr(const char *text, const char *needle);

char *strcasestr(const char *text, const char *needle) {
    // glibc's strcasecmp goes by the same flag. Single-byte locales set it, and so does Turkish in UTF-8, where I is
    // not the capital of i. The answer is a number in the first bytes of a pointer.
    union {
        char *pointer;
        unsigned number;
    } beyond_ascii = {nl_langinfo(_NL_CTYPE_NONASCII_CASE)};
    return beyond_ascii.number ? __strcasestr(text, needle) : thimble_strcasestr(text, needle);
}

#elif defined(__linux__)

// musl folds single bytes as ASCII does, in every locale.
char *strcasestr(const char *text, const char *needle) {
    if (*text || *needle) return thimble_strcasestr(text, needle);
    // musl 1.2.3, unlike glibc, does not find the empty needle in the empty text. Whichever this is, let it answer.
    union {
        void *symbol;
        char *(*function)(const char *, const char *);
    } original = {dlsym(RTLD_NEXT, "strcasestr")};
    return original.function(text, needle);
}

#endif

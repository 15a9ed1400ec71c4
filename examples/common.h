// What the examples share: input, output and error messages. Include it first, with PROGRAM defined.

#ifndef EXAMPLES_COMMON_H
#define EXAMPLES_COMMON_H

#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include <thimble.h>

// Any size gives the same results. This one stays in the processor's cache.
enum { CHUNK_SIZE = 1 << 16 };

// The exit status after an error, as for grep.
enum { TROUBLE = 2 };

static inline void complain(const char *subject, const char *problem) {
    fprintf(stderr, PROGRAM ": %s: %s\n", subject, problem);
}

static inline void die(const char *subject, const char *problem) {
    complain(subject, problem);
    exit(TROUBLE);
}

// Passes on the result of a Thimble call, unless it is an error.
static inline ptrdiff_t must(ptrdiff_t result) {
    if (result < THIMBLE_NOT_FOUND) die("cannot search", thimble_strerror(result));
    return result;
}

// As realloc, but it stops the program if there is no memory.
static inline void *resized(void *memory, size_t size) {
    memory = realloc(memory, size + 1);
    if (!memory) die("memory", strerror(errno));
    return memory;
}

static inline void flush_output(void) {
    if (fflush(stdout) != 0 || ferror(stdout)) die("write error", strerror(errno));
}

// As read(2) of CHUNK_SIZE bytes. A pipe may keep us waiting, so the output so far is sent first.
static inline ssize_t read_chunk(int file, char *chunk) {
    ssize_t len;
#ifdef _WIN32
    // Otherwise Windows changes line ends, both ways, and takes the byte 26 for the end of the input.
    _setmode(file, _O_BINARY);
    _setmode(STDOUT_FILENO, _O_BINARY);
#endif
    flush_output();
    do len = read(file, chunk, CHUNK_SIZE);
    while (len < 0 && errno == EINTR);
    return len;
}

// The next chunk of standard input, which must be readable. The length is 0 at its end.
static inline size_t read_input(char *chunk) {
    ssize_t len = read_chunk(STDIN_FILENO, chunk);
    if (len < 0) die("standard input", strerror(errno));
    return (size_t)len;
}

// Whether `chunk`, which lies at `position`, completes a UTF-16 byte-order mark at the start of its file.
static inline int shows_utf16(uint64_t position, const char *chunk, size_t len) {
    static char mark[2];
    for (size_t i = 0; i < len && position + i < 2; i++) mark[position + i] = chunk[i];
    if (position >= 2 || position + len < 2) return 0;
    return memcmp(mark, "\xff\xfe", 2) == 0 || memcmp(mark, "\xfe\xff", 2) == 0;
}

// An ASCII needle does not occur in UTF-16 text, which surprises people. Call this with each chunk and its position.
static inline void warn_of_utf16(const char *name, uint64_t position, const char *chunk, size_t len) {
    if (shows_utf16(position, chunk, len))
        complain(name, "starts with a UTF-16 byte-order mark, but bytes are matched as stored (iconv can convert it)");
}

#endif  // EXAMPLES_COMMON_H

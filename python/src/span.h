// Texts as plain memory, and their conversions. Nothing here needs the GIL.

#ifndef THIMBLE_SPAN_H
#define THIMBLE_SPAN_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t larger(size_t a, size_t b) { return a > b ? a : b; }

// Bytes that grow. All zero is empty, and `data` is for free(). Once memory has run out, it takes no more.
typedef struct {
    char *data;
    size_t len, capacity;
    bool failed;
} Pile;

// Makes room for `count` more items of `size` bytes, and returns where they go, or NULL. The length stays as it is.
char *reserve(Pile *pile, size_t count, size_t size);

static inline void push(Pile *pile, const void *data, size_t size) {
    if (size == 0 || pile->failed || (size > pile->capacity - pile->len && !reserve(pile, size, 1))) return;
    memcpy(pile->data + pile->len, data, size);
    pile->len += size;
}

// `len` elements of `width` bytes: those of a buffer, or the characters of a str. `data` is not NULL.
typedef struct {
    const char *data;
    size_t len, width;
    // It comes from a str that is not all ASCII, so its memory is not UTF-8.
    bool beyond_ascii;
} Span;

static inline size_t size_of(Span span) { return span.len * span.width; }

static inline Span part_of(Span span, size_t start, size_t len) {
    span.data += start * span.width;
    span.len = len;
    return span;
}

static inline Span after(Span span, size_t start) { return part_of(span, start, span.len - start); }

// Writes the elements of `span` with `width` bytes each. To change their width, they must be characters that fit.
// Returns the end of what it wrote.
char *copy_as(void *target, size_t width, Span span);

// As copy_as, for bytes or characters, with `new` in place of each `old`.
void translate(void *target, size_t width, Span span, uint32_t old, uint32_t new);

// In place of a width: characters as UTF-8, with a lone surrogate encoded like any other. Bytes stay as they are.
enum { UTF8 = 0 };

// Adds the span to the pile, with elements of `width` bytes.
void push_as(Pile *pile, Span span, size_t width);

// The span with elements of `width` bytes. If that takes a copy, it replaces the contents of `room`, which may fail:
// then the result is empty.
Span recoded(Span span, size_t width, Pile *room);

// The bits that are set in any character of the span. It may stop early once they exceed `enough`.
uint32_t bits_of(Span span, uint32_t enough);

// How many characters start in `len` bytes of UTF-8.
size_t characters_in(const char *data, size_t len);

// Turns offsets in a stream of UTF-8 into offsets in characters, which it must be asked for in rising order.
// All zero is the start of a stream, and `ahead.data` is for free().
typedef struct {
    // How far it has counted.
    uint64_t bytes, characters;
    // From `passed` on, these are the bytes of earlier chunks that it has yet to count.
    Pile ahead;
    size_t passed;
} Ruler;

// The characters before the byte at `offset`. `chunk` is the current one, and loses the bytes that are counted.
uint64_t measure_to(Ruler *ruler, uint64_t offset, Span *chunk);

// Ends the current chunk. Later offsets will lie at most `lag` bytes before its end.
void end_chunk(Ruler *ruler, Span chunk, size_t lag);

#endif  // THIMBLE_SPAN_H

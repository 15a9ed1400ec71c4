// The subject's stream, whatever its kind. Each call checks that what it gives lies within the buffers.

#ifndef ANY_STREAM_H
#define ANY_STREAM_H

#include "subject.h"

typedef union {
    thimble_stream of_pattern;
    thimble_set_stream of_set;
} any_stream;

// What is left of a chunk. Its length counts elements.
typedef struct {
    unsigned char *start;
    size_t len;
} rest;

static thimble_piece stream_workspace;

// A sum of all that the streams have given, to tell whether two of them behave alike.
static uint64_t digest;

static inline void absorb(uint64_t value) {
    digest = digest * 1000003 + value;
}

static inline bool subject_feeds(void) {
    return subject.family == SET || can_stream(&subject.options);
}

static inline bool subject_splits(void) {
    return subject.family != NAMED_MATCHER && !(subject.options.flags & THIMBLE_EVERY_OCCURRENCE);
}

// The workspace lies against an inaccessible page.
static inline void *lend_to_stream(ptrdiff_t size) {
    static fence pages;
    CHECK(size >= 0);
    void *room = size ? memset(fence_room(&pages, size, below(2) ? AT_END : AT_START), 0xa5, size) : NULL;
    stream_workspace = (thimble_piece){room, size};
    return room;
}

static inline void start_any(any_stream *stream) {
#if SETS
    if (subject.family == SET) {
        ptrdiff_t size = thimble_set_stream_workspace_size(&subject.set);
        CHECK_OK(thimble_set_stream_init(&stream->of_set, &subject.set, lend_to_stream(size), size));
        return;
    }
#endif
    ptrdiff_t size = thimble_stream_workspace_size(&subject.pattern);
    CHECK_OK(thimble_stream_init_with(&stream->of_pattern, &subject.pattern, lend_to_stream(size), size));
}

static inline void advance(rest *chunk, size_t consumed) {
    CHECK(consumed <= chunk->len);
    chunk->start += consumed * subject.width;
    chunk->len -= consumed;
}

static inline bool lies_in(thimble_piece piece, const void *buffer, size_t size) {
    size_t offset = (uintptr_t)piece.data - (uintptr_t)buffer;
    return offset <= size && piece.len <= (size - offset) / subject.width;
}

// One call of split, or of flush if there is no chunk. Returns whether it gave a piece.
static inline bool split_any(any_stream *stream, rest *chunk) {
    thimble_piece piece;
    size_t consumed, needle = 0;
    int kind = THIMBLE_ERR_HANDLE;
    if (subject.family != SET)
        kind = chunk ? thimble_stream_split(&stream->of_pattern, chunk->start, chunk->len, &piece, &consumed)
                     : thimble_stream_flush(&stream->of_pattern, &piece);
#if SETS
    if (subject.family == SET)
        kind = chunk ? thimble_set_stream_split(&stream->of_set, chunk->start, chunk->len, &piece, &needle, &consumed)
                     : thimble_set_stream_flush(&stream->of_set, &piece, &needle);
#endif
    absorb(kind);
    if (kind < 0) return false;
    if (kind != THIMBLE_PIECE_NONE) {
        CHECK(kind <= THIMBLE_PIECE_COVERED && (kind != THIMBLE_PIECE_MATCH || needle < subject.count));
        CHECK((chunk && lies_in(piece, chunk->start, chunk->len * subject.width)) ||
              lies_in(piece, subject.borrowed.data, subject.borrowed.len) ||
              lies_in(piece, stream_workspace.data, stream_workspace.len));
        absorb(piece.len);
    }
    if (chunk) advance(chunk, consumed);
    return kind != THIMBLE_PIECE_NONE;
}

static inline void *result_room(size_t size) {
    static fence results;
    return fence_room(&results, size, AT_END);
}

#if SETS

static inline bool feed_set(thimble_set_stream *stream, rest *chunk, size_t capacity) {
    size_t consumed;
    thimble_stream_match *matches = result_room(capacity * sizeof *matches);
    ptrdiff_t count = chunk ? thimble_set_stream_feed(stream, chunk->start, chunk->len, matches, capacity, &consumed)
                            : thimble_set_stream_finish(stream, matches, capacity);
    absorb(count);
    if (count < 0) return false;
    CHECK(capacity == 0 || (size_t)count <= capacity);
    for (size_t i = 0; i < SMALLER((size_t)count, capacity); i++) {
        CHECK(matches[i].needle < subject.count);
        absorb(matches[i].offset), absorb(matches[i].len), absorb(matches[i].needle);
    }
    if (chunk) advance(chunk, consumed);
    return capacity > 0 && (size_t)count == capacity;
}

#endif

// One call of feed, or of a set's finish if there is no chunk. Returns whether the manual's loop would call again.
static inline bool feed_any(any_stream *stream, rest *chunk, size_t capacity) {
#if SETS
    if (subject.family == SET) return feed_set(&stream->of_set, chunk, capacity);
#endif
    if (!chunk) return false;
    size_t consumed;
    uint64_t *offsets = result_room(capacity * sizeof *offsets);
    ptrdiff_t count = thimble_stream_feed(&stream->of_pattern, chunk->start, chunk->len, offsets, capacity, &consumed);
    absorb(count);
    if (count < 0) return false;
    CHECK(capacity == 0 || (size_t)count <= capacity);
    for (size_t i = 0; i < SMALLER((size_t)count, capacity); i++) absorb(offsets[i]);
    CHECK((size_t)thimble_stream_pending(&stream->of_pattern) < subject.longest);
    advance(chunk, consumed);
    return chunk->len > 0;
}

// More bytes than a chunk and what is held back can have together.
static inline size_t most_text(const rest *chunk) {
    return (chunk ? chunk->len : 0) + 2 * subject.longest + 8;
}

// The manual's loops, which must end.
static inline void split_all(any_stream *stream, rest *chunk) {
    for (size_t calls = most_text(chunk); split_any(stream, chunk);) CHECK(calls-- > 0);
}

static inline void feed_all(any_stream *stream, rest *chunk, size_t capacity) {
    for (size_t calls = most_text(chunk) * subject.count; feed_any(stream, chunk, capacity);) CHECK(calls-- > 0);
}

#endif  // ANY_STREAM_H

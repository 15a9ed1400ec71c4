// The subject's replacer, whatever its kind. Each call has its output against an inaccessible page.

#ifndef ANY_REPLACER_H
#define ANY_REPLACER_H

#include "any_stream.h"

enum { LONGEST_REPLACEMENT = 70 };

// The replacements. Lengths count elements.
static thimble_piece replacements[MOST_NEEDLES];
static size_t replacement_count, longest_replacement;

static inline void choose_replacements(void) {
    static fence pages;
    size_t size = LONGEST_REPLACEMENT * subject.width;
    unsigned char *bytes = fence_room(&pages, size, AT_END);
    fill(bytes, size, "0123456789ka");
    replacement_count = below(2) ? 1 : subject.count;
    longest_replacement = 0;
    for (size_t i = 0; i < replacement_count; i++) {
        size_t len = below(1 + (below(4) ? 3 : LONGEST_REPLACEMENT));
        replacements[i] = (thimble_piece){bytes + size - len * subject.width, len};
        if (len > longest_replacement) longest_replacement = len;
    }
}

static inline void start_replacer(thimble_replacer *replacer) {
    static lender held;
#if SETS
    if (subject.family == SET) {
        size_t size = thimble_set_stream_workspace_size(&subject.set);
        void *workspace = lend(&held, size, AT_END);
        CHECK_OK(thimble_replacer_init_set(replacer, &subject.set, replacements, replacement_count, workspace, size));
        return;
    }
#endif
    size_t size = thimble_stream_workspace_size(&subject.pattern);
    thimble_piece with = replacements[0];
    CHECK_OK(thimble_replacer_init(replacer, &subject.pattern, with.data, with.len, lend(&held, size, AT_END), size));
}

// One call of feed, or of finish if there is no chunk. Returns what it wrote.
static inline thimble_piece replace_once(thimble_replacer *replacer, rest *chunk, void *out, size_t capacity) {
    size_t consumed;
    ptrdiff_t written = chunk ? thimble_replacer_feed(replacer, chunk->start, chunk->len, out, capacity, &consumed)
                              : thimble_replacer_finish(replacer, out, capacity);
    CHECK(written >= 0 && (size_t)written <= capacity);
    if (chunk) advance(chunk, consumed);
    if (chunk && (size_t)written < capacity) CHECK_EQ(chunk->len, 0);
    return (thimble_piece){out, written};
}

// The manual's loop, which must end. What it writes goes into the digest.
static inline void replace_all(thimble_replacer *replacer, rest *chunk, size_t capacity) {
    unsigned char *out = result_room(capacity * subject.width);
    for (size_t left = most_text(chunk) * (longest_replacement + 1), written = capacity; written == capacity;) {
        written = replace_once(replacer, chunk, out, capacity).len;
        CHECK(written <= left);
        left -= written;
        for (size_t i = 0; i < written * subject.width; i++) absorb(out[i]);
    }
}

#endif  // ANY_REPLACER_H

// verify() puts one problem to every call that can take it, and compares the results with brute force. The needle, the
// text, each chunk and each array of offsets lie against an inaccessible page. A chunk is overwritten after its call.

#ifndef VERIFY_H
#define VERIFY_H

#include "oracle.h"

static const problem *current;

static inline void print_word(const char *name, const void *word, size_t len) {
    size_t size = len * width_of(&current->options);
    fprintf(stderr, "%s of %zu: ", name, len);
    for (size_t i = 0; i < SMALLER(size, 400); i++) {
        unsigned char byte = ((const unsigned char *)word)[i];
        fprintf(stderr, byte > ' ' && byte <= '~' && byte != '\\' ? "%c" : "\\x%02x", byte);
    }
    fputs(size > 400 ? "...\n" : "\n", stderr);
}

static inline void explain_problem(void) {
    const thimble_options *o = &current->options;
    fprintf(stderr, "algorithm %" PRIu32 ", flags %" PRIu32 ", precision %" PRIu32 ", width %zu, %s compare function\n",
            o->algorithm, o->flags, o->precision, width_of(o), o->compare ? "a" : "no");
    print_word("needle", current->needle, current->needle_len);
    print_word("text", current->text, current->len);
}

static inline bool is_default_matcher(const thimble_options *o) {
    size_t width = width_of(o);
    return o->algorithm == THIMBLE_AUTO && !o->compare && (width == 1 || width == 2 || width == 4 || width == 8);
}

static inline bool can_stream(const thimble_options *o) {
    if (o->algorithm == THIMBLE_AUTO) return !o->compare;
    return o->algorithm == THIMBLE_ORDERED || o->algorithm == THIMBLE_KMP || o->algorithm == THIMBLE_REALTIME_KMP ||
           o->algorithm == THIMBLE_REALTIME || o->algorithm == THIMBLE_REALTIME_ORDERED ||
           o->algorithm == THIMBLE_AUTOMATON;
}

// A workspace of the exact size: against a page, or uninitialised at an odd address.
typedef struct {
    fence fence;
    unsigned char *heap;
} lender;

static inline void *lend(lender *from, ptrdiff_t size, side where) {
    CHECK(size >= 0);
    if (size == 0) return NULL;
    if (where == AT_END) return memset(fence_room(&from->fence, size, AT_END), 0xa5, size);
    size_t odd = 1 + 2 * below(8);
    free(from->heap);
    from->heap = allocate(odd + size);
    return from->heap + odd;
}

static inline void start_stream(thimble_stream *stream, const thimble_pattern *pattern, side where) {
    static lender workspaces;
    ptrdiff_t size = thimble_stream_workspace_size(pattern);
    CHECK_OK(thimble_stream_init_with(stream, pattern, lend(&workspaces, size, where), size));
}

static inline uint64_t position_of(const thimble_stream *stream) {
    uint64_t position;
    CHECK_OK(thimble_stream_position(stream, &position));
    return position;
}

// Where the chunk that starts at `position` ends.
static inline size_t next_cut(const problem *p, size_t position) {
    const size_t limits[] = {2, 9, 70, p->needle_len + 2, p->len / 2 + 2, 2 * p->len + 2};
    size_t len = position == 0 && p->first_cut ? p->first_cut : p->chunk ? p->chunk : below(PICK(limits));
    return position + SMALLER(len, p->len - position);
}

static inline unsigned char *copy_chunk(const problem *p, size_t start, size_t end) {
    static fence chunks;
    return fence_copy(&chunks, element(&p->options, p->text, start), (end - start) * width_of(&p->options), p->side);
}

static inline void verify_buffer(const problem *p, const thimble_pattern *pattern, list all, list expected) {
    static fence results;
    ptrdiff_t first = all.count ? (ptrdiff_t)all.at[0] : THIMBLE_NOT_FOUND;
    ptrdiff_t last = all.count ? (ptrdiff_t)all.at[all.count - 1] : THIMBLE_NOT_FOUND;
    CHECK_EQ(thimble_find(pattern, p->text, p->len), first);
    CHECK_EQ(thimble_rfind(pattern, p->text, p->len), last);
    CHECK_EQ(thimble_count(pattern, p->text, p->len), expected.count);

    size_t capacity = below(2) ? expected.count : below(expected.count + 3);
    size_t *offsets = fence_room(&results, capacity * sizeof *offsets, p->side);
    memset(offsets, 0xff, capacity * sizeof *offsets);
    CHECK_EQ(thimble_find_all(pattern, p->text, p->len, offsets, capacity), expected.count);
    for (size_t i = 0; i < capacity; i++) CHECK_EQ(offsets[i], i < expected.count ? expected.at[i] : SIZE_MAX);
}

static inline void verify_one_shot(const problem *p, list all) {
    static fence texts, needles;
    const char *text = p->text;
    const char *first = all.count ? text + all.at[0] : NULL, *last = all.count ? text + all.at[all.count - 1] : NULL;
    if (p->options.flags & THIMBLE_IGNORE_ASCII_CASE) {
        CHECK(thimble_memcasemem(text, p->len, p->needle, p->needle_len) == first);
        return;
    }
    CHECK(thimble_memmem(text, p->len, p->needle, p->needle_len) == first);
    CHECK(thimble_memrmem(text, p->len, p->needle, p->needle_len) == last);

    if (memchr(text, 0, p->len) || memchr(p->needle, 0, p->needle_len)) return;
    char *string = memcpy(fence_room(&texts, p->len + 1, p->side), text, p->len);
    char *needle = memcpy(fence_room(&needles, p->needle_len + 1, p->side), p->needle, p->needle_len);
    string[p->len] = needle[p->needle_len] = '\0';
    CHECK(thimble_strstr(string, needle) == (all.count ? string + all.at[0] : NULL));
}

static inline void verify_feed(const problem *p, const thimble_pattern *pattern, list expected) {
    static const size_t capacities[] = {0, 1, 1, 2, 7, 300};
    static fence results;
    size_t position = 0, seen = 0;
    thimble_stream stream;
    start_stream(&stream, pattern, p->side);

    while (position < p->len) {
        size_t end = next_cut(p, position), len = end - position, capacity = PICK(capacities), due = 0, consumed;
        while (seen + due < expected.count && expected.at[seen + due] + p->needle_len <= end) due++;
        if (capacity > 0 && due >= capacity) {
            due = capacity;
            end = expected.at[seen + due - 1] + p->needle_len;
        }

        uint64_t *offsets = fence_room(&results, capacity * sizeof *offsets, p->side);
        unsigned char *chunk = copy_chunk(p, position, position + len);
        CHECK_EQ(thimble_stream_feed(&stream, chunk, len, offsets, capacity, &consumed), due);
        memset(chunk, '?', len * width_of(&p->options));
        CHECK_EQ(consumed, end - position);
        for (size_t i = 0; i < SMALLER(due, capacity); i++) CHECK_EQ(offsets[i], expected.at[seen + i]);

        position = end;
        seen += due;
        bool apart = seen > 0 && (p->options.flags & THIMBLE_NON_OVERLAPPING);
        CHECK_EQ(thimble_stream_pending(&stream),
                 pending_at(p, apart ? expected.at[seen - 1] + p->needle_len : 0, end));
        CHECK_EQ(position_of(&stream), position);
    }
    CHECK_EQ(seen, expected.count);
}

// How far the pieces have got.
typedef struct {
    size_t released, matches;
} progress;

static inline void verify_piece(const problem *p, list apart, progress *so_far, int kind, thimble_piece piece) {
    size_t next_match = so_far->matches < apart.count ? apart.at[so_far->matches] : p->len;
    if (kind == THIMBLE_PIECE_MATCH) {
        CHECK(so_far->matches++ < apart.count);
        CHECK_EQ(so_far->released, next_match);
        CHECK_EQ(piece.len, p->needle_len);
    } else {
        CHECK_EQ(kind, THIMBLE_PIECE_DATA);
        CHECK(piece.len > 0 && so_far->released + piece.len <= next_match);
    }
    CHECK(memcmp(piece.data, element(&p->options, p->text, so_far->released), piece.len * width_of(&p->options)) == 0);
    so_far->released += piece.len;
}

static inline void verify_split(const problem *p, const thimble_pattern *pattern, list apart) {
    size_t width = width_of(&p->options);
    progress so_far = {0, 0};
    thimble_stream stream;
    thimble_piece piece;
    start_stream(&stream, pattern, p->side);

    for (size_t position = 0, end; position < p->len; position = end) {
        end = next_cut(p, position);
        size_t len = end - position, done = 0, consumed;
        unsigned char *chunk = copy_chunk(p, position, end);
        for (;;) {
            int kind = thimble_stream_split(&stream, chunk + done * width, len - done, &piece, &consumed);
            CHECK(kind >= 0 && consumed <= len - done);
            if (kind != THIMBLE_PIECE_NONE) verify_piece(p, apart, &so_far, kind, piece);
            memset(chunk + done * width, '?', consumed * width);
            done += consumed;
            if (kind == THIMBLE_PIECE_NONE) break;
        }
        CHECK_EQ(done, len);
        // Only what may still become a match is held back.
        size_t held = pending_at(p, so_far.matches ? apart.at[so_far.matches - 1] + p->needle_len : 0, end);
        CHECK_EQ(so_far.released, end - held);
        CHECK_EQ(thimble_stream_pending(&stream), held);
    }
    int kind = thimble_stream_flush(&stream, &piece);
    if (kind != THIMBLE_PIECE_NONE) verify_piece(p, apart, &so_far, kind, piece);
    CHECK_EQ(so_far.released, p->len);
    CHECK_EQ(so_far.matches, apart.count);
    CHECK_EQ(thimble_stream_pending(&stream), 0);
}

// Returns the offset of the first occurrence, or THIMBLE_NOT_FOUND.
static inline ptrdiff_t verify(problem p) {
    static fence needles, texts;
    static lender workspaces;
    size_t width = width_of(&p.options);
    p.needle = fence_copy(&needles, p.needle, p.needle_len * width, p.side);
    p.text = fence_copy(&texts, p.text, p.len * width, p.side);
    current = &p;
    explain = explain_problem;

    thimble_pattern pattern;
    ptrdiff_t size = thimble_workspace_size(p.needle_len, &p.options);
    p.options.workspace = lend(&workspaces, size, p.side);
    p.options.workspace_size = size;
    CHECK_OK(thimble_pattern_init(&pattern, p.needle, p.needle_len, &p.options));

    list all = occurrences(&p, true), apart = occurrences(&p, false);
    list expected = p.options.flags & THIMBLE_NON_OVERLAPPING ? apart : all;
    verify_buffer(&p, &pattern, all, expected);
    if (is_default_matcher(&p.options) && width == 1) verify_one_shot(&p, all);
    if (p.needle_len > 0 && can_stream(&p.options)) verify_feed(&p, &pattern, expected);
    if (p.needle_len > 0 && is_default_matcher(&p.options)) verify_split(&p, &pattern, apart);

    ptrdiff_t first = all.count ? (ptrdiff_t)all.at[0] : THIMBLE_NOT_FOUND;
    free(all.at);
    free(apart.at);
    explain = NULL;
    current = NULL;
    return first;
}

// As verify, against both pages, and with the stream cut once at each offset and into single elements.
static inline ptrdiff_t verify_every_cut(problem p) {
    for (p.first_cut = 1, p.chunk = p.len; p.first_cut <= p.len; p.first_cut++) {
        p.side = p.first_cut % 2 ? AT_START : AT_END;
        verify(p);
    }
    p.first_cut = p.chunk = 1;
    p.side = AT_END;
    return verify(p);
}

#endif  // VERIFY_H

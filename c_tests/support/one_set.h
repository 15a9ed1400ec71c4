// One set and its stream, for tests that spell out their needles and the output that they expect.

#ifndef ONE_SET_H
#define ONE_SET_H

#include "fence.h"

enum { MOST = 8 };

// A set and its stream, with workspaces of just the right size that end at an inaccessible page.
static thimble_set set;
static thimble_set_stream stream;
static fence tables, held, chunks;

static inline void prepare_pieces(const thimble_piece *needles, size_t count, uint32_t flags) {
    ptrdiff_t size = thimble_set_workspace_size(needles, count, flags);
    CHECK(size > 0);
    CHECK_OK(thimble_set_init(&set, needles, count, flags, fence_room(&tables, size, AT_END), size));
    size = thimble_set_stream_workspace_size(&set);
    uint32_t keeps_text = THIMBLE_IGNORE_ASCII_CASE | THIMBLE_IGNORE_UTF8_CASE | THIMBLE_WHOLE_WORDS;
    if (count > 0) CHECK_EQ(size > 0, (flags & keeps_text) != 0);
    CHECK_OK(thimble_set_stream_init(&stream, &set, size ? fence_room(&held, size, AT_END) : NULL, size));
}

// The needles are parted by '|'. They are gone before any search.
static inline void prepare(const char *list, uint32_t flags) {
    thimble_piece needles[MOST];
    char copy[100];
    size_t count = 0;
    for (char *needle = strtok(strcpy(copy, list), "|"); needle; needle = strtok(NULL, "|"))
        needles[count++] = (thimble_piece){needle, strlen(needle)};
    prepare_pieces(needles, count, flags);
    memset(copy, 0, sizeof copy);
}

// The pieces so far: data as it is, a match as "<0:text>" with its needle, and '#' for each byte that is covered.
static char output[200];

static inline bool note(int kind, const thimble_piece *piece, const size_t *needle) {
    char *end = output + strlen(output);
    CHECK(kind >= 0 && (kind == THIMBLE_PIECE_NONE) == (piece->len == 0));
    if (kind == THIMBLE_PIECE_DATA) sprintf(end, "%.*s", (int)piece->len, (const char *)piece->data);
    if (kind == THIMBLE_PIECE_MATCH)
        sprintf(end, "<%d:%.*s>", (int)*needle, (int)piece->len, (const char *)piece->data);
    if (kind == THIMBLE_PIECE_COVERED) ((char *)memset(end, '#', piece->len))[piece->len] = 0;
    return kind != THIMBLE_PIECE_NONE;
}

static inline void split(const char *text, size_t len) {
    char *chunk = fence_copy(&chunks, text, len, AT_END);
    thimble_piece piece;
    size_t needle, consumed, done = 0;
    for (bool more = true; more; done += consumed) {
        int kind = thimble_set_stream_split(&stream, chunk + done, len - done, &piece, &needle, &consumed);
        more = note(kind, &piece, &needle);
    }
    CHECK_EQ(done, len);
    memset(chunk, '?', len);
}

static inline void flush(void) {
    thimble_piece piece;
    size_t needle;
    while (note(thimble_set_stream_flush(&stream, &piece, &needle), &piece, &needle)) continue;
}

static inline void expect(const char *expected) {
    if (strcmp(output, expected) != 0) fprintf(stderr, "got \"%s\", expected \"%s\"\n", output, expected);
    CHECK(strcmp(output, expected) == 0);
    output[0] = 0;
}

#endif  // ONE_SET_H

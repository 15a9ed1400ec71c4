// Masks a stream whose list of secrets changes in the middle of a line. docs/masking.md explains the method.
//
// It splits the stream, and does not use a replacer, because it must know which bytes of the input it has written.

#define PROGRAM "change_list"
#include "common.h"

typedef struct masker {
    thimble_set set;
    thimble_set_stream stream;
    void *tables, *held;
    // Offsets in the input: where the stream's next piece begins, and how far the output has got.
    uint64_t position, written;
} masker;

// Abandons the old stream without a flush, and starts one that expects the input from `offset` on.
static void start(masker *self, const thimble_piece *needles, size_t count, uint64_t offset) {
    const uint32_t flags = THIMBLE_COVER_OVERLAPS;
    free(self->tables);
    free(self->held);
    size_t size = must(thimble_set_workspace_size(needles, count, flags));
    self->tables = malloc(size);
    must(thimble_set_init(&self->set, needles, count, flags, self->tables, size));
    size = must(thimble_set_stream_workspace_size(&self->set));
    self->held = malloc(size);
    must(thimble_set_stream_init(&self->stream, &self->set, self->held, size));
    self->position = offset;
}

// Writes the part of a piece that is new. Returns whether there was a piece.
static int emit(masker *self, int kind, const thimble_piece *piece) {
    if (must(kind) == THIMBLE_PIECE_NONE) return 0;
    self->position += piece->len;
    if (self->position <= self->written) return 1;
    size_t fresh = (size_t)(self->position - self->written);
    if (kind == THIMBLE_PIECE_MATCH) fputs("***", stdout);
    if (kind == THIMBLE_PIECE_DATA) fwrite((const char *)piece->data + piece->len - fresh, 1, fresh, stdout);
    self->written = self->position;
    return 1;
}

static void mask(masker *self, const char *chunk) {
    thimble_piece piece;
    for (size_t len = strlen(chunk), done = 0, consumed;; done += consumed) {
        int kind = thimble_set_stream_split(&self->stream, chunk + done, len - done, &piece, NULL, &consumed);
        if (!emit(self, kind, &piece)) break;
    }
}

int main(void) {
    static masker filter;
    thimble_piece secrets[] = {{"tok_77c0", 8}, {"tok_9f3a", 8}}, piece;
    start(&filter, secrets, 1, 0);
    mask(&filter, "a tok_77c0\nx tok_");

    // The list gains a secret. The current line began at offset 11, and the new stream is given it from there.
    start(&filter, secrets, 2, 11);
    mask(&filter, "x tok_");
    mask(&filter, "9f3a\n");
    while (emit(&filter, thimble_set_stream_flush(&filter.stream, &piece, NULL), &piece)) continue;

    flush_output();
    free(filter.held);
    free(filter.tables);
    return 0;
}

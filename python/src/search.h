// A search through chunks, for a Pattern or a Set. The streams, the replacer and the iterator are made of it.

#ifndef THIMBLE_SEARCH_H
#define THIMBLE_SEARCH_H

#include "native.h"

// It must stay where it is. All zero can be closed.
typedef struct {
    // Exactly one of these is set, and tells which handle is in use.
    Pattern *pattern;
    Set *set;
    // The pattern's handle for this width.
    const thimble_pattern *prepared;
    union {
        thimble_stream handle;
        thimble_set_stream set_handle;
    };
    void *workspace;
    size_t workspace_size;
    Family family;
    // What chunks are recoded to: UTF8 for a set. Those of a pattern's buffers have this width already.
    size_t width;
    // For the matches of a set of str.
    Ruler ruler;
    // A call consumed text and then failed, so the results of that text are lost.
    bool broken;
} Search;

static inline PyObject *source_of(const Search *search) {
    return search->set ? (PyObject *)search->set : (PyObject *)search->pattern;
}

// `source` is a Pattern or a Set. If it is a pattern of a str, no chunk may have characters of more than `widest`
// bytes.
bool open_search(Search *search, PyObject *source, size_t widest);
void close_search(Search *search);

// Starts a new text.
void restart(Search *search);

// As open_text. The first chunk of a set with no needles decides the family of the others.
bool open_chunk(Search *search, Text *chunk, PyObject *object, const char *name);

// A pass through one chunk. It finds a batch of results at a time, since there may be far more of them than the chunk
// has bytes. All zero is a pass that is over.
typedef struct {
    // The chunk as the library takes it, what it has yet to take, and what the ruler has yet to count.
    Span chunk, rest, uncounted;
    // The chunk, if it had to be recoded.
    Pile room;
    bool ends_text, has_more;
    // The batch: offsets, thimble_stream_match or Cut.
    Pile items;
    // Copies of its pieces that may not outlast the library's next call.
    Pile kept;
} Pass;

// A piece, whose length counts bytes.
typedef struct {
    int kind;
    size_t needle;
    thimble_piece piece;
} Cut;

// Starts a pass through `chunk`, or one that ends the text if it is NULL. It needs no GIL.
void start_pass(Pass *pass, const Search *search, const Span *chunk);
void free_pass(Pass *pass);

// Memory has run out, and some results are lost.
static inline bool has_failed(const Pass *pass) { return pass->items.failed || pass->kept.failed || pass->room.failed; }

// Replaces the batch by the next, of about `most` items at most. It needs no GIL, and returns the library's status.
typedef int Finder(Search *search, Pass *pass, size_t most);

// The offsets of occurrences count what the chunks' do: bytes, elements or characters. Pieces may point into the chunk.
Finder find_occurrences, find_pieces;

size_t count_occurrences(const Search *search, const Pass *pass);

// An offset for a pattern, or a Match for a set, in a text of which the search began at `start`.
PyObject *new_occurrence(const Search *search, const Pass *pass, size_t index, size_t start);

// Uses a batch, with the GIL.
typedef bool Taker(const Search *search, const Pass *pass, void *target);

// Makes a whole pass, and gives each batch to `take`. If the library refuses the chunk, nothing has changed. Any other
// failure leaves the search broken.
bool take_chunk(Search *search, const Span *chunk, Finder *find, Taker *take, void *target);

// Each makes a whole pass, and returns a list.
PyObject *list_occurrences(Search *search, const Span *chunk);
PyObject *list_pieces(Search *search, const Span *chunk);

#endif  // THIMBLE_SEARCH_H

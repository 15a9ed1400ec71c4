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
    Family family;
    // What chunks are recoded to: UTF8 for a set. Those of a pattern's buffers have this width already.
    size_t width;
    // For the matches of a set of str.
    Ruler ruler;
} Search;

// `source` is a Pattern or a Set. If it is a pattern of a str, no chunk may have characters of more than `widest`
// bytes.
bool open_search(Search *search, PyObject *source, size_t widest);
void close_search(Search *search);

// Starts a new text.
void restart(Search *search);

// As open_text. The first chunk of a set with no needles decides the family of the others.
bool open_chunk(Search *search, Text *chunk, PyObject *object, const char *name);

// What a call found, before it becomes Python objects. All zero is empty.
typedef struct {
    Pile items;
    // Copies of the pieces that may not outlast the library's next call.
    Pile kept;
    // The chunk, if it had to be recoded.
    Pile room;
} Results;

static inline bool has_failed(const Results *results) {
    return results->items.failed || results->kept.failed || results->room.failed;
}

void free_results(Results *results);

// The next three take in a whole chunk, or end the text if it is NULL. They need no GIL, and return the library's
// status. If the results have failed instead, some are lost.

// Adds the occurrences. Their offsets count what the chunks' do: bytes, elements or characters.
int find_occurrences(Search *search, const Span *chunk, Results *results);

// Adds the pieces, which may point into the chunk.
int find_pieces(Search *search, const Span *chunk, Results *results);

// Puts the bytes of the text in an empty `results->kept`, with each match replaced by one of `new`.
int replace_matches(Search *search, const Span *chunk, const Strings *new, Results *results);

size_t count_occurrences(const Search *search, const Results *results);

// An offset for a pattern, or a Match for a set, in a text of which the search began at `start`.
PyObject *new_occurrence(const Search *search, const Results *results, size_t index, size_t start);

PyObject *list_occurrences(const Search *search, const Results *results);
PyObject *list_pieces(const Search *search, const Results *results);

#endif  // THIMBLE_SEARCH_H

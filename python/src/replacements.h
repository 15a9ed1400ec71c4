// The argument `new` of replace and Replacer, in all its forms.

#ifndef THIMBLE_REPLACEMENTS_H
#define THIMBLE_REPLACEMENTS_H

#include "search.h"

typedef struct {
    enum { ONE, LIST, MAPPING, FUNCTION } form;
    PyObject *object;
    // The Pattern or the Set, borrowed.
    PyObject *source;
    // What each replacement must be, and what it is recoded to.
    Family family;
    size_t width;
} Replacements;

// A pattern takes only one replacement or a function.
static inline bool is_pattern_function(PyObject *new) {
    return !PyUnicode_Check(new) && !PyObject_CheckBuffer(new) && PyCallable_Check(new);
}

// Sets the form and the object, which the caller must release even if this fails. It reads none of a table's entries.
bool read_replacements(Replacements *new, PyObject *argument);

// Checks all the replacements, and copies them to empty `strings`. It gives up on a function, and on a table whose
// entries and their lengths add up to more than `limit`. Call free_strings in any case.
bool copy_replacements(Strings *strings, const Replacements *new, size_t limit, bool *copied);

// Adds the replacement for one match. This may run any Python code.
bool push_replacement(Pile *out, const Replacements *new, thimble_stream_match match);

// A function may write to a buffer while it is searched. So the search is of a frozen copy: this returns its owner.
PyObject *snapshot_of(const Text *text, Span *span);

// The replacing of matches one by one, as a search finds them.
typedef struct {
    const Replacements *new;
    // The bytes, elements or characters of the text so far.
    uint64_t position;
    Pile out;
} Splice;

// Adds to `out` the result for a chunk, or for the end of the text if it is NULL. It fails as take_chunk does.
bool splice_chunk(Splice *splice, Search *search, const Text *chunk);

#endif  // THIMBLE_REPLACEMENTS_H

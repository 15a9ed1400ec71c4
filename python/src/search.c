// The library's streams, behind one interface.

#include "search.h"

// Occurrences that one call of the library may give.
enum { BATCH = 256 };

bool open_search(Search *search, PyObject *source, size_t widest) {
    if (Py_IS_TYPE(source, sibling(Py_TYPE(source), SET))) {
        search->set = (Set *)Py_NewRef(source);
        search->family = search->set->family;
        search->width = UTF8;
    } else {
        search->pattern = (Pattern *)Py_NewRef(source);
        search->family = family_of(search->pattern->needle);
        search->width = search->family == STRINGS ? widest : search->pattern->span.width;
        if (!(search->prepared = handle_for(search->pattern, search->width))) return false;
    }
    const thimble_pattern *prepared = search->prepared;
    ptrdiff_t size =
        prepared ? thimble_stream_workspace_size(prepared) : thimble_set_stream_workspace_size(&search->set->handle);
    if (refused(size) || !(search->workspace = allocate((size_t)size, 1))) return false;
    if (prepared) return !refused(thimble_stream_init_with(&search->handle, prepared, search->workspace, (size_t)size));
    return !refused(
        thimble_set_stream_init(&search->set_handle, &search->set->handle, search->workspace, (size_t)size));
}

void close_search(Search *search) {
    free(search->ruler.ahead.data);
    PyMem_Free(search->workspace);
    Py_XDECREF((PyObject *)search->pattern);
    Py_XDECREF((PyObject *)search->set);
}

// An open search cannot be refused.
void restart(Search *search) {
    free(search->ruler.ahead.data);
    search->ruler = (Ruler){0};
    if (search->pattern) {
        thimble_stream_reset(&search->handle);
    } else {
        const thimble_set *set = &search->set->handle;
        thimble_set_stream_init(&search->set_handle, set, search->workspace,
                                (size_t)thimble_set_stream_workspace_size(set));
    }
}

bool open_chunk(Search *search, Text *chunk, PyObject *object, const char *name) {
    if (search->family == EITHER && (PyUnicode_Check(object) || PyObject_CheckBuffer(object)))
        search->family = family_of(object);
    return open_text(chunk, object, name, search->family, larger(search->width, 1));
}

void free_results(Results *results) {
    free(results->items.data);
    free(results->kept.data);
    free(results->room.data);
}

static int find_offsets(Search *search, Span rest, Pile *offsets) {
    for (size_t consumed; rest.len > 0 && !offsets->failed; rest = part_of(rest, consumed, rest.len - consumed)) {
        uint64_t batch[BATCH];
        ptrdiff_t found = thimble_stream_feed(&search->handle, rest.data, rest.len, batch, BATCH, &consumed);
        if (found < 0) return (int)found;
        push(offsets, batch, (size_t)found * sizeof *batch);
    }
    return THIMBLE_OK;
}

// Matches come in the order of their ends. Each has as many characters as its needle, even when case is ignored.
static void count_characters(Search *search, thimble_stream_match *matches, size_t count, Span *uncounted) {
    for (thimble_stream_match *match = matches; match < matches + count; match++) {
        uint64_t end = measure_to(&search->ruler, match->offset + match->len, uncounted);
        match->len = (size_t)PyUnicode_GET_LENGTH(PyTuple_GET_ITEM(search->set->needles, match->needle));
        match->offset = end - match->len;
    }
}

static int find_matches(Search *search, Span rest, bool finish, Pile *matches) {
    Span uncounted = rest;
    for (ptrdiff_t found = BATCH; found == BATCH && !matches->failed;) {
        thimble_stream_match batch[BATCH];
        size_t consumed = 0;
        found = finish ? thimble_set_stream_finish(&search->set_handle, batch, BATCH)
                       : thimble_set_stream_feed(&search->set_handle, rest.data, rest.len, batch, BATCH, &consumed);
        if (found < 0) return (int)found;
        if (search->family == STRINGS) count_characters(search, batch, (size_t)found, &uncounted);
        push(matches, batch, (size_t)found * sizeof *batch);
        rest = part_of(rest, consumed, rest.len - consumed);
    }
    if (search->family != STRINGS || matches->failed) return THIMBLE_OK;
    if (finish) {
        restart(search);
    } else {
        // A match waits at most for a longer needle and the character after that. A character has at most 4 bytes.
        end_chunk(&search->ruler, uncounted, 4 * (search->set->longest + 1));
        matches->failed = search->ruler.ahead.failed;
    }
    return THIMBLE_OK;
}

// The chunk as the library takes it. The end of the text is empty.
static Span recoded_chunk(const Search *search, const Span *chunk, Results *results) {
    return chunk ? recoded(*chunk, search->width, &results->room) : (Span){"", 0, larger(search->width, 1), false};
}

int find_occurrences(Search *search, const Span *chunk, Results *results) {
    Span text = recoded_chunk(search, chunk, results);
    return search->set ? find_matches(search, text, !chunk, &results->items)
                       : find_offsets(search, text, &results->items);
}

size_t count_occurrences(const Search *search, const Results *results) {
    return search->set ? results->items.len / sizeof(thimble_stream_match) : results->items.len / sizeof(uint64_t);
}

PyObject *new_occurrence(const Search *search, const Results *results, size_t index, size_t start) {
    if (search->pattern) return PyLong_FromUnsignedLongLong(start + ((const uint64_t *)results->items.data)[index]);
    thimble_stream_match match = ((const thimble_stream_match *)results->items.data)[index];
    return new_match(search->set, start + match.offset, start + match.offset + match.len, match.needle);
}

PyObject *list_occurrences(const Search *search, const Results *results) {
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i < count_occurrences(search, results); i++)
        append(&list, new_occurrence(search, results, i, 0));
    return list;
}

// A piece, whose length counts bytes. With NULL for its data, it is the next bytes that were kept.
typedef struct {
    int kind;
    size_t needle;
    thimble_piece piece;
} Cut;

// Takes the next piece of `rest`, or of what is held back at the end. The kind may be an error.
static inline Cut next_cut(Search *search, Span *rest, bool flush) {
    Cut cut = {0};
    size_t consumed = 0;
    if (search->set) {
        thimble_set_stream *stream = &search->set_handle;
        cut.kind = flush ? thimble_set_stream_flush(stream, &cut.piece, &cut.needle)
                         : thimble_set_stream_split(stream, rest->data, rest->len, &cut.piece, &cut.needle, &consumed);
    } else {
        cut.kind = flush ? thimble_stream_flush(&search->handle, &cut.piece)
                         : thimble_stream_split(&search->handle, rest->data, rest->len, &cut.piece, &consumed);
    }
    cut.piece.len *= rest->width;
    *rest = part_of(*rest, consumed, rest->len - consumed);
    return cut;
}

int find_pieces(Search *search, const Span *chunk, Results *results) {
    const Span text = recoded_chunk(search, chunk, results);
    // The library may end a piece of data inside a character, so those of a str are copied and joined.
    const bool join = search->family == STRINGS;
    for (Span rest = text; !has_failed(results);) {
        Cut cut = next_cut(search, &rest, !chunk);
        if (cut.kind <= THIMBLE_PIECE_NONE) return cut.kind;
        if (join || (uintptr_t)cut.piece.data - (uintptr_t)text.data >= size_of(text)) {
            push(&results->kept, cut.piece.data, cut.piece.len);
            cut.piece.data = NULL;
        }
        Cut *last = results->items.len > 0 ? (Cut *)(results->items.data + results->items.len) - 1 : NULL;
        if (join && last && last->kind == cut.kind && cut.kind != THIMBLE_PIECE_MATCH) {
            last->piece.len += cut.piece.len;
        } else {
            push(&results->items, &cut, sizeof cut);
        }
    }
    return THIMBLE_OK;
}

PyObject *list_pieces(const Search *search, const Results *results) {
    const Cut *cuts = (const Cut *)results->items.data;
    const char *kept = results->kept.data;
    PyTypeObject *type = sibling(Py_TYPE(search->set ? (PyObject *)search->set : (PyObject *)search->pattern), PIECE);
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i < results->items.len / sizeof *cuts; i++) {
        Cut cut = cuts[i];
        PyObject *data =
            new_string(search->family, search->width, cut.piece.data ? cut.piece.data : kept, cut.piece.len);
        PyObject *needle = cut.kind == THIMBLE_PIECE_MATCH ? PyLong_FromSize_t(cut.needle) : Py_NewRef(Py_None);
        append(&list, new_record(type, PyLong_FromLong(cut.kind), data, needle));
        if (!cut.piece.data) kept += cut.piece.len;
    }
    return list;
}

// No chunk can cut a needle of one element, so the library can replace in all of it at once.
static int replace_elements(const Search *search, Span chunk, thimble_piece new, Pile *out) {
    size_t new_len = new.len / chunk.width;
    ptrdiff_t len = thimble_replace(search->prepared, chunk.data, chunk.len, new.data, new_len, NULL, 0);
    if (len < 0 || !reserve(out, (size_t)len, chunk.width)) return len < 0 ? (int)len : THIMBLE_OK;
    // The two lengths differ only if another thread has changed the chunk.
    ptrdiff_t written =
        thimble_replace(search->prepared, chunk.data, chunk.len, new.data, new_len, out->data, (size_t)len);
    out->len = written < 0 ? 0 : smaller((size_t)len, (size_t)written) * chunk.width;
    return THIMBLE_OK;
}

int replace_matches(Search *search, const Span *chunk, const Strings *new, Results *results) {
    Span rest = recoded_chunk(search, chunk, results);
    if (search->pattern && search->pattern->span.len == 1)
        return replace_elements(search, rest, new->pieces[0], &results->kept);
    reserve(&results->kept, rest.len, rest.width);
    while (!has_failed(results)) {
        Cut cut = next_cut(search, &rest, !chunk);
        if (cut.kind <= THIMBLE_PIECE_NONE) return cut.kind;
        if (cut.kind == THIMBLE_PIECE_MATCH) cut.piece = new->pieces[new->count == 1 ? 0 : cut.needle];
        if (cut.kind != THIMBLE_PIECE_COVERED) push(&results->kept, cut.piece.data, cut.piece.len);
    }
    return THIMBLE_OK;
}

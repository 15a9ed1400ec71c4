// The library's streams, behind one interface.

#include "search.h"

// Occurrences that one call of the library may give.
enum { PER_CALL = 256 };

// The batch of take_chunk. It is large because the GIL is released for each, and getting it back can take milliseconds.
enum { BATCH = 1 << 15 };

bool open_search(Search *search, PyObject *source, size_t widest) {
    if (is_set(source)) {
        search->set = (Set *)Py_NewRef(source);
        search->family = search->set->family;
        search->width = UTF8;
        if (search->family == STRINGS && !measure_needles(search->set)) return false;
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
    search->workspace_size = (size_t)size;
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
    search->broken = false;
    if (search->pattern) {
        thimble_stream_reset(&search->handle);
    } else {
        thimble_set_stream_init(&search->set_handle, &search->set->handle, search->workspace, search->workspace_size);
    }
}

bool open_chunk(Search *search, Text *chunk, PyObject *object, const char *name) {
    if (search->family == EITHER && (PyUnicode_Check(object) || PyObject_CheckBuffer(object)))
        search->family = family_of(object);
    return open_text(chunk, object, name, search->family, larger(search->width, 1));
}

void start_pass(Pass *pass, const Search *search, const Span *chunk) {
    pass->chunk = chunk ? recoded(*chunk, search->width, &pass->room) : (Span){"", 0, larger(search->width, 1), false};
    pass->rest = pass->uncounted = pass->chunk;
    pass->ends_text = !chunk;
    pass->has_more = true;
}

void free_pass(Pass *pass) {
    free(pass->items.data);
    free(pass->kept.data);
    free(pass->room.data);
}

static int find_offsets(Search *search, Pass *pass) {
    uint64_t offsets[PER_CALL];
    size_t consumed;
    ptrdiff_t found =
        thimble_stream_feed(&search->handle, pass->rest.data, pass->rest.len, offsets, PER_CALL, &consumed);
    if (found < 0) return (int)found;
    push(&pass->items, offsets, (size_t)found * sizeof *offsets);
    pass->rest = after(pass->rest, consumed);
    pass->has_more = pass->rest.len > 0;
    return THIMBLE_OK;
}

// Matches come in the order of their ends. Each has as many characters as its needle, even when case is ignored.
static void count_characters(Search *search, thimble_stream_match *matches, size_t count, Span *uncounted) {
    for (thimble_stream_match *match = matches; match < matches + count; match++) {
        uint64_t end = measure_to(&search->ruler, match->offset + match->len, uncounted);
        // A forged file may give any index.
        match->len = match->needle < search->set->count ? search->set->lengths[match->needle] : 0;
        match->offset = end - match->len;
    }
}

static int find_matches(Search *search, Pass *pass) {
    thimble_set_stream *stream = &search->set_handle;
    thimble_stream_match matches[PER_CALL];
    size_t consumed = 0;
    ptrdiff_t found = pass->ends_text ? thimble_set_stream_finish(stream, matches, PER_CALL)
                                      : thimble_set_stream_feed(stream, pass->rest.data, pass->rest.len, matches,
                                                                PER_CALL, &consumed);
    if (found < 0) return (int)found;
    if (search->family == STRINGS) count_characters(search, matches, (size_t)found, &pass->uncounted);
    push(&pass->items, matches, (size_t)found * sizeof *matches);
    pass->rest = after(pass->rest, consumed);
    pass->has_more = found == PER_CALL;
    if (pass->has_more || search->family != STRINGS) return THIMBLE_OK;
    if (pass->ends_text) {
        restart(search);
    } else {
        // A match waits at most for a longer needle and the character after that. A character has at most 4 bytes.
        end_chunk(&search->ruler, pass->uncounted, 4 * (search->set->longest + 1));
        pass->items.failed |= search->ruler.ahead.failed;
    }
    return THIMBLE_OK;
}

int find_occurrences(Search *search, Pass *pass, size_t most) {
    int status = THIMBLE_OK;
    pass->items.len = 0;
    while (status == THIMBLE_OK && pass->has_more && !has_failed(pass) && count_occurrences(search, pass) < most) {
        status = search->set ? find_matches(search, pass) : find_offsets(search, pass);
    }
    return status;
}

size_t count_occurrences(const Search *search, const Pass *pass) {
    return search->set ? pass->items.len / sizeof(thimble_stream_match) : pass->items.len / sizeof(uint64_t);
}

PyObject *new_occurrence(const Search *search, const Pass *pass, size_t index, size_t start) {
    if (search->pattern) return PyLong_FromUnsignedLongLong(start + ((const uint64_t *)pass->items.data)[index]);
    thimble_stream_match match = ((const thimble_stream_match *)pass->items.data)[index];
    match.offset += start;
    return new_match(source_of(search), match);
}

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
    *rest = after(*rest, consumed);
    return cut;
}

// A piece that is kept has NULL for its data until the batch is complete, since the pile may move.
static void add_cut(Pass *pass, Cut cut, bool join) {
    if (join || (uintptr_t)cut.piece.data - (uintptr_t)pass->chunk.data >= size_of(pass->chunk)) {
        push(&pass->kept, cut.piece.data, cut.piece.len);
        cut.piece.data = NULL;
    }
    Cut *last = pass->items.len > 0 ? (Cut *)(pass->items.data + pass->items.len) - 1 : NULL;
    if (join && last && last->kind == cut.kind && cut.kind != THIMBLE_PIECE_MATCH) {
        last->piece.len += cut.piece.len;
    } else {
        push(&pass->items, &cut, sizeof cut);
    }
}

// The library may end a piece of data inside a character. So those of a str are copied and joined, and a batch ends
// only after a match.
int find_pieces(Search *search, Pass *pass, size_t most) {
    pass->items.len = pass->kept.len = 0;
    while (!has_failed(pass)) {
        Cut cut = next_cut(search, &pass->rest, pass->ends_text);
        if (cut.kind < THIMBLE_PIECE_NONE) return cut.kind;
        if (!(pass->has_more = cut.kind != THIMBLE_PIECE_NONE)) break;
        add_cut(pass, cut, search->family == STRINGS);
        if (cut.kind == THIMBLE_PIECE_MATCH && pass->items.len / sizeof cut >= most) break;
    }
    Cut *cuts = (Cut *)pass->items.data;
    for (size_t i = 0, at = 0; !has_failed(pass) && i < pass->items.len / sizeof *cuts; i++) {
        if (cuts[i].piece.data) continue;
        cuts[i].piece.data = pass->kept.data + at;
        at += cuts[i].piece.len;
    }
    return THIMBLE_OK;
}

bool take_chunk(Search *search, const Span *chunk, Finder *find, Taker *take, void *target) {
    Pass pass = {0};
    bool going, started = false;
    do {
        PyThreadState *thread = release_gil_for(started ? size_of(pass.rest) : chunk ? size_of(*chunk) : 0);
        if (!started) start_pass(&pass, search, chunk);
        int status = find(search, &pass, BATCH);
        restore_gil(thread);
        if (has_failed(&pass)) PyErr_NoMemory();
        going = !has_failed(&pass) && !refused(status) && take(search, &pass, target);
        search->broken = !going && (started || status == THIMBLE_OK);
        started = true;
    } while (going && pass.has_more);
    free_pass(&pass);
    return going;
}

static bool append_occurrences(const Search *search, const Pass *pass, void *target) {
    PyObject **list = target;
    for (size_t i = 0; *list && i < count_occurrences(search, pass); i++) {
        append(list, new_occurrence(search, pass, i, 0));
    }
    return *list;
}

static bool append_pieces(const Search *search, const Pass *pass, void *target) {
    PyObject **list = target;
    PyTypeObject *type = sibling(Py_TYPE(source_of(search)), PIECE);
    for (size_t i = 0; *list && i < pass->items.len / sizeof(Cut); i++) {
        Cut cut = ((const Cut *)pass->items.data)[i];
        PyObject *data = new_string(search->family, search->width, cut.piece.data, cut.piece.len);
        PyObject *needle = cut.kind == THIMBLE_PIECE_MATCH ? PyLong_FromSize_t(cut.needle) : Py_NewRef(Py_None);
        append(list, new_record(type, PyLong_FromLong(cut.kind), data, needle));
    }
    return *list;
}

static PyObject *list_of(Search *search, const Span *chunk, Finder *find, Taker *take) {
    PyObject *list = PyList_New(0);
    if (list && !take_chunk(search, chunk, find, take, &list)) Py_CLEAR(list);
    return list;
}

PyObject *list_occurrences(Search *search, const Span *chunk) {
    return list_of(search, chunk, find_occurrences, append_occurrences);
}

PyObject *list_pieces(Search *search, const Span *chunk) { return list_of(search, chunk, find_pieces, append_pieces); }

// Stream and SetStream. A call takes in its whole chunk, without the GIL if that is large, and only then makes Python
// objects of the results. So no call leaves a chunk half consumed, and none keeps a reference to one.

#include "native.h"

typedef struct {
    PyObject_HEAD
    // Exactly one of these is set, and tells which handle is in use.
    Pattern *pattern;
    Set *set;
    union {
        thimble_stream handle;
        thimble_set_stream set_handle;
    };
    void *workspace;
    size_t workspace_size;
    bool busy;
    // A call consumed text and then had no memory for its results.
    bool broken;
} Stream;

// Bytes that grow without the GIL.
typedef struct {
    char *data;
    size_t len, capacity;
    bool failed;
} Pile;

static void push(Pile *pile, const void *data, size_t len) {
    if (pile->failed || len == 0) return;
    if (len > pile->capacity - pile->len) {
        size_t needed = pile->len + len;
        char *grown = needed <= PY_SSIZE_T_MAX / 2 ? realloc(pile->data, 2 * needed + 256) : NULL;
        if ((pile->failed = !grown)) return;
        pile->data = grown;
        pile->capacity = 2 * needed + 256;
    }
    memcpy(pile->data + pile->len, data, len);
    pile->len += len;
}

static int start(Stream *self) {
    self->broken = false;
    void *room = self->workspace;
    return self->set ? thimble_set_stream_init(&self->set_handle, &self->set->handle, room, self->workspace_size)
                     : thimble_stream_init_with(&self->handle, &self->pattern->handle, room, self->workspace_size);
}

static PyObject *create(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"", NULL};
    bool of_set = type == sibling(type, SET_STREAM);
    PyObject *source;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, of_set ? "O!:SetStream" : "O!:Stream", names,
                                     sibling(type, of_set ? SET : PATTERN), &source)) {
        return NULL;
    }
    ptrdiff_t size = of_set ? thimble_set_stream_workspace_size(&((Set *)source)->handle)
                            : thimble_stream_workspace_size(&((Pattern *)source)->handle);
    Stream *self = refused(size) ? NULL : (Stream *)PyType_GenericAlloc(type, 0);
    if (!self) return NULL;
    if (of_set) {
        self->set = (Set *)Py_NewRef(source);
    } else {
        self->pattern = (Pattern *)Py_NewRef(source);
    }
    self->workspace_size = (size_t)size;
    if (!(self->workspace = allocate(self->workspace_size, 1)) || refused(start(self))) Py_CLEAR(self);
    return (PyObject *)self;
}

static void destroy(Stream *self) {
    PyMem_Free(self->workspace);
    Py_XDECREF((PyObject *)self->pattern);
    Py_XDECREF((PyObject *)self->set);
    free_object(self);
}

// No Python code may run between these checks and the use of the handle.
static bool is_idle(const Stream *self) {
    if (self->busy) PyErr_SetString(PyExc_RuntimeError, "the stream is in use by another call");
    return !self->busy;
}

static bool is_ready(const Stream *self) {
    if (self->broken) PyErr_SetString(PyExc_RuntimeError, "the stream lost results when memory ran out: reset it");
    return !self->broken && is_idle(self);
}

// What a call found, before it becomes a list.
typedef struct {
    // Offsets, or a Cut for each piece.
    Pile items;
    // The bytes of the pieces that do not lie in the chunk, and so may not outlast the library's next call.
    Pile kept;
} Results;

typedef struct {
    int kind;
    size_t needle;
    // With NULL for its data, the piece is the next `len` bytes that were kept.
    thimble_piece piece;
} Cut;

static ptrdiff_t find_offsets(Stream *self, const char *rest, size_t len, Results *results) {
    enum { BATCH = 256 };
    for (size_t consumed; len > 0 && !results->items.failed; rest += consumed, len -= consumed) {
        uint64_t batch[BATCH];
        ptrdiff_t found = thimble_stream_feed(&self->handle, rest, len, batch, BATCH, &consumed);
        if (found < 0) return found;
        push(&results->items, batch, (size_t)found * sizeof *batch);
    }
    return THIMBLE_OK;
}

// With NULL for the chunk, this flushes.
static ptrdiff_t find_pieces(Stream *self, const char *chunk, size_t len, Results *results) {
    for (size_t at = 0, consumed = 0; !results->items.failed && !results->kept.failed; at += consumed) {
        Cut cut = {0};
        if (self->set) {
            thimble_set_stream *ours = &self->set_handle;
            cut.kind = chunk ? thimble_set_stream_split(ours, chunk + at, len - at, &cut.piece, &cut.needle, &consumed)
                             : thimble_set_stream_flush(ours, &cut.piece, &cut.needle);
        } else {
            cut.kind = chunk ? thimble_stream_split(&self->handle, chunk + at, len - at, &cut.piece, &consumed)
                             : thimble_stream_flush(&self->handle, &cut.piece);
        }
        if (cut.kind <= THIMBLE_PIECE_NONE) return cut.kind;
        if ((uintptr_t)cut.piece.data - (uintptr_t)chunk >= len) {
            push(&results->kept, cut.piece.data, cut.piece.len);
            cut.piece.data = NULL;
        }
        push(&results->items, &cut, sizeof cut);
    }
    return THIMBLE_OK;
}

static PyObject *list_offsets(Stream *Py_UNUSED(self), const Results *results) {
    const uint64_t *offsets = (const uint64_t *)results->items.data;
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i < results->items.len / sizeof *offsets; i++) {
        append(&list, PyLong_FromUnsignedLongLong(offsets[i]));
    }
    return list;
}

static PyObject *list_pieces(Stream *self, const Results *results) {
    const Cut *cuts = (const Cut *)results->items.data;
    const char *kept = results->kept.data;
    PyTypeObject *type = sibling(Py_TYPE((PyObject *)self), PIECE);
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i < results->items.len / sizeof *cuts; i++) {
        Cut cut = cuts[i];
        PyObject *data = PyBytes_FromStringAndSize(cut.piece.data ? cut.piece.data : kept, (Py_ssize_t)cut.piece.len);
        PyObject *needle = cut.kind == THIMBLE_PIECE_MATCH ? PyLong_FromSize_t(cut.needle) : Py_NewRef(Py_None);
        append(&list, new_record(type, PyLong_FromLong(cut.kind), data, needle));
        if (!cut.piece.data) kept += cut.piece.len;
    }
    return list;
}

// Runs the two halves of a call on a chunk, or on NULL.
static PyObject *consume(Stream *self, PyObject *chunk, ptrdiff_t find(Stream *, const char *, size_t, Results *),
                         PyObject *to_list(Stream *, const Results *)) {
    Py_buffer view = {0};
    if (chunk && PyObject_GetBuffer(chunk, &view, PyBUF_SIMPLE) < 0) return NULL;
    PyObject *list = NULL;
    if (is_ready(self)) {
        Results results = {0};
        self->busy = true;
        PyThreadState *thread = release_gil_for((size_t)view.len);
        ptrdiff_t result = find(self, !chunk ? NULL : view.len > 0 ? view.buf : "", (size_t)view.len, &results);
        restore_gil(thread);
        if (!refused(result)) {
            list = results.items.failed || results.kept.failed ? PyErr_NoMemory() : to_list(self, &results);
            self->broken = !list;
        }
        self->busy = false;
        free(results.items.data);
        free(results.kept.data);
    }
    if (chunk) PyBuffer_Release(&view);
    return list;
}

static PyObject *feed(Stream *self, PyObject *chunk) { return consume(self, chunk, find_offsets, list_offsets); }

static PyObject *split(Stream *self, PyObject *chunk) {
    // With UTF-8 case a letter's length depends on its spelling. If another thread changed that between two readings,
    // the stream's lengths would not add up, and the library would trap.
    bool copied = chunk && self->set && self->set->flags & THIMBLE_IGNORE_UTF8_CASE;
    if (copied && !(chunk = frozen(chunk))) return NULL;
    PyObject *pieces = consume(self, chunk, find_pieces, list_pieces);
    if (copied) Py_DECREF(chunk);
    return pieces;
}

static PyObject *flush(Stream *self, PyObject *Py_UNUSED(none)) { return split(self, NULL); }

static PyObject *reset(Stream *self, PyObject *Py_UNUSED(none)) {
    return !is_idle(self) || refused(start(self)) ? NULL : Py_NewRef(Py_None);
}

// A converter for PyArg_ParseTuple, whose own unsigned formats wrap around in silence.
static int to_uint64(PyObject *argument, uint64_t *value) {
    PyObject *index = PyNumber_Index(argument);
    if (!index) return 0;
    *value = PyLong_AsUnsignedLongLong(index);
    Py_DECREF(index);
    return !PyErr_Occurred();
}

static PyObject *resume(Stream *self, PyObject *args) {
    uint64_t position, pending;
    if (!PyArg_ParseTuple(args, "O&O&:resume", to_uint64, &position, to_uint64, &pending)) return NULL;
    size_t held = pending < SIZE_MAX ? (size_t)pending : SIZE_MAX;
    if (!is_idle(self) || refused(thimble_stream_resume(&self->handle, position, held))) return NULL;
    self->broken = false;
    return Py_NewRef(Py_None);
}

static PyObject *position(Stream *self, void *Py_UNUSED(closure)) {
    uint64_t consumed;
    if (!is_ready(self) || refused(thimble_stream_position(&self->handle, &consumed))) return NULL;
    return PyLong_FromUnsignedLongLong(consumed);
}

static PyObject *pending(Stream *self, void *Py_UNUSED(closure)) {
    return is_ready(self) ? PyLong_FromSsize_t(thimble_stream_pending(&self->handle)) : NULL;
}

static const char SPLIT[] =
    "split($self, chunk, /)\n--\n\n"
    "The next pieces of the text: whole matches, which never overlap, and what lies between them.\n"
    "What may yet become a match is held back.";
static const char FLUSH[] = "flush($self, /)\n--\n\nThe pieces that split() still holds back, at the end of the text.";
static const char RESET[] = "reset($self, /)\n--\n\nStarts a new text.";

static PyMethodDef methods[] = {
    {"feed", METHOD(feed), METH_O,
     "feed($self, chunk, /)\n--\n\n"
     "The offsets, from the start of the stream, of the occurrences that end in this chunk."},
    {"split", METHOD(split), METH_O, SPLIT},
    {"flush", METHOD(flush), METH_NOARGS, FLUSH},
    {"reset", METHOD(reset), METH_NOARGS, RESET},
    {"resume", METHOD(resume), METH_VARARGS,
     "resume($self, position, pending, /)\n--\n\n"
     "Goes on from where a stream with an equal pattern had this position and pending length."},
    {NULL, NULL, 0, NULL},
};

static PyGetSetDef properties[] = {
    {"position", (getter)position, NULL, "How many bytes have been consumed.", NULL},
    {"pending", (getter)pending, NULL, "How many of the last bytes may still become an occurrence.", NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "Stream(pattern, /)\n--\n\nThe search for a Pattern in a text that arrives in chunks."},
    {Py_tp_new, create},
    {Py_tp_dealloc, destroy},
    {Py_tp_methods, methods},
    {Py_tp_getset, properties},
    {0, NULL},
};

PyType_Spec stream_spec = {"thimble.Stream", sizeof(Stream), 0, FINAL_TYPE, slots};

static PyMethodDef set_methods[] = {
    {"split", METHOD(split), METH_O, SPLIT},
    {"flush", METHOD(flush), METH_NOARGS, FLUSH},
    {"reset", METHOD(reset), METH_NOARGS, RESET},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot set_slots[] = {
    {Py_tp_doc, "SetStream(needles, /)\n--\n\nSplits a text that arrives in chunks at the matches of a Set."},
    {Py_tp_new, create},
    {Py_tp_dealloc, destroy},
    {Py_tp_methods, set_methods},
    {0, NULL},
};

PyType_Spec set_stream_spec = {"thimble.SetStream", sizeof(Stream), 0, FINAL_TYPE, set_slots};

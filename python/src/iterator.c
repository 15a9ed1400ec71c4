// The iterator of finditer and search_file. It feeds a stream a chunk at a time, and takes a batch of occurrences at a
// time. So it is lazy, and linear however occurrences overlap.

#include "search.h"

// A text's chunks start at this length and double, so that an early occurrence is found with little work.
enum { FIRST_CHUNK = 1 << 8 };

enum { BATCH = 256 };

typedef struct {
    PyObject_HEAD
    Search search;
    // The text or the file is held while the state is OPEN or BUSY. A new object is all zero, so CLOSED.
    enum { CLOSED, OPEN, BUSY, EXHAUSTED } state;
    // The span shrinks to the part that has yet to be searched.
    Text text;
    size_t chunk_len;
    // In place of a text: a file's method, and its last chunk, frozen, since the file may use a buffer again.
    PyObject *read, *chunk;
    // Or a copy of that chunk, if it may be cut inside an element. The pass has the first `whole` bytes.
    Pile elements;
    size_t whole;
    Pass pass;
    // How much of the batch has been yielded.
    size_t taken;
} Iterator;

static Iterator *start(PyObject *source, size_t widest) {
    Iterator *self = (Iterator *)PyType_GenericAlloc(sibling(Py_TYPE(source), ITERATOR), 0);
    if (self && !open_search(&self->search, source, widest)) Py_CLEAR(self);
    return self;
}

PyObject *new_iterator(PyObject *source, Text *text) {
    Iterator *self = start(source, text->span.width);
    if (!self) {
        close_text(text);
        return NULL;
    }
    self->search.family = text->string ? STRINGS : BUFFERS;
    self->text = *text;
    self->chunk_len = FIRST_CHUNK;
    self->state = OPEN;
    return (PyObject *)self;
}

PyObject *iterate_text(PyObject *source, PARAMETERS) {
    Text text;
    if (is_set(source)) {
        return open_slice(&text, "finditer", ((Set *)source)->family, 1, ARGUMENTS) ? new_iterator(source, &text)
                                                                                    : NULL;
    }
    Pattern *pattern = (Pattern *)source;
    if (!open_slice(&text, "finditer", family_of(pattern->needle), pattern->span.width, ARGUMENTS)) return NULL;
    if (may_occur(pattern, &text) && pattern->span.len > 0) return new_iterator(source, &text);

    // The needle occurs nowhere, or it is empty and occurs everywhere.
    size_t end = text.start + (may_occur(pattern, &text) ? text.span.len + 1 : 0);
    close_text(&text);
    PyObject *range = PyObject_CallFunction((PyObject *)&PyRange_Type, "nn", (Py_ssize_t)text.start, (Py_ssize_t)end);
    PyObject *iterator = range ? PyObject_GetIter(range) : NULL;
    Py_XDECREF(range);
    return iterator;
}

PyObject *iterate_file(PyObject *source, PyObject *file) {
    PyObject *read = PyObject_GetAttrString(file, "read");
    if (!read && PyErr_ExceptionMatches(PyExc_AttributeError)) {
        PyErr_Format(PyExc_TypeError, "search_file() takes an open file, not %.100s", Py_TYPE(file)->tp_name);
    }
    Iterator *self = read ? start(source, sizeof(Py_UCS4)) : NULL;
    if (self) {
        self->read = Py_NewRef(read);
        self->state = OPEN;
    }
    Py_XDECREF(read);
    return (PyObject *)self;
}

// An empty chunk ends the text.
static void start_chunk(Iterator *self, Span chunk) {
    start_pass(&self->pass, &self->search, chunk.len > 0 ? &chunk : NULL);
}

// Goes on with the current chunk, and tells whether that gave nothing and another must follow. It needs no GIL. No text
// in memory is long enough to be refused.
static bool needs_chunk(Iterator *self) {
    find_occurrences(&self->search, &self->pass, BATCH);
    return self->pass.items.len == 0 && !self->pass.ends_text && !has_failed(&self->pass);
}

// Near occurrences are found with the GIL, so that a loop over them does not queue for it.
static void search_text(Iterator *self) {
    PyThreadState *thread = NULL;
    Span *rest = &self->text.span;
    for (size_t searched = 0; needs_chunk(self); self->chunk_len = smaller(2 * self->chunk_len, LARGE)) {
        if (!thread && searched >= LARGE) thread = release_gil_for(size_of(*rest));
        Span chunk = part_of(*rest, 0, smaller(self->chunk_len, rest->len));
        start_chunk(self, chunk);
        *rest = after(*rest, chunk.len);
        searched += size_of(chunk);
    }
    restore_gil(thread);
}

static bool start_elements(Iterator *self, Span bytes) {
    Pile *elements = &self->elements;
    size_t width = self->search.width;
    elements->len -= self->whole;
    if (elements->len > 0) memmove(elements->data, elements->data + self->whole, elements->len);
    self->whole = 0;
    if (bytes.len == 0 && elements->len > 0) {
        return PyErr_Format(PyExc_ValueError, "the file's length is not a multiple of element_size=%zu", width);
    }
    push(elements, bytes.data, bytes.len);
    if (elements->failed) return PyErr_NoMemory();
    Span chunk = {elements->data, elements->len / width, width, false};
    self->whole = size_of(chunk);
    if (chunk.len > 0 || bytes.len == 0) start_chunk(self, chunk);
    return true;
}

static bool start_frozen(Iterator *self, const Text *chunk) {
    Py_XSETREF(self->chunk, frozen(chunk));
    if (self->chunk) start_chunk(self, span_of(self->chunk));
    return self->chunk;
}

static bool read_chunk(Iterator *self) {
    PyObject *object = PyObject_CallFunction(self->read, "i", LARGE);
    if (!object) return false;
    Search *ours = &self->search;
    bool elements = ours->family == BUFFERS && ours->width > 1, done = false;
    const char *name = "what the file's read() returns";
    Text chunk;
    if (object == Py_None) {
        PyErr_SetString(PyExc_BlockingIOError, "the file has no data yet");
    } else if (elements ? open_text(&chunk, object, name, BUFFERS, 1) : open_chunk(ours, &chunk, object, name)) {
        done = elements ? start_elements(self, chunk.span) : start_frozen(self, &chunk);
        close_text(&chunk);
    }
    Py_DECREF(object);
    return done;
}

// Releasing may run Python code, so the state changes first.
static void release(Iterator *self, int state) {
    self->state = state;
    close_text(&self->text);
    Py_CLEAR(self->read);
    Py_CLEAR(self->chunk);
}

// Replaces the batch, which has all been taken. After an exception from the file, the iterator can go on.
static bool refill(Iterator *self) {
    self->taken = 0;
    self->state = BUSY;
    bool going = true;
    if (!self->read) search_text(self);
    // A read from a file that never blocks runs no signal handler.
    while (self->read && going && needs_chunk(self)) going = PyErr_CheckSignals() == 0 && read_chunk(self);
    self->state = OPEN;
    if (!going || !has_failed(&self->pass)) return going;
    release(self, CLOSED);
    return PyErr_NoMemory();
}

static PyObject *next(Iterator *self) {
    if (self->state == EXHAUSTED) return NULL;
    if (self->state == BUSY) return PyErr_Format(PyExc_RuntimeError, "the iterator is in use by another call");
    if (self->state == CLOSED) return PyErr_Format(PyExc_ValueError, "the iterator has released its text");
    if (self->taken == count_occurrences(&self->search, &self->pass) && !refill(self)) return NULL;
    if (self->pass.items.len > 0)
        return new_occurrence(&self->search, &self->pass, self->taken++, self->text.start);
    release(self, EXHAUSTED);
    return NULL;
}

// This breaks a cycle through the text. tp_clear would come too late: the collector may have cleared the text by then,
// and a memoryview that is cleared while exported crashes CPython 3.11.
static void finalize(Iterator *self) {
    if (self->state != OPEN) return;
    PyObject *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    release(self, CLOSED);
    PyErr_Restore(type, value, traceback);
}

static int traverse(Iterator *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE((PyObject *)self));
    if (self->state != OPEN) return 0;
    Py_VISIT(self->text.string);
    Py_VISIT(self->text.view.obj);
    Py_VISIT(self->read);
    return 0;
}

static void destroy(Iterator *self) {
    PyObject_GC_UnTrack(self);
    finalize(self);
    close_search(&self->search);
    free_pass(&self->pass);
    free(self->elements.data);
    free_object(self);
}

static PyType_Slot slots[] = {
    {Py_tp_iter, PyObject_SelfIter}, {Py_tp_iternext, next},   {Py_tp_finalize, finalize},
    {Py_tp_traverse, traverse},      {Py_tp_dealloc, destroy}, {0, NULL},
};

PyType_Spec iterator_spec = {
    "thimble.iterator", sizeof(Iterator), 0, FINAL_TYPE | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots,
};

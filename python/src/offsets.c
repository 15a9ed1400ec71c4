// The iterator of Pattern.finditer. A stream fills a batch at a time, so it is linear however occurrences overlap.

#include "native.h"

enum { BATCH = 128 };

typedef struct {
    PyObject_HEAD
    Pattern *pattern;
    // The text's buffer is held while the state is OPEN or BUSY. A new object is all zero, so CLOSED.
    enum { CLOSED, OPEN, BUSY, EXHAUSTED } state;
    Text text;
    thimble_stream stream;
    // How far the search has come, and where it ends. The empty needle occurs once more than there are bytes.
    size_t at, end;
    size_t taken, found;
    uint64_t batch[BATCH];
} Offsets;

PyObject *new_offsets(Pattern *pattern, PyObject *const *args, Py_ssize_t nargs) {
    Offsets *self = (Offsets *)PyType_GenericAlloc(sibling(Py_TYPE((PyObject *)pattern), OFFSETS), 0);
    if (!self || !open_text(&self->text, "finditer", args, nargs)) {
        Py_XDECREF((PyObject *)self);
        return NULL;
    }
    self->pattern = (Pattern *)Py_NewRef((PyObject *)pattern);
    self->end = self->text.inverted ? 0 : self->text.len + (pattern->len == 0);
    if (pattern->len > 0) thimble_stream_init(&self->stream, &pattern->handle);
    self->state = OPEN;
    return (PyObject *)self;
}

// Replaces the batch with occurrences from the next `len` bytes.
static void scan(Offsets *self, size_t len) {
    size_t consumed = smaller(len, self->end - self->at);
    self->taken = 0;
    if (self->pattern->len == 0) {
        self->found = consumed = smaller(consumed, BATCH);
        for (size_t i = 0; i < consumed; i++) self->batch[i] = self->at + i;
    } else {
        // A valid chunk cannot be refused.
        const char *rest = self->text.data + self->at;
        self->found = (size_t)thimble_stream_feed(&self->stream, rest, consumed, self->batch, BATCH, &consumed);
    }
    self->at += consumed;
}

// Near occurrences are found with the GIL. Far ones are sought in steps, so as not to read much beyond the first.
static void refill(Offsets *self) {
    scan(self, LARGE);
    if (self->found > 0) return;
    self->state = BUSY;
    PyThreadState *thread = release_gil_for(self->end - self->at);
    while (self->found == 0 && self->at < self->end) scan(self, 16 * LARGE);
    restore_gil(thread);
    self->state = OPEN;
}

static PyObject *next(Offsets *self) {
    if (self->state == EXHAUSTED) return NULL;
    if (self->state == BUSY) return PyErr_Format(PyExc_RuntimeError, "the iterator is in use by another call");
    if (self->state == CLOSED) return PyErr_Format(PyExc_ValueError, "the iterator has released its text");
    if (self->taken == self->found) refill(self);
    if (self->taken < self->found) return PyLong_FromSize_t(self->text.start + (size_t)self->batch[self->taken++]);
    // Releasing may run Python code, so the state changes first.
    self->state = EXHAUSTED;
    PyBuffer_Release(&self->text.view);
    return NULL;
}

// This breaks a cycle through the text. tp_clear would come too late: the collector may have cleared the text by then,
// and a memoryview that is cleared while exported crashes CPython 3.11.
static void finalize(Offsets *self) {
    if (self->state != OPEN) return;
    PyObject *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    self->state = CLOSED;
    PyBuffer_Release(&self->text.view);
    PyErr_Restore(type, value, traceback);
}

static int traverse(Offsets *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE((PyObject *)self));
    if (self->state == OPEN) Py_VISIT(self->text.view.obj);
    return 0;
}

static void destroy(Offsets *self) {
    PyObject_GC_UnTrack(self);
    finalize(self);
    Py_XDECREF((PyObject *)self->pattern);
    free_object(self);
}

static PyType_Slot slots[] = {
    {Py_tp_iter, PyObject_SelfIter},
    {Py_tp_iternext, next},
    {Py_tp_finalize, finalize},
    {Py_tp_traverse, traverse},
    {Py_tp_dealloc, destroy},
    {0, NULL},
};

PyType_Spec offsets_spec = {
    "thimble.offset_iterator", sizeof(Offsets), 0, FINAL_TYPE | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION,
    slots,
};

// Set.

#include "native.h"

// A tuple of bytes, from an iterable of buffers.
static PyObject *freeze_all(PyObject *needles) {
    PyObject *given = PySequence_Tuple(needles);
    if (!given) return NULL;
    PyObject *copies = PyList_New(0);
    for (Py_ssize_t i = 0; copies && i < PyTuple_Size(given); i++) append(&copies, frozen(PyTuple_GetItem(given, i)));
    PyObject *result = copies ? PyList_AsTuple(copies) : NULL;
    Py_XDECREF(copies);
    Py_DECREF(given);
    return result;
}

// The library copies the needles into the workspace.
static bool prepare(Set *self, thimble_piece *pieces, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        char *bytes;
        Py_ssize_t len;
        if (PyBytes_AsStringAndSize(PyTuple_GetItem(self->needles, (Py_ssize_t)i), &bytes, &len) < 0) return false;
        pieces[i] = (thimble_piece){bytes, (size_t)len};
        total += (size_t)len;
    }
    ptrdiff_t size = thimble_set_workspace_size(pieces, count, self->flags);
    if (refused(size) || !(self->workspace = allocate((size_t)size, 1))) return false;
    PyThreadState *thread = release_gil_for(total);
    int result = thimble_set_init(&self->handle, pieces, count, self->flags, self->workspace, (size_t)size);
    restore_gil(thread);
    return !refused(result);
}

static PyObject *create(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"needles", "ignore_ascii_case", "ignore_utf8_case", "cover_overlaps", NULL};
    PyObject *needles;
    int ascii = 0, utf8 = 0, cover = 0;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "O|$ppp:Set", names, &needles, &ascii, &utf8, &cover)) return NULL;
    if (PyBytes_Check(needles) || PyByteArray_Check(needles) || PyUnicode_Check(needles)) {
        return PyErr_Format(PyExc_TypeError, "Set() takes an iterable of needles, not one string");
    }
    Set *self = (Set *)PyType_GenericAlloc(type, 0);
    if (!self) return NULL;
    self->flags = (ascii ? THIMBLE_IGNORE_ASCII_CASE : 0) | (utf8 ? THIMBLE_IGNORE_UTF8_CASE : 0) |
                  (cover ? THIMBLE_COVER_OVERLAPS : 0);
    self->needles = freeze_all(needles);
    size_t count = self->needles ? (size_t)PyTuple_Size(self->needles) : 0;
    thimble_piece *pieces = self->needles ? allocate(count, sizeof *pieces) : NULL;
    if (!pieces || !prepare(self, pieces, count)) Py_CLEAR(self);
    PyMem_Free(pieces);
    return (PyObject *)self;
}

static void destroy(Set *self) {
    PyMem_Free(self->workspace);
    Py_XDECREF(self->needles);
    free_object(self);
}

static PyObject *new_match(Set *self, const Text *text, thimble_match match) {
    size_t start = text->start + match.offset;
    return new_record(sibling(Py_TYPE((PyObject *)self), MATCH), PyLong_FromSize_t(start),
                      PyLong_FromSize_t(start + match.len), PyLong_FromSize_t(match.needle));
}

static PyObject *find(Set *self, PyObject *const *args, Py_ssize_t nargs) {
    Text text;
    if (!open_text(&text, "find", args, nargs)) return NULL;
    thimble_match match;
    PyThreadState *thread = release_gil_for(text.len);
    ptrdiff_t found = thimble_set_find(&self->handle, text.data, text.len, &match);
    restore_gil(thread);
    PyBuffer_Release(&text.view);
    return refused(found) ? NULL : found == THIMBLE_NOT_FOUND ? Py_NewRef(Py_None) : new_match(self, &text, match);
}

// A valid text cannot be refused.
static size_t search(Set *self, const Text *text, thimble_match *matches, size_t capacity) {
    PyThreadState *thread = release_gil_for(text->len);
    ptrdiff_t total = thimble_set_find_all(&self->handle, text->data, text->len, matches, capacity);
    restore_gil(thread);
    return (size_t)total;
}

static PyObject *count(Set *self, PyObject *const *args, Py_ssize_t nargs) {
    Text text;
    if (!open_text(&text, "count", args, nargs)) return NULL;
    size_t total = search(self, &text, NULL, 0);
    PyBuffer_Release(&text.view);
    return PyLong_FromSize_t(total);
}

static PyObject *find_all(Set *self, PyObject *const *args, Py_ssize_t nargs) {
    Text text;
    if (!open_text(&text, "find_all", args, nargs)) return NULL;
    // The first guess is small beside the text. Where matches are denser, a second pass has room for them all.
    size_t capacity, total = smaller(16 + text.len / 64, 1 << 20);
    thimble_match *matches = NULL;
    do {
        PyMem_Free(matches);
        capacity = total;
        matches = allocate(capacity, sizeof *matches);
    } while (matches && (total = search(self, &text, matches, capacity)) > capacity);
    PyBuffer_Release(&text.view);

    PyObject *list = matches ? PyList_New(0) : NULL;
    for (size_t i = 0; list && i < total; i++) append(&list, new_match(self, &text, matches[i]));
    PyMem_Free(matches);
    return list;
}

static PyObject *arguments(Set *self, PyObject *Py_UNUSED(none)) {
    return Py_BuildValue("(O){sNsNsN}", self->needles,
                         "ignore_ascii_case", PyBool_FromLong(self->flags & THIMBLE_IGNORE_ASCII_CASE),
                         "ignore_utf8_case", PyBool_FromLong(self->flags & THIMBLE_IGNORE_UTF8_CASE),
                         "cover_overlaps", PyBool_FromLong(self->flags & THIMBLE_COVER_OVERLAPS));
}

static PyObject *needles(Set *self, void *Py_UNUSED(closure)) { return Py_NewRef(self->needles); }

static PyMethodDef methods[] = {
    {"find", METHOD(find), METH_FASTCALL,
     "find($self, text, start=None, end=None, /)\n--\n\nThe first match within text[start:end], or None."},
    {"find_all", METHOD(find_all), METH_FASTCALL,
     "find_all($self, text, start=None, end=None, /)\n--\n\nThe matches within text[start:end], as a list."},
    {"count", METHOD(count), METH_FASTCALL,
     "count($self, text, start=None, end=None, /)\n--\n\nThe number of matches within text[start:end]."},
    {"__getnewargs_ex__", METHOD(arguments), METH_NOARGS, "__getnewargs_ex__($self, /)\n--\n\nFor pickle and copy."},
    {NULL, NULL, 0, NULL},
};

static PyGetSetDef properties[] = {
    {"needles", (getter)needles, NULL, "The needles, as a tuple of bytes.", NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "Set(needles, *, ignore_ascii_case=False, ignore_utf8_case=False, cover_overlaps=False)\n--\n\n"
                "Several needles, sought in one pass. Matches are leftmost, then longest, and do not overlap.\n"
                "Threads may share it."},
    {Py_tp_new, create},
    {Py_tp_dealloc, destroy},
    {Py_tp_methods, methods},
    {Py_tp_getset, properties},
    {0, NULL},
};

PyType_Spec set_spec = {"thimble.Set", sizeof(Set), 0, FINAL_TYPE, slots};

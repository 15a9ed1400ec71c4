// Pattern.

#include "native.h"

static PyObject *create(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"needle", "ignore_ascii_case", "non_overlapping", NULL};
    PyObject *needle;
    int ignore_case = 0, apart = 0;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "O|$pp:Pattern", names, &needle, &ignore_case, &apart)) {
        return NULL;
    }
    Pattern *self = (Pattern *)PyType_GenericAlloc(type, 0);
    if (self && (self->needle = frozen(needle))) {
        self->len = (size_t)PyBytes_Size(self->needle);
        self->flags = (ignore_case ? THIMBLE_IGNORE_ASCII_CASE : 0) | (apart ? THIMBLE_NON_OVERLAPPING : 0);
        const char *bytes = PyBytes_AsString(self->needle);
        PyThreadState *thread = release_gil_for(self->len);
        int result = thimble_pattern_init(&self->handle, bytes, self->len, &(thimble_options){.flags = self->flags});
        restore_gil(thread);
        if (!refused(result)) return (PyObject *)self;
    }
    Py_XDECREF((PyObject *)self);
    return NULL;
}

static void destroy(Pattern *self) {
    Py_XDECREF(self->needle);
    free_object(self);
}

// Searches `len` bytes from `start` on. The offset counts from the start of the whole buffer.
static ptrdiff_t search_part(const Pattern *self, const Text *text, size_t start, size_t len, bool reverse) {
    ptrdiff_t found = (reverse ? thimble_rfind : thimble_find)(&self->handle, text->data + start, len);
    return found < 0 ? found : found + (ptrdiff_t)(text->start + start);
}

// The nearest part is searched with the GIL, so that a loop from one occurrence to the next does not queue for it.
static PyObject *search(Pattern *self, PyObject *const *args, Py_ssize_t nargs, bool reverse) {
    Text text;
    if (!open_text(&text, reverse ? "rfind" : "find", args, nargs)) return NULL;
    ptrdiff_t found = THIMBLE_NOT_FOUND;
    size_t first = smaller(text.len, LARGE);
    if (!text.inverted) found = search_part(self, &text, reverse ? text.len - first : 0, first, reverse);
    if (found == THIMBLE_NOT_FOUND && first < text.len) {
        size_t settled = first - smaller(first, self->len);
        Py_BEGIN_ALLOW_THREADS
        found = search_part(self, &text, reverse ? 0 : settled, text.len - settled, reverse);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&text.view);
    return refused(found) ? NULL : PyLong_FromSsize_t(found);
}

static PyObject *find(Pattern *self, PyObject *const *args, Py_ssize_t nargs) {
    return search(self, args, nargs, false);
}

static PyObject *rfind(Pattern *self, PyObject *const *args, Py_ssize_t nargs) {
    return search(self, args, nargs, true);
}

static PyObject *count(Pattern *self, PyObject *const *args, Py_ssize_t nargs) {
    Text text;
    if (!open_text(&text, "count", args, nargs)) return NULL;
    PyThreadState *thread = release_gil_for(text.len);
    ptrdiff_t total = text.inverted ? 0 : thimble_count(&self->handle, text.data, text.len);
    restore_gil(thread);
    PyBuffer_Release(&text.view);
    return refused(total) ? NULL : PyLong_FromSsize_t(total);
}

static PyObject *arguments(Pattern *self, PyObject *Py_UNUSED(none)) {
    return Py_BuildValue("(O){sNsN}", self->needle,
                         "ignore_ascii_case", PyBool_FromLong(self->flags & THIMBLE_IGNORE_ASCII_CASE),
                         "non_overlapping", PyBool_FromLong(self->flags & THIMBLE_NON_OVERLAPPING));
}

static PyObject *needle(Pattern *self, void *Py_UNUSED(closure)) { return Py_NewRef(self->needle); }

static PyMethodDef methods[] = {
    {"find", METHOD(find), METH_FASTCALL,
     "find($self, text, start=None, end=None, /)\n--\n\n"
     "The offset in text of the first occurrence within text[start:end], or -1."},
    {"rfind", METHOD(rfind), METH_FASTCALL,
     "rfind($self, text, start=None, end=None, /)\n--\n\n"
     "The offset in text of the last occurrence within text[start:end], or -1."},
    {"count", METHOD(count), METH_FASTCALL,
     "count($self, text, start=None, end=None, /)\n--\n\n"
     "The number of occurrences. Unlike bytes.count it includes overlapping ones, unless non_overlapping was given."},
    {"finditer", METHOD(new_offsets), METH_FASTCALL,
     "finditer($self, text, start=None, end=None, /)\n--\n\n"
     "The offsets of the occurrences. Until the iterator ends or is dropped, text cannot be resized or closed."},
    {"__getnewargs_ex__", METHOD(arguments), METH_NOARGS, "__getnewargs_ex__($self, /)\n--\n\nFor pickle and copy."},
    {NULL, NULL, 0, NULL},
};

static PyGetSetDef properties[] = {
    {"needle", (getter)needle, NULL, "The needle, as bytes.", NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "Pattern(needle, *, ignore_ascii_case=False, non_overlapping=False)\n--\n\n"
                "A prepared needle, copied from any buffer. Threads may share it."},
    {Py_tp_new, create},
    {Py_tp_dealloc, destroy},
    {Py_tp_methods, methods},
    {Py_tp_getset, properties},
    {0, NULL},
};

PyType_Spec pattern_spec = {"thimble.Pattern", sizeof(Pattern), 0, FINAL_TYPE, slots};

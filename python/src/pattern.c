// Pattern. A str is searched where it lies, as elements of the 1, 2 or 4 bytes in which Python stores its characters.

#include "native.h"

struct Widened {
    thimble_pattern handle;
    uint32_t needle[];
};

static int prepare(thimble_pattern *handle, Span needle, uint32_t flags) {
    thimble_options options = {.flags = flags, .element_size = needle.width};
    return thimble_pattern_init(handle, needle.data, needle.len, &options);
}

static PyObject *create(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"needle", "ignore_ascii_case", "non_overlapping", "element_size", NULL};
    PyObject *needle;
    int ignore_case = 0, apart = 0;
    Py_ssize_t width = 1;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "O|$ppn:Pattern", names, &needle, &ignore_case, &apart, &width)) {
        return NULL;
    }
    if (width < 1) return PyErr_Format(PyExc_ValueError, "element_size must be at least 1, not %zd", width);
    if (width > 1 && PyUnicode_Check(needle)) return PyErr_Format(PyExc_TypeError, "a str takes no element_size");
    Text text;
    if (!open_text(&text, needle, "needle", EITHER, (size_t)width)) return NULL;
    Pattern *self = (Pattern *)PyType_GenericAlloc(type, 0);
    if (self && !(self->needle = frozen(&text))) Py_CLEAR(self);
    close_text(&text);
    if (!self) return NULL;

    self->span = text.span;
    self->span.data = span_of(self->needle).data;
    self->flags = (ignore_case ? THIMBLE_IGNORE_ASCII_CASE : 0) | (apart ? THIMBLE_NON_OVERLAPPING : 0);
    PyThreadState *thread = release_gil_for(size_of(self->span));
    int result = prepare(&self->handle, self->span, self->flags);
    restore_gil(thread);
    if (refused(result)) Py_CLEAR(self);
    return (PyObject *)self;
}

static void destroy(Pattern *self) {
    PyMem_Free(self->widened[0]);
    PyMem_Free(self->widened[1]);
    Py_XDECREF(self->needle);
    free_object(self);
}

const thimble_pattern *handle_for(Pattern *self, size_t width) {
    if (width == self->span.width) return &self->handle;
    Widened **slot = &self->widened[width == 4];
    if (!*slot) {
        Widened *widened = allocate(sizeof *widened / width + self->span.len, width);
        if (!widened) return NULL;
        copy_as(widened->needle, width, self->span);
        // These options have been accepted once.
        prepare(&widened->handle, (Span){(const char *)widened->needle, self->span.len, width, false}, self->flags);
        *slot = widened;
    }
    return &(*slot)->handle;
}

// Searches `len` elements from `start` on. The offset counts from the start of the whole text.
static ptrdiff_t search_part(const thimble_pattern *handle, const Text *text, size_t start, size_t len, bool last) {
    ptrdiff_t found = (last ? thimble_rfind : thimble_find)(handle, part_of(text->span, start, len).data, len);
    return found < 0 ? found : found + (ptrdiff_t)(text->start + start);
}

// The nearest part is searched with the GIL, so that a loop from one occurrence to the next does not queue for it.
bool locate(Pattern *self, const Text *text, bool last, ptrdiff_t *offset) {
    *offset = THIMBLE_NOT_FOUND;
    if (!may_occur(self, text)) return true;
    const thimble_pattern *handle = handle_for(self, text->span.width);
    if (!handle) return false;
    size_t len = text->span.len, near = smaller(len, LARGE);
    *offset = search_part(handle, text, last ? len - near : 0, near, last);
    if (*offset == THIMBLE_NOT_FOUND && near < len) {
        size_t settled = near - smaller(near, self->span.len);
        Py_BEGIN_ALLOW_THREADS
        *offset = search_part(handle, text, last ? 0 : settled, len - settled, last);
        Py_END_ALLOW_THREADS
    }
    return !refused(*offset);
}

static PyObject *search(Pattern *self, bool last, PARAMETERS) {
    Text text;
    if (!open_slice(&text, last ? "rfind" : "find", family_of(self->needle), self->span.width, ARGUMENTS)) return NULL;
    ptrdiff_t offset;
    bool searched = locate(self, &text, last, &offset);
    close_text(&text);
    return searched ? PyLong_FromSsize_t(offset) : NULL;
}

static PyObject *find(Pattern *self, PARAMETERS) { return search(self, false, ARGUMENTS); }

static PyObject *rfind(Pattern *self, PARAMETERS) { return search(self, true, ARGUMENTS); }

static PyObject *count_in(Pattern *self, const Text *text) {
    if (!may_occur(self, text)) return PyLong_FromLong(0);
    const thimble_pattern *handle = handle_for(self, text->span.width);
    if (!handle) return NULL;
    PyThreadState *thread = release_gil_for(size_of(text->span));
    ptrdiff_t total = thimble_count(handle, text->span.data, text->span.len);
    restore_gil(thread);
    return refused(total) ? NULL : PyLong_FromSsize_t(total);
}

static PyObject *count(Pattern *self, PARAMETERS) {
    Text text;
    if (!open_slice(&text, "count", family_of(self->needle), self->span.width, ARGUMENTS)) return NULL;
    PyObject *total = count_in(self, &text);
    close_text(&text);
    return total;
}

static PyObject *needle(Pattern *self, void *Py_UNUSED(closure)) { return Py_NewRef(self->needle); }

static PyObject *element_size(Pattern *self, void *Py_UNUSED(closure)) {
    return PyLong_FromSize_t(PyUnicode_Check(self->needle) ? 1 : self->span.width);
}

// The keywords that would make this pattern again.
static PyObject *options(Pattern *self) {
    PyObject *ignore_case = self->flags & THIMBLE_IGNORE_ASCII_CASE ? Py_True : Py_False;
    PyObject *apart = self->flags & THIMBLE_NON_OVERLAPPING ? Py_True : Py_False;
    bool sized = self->span.width > 1 && !PyUnicode_Check(self->needle);
    return Py_BuildValue(sized ? "{sOsOsn}" : "{sOsO}", "ignore_ascii_case", ignore_case, "non_overlapping", apart,
                         "element_size", (Py_ssize_t)self->span.width);
}

static PyObject *arguments(Pattern *self, PyObject *Py_UNUSED(none)) {
    return Py_BuildValue("(O)N", self->needle, options(self));
}

static PyObject *describe(Pattern *self) {
    PyObject *keywords = describe_keywords(options(self));
    PyObject *text = keywords ? PyUnicode_FromFormat("thimble.Pattern(%.200R%U)", self->needle, keywords) : NULL;
    Py_XDECREF(keywords);
    return text;
}

static PyMethodDef methods[] = {
    {"find", WITH_KEYWORDS(find),
     "find($self, /, text, start=None, end=None)\n--\n\n"
     "The offset in text of the first occurrence within text[start:end], or -1."},
    {"rfind", WITH_KEYWORDS(rfind),
     "rfind($self, /, text, start=None, end=None)\n--\n\n"
     "The offset in text of the last occurrence within text[start:end], or -1."},
    {"count", WITH_KEYWORDS(count),
     "count($self, /, text, start=None, end=None)\n--\n\n"
     "The number of occurrences. Unlike str.count it includes overlapping ones, unless non_overlapping was given."},
    {"finditer", WITH_KEYWORDS(iterate_text),
     "finditer($self, /, text, start=None, end=None)\n--\n\n"
     "The offsets of the occurrences. Until the iterator ends or is dropped, text cannot be resized or closed."},
    {"search_file", iterate_file, METH_O,
     "search_file($self, file, /)\n--\n\n"
     "As finditer, for what file.read() gives. It reads a chunk at a time, as you iterate."},
    {"replace", WITH_KEYWORDS(replace_by_pattern),
     "replace($self, /, text, new)\n--\n\n"
     "The text with each occurrence replaced by new, or by what the function new returns for its Match.\n"
     "As in str.replace, the occurrences do not overlap."},
    {"__getnewargs_ex__", METHOD(arguments), METH_NOARGS, "__getnewargs_ex__($self, /)\n--\n\nFor pickle and copy."},
    SUBSCRIPTABLE,
    {NULL, NULL, 0, NULL},
};

static PyGetSetDef properties[] = {
    {"needle", (getter)needle, NULL, "The needle, as a str or as bytes.", NULL},
    {"element_size", (getter)element_size, NULL, "The element_size that the pattern was made with.", NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "Pattern(needle, *, ignore_ascii_case=False, non_overlapping=False, element_size=1)\n--\n\n"
                "A prepared needle. A str searches str, and a bytes-like object searches any buffer.\n"
                "Threads may share it."},
    {Py_tp_new, create},
    {Py_tp_dealloc, destroy},
    {Py_tp_repr, describe},
    {Py_tp_methods, methods},
    {Py_tp_getset, properties},
    {0, NULL},
};

PyType_Spec pattern_spec = {"thimble.Pattern", sizeof(Pattern), 0, FINAL_TYPE, slots};

// Arguments from Python.

#include "native.h"

bool parse(const char *method, const char *const *names, Py_ssize_t required, PyObject **values, PARAMETERS) {
    for (Py_ssize_t i = 0; i < nargs; i++) {
        if (!names[i])
            return PyErr_Format(PyExc_TypeError, "%s() takes at most %zd arguments (%zd given)", method, i, nargs);
        values[i] = args[i];
    }
    for (Py_ssize_t k = 0; keywords && k < PyTuple_GET_SIZE(keywords); k++) {
        PyObject *keyword = PyTuple_GET_ITEM(keywords, k);
        size_t i = 0;
        while (names[i] && PyUnicode_CompareWithASCIIString(keyword, names[i]) != 0) i++;
        if (!names[i] || values[i]) {
            const char *problem = names[i] ? "multiple values for" : "an unexpected keyword";
            return PyErr_Format(PyExc_TypeError, "%s() got %s argument %R", method, problem, keyword);
        }
        values[i] = args[nargs + k];
    }
    for (Py_ssize_t i = nargs; i < required; i++) {
        if (!values[i]) return PyErr_Format(PyExc_TypeError, "%s() is missing the argument '%s'", method, names[i]);
    }
    return true;
}

Span span_of(PyObject *string) {
    if (!PyUnicode_Check(string)) return (Span){PyBytes_AS_STRING(string), (size_t)PyBytes_GET_SIZE(string), 1, false};
    size_t len = (size_t)PyUnicode_GET_LENGTH(string);
    return (Span){PyUnicode_DATA(string), len, PyUnicode_KIND(string), !PyUnicode_IS_ASCII(string)};
}

static bool belongs_to(Family family, PyObject *object) {
    return PyUnicode_Check(object) ? family != BUFFERS : family != STRINGS && PyObject_CheckBuffer(object);
}

static const char *const WANTED[] = {
    [BUFFERS] = "a bytes-like object, like the needle",
    [STRINGS] = "a str, like the needle",
    [EITHER] = "a str or a bytes-like object",
};

bool open_text(Text *text, PyObject *object, const char *name, Family family, size_t width) {
    if (!belongs_to(family, object)) {
        return PyErr_Format(PyExc_TypeError, "%s must be %s, not %.100s", name, WANTED[family],
                            Py_TYPE(object)->tp_name);
    }
    text->string = text->view.obj = NULL;
    text->start = 0;
    text->inverted = false;
    if (PyUnicode_Check(object)) {
#if PY_VERSION_HEX < 0x030C0000
        if (PyUnicode_READY(object) < 0) return false;
#endif
        text->string = Py_NewRef(object);
        text->span = span_of(object);
        return true;
    }
    if (PyObject_GetBuffer(object, &text->view, PyBUF_SIMPLE) < 0) return false;
    size_t size = (size_t)text->view.len;
    text->span = (Span){size > 0 ? text->view.buf : "", width == 1 ? size : size / width, width, false};
    if (size_of(text->span) == size) return true;
    close_text(text);
    return PyErr_Format(PyExc_ValueError, "%s has %zu bytes, which is not a multiple of element_size=%zu", name, size,
                        width);
}

void close_text(Text *text) {
    Py_CLEAR(text->string);
    if (text->view.obj) PyBuffer_Release(&text->view);
}

// Leaves the default in `*bound` for None. A huge integer is clamped.
static bool read_bound(PyObject *argument, Py_ssize_t *bound) {
    if (!argument || argument == Py_None) return true;
    *bound = PyNumber_AsSsize_t(argument, NULL);
    return *bound != -1 || !PyErr_Occurred();
}

static size_t from_the_front(Py_ssize_t bound, size_t len) {
    return (size_t)(bound >= 0 ? bound : bound + (Py_ssize_t)len > 0 ? bound + (Py_ssize_t)len : 0);
}

bool open_slice(Text *text, const char *method, Family family, size_t width, PARAMETERS) {
    if (nargs == 1 && !keywords) return open_text(text, args[0], "text", family, width);
    static const char *const names[] = {"text", "start", "end", NULL};
    PyObject *values[3] = {NULL};
    Py_ssize_t start = 0, end = PY_SSIZE_T_MAX;
    if (!parse(method, names, 1, values, ARGUMENTS) || !read_bound(values[1], &start) || !read_bound(values[2], &end) ||
        !open_text(text, values[0], "text", family, width)) {
        return false;
    }
    size_t len = text->span.len, from = from_the_front(start, len), to = smaller(from_the_front(end, len), len);
    text->inverted = from > to;
    text->start = smaller(from, to);
    text->span = part_of(text->span, text->start, to - text->start);
    return true;
}

PyObject *frozen(const Text *text) {
    if (text->string) return PyUnicode_FromObject(text->string);
    // An exporter may name another object than itself, and give a part of that.
    PyObject *owner = text->view.obj;
    if (owner && PyBytes_CheckExact(owner) && PyBytes_GET_SIZE(owner) == text->view.len) return Py_NewRef(owner);
    return PyBytes_FromStringAndSize(text->span.data, text->view.len);
}

bool is_one_string(PyObject *object) {
    if (PyUnicode_Check(object)) return true;
    // Some buffers are true lists: an array of C strings, of NumPy's strings, or of rows.
    Py_buffer view;
    if (!PyObject_CheckBuffer(object)) return false;
    if (PyObject_GetBuffer(object, &view, PyBUF_FULL_RO) < 0) {
        PyErr_Clear();
        return false;
    }
    const char *item = view.format ? view.format + strspn(view.format, "@=<>!") : "B";
    bool flat = view.ndim <= 1 && strlen(item) == 1 && strchr("cbBuw", *item);
    PyBuffer_Release(&view);
    return flat;
}

bool open_item(Text *text, PyObject *item, const char *name, size_t index, Family family) {
    if (belongs_to(family, item)) return open_text(text, item, name, family, 1);
    const char *wanted = family == EITHER ? WANTED[EITHER] : family == STRINGS ? "a str" : "a bytes-like object";
    const char *reason = family == EITHER ? "" : ", like the first needle";
    return PyErr_Format(PyExc_TypeError, "%s[%zu] must be %s%s, not %.100s", name, index, wanted, reason,
                        Py_TYPE(item)->tp_name);
}

static PyObject *freeze_item(PyObject *item, const char *name, Py_ssize_t index, Family *family) {
    Text text;
    if (!open_item(&text, item, name, (size_t)index, *family)) return NULL;
    *family = family_of(item);
    PyObject *copy = frozen(&text);
    close_text(&text);
    return copy;
}

PyObject *freeze_all(PyObject *iterable, const char *name, Family *family) {
    PyObject *given = PySequence_Tuple(iterable);
    if (!given) return NULL;
    PyObject *copies = PyList_New(0);
    for (Py_ssize_t i = 0; copies && i < PyTuple_GET_SIZE(given); i++) {
        append(&copies, freeze_item(PyTuple_GET_ITEM(given, i), name, i, family));
    }
    PyObject *result = copies ? PyList_AsTuple(copies) : NULL;
    Py_XDECREF(copies);
    Py_DECREF(given);
    return result;
}

bool start_strings(Strings *strings, size_t most) {
    return (strings->pieces = allocate(most, sizeof *strings->pieces));
}

void add_string(Strings *strings, Span span, size_t width) {
    size_t before = strings->bytes.len;
    push_as(&strings->bytes, span, width);
    strings->pieces[strings->count++].len = strings->bytes.len - before;
}

bool end_strings(Strings *strings) {
    if (!reserve(&strings->bytes, 0, 1)) return PyErr_NoMemory();
    // Only now has the pile stopped moving.
    for (size_t i = 0, at = 0; i < strings->count; at += strings->pieces[i++].len) {
        strings->pieces[i].data = strings->bytes.data + at;
    }
    return true;
}

void free_strings(Strings *strings) {
    PyMem_Free(strings->pieces);
    free(strings->bytes.data);
}

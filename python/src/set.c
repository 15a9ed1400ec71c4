// Set.

#include "native.h"

// The constructor's keywords after the needles, and the flag of each.
static char *names[] = {
    "needles", "ignore_ascii_case", "ignore_utf8_case", "cover_overlaps", "whole_words", "every_occurrence", NULL,
};
static const uint32_t FLAGS[] = {
    THIMBLE_IGNORE_ASCII_CASE, THIMBLE_IGNORE_UTF8_CASE, THIMBLE_COVER_OVERLAPS,
    THIMBLE_WHOLE_WORDS,       THIMBLE_EVERY_OCCURRENCE,
};
enum { FLAG_COUNT = sizeof FLAGS / sizeof *FLAGS };

// As refused, but it names the needle if one is at fault. It gives only the index, since a needle may be a secret.
static bool needles_refused(ptrdiff_t result, const Strings *needles, uint32_t flags) {
    bool of_one = result == THIMBLE_ERR_EMPTY_SET_NEEDLE || result == THIMBLE_ERR_NOT_UTF8;
    ptrdiff_t index = of_one ? thimble_set_bad_needle(needles->pieces, needles->count, flags) : THIMBLE_NOT_FOUND;
    if (index < 0) return refused(result);
    // The first needle at fault may have another fault than the list as a whole.
    const char *fault = thimble_strerror(thimble_set_workspace_size(&needles->pieces[index], 1, flags));
    // The message's second sentence tells C and Rust how to get the index.
    PyObject *sentence = PyUnicode_FromStringAndSize(fault, (Py_ssize_t)strcspn(fault, "."));
    if (sentence) PyErr_Format(PyExc_ValueError, "needles[%zd]: %U.", (Py_ssize_t)index, sentence);
    Py_XDECREF(sentence);
    return true;
}

static bool copy_needles(Set *self, Strings *copies) {
    self->count = (size_t)PyTuple_GET_SIZE(self->needles);
    if (!start_strings(copies, self->count)) return false;
    for (size_t i = 0; i < self->count; i++) add_string(copies, span_of(PyTuple_GET_ITEM(self->needles, i)), UTF8);
    return end_strings(copies);
}

// The library copies the needles into the workspace.
static bool prepare(Set *self, const Strings *needles) {
    ptrdiff_t size = thimble_set_workspace_size(needles->pieces, needles->count, self->flags);
    if (needles_refused(size, needles, self->flags) || !(self->workspace = allocate((size_t)size, 1))) return false;
    PyThreadState *thread = release_gil_for(needles->bytes.len);
    int result =
        thimble_set_init(&self->handle, needles->pieces, needles->count, self->flags, self->workspace, (size_t)size);
    restore_gil(thread);
    return !needles_refused(result, needles, self->flags);
}

static PyObject *create(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    PyObject *needles;
    int on[FLAG_COUNT] = {0};
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "O|$ppppp:Set", names, &needles, on, on + 1, on + 2, on + 3,
                                     on + 4)) {
        return NULL;
    }
    if (is_one_string(needles)) {
        return PyErr_Format(PyExc_TypeError, "Set() takes an iterable of needles, not one string or buffer");
    }
    Set *self = (Set *)PyType_GenericAlloc(type, 0);
    if (!self) return NULL;
    for (int i = 0; i < FLAG_COUNT; i++) self->flags |= on[i] ? FLAGS[i] : 0;
    self->family = EITHER;
    self->needles = freeze_all(needles, "needles", &self->family);
    Strings copies = {0};
    if (!self->needles || !copy_needles(self, &copies) || !prepare(self, &copies)) Py_CLEAR(self);
    free_strings(&copies);
    return (PyObject *)self;
}

static void destroy(Set *self) {
    PyMem_Free(self->workspace);
    PyMem_Free(self->lengths);
    if (self->saved.obj) PyBuffer_Release(&self->saved);
    Py_XDECREF(self->spellings);
    Py_XDECREF(self->needles);
    free_object(self);
}

PyObject *needles_of(Set *self) {
    if (self->needles) return self->needles;
    PyObject *is_str = self->family == STRINGS ? Py_True : Py_False;
    PyObject *made = call_python("thimble._saving", "needles_of", "(OOO)", self, is_str, self->spellings);
    if (!made) return NULL;
    // Another thread may have made them meanwhile.
    if (!self->needles) self->needles = Py_NewRef(made);
    Py_DECREF(made);
    return self->needles;
}

// Folding keeps the number of characters.
bool measure_needles(Set *self) {
    if (self->lengths) return true;
    if (!(self->lengths = allocate(self->count, sizeof *self->lengths))) return false;
    for (size_t i = 0; i < self->count; i++) {
        thimble_piece needle = {0};
        thimble_set_needle(&self->handle, i, &needle);
        self->lengths[i] = (uint32_t)(self->family == STRINGS ? characters_in(needle.data, needle.len) : needle.len);
        self->longest = larger(self->longest, self->lengths[i]);
    }
    return true;
}

static PyObject *match_in(Set *self, const Text *text, thimble_match match) {
    return new_match((PyObject *)self, (thimble_stream_match){text->start + match.offset, match.len, match.needle});
}

// Gives an iterator over the text to `take`. It alone turns offsets in UTF-8 into characters.
static PyObject *by_iterator(Set *self, Text *text, PyObject *take(PyObject *)) {
    PyObject *iterator = new_iterator((PyObject *)self, text);
    PyObject *result = iterator ? take(iterator) : NULL;
    Py_XDECREF(iterator);
    return result || PyErr_Occurred() ? result : Py_NewRef(Py_None);
}

static PyObject *find(Set *self, PARAMETERS) {
    Text text;
    if (!open_slice(&text, "find", self->family, 1, ARGUMENTS)) return NULL;
    if (text.span.beyond_ascii) return by_iterator(self, &text, PyIter_Next);
    thimble_match match;
    PyThreadState *thread = release_gil_for(text.span.len);
    ptrdiff_t found = thimble_set_find(&self->handle, text.span.data, text.span.len, &match);
    restore_gil(thread);
    close_text(&text);
    return refused(found) ? NULL : found == THIMBLE_NOT_FOUND ? Py_NewRef(Py_None) : match_in(self, &text, match);
}

static PyObject *count(Set *self, PARAMETERS) {
    Text text;
    if (!open_slice(&text, "count", self->family, 1, ARGUMENTS)) return NULL;
    Pile room = {0};
    PyThreadState *thread = release_gil_for(size_of(text.span));
    Span bytes = recoded(text.span, UTF8, &room);
    ptrdiff_t total = thimble_set_find_all(&self->handle, bytes.data, bytes.len, NULL, 0);
    restore_gil(thread);
    free(room.data);
    close_text(&text);
    return room.failed ? PyErr_NoMemory() : refused(total) ? NULL : PyLong_FromSsize_t(total);
}

static PyObject *find_all(Set *self, PARAMETERS) {
    Text text;
    if (!open_slice(&text, "find_all", self->family, 1, ARGUMENTS)) return NULL;
    if (text.span.beyond_ascii) return by_iterator(self, &text, PySequence_List);
    // The first guess is small beside the text. Where matches are denser, a second pass has room for them all.
    ptrdiff_t capacity, total = (ptrdiff_t)smaller(16 + text.span.len / 64, 1 << 20);
    thimble_match *matches = NULL;
    do {
        PyMem_Free(matches);
        capacity = total;
        if (!(matches = allocate((size_t)capacity, sizeof *matches))) break;
        PyThreadState *thread = release_gil_for(text.span.len);
        total = thimble_set_find_all(&self->handle, text.span.data, text.span.len, matches, (size_t)capacity);
        restore_gil(thread);
    } while (total > capacity);
    close_text(&text);

    PyObject *list = matches && !refused(total) ? PyList_New(0) : NULL;
    for (ptrdiff_t i = 0; list && i < total; i++) append(&list, match_in(self, &text, matches[i]));
    PyMem_Free(matches);
    return list;
}

// The keywords that would make this set again.
static PyObject *options(Set *self) {
    PyObject *keywords = PyDict_New();
    for (int i = 0; keywords && i < FLAG_COUNT; i++) {
        if (PyDict_SetItemString(keywords, names[1 + i], self->flags & FLAGS[i] ? Py_True : Py_False) < 0)
            Py_CLEAR(keywords);
    }
    return keywords;
}

static PyObject *arguments(Set *self, PyObject *Py_UNUSED(none)) {
    return needles_of(self) ? Py_BuildValue("(O)N", self->needles, options(self)) : NULL;
}

static PyObject *reduce(Set *self, PyObject *Py_UNUSED(none)) {
    return call_python("thimble._saving", "reduce", "(O)", self);
}

static const char *const PATH[] = {"path", NULL};

static PyObject *save(Set *self, PARAMETERS) {
    PyObject *path = NULL;
    return parse("save", PATH, 1, &path, ARGUMENTS) ? call_python("thimble._saving", "save", "(OO)", self, path) : NULL;
}

static PyObject *load(PyObject *Py_UNUSED(type), PARAMETERS) {
    PyObject *path = NULL;
    return parse("load", PATH, 1, &path, ARGUMENTS) ? call_python("thimble._saving", "load", "(O)", path) : NULL;
}

static Py_ssize_t length(Set *self) { return (Py_ssize_t)self->count; }

// Programs tell a set from None by its truth, and must not take an empty one for None.
static int is_true(Set *Py_UNUSED(self)) { return 1; }

// A set that covers is for masking secrets, which must not reach a log this way.
static PyObject *describe(Set *self) {
    enum { MOST_NEEDLES = 10, LONGEST = 100 };
    bool hidden = self->flags & THIMBLE_COVER_OVERLAPS || self->count > MOST_NEEDLES;
    if (!hidden && (!measure_needles(self) || !needles_of(self))) return NULL;
    PyObject *keywords = describe_keywords(options(self)), *text = NULL;
    if (!keywords) return NULL;
    if (hidden || self->longest > LONGEST) {
        const char *plural = length(self) == 1 ? "" : "s";
        text = PyUnicode_FromFormat("<thimble.Set of %zd needle%s%U>", length(self), plural, keywords);
    } else {
        PyObject *list = PySequence_List(self->needles);
        if (list) text = PyUnicode_FromFormat("thimble.Set(%R%U)", list, keywords);
        Py_XDECREF(list);
    }
    Py_DECREF(keywords);
    return text;
}

static PyObject *needles(Set *self, void *Py_UNUSED(closure)) { return Py_XNewRef(needles_of(self)); }

static PyMethodDef methods[] = {
    {"find", WITH_KEYWORDS(find),
     "find($self, /, text, start=None, end=None)\n--\n\nThe first match within text[start:end], or None."},
    {"find_all", WITH_KEYWORDS(find_all),
     "find_all($self, /, text, start=None, end=None)\n--\n\nThe matches within text[start:end], as a list."},
    {"finditer", WITH_KEYWORDS(iterate_text),
     "finditer($self, /, text, start=None, end=None)\n--\n\n"
     "The matches, one at a time. Until the iterator ends or is dropped, text cannot be resized or closed."},
    {"search_file", iterate_file, METH_O,
     "search_file($self, file, /)\n--\n\n"
     "As finditer, for what file.read() gives. It reads a chunk at a time, as you iterate."},
    {"count", WITH_KEYWORDS(count),
     "count($self, /, text, start=None, end=None)\n--\n\nThe number of matches within text[start:end]."},
    {"replace", WITH_KEYWORDS(replace_by_set),
     "replace($self, /, text, new)\n--\n\n"
     "The text with each match replaced. new is one replacement, a list with one for each needle, a mapping\n"
     "from needles to replacements, or a function of the Match. With cover_overlaps, the rest of an overlapping\n"
     "occurrence is dropped."},
    {"save", WITH_KEYWORDS(save),
     "save($self, /, path)\n--\n\n"
     "Writes the prepared set to a file, which holds the needles in the clear. An old file is replaced whole or not\n"
     "at all, and sets that were loaded from it go on working."},
    {"load", WITH_KEYWORDS(load) | METH_CLASS,
     "load($type, /, path)\n--\n\n"
     "The set that save() or the C library wrote. The file is mapped and searched in place, so do not write to it."},
    {"__reduce__", METHOD(reduce), METH_NOARGS, "__reduce__($self, /)\n--\n\nFor pickle and copy."},
    {"__getnewargs_ex__", METHOD(arguments), METH_NOARGS, "__getnewargs_ex__($self, /)\n--\n\nWhat would make it."},
    SUBSCRIPTABLE,
    {NULL, NULL, 0, NULL},
};

static PyGetSetDef properties[] = {
    {"needles", (getter)needles, NULL, "The needles, as a tuple of str or of bytes.", NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_doc, "Set(needles, *, ignore_ascii_case=False, ignore_utf8_case=False, cover_overlaps=False, "
                "whole_words=False, every_occurrence=False)\n--\n\n"
                "Several needles, sought in one pass. They are all str, or all bytes-like. Matches are leftmost, then\n"
                "longest, and do not overlap, unless every_occurrence is given. Threads may share it."},
    {Py_tp_new, create},
    {Py_tp_dealloc, destroy},
    {Py_tp_repr, describe},
    {Py_sq_length, length},
    {Py_nb_bool, is_true},
    {Py_tp_methods, methods},
    {Py_tp_getset, properties},
    {0, NULL},
};

PyType_Spec set_spec = {"thimble.Set", sizeof(Set), 0, FINAL_TYPE, slots};

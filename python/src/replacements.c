// Replacements: telling their form, and taking all of them at once or one for each match.

#include "replacements.h"

// The forms that are hard to tell apart are left to Python.
static bool read_unusual(Replacements *new, PyObject *argument) {
    PyObject *answer = call_python("thimble._replacements", "form_of", "(OO)", new->source, argument), *object;
    const char *form;
    if (answer && PyArg_ParseTuple(answer, "sO", &form, &object)) {
        new->form = strcmp(form, "mapping") == 0 ? MAPPING : strcmp(form, "list") == 0 ? LIST : FUNCTION;
        new->object = Py_NewRef(object);
    }
    Py_XDECREF(answer);
    return new->object;
}

bool read_replacements(Replacements *new, PyObject *argument) {
    if (!is_set(new->source)) {
        new->form = is_pattern_function(argument) ? FUNCTION : ONE;
    } else if (is_one_string(argument)) {
        new->form = ONE;
    } else if (PyType_HasFeature(Py_TYPE(argument), Py_TPFLAGS_MAPPING)) {
        new->form = MAPPING;
    } else if (PyList_CheckExact(argument) || PyTuple_CheckExact(argument)) {
        new->form = LIST;
    } else if (PyFunction_Check(argument) || PyMethod_Check(argument)) {
        new->form = FUNCTION;
    } else if (!read_unusual(new, argument)) {
        return false;
    }
    if (!new->object) new->object = Py_NewRef(argument);
    if (new->form != LIST) return true;
    Py_ssize_t needles = PyObject_Length(new->source), given = PyObject_Length(new->object);
    if (given >= 0 && given != needles) {
        PyErr_Format(PyExc_ValueError, "the set has %zd needles, but new has %zd replacements", needles, given);
    }
    return given == needles;
}

// PySequence_GetItem would refuse a proxy of a list.
static PyObject *item_at(PyObject *list, size_t index) {
    if (PySequence_Check(list)) return PySequence_GetItem(list, (Py_ssize_t)index);
    PyObject *key = PyLong_FromSize_t(index), *item = key ? PyObject_GetItem(list, key) : NULL;
    Py_XDECREF(key);
    return item;
}

static PyObject *look_up(Set *set, PyObject *mapping, size_t index) {
    PyObject *needle = needles_of(set) ? PyTuple_GetItem(set->needles, (Py_ssize_t)index) : NULL;
    PyObject *item = needle ? PyObject_GetItem(mapping, needle) : NULL;
    // A set that covers is for masking secrets, and a KeyError would show one.
    if (!item && set->flags & THIMBLE_COVER_OVERLAPS && PyErr_ExceptionMatches(PyExc_KeyError)) {
        PyErr_Format(PyExc_KeyError, "new has no replacement for needles[%zu]", index);
    }
    return item;
}

static PyObject *call(const Replacements *new, thimble_stream_match match) {
    PyObject *argument = new_match(new->source, match);
    PyObject *item = argument ? PyObject_CallOneArg(new->object, argument) : NULL;
    Py_XDECREF(argument);
    return item;
}

// Only a function needs more of the match than its needle.
static bool open_replacement(Text *text, const Replacements *new, thimble_stream_match match) {
    size_t width = larger(new->width, 1);
    if (new->form == ONE) return open_text(text, new->object, "new", new->family, width);
    PyObject *item = new->form == LIST      ? item_at(new->object, match.needle)
                     : new->form == MAPPING ? look_up((Set *)new->source, new->object, match.needle)
                                            : call(new, match);
    if (!item) return false;
    bool opened = new->form == FUNCTION ? open_text(text, item, "what new returns", new->family, width)
                                        : open_item(text, item, "new", match.needle, new->family);
    Py_DECREF(item);
    return opened;
}

bool copy_replacements(Strings *strings, const Replacements *new, size_t limit, bool *copied) {
    *copied = false;
    if (new->form == FUNCTION) return true;
    size_t count = new->form == ONE ? 1 : (size_t)PyObject_Length(new->source), size = count;
    if (size > limit) return true;
    if (!start_strings(strings, count)) return false;
    for (size_t i = 0; i < count && size <= limit; i++) {
        Text text;
        if (!open_replacement(&text, new, (thimble_stream_match){.needle = i})) return false;
        size += text.span.len;
        if (size <= limit) add_string(strings, text.span, new->width);
        close_text(&text);
    }
    *copied = size <= limit;
    return end_strings(strings);
}

bool push_replacement(Pile *out, const Replacements *new, thimble_stream_match match) {
    Text text;
    if (!open_replacement(&text, new, match)) return false;
    push_as(out, text.span, new->width);
    close_text(&text);
    return true;
}

PyObject *snapshot_of(const Text *text, Span *span) {
    PyObject *snapshot = frozen(text);
    *span = text->span;
    if (snapshot) span->data = span_of(snapshot).data;
    return snapshot;
}

static bool splice_pieces(const Search *search, const Pass *pass, void *target) {
    Splice *splice = target;
    bool is_utf8 = splice->new->family == STRINGS && search->width == UTF8;
    for (size_t i = 0; i < pass->items.len / sizeof(Cut) && !splice->out.failed; i++) {
        Cut cut = ((const Cut *)pass->items.data)[i];
        size_t len = is_utf8 ? characters_in(cut.piece.data, cut.piece.len) : cut.piece.len / pass->chunk.width;
        thimble_stream_match match = {splice->position, len, cut.needle};
        if (cut.kind == THIMBLE_PIECE_DATA) push(&splice->out, cut.piece.data, cut.piece.len);
        if (cut.kind == THIMBLE_PIECE_MATCH && !push_replacement(&splice->out, splice->new, match)) return false;
        splice->position += len;
    }
    return !splice->out.failed || PyErr_NoMemory();
}

bool splice_chunk(Splice *splice, Search *search, const Text *chunk) {
    if (!chunk || splice->new->form != FUNCTION) {
        return take_chunk(search, chunk ? &chunk->span : NULL, find_pieces, splice_pieces, splice);
    }
    Span span;
    PyObject *snapshot = snapshot_of(chunk, &span);
    bool done = snapshot && take_chunk(search, &span, find_pieces, splice_pieces, splice);
    Py_XDECREF(snapshot);
    return done;
}

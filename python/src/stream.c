// Stream, SetStream and Replacer. A call takes in its whole chunk, so none keeps a reference to one.

#include "replacements.h"

typedef struct {
    PyObject_HEAD
    Search search;
    bool busy;
    // A Replacer has copies of its replacements, and the library's replacer, which takes over the search's workspace.
    Strings copies;
    thimble_replacer replacer;
    // Or it has a function for the search's matches, and its position in the text.
    Replacements function;
    uint64_t position;
} Stream;

static Stream *new_stream(PyTypeObject *type, PyObject *source) {
    // Any chunk of a str may have the widest characters.
    Stream *self = (Stream *)PyType_GenericAlloc(type, 0);
    if (self && !open_search(&self->search, source, sizeof(Py_UCS4))) Py_CLEAR(self);
    return self;
}

static PyObject *create(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"", NULL};
    bool of_set = type == sibling(type, SET_STREAM);
    PyObject *source;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, of_set ? "O!:SetStream" : "O!:Stream", names,
                                     sibling(type, of_set ? SET : PATTERN), &source)) {
        return NULL;
    }
    return (PyObject *)new_stream(type, source);
}

static int start_replacer(Stream *self) {
    const Search *search = &self->search;
    const thimble_piece *new = self->copies.pieces;
    if (search->set) {
        return thimble_replacer_init_set(&self->replacer, &search->set->handle, new, self->copies.count,
                                         search->workspace, search->workspace_size);
    }
    return thimble_replacer_init(&self->replacer, search->prepared, new->data, new->len / search->width,
                                 search->workspace, search->workspace_size);
}

static bool read_new(Stream *self, PyObject *argument) {
    Search *search = &self->search;
    Replacements new = {.source = source_of(search), .family = search->family, .width = search->width};
    bool copied, read = read_replacements(&new, argument) && copy_replacements(&self->copies, &new, SIZE_MAX, &copied);
    if (read && new.form == FUNCTION) {
        self->function = new;
        // Ending an empty text shows at once whether the library can split at these needles.
        return splice_chunk(&(Splice){.new = &new}, search, NULL);
    }
    if (read && new.form == ONE) search->family = family_of(argument);
    Py_XDECREF(new.object);
    return read && !refused(start_replacer(self));
}

static PyObject *create_replacer(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"", "new", NULL};
    PyObject *source, *new;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "OO:Replacer", names, &source, &new)) return NULL;
    if (!Py_IS_TYPE(source, sibling(type, PATTERN)) && !Py_IS_TYPE(source, sibling(type, SET))) {
        return PyErr_Format(PyExc_TypeError, "Replacer() takes a Pattern or a Set, not %.100s",
                            Py_TYPE(source)->tp_name);
    }
    Stream *self = new_stream(type, source);
    if (!self) return NULL;
    // Reading may run Python code, which can reach this object by way of the collector.
    self->busy = true;
    if (read_new(self, new)) {
        self->busy = false;
    } else {
        Py_CLEAR(self);
    }
    return (PyObject *)self;
}

static void destroy(Stream *self) {
    close_search(&self->search);
    free_object(self);
}

// There is no tp_clear. The function is older than its replacer, so a cycle goes through another object that changes.
static int traverse_replacer(Stream *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->function.object);
    return 0;
}

static void destroy_replacer(Stream *self) {
    PyObject_GC_UnTrack(self);
    Py_XDECREF(self->function.object);
    free_strings(&self->copies);
    destroy(self);
}

// No Python code may run between these checks and the use of the handle.
static bool is_idle(const Stream *self) {
    if (self->busy) PyErr_SetString(PyExc_RuntimeError, "the stream is in use by another call");
    return !self->busy;
}

static bool is_ready(const Stream *self) {
    if (!is_idle(self)) return false;
    if (self->search.broken) PyErr_SetString(PyExc_RuntimeError, "the stream lost results to an exception: reset it");
    return !self->search.broken;
}

// Adds the result for a chunk, or for the end of the text if it is NULL. It needs no GIL, and returns a status.
static ptrdiff_t replace_by_copies(Stream *self, const Span *chunk, Pile *out) {
    thimble_replacer *replacer = &self->replacer;
    Pass pass = {0};
    start_pass(&pass, &self->search, chunk);
    size_t width = pass.rest.width, capacity = 0;
    ptrdiff_t written = 0;
    while ((size_t)written == capacity && !(out->failed |= pass.room.failed)) {
        char *end = reserve(out, pass.rest.len + pass.rest.len / 4 + 64, width);
        if (!end) break;
        size_t consumed = 0;
        capacity = (out->capacity - out->len) / width;
        written = chunk ? thimble_replacer_feed(replacer, pass.rest.data, pass.rest.len, end, capacity, &consumed)
                        : thimble_replacer_finish(replacer, end, capacity);
        if (written > 0) out->len += (size_t)written * width;
        pass.rest = after(pass.rest, consumed);
    }
    free_pass(&pass);
    return written;
}

static PyObject *replaced(Stream *self, const Text *chunk) {
    Search *search = &self->search;
    Splice splice = {&self->function, self->position, {0}};
    bool done;
    if (self->function.object) {
        done = splice_chunk(&splice, search, chunk);
        self->position = chunk ? splice.position : 0;
    } else {
        PyThreadState *thread = release_gil_for(chunk ? size_of(chunk->span) : 0);
        ptrdiff_t status = replace_by_copies(self, chunk ? &chunk->span : NULL, &splice.out);
        restore_gil(thread);
        done = !refused(status);
    }
    PyObject *result = result_of(&splice.out, done, search->family, search->width);
    search->broken = !result;
    return result;
}

typedef enum { OCCURRENCES, PIECES, REPLACED } Want;

static PyObject *consume_text(Stream *self, const Text *chunk, Want want) {
    const Span *span = chunk ? &chunk->span : NULL;
    self->busy = true;
    PyObject *result = want == OCCURRENCES ? list_occurrences(&self->search, span)
                       : want == PIECES    ? list_pieces(&self->search, span)
                                           : replaced(self, chunk);
    self->busy = false;
    return result;
}

// With NULL for the chunk, this ends the text.
static PyObject *consume(Stream *self, PyObject *chunk, Want want) {
    Text text;
    // Opening may decide the family, which a busy call reads. It may also run Python code, so the check is repeated.
    if (chunk && (!is_idle(self) || !open_chunk(&self->search, &text, chunk, "chunk"))) return NULL;
    PyObject *result = is_ready(self) ? consume_text(self, chunk ? &text : NULL, want) : NULL;
    if (chunk) close_text(&text);
    return result;
}

// Each of these also serves as a method with no argument, for which Python passes NULL.
static PyObject *feed(Stream *self, PyObject *chunk) { return consume(self, chunk, OCCURRENCES); }

static PyObject *split(Stream *self, PyObject *chunk) { return consume(self, chunk, PIECES); }

static PyObject *replace(Stream *self, PyObject *chunk) { return consume(self, chunk, REPLACED); }

static PyObject *reset(Stream *self, PyObject *Py_UNUSED(none)) {
    if (!is_idle(self)) return NULL;
    if (self->copies.pieces) {
        // To start the replacer again would check its whole table.
        uint64_t dropped[256];
        const ptrdiff_t capacity = sizeof dropped / sizeof *dropped;
        while (thimble_replacer_finish(&self->replacer, dropped, capacity) == capacity) continue;
        self->search.broken = false;
    } else {
        restart(&self->search);
        self->position = 0;
    }
    return Py_NewRef(Py_None);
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
    if (!is_idle(self) || refused(thimble_stream_resume(&self->search.handle, position, held))) return NULL;
    self->search.broken = false;
    return Py_NewRef(Py_None);
}

static PyObject *position(Stream *self, void *Py_UNUSED(closure)) {
    uint64_t consumed;
    if (!is_ready(self) || refused(thimble_stream_position(&self->search.handle, &consumed))) return NULL;
    return PyLong_FromUnsignedLongLong(consumed);
}

static PyObject *pending(Stream *self, void *Py_UNUSED(closure)) {
    return is_ready(self) ? PyLong_FromSsize_t(thimble_stream_pending(&self->search.handle)) : NULL;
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
    {"flush", METHOD(split), METH_NOARGS, FLUSH},
    {"reset", METHOD(reset), METH_NOARGS, RESET},
    {"resume", METHOD(resume), METH_VARARGS,
     "resume($self, position, pending, /)\n--\n\n"
     "Goes on from where a stream with an equal pattern had this position and pending length."},
    SUBSCRIPTABLE,
    {NULL, NULL, 0, NULL},
};

static PyGetSetDef properties[] = {
    {"position", (getter)position, NULL, "How many bytes, elements or characters have been consumed.", NULL},
    {"pending", (getter)pending, NULL, "How many of the last of those may still become an occurrence.", NULL},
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
    {"feed", METHOD(feed), METH_O,
     "feed($self, chunk, /)\n--\n\n"
     "The matches that this chunk settles, with offsets from the start of the stream. At the end, call finish()."},
    {"finish", METHOD(feed), METH_NOARGS,
     "finish($self, /)\n--\n\nEnds the text, and gives the matches that feed() could not yet settle."},
    {"split", METHOD(split), METH_O, SPLIT},
    {"flush", METHOD(split), METH_NOARGS, FLUSH},
    {"reset", METHOD(reset), METH_NOARGS, RESET},
    SUBSCRIPTABLE,
    {NULL, NULL, 0, NULL},
};

static PyType_Slot set_slots[] = {
    {Py_tp_doc, "SetStream(needles, /)\n--\n\nThe search for a Set in a text that arrives in chunks."},
    {Py_tp_new, create},
    {Py_tp_dealloc, destroy},
    {Py_tp_methods, set_methods},
    {0, NULL},
};

PyType_Spec set_stream_spec = {"thimble.SetStream", sizeof(Stream), 0, FINAL_TYPE, set_slots};

static PyMethodDef replacer_methods[] = {
    {"feed", METHOD(replace), METH_O,
     "feed($self, chunk, /)\n--\n\nThe next part of the result. What may yet become a match is held back."},
    {"finish", METHOD(replace), METH_NOARGS,
     "finish($self, /)\n--\n\nEnds the text, and gives the last part of the result. A new text may follow."},
    {"reset", METHOD(reset), METH_NOARGS, RESET},
    SUBSCRIPTABLE,
    {NULL, NULL, 0, NULL},
};

static PyType_Slot replacer_slots[] = {
    {Py_tp_doc, "Replacer(needles, /, new)\n--\n\n"
                "The replace() of a Pattern or a Set, for a text that arrives in chunks."},
    {Py_tp_new, create_replacer},
    {Py_tp_traverse, traverse_replacer},
    {Py_tp_dealloc, destroy_replacer},
    {Py_tp_methods, replacer_methods},
    {0, NULL},
};

PyType_Spec replacer_spec = {"thimble.Replacer", sizeof(Stream), 0, FINAL_TYPE | Py_TPFLAGS_HAVE_GC, replacer_slots};

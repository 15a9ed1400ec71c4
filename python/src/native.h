// What the parts of the module thimble._native share.
//
// The C library borrows, and Python code can run at almost any moment: in another thread, a finalizer or an __index__.
// Three rules keep what is borrowed alive:
//   - An object is complete when it is returned, and has no __init__. Its needles are immutable.
//   - A buffer is read only while it is exported, which stops its owner from resizing or closing it.
//   - An object that changes is marked busy while it does, and refuses other calls meanwhile.
//
// A function that returns false or NULL has raised an exception.

#ifndef THIMBLE_NATIVE_H
#define THIMBLE_NATIVE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <thimble.h>

#include "span.h"

// Up to this many bytes a search keeps the GIL. It takes microseconds, and getting the GIL back can take milliseconds.
enum { LARGE = 1 << 16 };

static inline PyThreadState *release_gil_for(size_t size) { return size > LARGE ? PyEval_SaveThread() : NULL; }

static inline void restore_gil(PyThreadState *thread) {
    if (thread) PyEval_RestoreThread(thread);
}

// module.c

// No type can be changed or subclassed, so a method knows the exact type of `self`.
#define FINAL_TYPE (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE)

// A method that takes keywords: its parameters after `self`, those as arguments, and its entry in a table.
#define PARAMETERS PyObject *const *args, Py_ssize_t nargs, PyObject *keywords
#define ARGUMENTS args, nargs, keywords
#define METHOD(function) ((PyCFunction)(void (*)(void))(function))
#define WITH_KEYWORDS(function) METHOD(function), METH_FASTCALL | METH_KEYWORDS

// The entry that lets an annotation say Pattern[str].
#define SUBSCRIPTABLE {"__class_getitem__", Py_GenericAlias, METH_O | METH_CLASS, "For annotations."}

// The module's state is an array of its types, in this order.
enum { PATTERN, STREAM, SET, SET_STREAM, REPLACER, ITERATOR, PIECE, MATCH, TYPE_COUNT };

extern PyType_Spec pattern_spec, stream_spec, set_spec, set_stream_spec, replacer_spec, iterator_spec;

static inline PyTypeObject *sibling(PyTypeObject *type, int which) {
    return ((PyTypeObject **)PyType_GetModuleState(type))[which];
}

// Calls a function of one of the package's Python modules. `format` is as for Py_BuildValue.
PyObject *call_python(const char *module, const char *function, const char *format, ...);

// arguments.c

// What a search takes. Only a set with no needles takes EITHER.
typedef enum { BUFFERS, STRINGS, EITHER } Family;

static inline Family family_of(PyObject *text) { return PyUnicode_Check(text) ? STRINGS : BUFFERS; }

// A str or a buffer, held for reading. After open_text or open_slice has succeeded, call close_text.
typedef struct {
    // One of these is in use.
    PyObject *string;
    Py_buffer view;
    // The part to search, and its offset in the whole.
    Span span;
    size_t start;
    // The start is past the end, so not even the empty needle occurs.
    bool inverted;
} Text;

// A buffer must have whole elements of `width` bytes. `name` is the argument's, for errors.
bool open_text(Text *text, PyObject *object, const char *name, Family family, size_t width);

// Opens what a method's arguments (text, start=None, end=None) select, as for str.find.
bool open_slice(Text *text, const char *method, Family family, size_t width, PARAMETERS);

// Opens `item`, which is `name[index]`, as bytes or characters.
bool open_item(Text *text, PyObject *item, const char *name, size_t index, Family family);

void close_text(Text *text);

// Sorts a method's arguments into `values`, which start as NULL, by a list of `names` that ends with NULL.
bool parse(const char *method, const char *const *names, Py_ssize_t required, PyObject **values, PARAMETERS);

// The whole of an open text as it is now, as an exact bytes or str.
PyObject *frozen(const Text *text);

// The contents of an exact bytes or str.
Span span_of(PyObject *string);

// Whether `object` is one string of characters or bytes, which would fall apart if it were taken for a list of them.
bool is_one_string(PyObject *object);

// A tuple of frozen texts, from an iterable. If `*family` is EITHER, the first of them decides it.
PyObject *freeze_all(PyObject *iterable, const char *name, Family *family);

// Copies of some strings, in the form that the C library takes. All zero is empty.
typedef struct {
    thimble_piece *pieces;
    size_t count;
    Pile bytes;
} Strings;

// To fill empty `strings`, start them, add at most `most`, and end them. Call free_strings even if that fails.
bool start_strings(Strings *strings, size_t most);
void add_string(Strings *strings, Span span, size_t width);
bool end_strings(Strings *strings);
void free_strings(Strings *strings);

// results.c

// Raises ValueError if the C library's result is an error.
bool refused(ptrdiff_t result);

// Uninitialised memory for PyMem_Free.
void *allocate(size_t count, size_t size);

// A bytes, or a str from UTF-8 or from wider characters, which must be aligned. `size` counts bytes.
PyObject *new_string(Family family, size_t width, const char *data, size_t size);

// Frees the pile. If `complete`, returns new_string of its contents. Otherwise an exception has been raised.
PyObject *result_of(Pile *pile, bool complete, Family family, size_t width);

// A Piece or a Match. It takes over the three references, of which any may be NULL after an exception.
PyObject *new_record(PyTypeObject *type, PyObject *first, PyObject *second, PyObject *third);

// A Match of `source`, which is a Pattern or a Set.
PyObject *new_match(PyObject *source, thimble_stream_match match);

// Takes over the reference to `item`. After an exception, there or here, it drops the list and sets it to NULL.
void append(PyObject **list, PyObject *item);

// The keywords of a dict that are not false, as ", name=value" for each. It takes over the reference, which may be
// NULL.
PyObject *describe_keywords(PyObject *keywords);

// The last step of every destructor.
void free_object(void *object);

// pattern.c

// A str's needle, prepared for texts that have wider characters than its own.
typedef struct Widened Widened;

typedef struct {
    PyObject_HEAD
    PyObject *needle;
    Span span;
    uint32_t flags;
    // For characters of 2 and 4 bytes. Each is made when it is first needed, with the GIL.
    Widened *widened[2];
    thimble_pattern handle;
} Pattern;

// The handle for elements of `width` bytes, which is at least the needle's own.
const thimble_pattern *handle_for(Pattern *pattern, size_t width);

// Whether the text is of a kind that could hold the needle: a str is never wider than its characters require.
static inline bool may_occur(const Pattern *pattern, const Text *text) {
    return !text->inverted && text->span.width >= pattern->span.width;
}

// Stores the offset of the first or last occurrence, or -1.
bool locate(Pattern *pattern, const Text *text, bool last, ptrdiff_t *offset);

// set.c

// The C library's sets take only bytes, so a str is searched as UTF-8.
typedef struct {
    PyObject_HEAD
    // A loaded set has none until needles_of is called.
    PyObject *needles;
    size_t count;
    Family family;
    // Each needle's bytes or characters, and the most of them. They are unset until measure_needles is called.
    uint32_t *lengths;
    size_t longest;
    // What the handle points to: a workspace, what it was loaded from, or both.
    void *workspace;
    Py_buffer saved;
    // A loaded set's needles as they were given, in a form that only thimble._saving reads.
    PyObject *spellings;
    uint32_t flags;
    thimble_set handle;
} Set;

// A borrowed tuple. This may run Python code.
PyObject *needles_of(Set *set);

bool measure_needles(Set *set);

static inline bool is_set(PyObject *source) { return Py_IS_TYPE(source, sibling(Py_TYPE(source), SET)); }

// saved.c

// The private functions of the module with which thimble._saving does its work.
PyObject *save_set(PyObject *module, PyObject *args);
PyObject *load_set(PyObject *module, PyObject *args);
PyObject *kept_needles(PyObject *module, PyObject *args);

// replace.c

PyObject *replace_by_pattern(Pattern *pattern, PARAMETERS);
PyObject *replace_by_set(Set *set, PARAMETERS);

// iterator.c

// The methods finditer and search_file, of a Pattern or a Set.
PyObject *iterate_text(PyObject *source, PARAMETERS);
PyObject *iterate_file(PyObject *source, PyObject *file);

// An iterator over an open text, which it takes over: the caller must not close it.
PyObject *new_iterator(PyObject *source, Text *text);

#endif  // THIMBLE_NATIVE_H

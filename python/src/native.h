// What the parts of the module thimble._native share.
//
// The C library borrows, and Python code can run at almost any moment: in another thread, a finalizer or an __index__.
// Three rules keep what is borrowed alive:
//   - An object is complete when __new__ returns, and has no __init__. Its needles are immutable bytes.
//   - A text is read only while its buffer is exported, which stops its owner from resizing or closing it.
//   - An object that changes is marked busy while it does, and refuses other calls meanwhile.

#ifndef THIMBLE_NATIVE_H
#define THIMBLE_NATIVE_H

#ifndef Py_LIMITED_API
#define Py_LIMITED_API 0x030B0000
#endif
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include <thimble.h>

// Up to this many bytes a search keeps the GIL. It takes microseconds, and getting the GIL back can take milliseconds.
enum { LARGE = 1 << 16 };

// No type can be changed or subclassed, so a method knows the exact type of `self`.
#define FINAL_TYPE (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE)
#define METHOD(function) ((PyCFunction)(void (*)(void))(function))

// The module's state is an array of its types, in this order.
enum { PATTERN, STREAM, SET, SET_STREAM, OFFSETS, PIECE, MATCH, TYPE_COUNT };

extern PyType_Spec pattern_spec, stream_spec, set_spec, set_stream_spec, offsets_spec;

static inline PyTypeObject *sibling(PyTypeObject *type, int which) {
    return ((PyTypeObject **)PyType_GetModuleState(type))[which];
}

typedef struct {
    PyObject_HEAD
    PyObject *needle;
    size_t len;
    uint32_t flags;
    thimble_pattern handle;
} Pattern;

typedef struct {
    PyObject_HEAD
    PyObject *needles;
    void *workspace;
    uint32_t flags;
    thimble_set handle;
} Set;

// The part of a buffer that the arguments (text, start=None, end=None) select, as for bytes.find.
typedef struct {
    Py_buffer view;
    const char *data;
    size_t start, len;
    // The start is past the end, so not even the empty needle occurs.
    bool inverted;
} Text;

// Returns false, with an exception, or else true, and `text->view` must be released.
bool open_text(Text *text, const char *method, PyObject *const *args, Py_ssize_t nargs);

// A buffer's contents as they are now, as bytes.
PyObject *frozen(PyObject *buffer);

// Raises ValueError if the C library's result is an error.
bool refused(ptrdiff_t result);

// Uninitialised memory for PyMem_Free, or NULL with MemoryError.
void *allocate(size_t count, size_t size);

// A Piece or a Match. It takes over the three references, of which any may be NULL after an exception.
PyObject *new_record(PyTypeObject *type, PyObject *first, PyObject *second, PyObject *third);

// Takes over the reference to `item`. After an exception, there or here, it drops the list and sets it to NULL.
void append(PyObject **list, PyObject *item);

// The last step of every destructor.
void free_object(void *object);

// Pattern.finditer.
PyObject *new_offsets(Pattern *pattern, PyObject *const *args, Py_ssize_t nargs);

static inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static inline PyThreadState *release_gil_for(size_t len) { return len > LARGE ? PyEval_SaveThread() : NULL; }

static inline void restore_gil(PyThreadState *thread) {
    if (thread) PyEval_RestoreThread(thread);
}

#endif  // THIMBLE_NATIVE_H

// Arguments from Python, and results for it.

#include "native.h"

// Leaves the default in `*bound` for None. A huge integer is clamped.
static bool read_bound(PyObject *argument, Py_ssize_t *bound) {
    if (argument == Py_None) return true;
    *bound = PyNumber_AsSsize_t(argument, NULL);
    return *bound != -1 || !PyErr_Occurred();
}

static size_t from_the_front(Py_ssize_t bound, Py_ssize_t len) {
    return (size_t)(bound >= 0 ? bound : bound + len > 0 ? bound + len : 0);
}

bool open_text(Text *text, const char *method, PyObject *const *args, Py_ssize_t nargs) {
    if (nargs < 1 || nargs > 3) {
        PyErr_Format(PyExc_TypeError, "%s() takes from 1 to 3 arguments (%zd given)", method, nargs);
        return false;
    }
    Py_ssize_t start = 0, end = PY_SSIZE_T_MAX;
    if ((nargs > 1 && !read_bound(args[1], &start)) || (nargs > 2 && !read_bound(args[2], &end))) return false;
    if (PyObject_GetBuffer(args[0], &text->view, PyBUF_SIMPLE) < 0) return false;

    size_t from = from_the_front(start, text->view.len);
    size_t to = smaller(from_the_front(end, text->view.len), (size_t)text->view.len);
    text->inverted = from > to;
    text->start = smaller(from, to);
    text->len = to - text->start;
    text->data = text->len > 0 ? (const char *)text->view.buf + text->start : "";
    return true;
}

PyObject *frozen(PyObject *buffer) {
    if (PyBytes_CheckExact(buffer)) return Py_NewRef(buffer);
    Py_buffer view;
    if (PyObject_GetBuffer(buffer, &view, PyBUF_SIMPLE) < 0) return NULL;
    PyObject *copy = PyBytes_FromStringAndSize(view.buf, view.len);
    PyBuffer_Release(&view);
    return copy;
}

bool refused(ptrdiff_t result) {
    if (result >= THIMBLE_NOT_FOUND) return false;
    PyErr_SetString(PyExc_ValueError, thimble_strerror(result));
    return true;
}

void *allocate(size_t count, size_t size) {
    void *memory = count <= PY_SSIZE_T_MAX / size ? PyMem_Malloc(count * size) : NULL;
    return memory ? memory : PyErr_NoMemory();
}

PyObject *new_record(PyTypeObject *type, PyObject *first, PyObject *second, PyObject *third) {
    PyObject *fields[] = {first, second, third};
    PyObject *record = first && second && third ? PyStructSequence_New(type) : NULL;
    for (int i = 0; i < 3; i++) {
        if (record) {
            PyStructSequence_SetItem(record, i, fields[i]);
        } else {
            Py_XDECREF(fields[i]);
        }
    }
    return record;
}

void append(PyObject **list, PyObject *item) {
    if (!item || PyList_Append(*list, item) < 0) Py_CLEAR(*list);
    Py_XDECREF(item);
}

void free_object(void *object) {
    PyTypeObject *type = Py_TYPE((PyObject *)object);
    ((freefunc)PyType_GetSlot(type, Py_tp_free))(object);
    Py_DECREF(type);
}

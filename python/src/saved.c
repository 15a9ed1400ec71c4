// The C library's saved sets, as bytes. Files and pickles are the work of thimble/_saving.py.

#include "native.h"

static PyTypeObject *set_type(PyObject *module) { return ((PyTypeObject **)PyModule_GetState(module))[SET]; }

PyObject *save_set(PyObject *module, PyObject *args) {
    Set *set;
    if (!PyArg_ParseTuple(args, "O!", set_type(module), &set)) return NULL;
    ptrdiff_t size = thimble_set_save(&set->handle, NULL, 0);
    PyObject *saved = refused(size) ? NULL : PyBytes_FromStringAndSize(NULL, size);
    if (!saved) return NULL;
    PyThreadState *thread = release_gil_for((size_t)size);
    thimble_set_save(&set->handle, PyBytes_AS_STRING(saved), (size_t)size);
    restore_gil(thread);
    return saved;
}

// Each of the library's calls checks all the bytes, so the workspace's size is asked for only if one is needed.
static bool load(Set *set) {
    const void *saved = set->saved.buf;
    size_t len = (size_t)set->saved.len;
    PyThreadState *thread = release_gil_for(len);
    ptrdiff_t result = thimble_set_load(&set->handle, saved, len, NULL, 0);
    if (result == THIMBLE_ERR_WORKSPACE) result = thimble_set_load_workspace_size(saved, len);
    restore_gil(thread);
    if (result > 0) {
        if (!(set->workspace = allocate((size_t)result, 1))) return false;
        thread = release_gil_for(len);
        result = thimble_set_load(&set->handle, saved, len, set->workspace, (size_t)result);
        restore_gil(thread);
    }
    return !refused(result);
}

PyObject *load_set(PyObject *module, PyObject *args) {
    PyObject *saved, *spellings;
    int is_str, ignore_ascii_case;
    if (!PyArg_ParseTuple(args, "OppO", &saved, &is_str, &ignore_ascii_case, &spellings)) return NULL;
    Set *set = (Set *)PyType_GenericAlloc(set_type(module), 0);
    if (set && (PyObject_GetBuffer(saved, &set->saved, PyBUF_SIMPLE) < 0 || !load(set))) Py_CLEAR(set);
    if (!set) return NULL;
    set->count = (size_t)thimble_set_needle_count(&set->handle);
    set->flags = (uint32_t)thimble_set_flags(&set->handle) | (ignore_ascii_case ? THIMBLE_IGNORE_ASCII_CASE : 0);
    set->family = set->count == 0 ? EITHER : is_str ? STRINGS : BUFFERS;
    set->spellings = Py_NewRef(spellings);
    return (PyObject *)set;
}

PyObject *kept_needles(PyObject *module, PyObject *args) {
    Set *set;
    if (!PyArg_ParseTuple(args, "O!", set_type(module), &set)) return NULL;
    PyObject *needles = PyTuple_New((Py_ssize_t)set->count);
    for (size_t i = 0; needles && i < set->count; i++) {
        thimble_piece needle = {0};
        thimble_set_needle(&set->handle, i, &needle);
        PyObject *bytes = new_string(BUFFERS, 1, needle.data, needle.len);
        if (!bytes || PyTuple_SetItem(needles, (Py_ssize_t)i, bytes) < 0) Py_CLEAR(needles);
    }
    return needles;
}

// Results and exceptions for Python.

#include "native.h"

bool refused(ptrdiff_t result) {
    if (result >= THIMBLE_NOT_FOUND) return false;
    PyErr_SetString(PyExc_ValueError, thimble_strerror(result));
    return true;
}

void *allocate(size_t count, size_t size) {
    void *memory = count <= PY_SSIZE_T_MAX / size ? PyMem_Malloc(count * size) : NULL;
    return memory ? memory : PyErr_NoMemory();
}

PyObject *new_string(Family family, size_t width, const char *data, size_t size) {
    if (size == 0) data = "";
    if (family != STRINGS) return PyBytes_FromStringAndSize(data, (Py_ssize_t)size);
    if (width == UTF8) return PyUnicode_DecodeUTF8(data, (Py_ssize_t)size, "surrogatepass");
    return PyUnicode_FromKindAndData((int)width, data, (Py_ssize_t)(size / width));
}

PyObject *result_of(Pile *pile, bool complete, Family family, size_t width) {
    PyObject *result = NULL;
    if (complete) result = pile->failed ? PyErr_NoMemory() : new_string(family, width, pile->data, pile->len);
    free(pile->data);
    return result;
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

PyObject *new_match(PyObject *source, thimble_stream_match match) {
    return new_record(sibling(Py_TYPE(source), MATCH), PyLong_FromUnsignedLongLong(match.offset),
                      PyLong_FromUnsignedLongLong(match.offset + match.len), PyLong_FromSize_t(match.needle));
}

void append(PyObject **list, PyObject *item) {
    if (!item || PyList_Append(*list, item) < 0) Py_CLEAR(*list);
    Py_XDECREF(item);
}

PyObject *describe_keywords(PyObject *keywords) {
    PyObject *text = keywords ? PyUnicode_FromString("") : NULL, *name, *value;
    for (Py_ssize_t at = 0; text && PyDict_Next(keywords, &at, &name, &value);) {
        if (value != Py_False) PyUnicode_AppendAndDel(&text, PyUnicode_FromFormat(", %U=%R", name, value));
    }
    Py_XDECREF(keywords);
    return text;
}

void free_object(void *object) {
    PyTypeObject *type = Py_TYPE((PyObject *)object);
    type->tp_free(object);
    Py_DECREF(type);
}

// The module: its types, constants and functions.

#include "native.h"

static PyStructSequence_Field piece_fields[] = {
    {"kind", "DATA, MATCH or COVERED."},
    {"data", "The bytes or the str, as the text spells it."},
    {"needle", "The index of the needle that a MATCH is of, so 0 for a Pattern's. Otherwise None."},
    {NULL, NULL},
};
static PyStructSequence_Desc piece = {"thimble.Piece", "A part of a stream, never empty.", piece_fields, 3};

static PyStructSequence_Field match_fields[] = {
    {"start", "The offset of the first byte or character."},
    {"end", "The offset after the last one."},
    {"needle", "The index of the needle, so 0 for a Pattern's."},
    {NULL, NULL},
};
static PyStructSequence_Desc match = {"thimble.Match", "Where a needle occurs.", match_fields, 3};

static PyObject *span(PyObject *self, PyObject *Py_UNUSED(none)) { return PyTuple_GetSlice(self, 0, 2); }

static PyMethodDef span_method = {"span", span, METH_NOARGS, "span($self, /)\n--\n\nThe tuple (start, end)."};

static int add_method(PyTypeObject *type, PyMethodDef *definition) {
    PyObject *method = PyDescr_NewMethod(type, definition);
    int result = method ? PyObject_SetAttrString((PyObject *)type, definition->ml_name, method) : -1;
    Py_XDECREF(method);
    return result;
}

static int execute(PyObject *module) {
    PyType_Spec *specs[TYPE_COUNT] = {
        [PATTERN] = &pattern_spec,       [STREAM] = &stream_spec,     [SET] = &set_spec,
        [SET_STREAM] = &set_stream_spec, [REPLACER] = &replacer_spec, [ITERATOR] = &iterator_spec,
    };
    PyStructSequence_Desc *records[TYPE_COUNT] = {[PIECE] = &piece, [MATCH] = &match};
    PyTypeObject **types = PyModule_GetState(module);
    for (int i = 0; i < TYPE_COUNT; i++) {
        types[i] = specs[i] ? (PyTypeObject *)PyType_FromModuleAndSpec(module, specs[i], NULL)
                            : PyStructSequence_NewType(records[i]);
        if (!types[i] || (i != ITERATOR && PyModule_AddType(module, types[i]) < 0)) return -1;
    }
    if (add_method(types[MATCH], &span_method) < 0) return -1;
    if (PyModule_AddIntConstant(module, "DATA", THIMBLE_PIECE_DATA) < 0) return -1;
    if (PyModule_AddIntConstant(module, "MATCH", THIMBLE_PIECE_MATCH) < 0) return -1;
    if (PyModule_AddIntConstant(module, "COVERED", THIMBLE_PIECE_COVERED) < 0) return -1;
    return PyModule_AddStringConstant(module, "__version__", thimble_version());
}

static int traverse(PyObject *module, visitproc visit, void *arg) {
    PyTypeObject **types = PyModule_GetState(module);
    for (int i = 0; i < TYPE_COUNT; i++) Py_VISIT(types[i]);
    return 0;
}

// There is no m_clear: the types break their cycles with the module, and until then their methods need the state.
static void release(void *module) {
    PyTypeObject **types = PyModule_GetState(module);
    for (int i = 0; i < TYPE_COUNT; i++) Py_CLEAR(types[i]);
}

PyObject *call_python(const char *module, const char *function, const char *format, ...) {
    va_list values;
    va_start(values, format);
    PyObject *arguments = Py_VaBuildValue(format, values);
    va_end(values);
    PyObject *imported = arguments ? PyImport_ImportModule(module) : NULL;
    PyObject *callee = imported ? PyObject_GetAttrString(imported, function) : NULL;
    PyObject *result = callee ? PyObject_CallObject(callee, arguments) : NULL;
    Py_XDECREF(callee);
    Py_XDECREF(imported);
    Py_XDECREF(arguments);
    return result;
}

static PyObject *backend(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(none)) {
    return PyUnicode_FromString(thimble_backend());
}

static PyMethodDef functions[] = {
    {"backend", backend, METH_NOARGS, "backend($module, /)\n--\n\nThe instruction set in use, such as 'avx2'."},
    {"_save", save_set, METH_VARARGS, "_save($module, needles, /)\n--\n\nWhat thimble_set_save writes."},
    {"_load", load_set, METH_VARARGS,
     "_load($module, saved, is_str, ignore_ascii_case, spellings, /)\n--\n\nThe Set that thimble_set_load makes."},
    {"_kept_needles", kept_needles, METH_VARARGS,
     "_kept_needles($module, needles, /)\n--\n\nThe needles as the C library keeps them: in UTF-8, and folded."},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef_Slot slots[] = {{Py_mod_exec, execute}, {0, NULL}};

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "thimble._native",
    .m_size = TYPE_COUNT * sizeof(PyTypeObject *),
    .m_methods = functions,
    .m_slots = slots,
    .m_traverse = traverse,
    .m_free = release,
};

PyMODINIT_FUNC PyInit__native(void) { return PyModuleDef_Init(&definition); }

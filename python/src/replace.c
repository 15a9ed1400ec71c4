// Pattern.replace and Set.replace.

#include "native.h"

static const char *const NAMES[] = {"text", "new", NULL};

// The length of the text after the occurrences in `rest`, its end, have been replaced by `new_len` elements each.
static bool measure(Pattern *pattern, const Text *text, Span rest, size_t new_len, size_t *len) {
    size_t old_len = pattern->span.len, count = rest.len + 1;
    *len = text->span.len;
    if (new_len == old_len) return true;
    if (old_len > 0) {
        const thimble_pattern *handle = handle_for(pattern, rest.width);
        if (!handle) return false;
        // Unlike thimble_count, this never takes occurrences that overlap.
        PyThreadState *thread = release_gil_for(size_of(rest));
        ptrdiff_t kept = thimble_replace(handle, rest.data, rest.len, NULL, 0, NULL, 0);
        restore_gil(thread);
        if (refused(kept)) return false;
        count = (rest.len - (size_t)kept) / old_len;
    }
    *len -= count * old_len;
    size_t most = PY_SSIZE_T_MAX / larger(rest.width, 4);
    if (count > 0 && (*len > most || new_len > (most - *len) / count)) return PyErr_NoMemory();
    *len += count * new_len;
    return true;
}

// The library takes one width for the text and the result. Widening all the text first would cost more than this.
static void replace_widening(Span result, const thimble_pattern *handle, size_t old_len, Span text, Span new) {
    char *end = (char *)result.data;
    // After the empty needle the search goes on one character further.
    for (size_t skip = 0; skip <= text.len; skip = old_len == 0) {
        ptrdiff_t found = thimble_find(handle, part_of(text, skip, 0).data, text.len - skip);
        if (found < 0) break;
        size_t gap = skip + (size_t)found;
        end = copy_as(copy_as(end, result.width, part_of(text, 0, gap)), result.width, new);
        text = part_of(text, gap + old_len, text.len - gap - old_len);
    }
    copy_as(end, result.width, text);
}

// Whether one byte or character becomes another, which needs no search.
static bool is_translation(const Pattern *pattern, Span new) {
    bool plain = PyUnicode_Check(pattern->needle) || pattern->span.width == 1;
    return plain && pattern->span.len == 1 && new.len == 1 && !(pattern->flags & THIMBLE_IGNORE_ASCII_CASE);
}

// Fills `result` from a text whose first occurrence is at `first`.
static bool fill(Span result, Pattern *pattern, Span text, size_t first, Span new) {
    const thimble_pattern *handle = handle_for(pattern, text.width);
    if (!handle) return false;
    bool translation = is_translation(pattern, new);
    Pile wide_new = {0};
    // If another thread has changed a buffer since it was measured, the result may be shorter or longer than its room.
    first = smaller(first, result.len);
    Span room = part_of(result, first, result.len - first), rest = part_of(text, first, text.len - first);

    PyThreadState *thread = release_gil_for(larger(size_of(result), size_of(text)));
    char *start = copy_as((char *)result.data, result.width, part_of(text, 0, first));
    if (translation) {
        translate(start, result.width, rest, bits_of(pattern->span, 0), bits_of(new, 0));
    } else if (result.width > text.width) {
        replace_widening(room, handle, pattern->span.len, rest, new);
    } else {
        new = recoded(new, result.width, &wide_new);
        ptrdiff_t len = thimble_replace(handle, rest.data, rest.len, new.data, new.len, start, room.len);
        size_t written = len < 0 ? 0 : smaller((size_t)len, room.len);
        if (written < room.len) memset(start + written * room.width, 0, (room.len - written) * room.width);
        free(wide_new.data);
    }
    restore_gil(thread);
    if (wide_new.failed) return PyErr_NoMemory();
    return true;
}

static bool changes_nothing(const Pattern *pattern, Span new) {
    Span old = pattern->span;
    bool alike = old.len == new.len && old.width == new.width && !(pattern->flags & THIMBLE_IGNORE_ASCII_CASE);
    return alike && memcmp(old.data, new.data, size_of(old)) == 0;
}

// Python requires a str to have the narrowest form that holds its characters. It takes over the reference.
static PyObject *narrowed(PyObject *string) {
    Py_UCS4 limit = PyUnicode_MAX_CHAR_VALUE(string), below = limit > 0xffff ? 0xffff : limit > 0xff ? 0xff : 0x7f;
    Span span = span_of(string);
    uint32_t bits = bits_of(span, below);
    if (bits > below) return string;
    PyObject *narrow = PyUnicode_New((Py_ssize_t)span.len, bits);
    if (narrow) copy_as(PyUnicode_DATA(narrow), PyUnicode_KIND(narrow), span);
    Py_DECREF(string);
    return narrow;
}

static PyObject *replaced(Pattern *pattern, const Text *text, const Text *new) {
    ptrdiff_t found;
    if (!locate(pattern, text, false, &found)) return NULL;
    if (found == THIMBLE_NOT_FOUND || changes_nothing(pattern, new->span)) return frozen(text);
    size_t first = (size_t)found, len, width = text->span.width;
    if (!measure(pattern, text, part_of(text->span, first, text->span.len - first), new->span.len, &len)) return NULL;

    if (!text->string) {
        PyObject *bytes = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(len * width));
        if (bytes && !fill((Span){PyBytes_AS_STRING(bytes), len, width, false}, pattern, text->span, first, new->span))
            Py_CLEAR(bytes);
        return bytes;
    }
    Py_UCS4 had = PyUnicode_MAX_CHAR_VALUE(text->string), gained = PyUnicode_MAX_CHAR_VALUE(new->string);
    PyObject *string = PyUnicode_New((Py_ssize_t)len, had > gained ? had : gained);
    if (!string || len == 0) return string;
    if (!fill(span_of(string), pattern, text->span, first, new->span)) Py_CLEAR(string);
    // The occurrences may have held all of the text's widest characters.
    return string && gained < had && PyUnicode_MAX_CHAR_VALUE(pattern->needle) == had ? narrowed(string) : string;
}

PyObject *replace_by_pattern(Pattern *pattern, PARAMETERS) {
    PyObject *values[2] = {NULL}, *result = NULL;
    Family family = family_of(pattern->needle);
    Text text, new;
    if (!parse("replace", NAMES, 2, values, ARGUMENTS)) return NULL;
    if (!open_text(&text, values[0], "text", family, pattern->span.width)) return NULL;
    if (open_text(&new, values[1], "new", family, pattern->span.width)) {
        result = replaced(pattern, &text, &new);
        close_text(&new);
    }
    close_text(&text);
    return result;
}

// A frozen tuple of the replacements.
static PyObject *list_replacements(const Set *set, PyObject *new, Family *family) {
    if (is_one_string(new)) {
        Text text;
        if (!open_text(&text, new, "new", *family, 1)) return NULL;
        *family = family_of(new);
        PyObject *one = Py_BuildValue("(N)", frozen(&text));
        close_text(&text);
        return one;
    }
    if (PyAnySet_Check(new) || (!Py_TYPE(new)->tp_iter && !PySequence_Check(new))) {
        return PyErr_Format(PyExc_TypeError, "new must be one replacement, a list or a mapping, not %.100s",
                            Py_TYPE(new)->tp_name);
    }
    Py_ssize_t count = PyTuple_GET_SIZE(set->needles);
    bool mapping = PyType_HasFeature(Py_TYPE(new), Py_TPFLAGS_MAPPING);
    PyObject *listed = mapping ? PyList_New(0) : Py_NewRef(new);
    for (Py_ssize_t i = 0; mapping && listed && i < count; i++) {
        append(&listed, PyObject_GetItem(new, PyTuple_GET_ITEM(set->needles, i)));
    }
    PyObject *each = listed ? freeze_all(listed, "new", family) : NULL;
    Py_XDECREF(listed);
    if (each && PyTuple_GET_SIZE(each) != count) {
        PyErr_Format(PyExc_ValueError, "the set has %zd needles, but new has %zd replacements", count,
                     PyTuple_GET_SIZE(each));
        Py_CLEAR(each);
    }
    return each;
}

bool read_replacements(Strings *strings, const Set *set, PyObject *new, Family *family) {
    PyObject *tuple = list_replacements(set, new, family);
    bool copied = tuple && copy_strings(strings, tuple, UTF8);
    Py_XDECREF(tuple);
    return copied;
}

// Measuring would cost a set as much as replacing, so this guesses, and tries again if the result is longer.
static ptrdiff_t replace_into(Pile *out, const Set *set, Span text, const Strings *new) {
    ptrdiff_t len = (ptrdiff_t)(text.len + smaller(text.len / 4 + 64, PTRDIFF_MAX - text.len));
    while (reserve(out, (size_t)len, 1)) {
        len = thimble_set_replace(&set->handle, text.data, text.len, new->pieces, new->count, out->data, out->capacity);
        if (len < 0 || (size_t)len <= out->capacity) break;
    }
    return len;
}

PyObject *replace_by_set(Set *set, PARAMETERS) {
    PyObject *values[2] = {NULL}, *result = NULL;
    Text text;
    if (!parse("replace", NAMES, 2, values, ARGUMENTS) || !open_text(&text, values[0], "text", set->family, 1))
        return NULL;
    Family family = family_of(values[0]);
    Strings new = {0};
    if (read_replacements(&new, set, values[1], &family)) {
        Pile room = {0}, out = {0};
        PyThreadState *thread = release_gil_for(size_of(text.span));
        ptrdiff_t len = replace_into(&out, set, recoded(text.span, UTF8, &room), &new);
        restore_gil(thread);
        free(room.data);
        if (room.failed || out.failed) {
            PyErr_NoMemory();
        } else if (!refused(len)) {
            result = new_string(family, UTF8, out.data, (size_t)len);
        }
        free(out.data);
    }
    free_strings(&new);
    close_text(&text);
    return result;
}

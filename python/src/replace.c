// Pattern.replace and Set.replace.

#include "replacements.h"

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

// Unlike a stream, this takes the empty needle and elements of any size.
static PyObject *replaced_by_function(Pattern *pattern, const Text *text, const Replacements *new) {
    Span whole;
    PyObject *snapshot = snapshot_of(text, &whole);
    if (!snapshot) return NULL;
    Pile out = {0};
    size_t done = 0, old_len = pattern->span.len;
    bool going = true;
    // After the empty needle the search goes on one element further.
    for (size_t from = 0; going && !out.failed && from <= whole.len; from = done + (old_len == 0)) {
        ptrdiff_t found;
        going = locate(pattern, &(Text){.span = after(whole, from), .start = from}, false, &found);
        if (!going || found == THIMBLE_NOT_FOUND) break;
        push_as(&out, part_of(whole, done, (size_t)found - done), new->width);
        going = push_replacement(&out, new, (thimble_stream_match){(uint64_t)found, old_len, 0});
        done = (size_t)found + old_len;
    }
    if (going) push_as(&out, after(whole, done), new->width);
    Py_DECREF(snapshot);
    return result_of(&out, going, new->family, new->width);
}

PyObject *replace_by_pattern(Pattern *pattern, PARAMETERS) {
    PyObject *values[2] = {NULL}, *result = NULL;
    Family family = family_of(pattern->needle);
    size_t width = pattern->span.width;
    Text text, new;
    if (!parse("replace", NAMES, 2, values, ARGUMENTS) || !open_text(&text, values[0], "text", family, width))
        return NULL;
    if (is_pattern_function(values[1])) {
        Replacements function = {FUNCTION, values[1], (PyObject *)pattern, family, family == STRINGS ? UTF8 : width};
        result = replaced_by_function(pattern, &text, &function);
    } else if (open_text(&new, values[1], "new", family, width)) {
        result = replaced(pattern, &text, &new);
        close_text(&new);
    }
    close_text(&text);
    return result;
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

static PyObject *replaced_at_once(const Set *set, const Text *text, const Strings *new, Family family) {
    Pile room = {0}, out = {0};
    PyThreadState *thread = release_gil_for(size_of(text->span));
    ptrdiff_t len = replace_into(&out, set, recoded(text->span, UTF8, &room), new);
    restore_gil(thread);
    free(room.data);
    out.len = (size_t)len;
    out.failed |= room.failed;
    return result_of(&out, !refused(len), family, UTF8);
}

static PyObject *replaced_match_by_match(Set *set, const Text *text, const Replacements *new) {
    Search search = {0};
    Splice splice = {.new = new};
    bool going = open_search(&search, (PyObject *)set, 1) && splice_chunk(&splice, &search, text) &&
                 splice_chunk(&splice, &search, NULL);
    close_search(&search);
    return result_of(&splice.out, going, new->family, UTF8);
}

// The library is the fastest, but it needs a copy of every replacement. That is worth it only for a table that is no
// larger than the text, give or take this much. The slack also shows the faults of a small table on any text.
enum { SLACK = 256 };

PyObject *replace_by_set(Set *set, PARAMETERS) {
    PyObject *values[2] = {NULL}, *result = NULL;
    Text text;
    if (!parse("replace", NAMES, 2, values, ARGUMENTS) || !open_text(&text, values[0], "text", set->family, 1))
        return NULL;
    Replacements new = {.source = (PyObject *)set, .family = family_of(values[0]), .width = UTF8};
    Strings copies = {0};
    bool copied;
    if (read_replacements(&new, values[1]) && copy_replacements(&copies, &new, text.span.len + SLACK, &copied)) {
        result = copied ? replaced_at_once(set, &text, &copies, new.family) : replaced_match_by_match(set, &text, &new);
    }
    Py_XDECREF(new.object);
    free_strings(&copies);
    close_text(&text);
    return result;
}

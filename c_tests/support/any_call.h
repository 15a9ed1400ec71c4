// Every call that reads a text, for the tests that change the text meanwhile. Each checks that its results lie within
// the text, which is all that can be said of them.

#ifndef ANY_CALL_H
#define ANY_CALL_H

#include "any_replacer.h"

static inline void check_offset(ptrdiff_t offset, size_t len, rest text) {
    CHECK(offset == THIMBLE_NOT_FOUND || (offset >= 0 && offset + len <= text.len));
}

static inline void check_address(const void *found, size_t len, rest text) {
    CHECK(!found || lies_in((thimble_piece){found, len}, text.start, text.len));
}

static inline void call_find(rest text) {
    check_offset(thimble_find(&subject.pattern, text.start, text.len), subject.longest, text);
}

static inline void call_rfind(rest text) {
    check_offset(thimble_rfind(&subject.pattern, text.start, text.len), subject.longest, text);
}

static inline void call_count(rest text) {
    CHECK((size_t)thimble_count(&subject.pattern, text.start, text.len) <= text.len);
}

static inline void call_find_all(rest text) {
    size_t capacity = 1 + below(40), *offsets = result_room(capacity * sizeof *offsets);
    size_t count = thimble_find_all(&subject.pattern, text.start, text.len, offsets, capacity);
    CHECK(count <= text.len);
    for (size_t i = 0; i < SMALLER(count, capacity); i++) check_offset(offsets[i], subject.longest, text);
}

static inline void call_replace(rest text) {
    size_t with_len = below(4), capacity = below(2 * text.len + 2);
    void *out = result_room(capacity * subject.width);
    static const uint64_t with[3] = {0};
    size_t len = thimble_replace(&subject.pattern, text.start, text.len, with, with_len, out, capacity);
    CHECK(len <= 3 * text.len);
}

static inline void call_one_shot(rest text) {
    void *(*const searches[])(const void *, size_t, const void *, size_t) = {thimble_memmem, thimble_memrmem,
                                                                             thimble_memcasemem};
    thimble_piece needle = subject.needles[0];
    check_address(PICK(searches)(text.start, text.len, needle.data, needle.len), needle.len, text);
}

// The last byte is the terminator in both versions of the text.
static inline void call_on_string(rest text) {
    static fence needles;
    size_t len = subject.longest;
    char *needle = memcpy(fence_room(&needles, len + 1, AT_END), subject.needles[0].data, len);
    needle[len] = '\0';
    check_address((below(2) ? thimble_strstr : thimble_strcasestr)((char *)text.start, needle), len, text);
}

static inline void call_overhangs(rest text) {
    thimble_piece needle = subject.needles[0];
    size_t *offsets = result_room(4 * sizeof *offsets);
    size_t count = thimble_overhangs(text.start, text.len, needle.data, needle.len, &subject.options, offsets, 4);
    CHECK(count <= text.len);
    for (size_t i = 0; i < SMALLER(count, 4); i++) check_offset(offsets[i], 1, text);
}

static inline void call_on_word(rest word) {
    size_t *periods = result_room(4 * sizeof *periods), which = below(3);
    if (which == 0) CHECK((size_t)thimble_period(word.start, word.len) <= word.len);
    if (which == 1) CHECK((size_t)thimble_periods(word.start, word.len, &subject.options, periods, 4) <= word.len);
    if (which == 2) check_offset(thimble_maximal_suffix(word.start, word.len, &subject.options, periods), 0, word);
}

static inline void stream_in_chunks(rest text, bool splits) {
    any_stream stream;
    start_any(&stream);
    for (size_t most = below(2) ? text.len : 1 + below(40); text.len > 0;) {
        rest chunk = {text.start, 1 + below(SMALLER(most, text.len))};
        advance(&text, chunk.len);
        splits ? split_all(&stream, &chunk) : feed_all(&stream, &chunk, below(4));
    }
    splits ? split_all(&stream, NULL) : feed_all(&stream, NULL, below(4));
}

static inline void call_feed(rest text) { stream_in_chunks(text, false); }
static inline void call_split(rest text) { stream_in_chunks(text, true); }

static inline void call_replacer(rest text) {
    thimble_replacer replacer;
    choose_replacements();
    start_replacer(&replacer);
    size_t capacity = 1 + below(below(4) ? 2 * text.len : 40);
    for (size_t most = below(2) ? text.len : 1 + below(100); text.len > 0;) {
        rest chunk = {text.start, 1 + below(SMALLER(most, text.len))};
        advance(&text, chunk.len);
        replace_all(&replacer, &chunk, capacity);
    }
    replace_all(&replacer, NULL, capacity);
}

#if SETS

static inline void check_match(thimble_match match, rest text) {
    CHECK(match.offset <= text.len && match.len <= text.len - match.offset && match.needle < subject.count);
}

static inline void call_set_find(rest text) {
    thimble_match match;
    if (thimble_set_find(&subject.set, text.start, text.len, &match) != THIMBLE_NOT_FOUND) check_match(match, text);
}

static inline void call_set_find_all(rest text) {
    size_t capacity = below(40);
    thimble_match *matches = result_room(capacity * sizeof *matches);
    ptrdiff_t count = thimble_set_find_all(&subject.set, text.start, text.len, matches, capacity);
    CHECK(count >= 0);
    for (size_t i = 0; i < SMALLER((size_t)count, capacity); i++) check_match(matches[i], text);
}

static inline void call_set_replace(rest text) {
    const thimble_piece with = {"***", below(4)};
    size_t capacity = below(2 * text.len + 2);
    void *out = result_room(capacity);
    CHECK((size_t)thimble_set_replace(&subject.set, text.start, text.len, &with, 1, out, capacity) <= 3 * text.len);
}

#endif

static inline bool has_bytes(void) { return subject.width == 1; }

typedef struct {
    const char *name;
    void (*run)(rest text);
    family family;
    // If set, it tells whether the subject suits the call.
    bool (*suits)(void);
} call;

#define CALL(function, family, suits) {#function " of a " #family, function, family, suits}

static const call CALLS[] = {
    CALL(call_find, DEFAULT_MATCHER, NULL),
    CALL(call_rfind, DEFAULT_MATCHER, NULL),
    CALL(call_count, DEFAULT_MATCHER, NULL),
    CALL(call_find_all, DEFAULT_MATCHER, NULL),
    CALL(call_replace, DEFAULT_MATCHER, NULL),
    CALL(call_feed, DEFAULT_MATCHER, NULL),
    CALL(call_split, DEFAULT_MATCHER, NULL),
    CALL(call_replacer, DEFAULT_MATCHER, NULL),
    CALL(call_one_shot, DEFAULT_MATCHER, has_bytes),
    CALL(call_on_string, DEFAULT_MATCHER, has_bytes),
    CALL(call_overhangs, DEFAULT_MATCHER, NULL),
    CALL(call_on_word, DEFAULT_MATCHER, NULL),
    CALL(call_find, NAMED_MATCHER, NULL),
    CALL(call_rfind, NAMED_MATCHER, NULL),
    CALL(call_find_all, NAMED_MATCHER, NULL),
    CALL(call_replace, NAMED_MATCHER, NULL),
    CALL(call_feed, NAMED_MATCHER, subject_feeds),
#if SETS
    CALL(call_set_find, SET, NULL),
    CALL(call_set_find_all, SET, NULL),
    CALL(call_set_replace, SET, subject_splits),
    CALL(call_feed, SET, NULL),
    CALL(call_split, SET, subject_splits),
    CALL(call_replacer, SET, subject_splits),
#endif
};

// Prepares a subject that suits the call. Returns its text, in `pages` and against an inaccessible one.
static inline rest prepare_call(const call *c, fence *pages, size_t max_needle, size_t max_text) {
    do prepare_subject(c->family, max_needle, max_text);
    while (subject.len == 0 || (c->suits && !c->suits()));
    size_t size = subject.len * subject.width;
    if (c->run == call_on_string) subject.versions[0][size - 1] = subject.versions[1][size - 1] = '\0';
    return (rest){fence_copy(pages, subject.versions[0], size, below(2) ? AT_END : AT_START), subject.len};
}

// Calls `check` for each call that this build has. The name comes first, so that the last line tells which one crashed.
static inline void for_every_call(void (*check)(const call *)) {
    for (const call *c = CALLS; c < CALLS + COUNT(CALLS); c++) {
        if (!is_built(c->family)) continue;
        printf("%s   %s\n", thimble_backend(), c->name);
        fflush(stdout);
        check(c);
    }
}

#endif  // ANY_CALL_H

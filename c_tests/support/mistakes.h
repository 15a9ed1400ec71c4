// Uses a stream and a replacer as a program with bugs would: it passes the wrong rest, forgets the loop, rewrites its
// buffer, copies the handle and mixes the calls. A recipe of bytes chooses the needles and the mistakes, so that a
// fuzzer can supply it.

#ifndef MISTAKES_H
#define MISTAKES_H

#include "any_replacer.h"

static thimble_piece recipe;

// A number below `limit`. Once the recipe has run out it is 0.
static inline size_t choose(size_t limit) {
    const unsigned char *byte = recipe.data;
    if (recipe.len == 0) return 0;
    recipe = (thimble_piece){byte + 1, recipe.len - 1};
    return limit <= 256 ? *byte % limit : *byte * limit / 256;
}

// A length up to `most`, and more often a short one.
static inline size_t choose_len(size_t most) {
    return choose(1 + (choose(2) ? SMALLER(most, 9) : most));
}

// Makes `len` elements the chunk, in the same buffer as the last one and against an inaccessible page.
static inline rest load_chunk(const unsigned char *elements, size_t len, side where) {
    static fence buffer;
    fence_room(&buffer, subject.len * subject.width, where);
    return (rest){memmove(fence_room(&buffer, len * subject.width, where), elements, len * subject.width), len};
}

typedef enum {
    SPLIT_ONCE,
    SPLIT_ALL,
    FEED_ONCE,
    FEED_ALL,
    FLUSH_ONCE,
    FINISH_ONCE,
    REPLACE_ONCE,
    REPLACE_ALL,
    REPLACE_AGAIN,
    END_REPLACING_ONCE,
    NEXT_CHUNK,
    ANOTHER_CHUNK,
    REPEAT_THE_REST,
    SKIP_SOME,
    SHORTEN_THE_REST,
    REWRITE_A_BYTE,
    REWRITE_THE_REST,
    COPY_THE_HANDLE,
    USE_THE_COPY,
    RESUME,
    ACTIONS
} action;

// A program's variables.
typedef struct {
    any_stream stream, copy;
    thimble_replacer replacer, replacer_copy;
    rest chunk;
    // Where the next chunk begins in the text.
    size_t next;
} user;

static inline void replace_some(user *u, rest *chunk) {
    size_t capacity = 1 + choose_len(255);
    if (subject_splits()) replace_once(&u->replacer, chunk, result_room(capacity * subject.width), capacity);
}

static inline void act(user *u, action what) {
    rest before = u->chunk;
    any_stream old = u->stream;
    thimble_replacer old_replacer = u->replacer;
    switch (what) {
    case SPLIT_ONCE: split_any(&u->stream, &u->chunk); break;
    case SPLIT_ALL: split_all(&u->stream, &u->chunk); break;
    case FEED_ONCE: if (subject_feeds()) feed_any(&u->stream, &u->chunk, choose(4)); break;
    case FEED_ALL: if (subject_feeds()) feed_all(&u->stream, &u->chunk, choose(4)); break;
    case FLUSH_ONCE: split_any(&u->stream, NULL); break;
    case FINISH_ONCE: feed_any(&u->stream, NULL, choose(4)); break;
    case REPLACE_ONCE: replace_some(u, &u->chunk); break;
    case REPLACE_ALL: if (subject_splits()) replace_all(&u->replacer, &u->chunk, 1 + choose_len(255)); break;
    case REPLACE_AGAIN: replace_some(u, &before); break;
    case END_REPLACING_ONCE: replace_some(u, NULL); break;
    case ANOTHER_CHUNK:
    case NEXT_CHUNK: {
        if (what == ANOTHER_CHUNK || u->next == subject.len) u->next = choose(subject.len + 1);
        const unsigned char *from = subject.versions[what == ANOTHER_CHUNK && choose(2)] + u->next * subject.width;
        size_t len = choose_len(subject.len - u->next);
        u->chunk = load_chunk(from, len, choose(2) ? AT_START : AT_END);
        u->next += len;
        break;
    }
    case REPEAT_THE_REST:
        if (subject_splits() && (!subject_feeds() || choose(2)))
            split_any(&u->stream, &before);
        else
            feed_any(&u->stream, &before, choose(4));
        break;
    case SKIP_SOME: advance(&u->chunk, choose_len(before.len)); break;
    case SHORTEN_THE_REST: u->chunk = load_chunk(before.start, before.len - choose_len(before.len), AT_END); break;
    case REWRITE_A_BYTE:
        if (before.len > 0) {
            size_t at = choose_len(before.len * subject.width - 1);
            before.start[at] = choose(256);
        }
        break;
    case REWRITE_THE_REST: {
        size_t from = choose(subject.len - before.len + 1) * subject.width;
        memcpy(before.start, subject.versions[choose(2)] + from, before.len * subject.width);
        break;
    }
    case COPY_THE_HANDLE: u->copy = old, u->replacer_copy = old_replacer; break;
    case USE_THE_COPY:
        u->stream = u->copy, u->copy = old;
        u->replacer = u->replacer_copy, u->replacer_copy = old_replacer;
        break;
    default:
        if (subject.family == SET) break;
        uint64_t position = choose(2) ? UINT64_MAX - choose(200) : subject.longest;
        thimble_stream_resume(&u->stream.of_pattern, position, choose(subject.longest + 1));
    }
}

// The digest of the whole text, for a program with no bugs.
static inline uint64_t use_properly(any_stream *stream, bool splits) {
    digest = 0;
    for (size_t half = subject.len / 2, at = 0, len = half, i = 0; i < 2; i++, at = half, len = subject.len - half) {
        rest chunk = load_chunk(subject.versions[0] + at * subject.width, len, AT_END);
        splits ? split_all(stream, &chunk) : feed_all(stream, &chunk, 3);
        CHECK_EQ(chunk.len, 0);
    }
    splits ? split_all(stream, NULL) : feed_all(stream, NULL, 3);
    return digest;
}

static inline uint64_t replace_properly(thimble_replacer *replacer) {
    rest chunk = load_chunk(subject.versions[0], subject.len, AT_END);
    digest = 0;
    replace_all(replacer, &chunk, 100);
    replace_all(replacer, NULL, 100);
    return digest;
}

static inline void make_mistakes(const unsigned char *bytes, size_t len) {
    static const size_t needles[] = {3, 3, 6, 6, 12, 40, 150}, texts[] = {30, 30, 100, 400, 3000};
    recipe = (thimble_piece){bytes, len};
    family kind = choose(FAMILIES);
    if (!is_built(kind)) return;
    random_state = 0;
    for (int i = 0; i < 4; i++) random_state = random_state << 8 | choose(256);
    size_t max_needle = needles[choose(COUNT(needles))], max_text = texts[choose(COUNT(texts))];
    do prepare_subject(kind, max_needle, max_text);
    while (!subject_feeds() && !subject_splits());

    user u = {.chunk = load_chunk(subject.versions[0], 0, AT_END)};
    start_any(&u.stream);
    if (subject_splits()) choose_replacements(), start_replacer(&u.replacer);
    u.copy = u.stream, u.replacer_copy = u.replacer;
    // A program has only a few kinds of bug, and gets further with them than it would with all.
    static const action ways[] = {SPLIT_ONCE, SPLIT_ONCE, FEED_ONCE, REPLACE_ONCE};
    action usual = subject_splits() ? ways[choose(COUNT(ways))] : FEED_ONCE, habits[8] = {usual, usual, NEXT_CHUNK};
    for (size_t i = 3; i < COUNT(habits); i++) habits[i] = choose(ACTIONS);
    while (recipe.len > 0) act(&u, habits[choose(COUNT(habits))]);

    // Whatever went wrong, the stream serves for another text. A set's stream refuses one of its two ways to end this
    // one.
    if (kind == SET)
        split_all(&u.stream, NULL), feed_all(&u.stream, NULL, 1);
    else
        CHECK_OK(thimble_stream_reset(&u.stream.of_pattern));
    bool splits = subject_splits() && below(2);
    uint64_t after_mistakes = use_properly(&u.stream, splits);
    start_any(&u.stream);
    CHECK(use_properly(&u.stream, splits) == after_mistakes);

    if (usual != REPLACE_ONCE) return;
    replace_all(&u.replacer, NULL, 7);
    after_mistakes = replace_properly(&u.replacer);
    start_replacer(&u.replacer);
    CHECK(replace_properly(&u.replacer) == after_mistakes);
}

#endif  // MISTAKES_H

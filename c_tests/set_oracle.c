// Every call on a set against brute force, with every combination of flags. The text, each chunk, each workspace and
// each array of results lie against an inaccessible page. A chunk is overwritten after its call.

#include "support/any_stream.h"

static const unsigned char *text;
static size_t len;

// What brute force finds: the matches in order, and for each byte whether any occurrence that counts holds it.
static thimble_match *expected;
static size_t expected_count;
static bool *in_occurrence;

static bool has_flag(uint32_t flag) { return subject.options.flags & flag; }

static bool spells(const char *spelling, const unsigned char *bytes, size_t size) {
    return strlen(spelling) <= size && memcmp(bytes, spelling, strlen(spelling)) == 0;
}

// The row of LETTERS that the bytes begin with, or -1. Its length goes to `width`.
static int letter_of(const unsigned char *bytes, size_t size, size_t *width) {
    for (size_t row = 0; row < COUNT(LETTERS); row++)
        for (size_t i = 0; i < 2; i++)
            if (spells(LETTERS[row][i], bytes, size)) return *width = strlen(LETTERS[row][i]), (int)row;
    return -1;
}

// Nothing else in a subject's text is a word character.
static bool is_word_letter(int row) {
    return row >= 0 && strcmp(LETTERS[row][0], " ") != 0 && strcmp(LETTERS[row][0], "\xe2\x82\xac") != 0;
}

static bool is_whole_word(size_t start, size_t end) {
    size_t width;
    for (size_t back = 1; back <= SMALLER(start, 4); back++)
        if (is_word_letter(letter_of(text + start - back, back, &width)) && width == back) return false;
    return !is_word_letter(letter_of(text + end, len - end, &width));
}

// The length of the needle's occurrence at `start`, if there is one that counts, or else 0.
static size_t occurrence_at(size_t start, thimble_piece needle) {
    const unsigned char *bytes = needle.data;
    size_t end = start;
    if (has_flag(THIMBLE_IGNORE_UTF8_CASE)) {
        for (size_t at = 0, width = 0, found = 0; at < needle.len; at += width, end += found)
            if (letter_of(bytes + at, needle.len - at, &width) != letter_of(text + end, len - end, &found)) return 0;
    } else {
        end += needle.len;
        if (end > len || order(&subject.options, text + start, bytes, needle.len) != 0) return 0;
    }
    return has_flag(THIMBLE_WHOLE_WORDS) && !is_whole_word(start, end) ? 0 : end - start;
}

static int by_end_then_length_then_needle(const void *left, const void *right) {
    const thimble_match *a = left, *b = right;
    if (a->offset + a->len != b->offset + b->len) return a->offset + a->len < b->offset + b->len ? -1 : 1;
    if (a->len != b->len) return a->len > b->len ? -1 : 1;
    return (a->needle > b->needle) - (a->needle < b->needle);
}

static void brute_force(void) {
    bool every = has_flag(THIMBLE_EVERY_OCCURRENCE);
    expected = allocate(len * subject.count * sizeof *expected);
    in_occurrence = memset(allocate(len * sizeof(bool)), 0, len * sizeof(bool));
    expected_count = 0;
    for (size_t start = 0, matched_to = 0; start < len; start++) {
        thimble_match longest = {start, 0, 0};
        for (size_t i = 0; i < subject.count; i++) {
            thimble_match found = {start, occurrence_at(start, subject.needles[i]), i};
            if (found.len > 0 && every) expected[expected_count++] = found;
            if (found.len > longest.len) longest = found;
        }
        for (size_t i = 0; i < longest.len; i++) in_occurrence[start + i] = true;
        if (every || longest.len == 0 || start < matched_to) continue;
        expected[expected_count++] = longest;
        matched_to = start + longest.len;
    }
    qsort(expected, expected_count, sizeof *expected, by_end_then_length_then_needle);
}

static bool is_covered(size_t offset) { return has_flag(THIMBLE_COVER_OVERLAPS) && in_occurrence[offset]; }

static void check_match(size_t index, uint64_t offset, size_t length, size_t needle) {
    CHECK(index < expected_count);
    CHECK_EQ(offset, expected[index].offset);
    CHECK_EQ(length, expected[index].len);
    CHECK_EQ(needle, expected[index].needle);
}

static void check_buffer(void) {
    thimble_match *matches = result_room(sizeof *matches);
    CHECK_EQ(thimble_set_find(&subject.set, text, len, matches),
             expected_count ? (ptrdiff_t)expected[0].offset : THIMBLE_NOT_FOUND);
    if (expected_count) check_match(0, matches->offset, matches->len, matches->needle);

    size_t capacity = below(2) ? expected_count : below(expected_count + 1);
    matches = result_room(capacity * sizeof *matches);
    CHECK_EQ(thimble_set_find_all(&subject.set, text, len, NULL, 0), expected_count);
    CHECK_EQ(thimble_set_find_all(&subject.set, text, len, matches, capacity), expected_count);
    for (size_t i = 0; i < capacity; i++) check_match(i, matches[i].offset, matches[i].len, matches[i].needle);
}

static void check_replace(void) {
    static fence replacements;
    enum { LONGEST = 40, UNTOUCHED = 0xee };
    unsigned char *bytes = fence_room(&replacements, LONGEST, AT_END);
    fill(bytes, LONGEST, "0123456789ka");
    thimble_piece with[MOST_NEEDLES];
    size_t count = below(2) ? 1 : subject.count, total = 0;
    for (size_t i = 0; i < count; i++) {
        size_t length = below(below(4) ? 4 : LONGEST);
        with[i] = (thimble_piece){bytes + LONGEST - length, length};
    }

    unsigned char *result = allocate(len * LONGEST);
    for (size_t at = 0, next = 0; at < len;) {
        if (next < expected_count && expected[next].offset == at) {
            thimble_piece replacement = with[count == 1 ? 0 : expected[next].needle];
            memcpy(result + total, replacement.data, replacement.len);
            total += replacement.len;
            at += expected[next++].len;
        } else if (!is_covered(at++)) {
            result[total++] = text[at - 1];
        }
    }
    const size_t capacities[] = {0, below(total + 1), total, total + 70};
    for (size_t i = 0; i < COUNT(capacities); i++) {
        unsigned char *out = memset(result_room(capacities[i]), UNTOUCHED, capacities[i]);
        CHECK_EQ(thimble_set_replace(&subject.set, text, len, with, count, out, capacities[i]), total);
        for (size_t at = 0; at < capacities[i]; at++) CHECK_EQ(out[at], at < total ? result[at] : UNTOUCHED);
    }
    free(result);
}

// How far a stream's results have got: the matches, and the bytes of the pieces.
static size_t seen, released;

// These two make one call on a chunk, or end the text if there is none. They return whether to call again.
typedef bool step(thimble_set_stream *stream, rest *chunk);

static bool feed_step(thimble_set_stream *stream, rest *chunk) {
    static const size_t capacities[] = {0, 1, 1, 2, 7, 300};
    size_t capacity = PICK(capacities), consumed;
    thimble_stream_match *matches = result_room(capacity * sizeof *matches);
    ptrdiff_t count = chunk ? thimble_set_stream_feed(stream, chunk->start, chunk->len, matches, capacity, &consumed)
                            : thimble_set_stream_finish(stream, matches, capacity);
    CHECK(count >= 0 && (capacity == 0 || (size_t)count <= capacity));
    for (size_t i = 0; i < SMALLER((size_t)count, capacity); i++)
        check_match(seen + i, matches[i].offset, matches[i].len, matches[i].needle);
    seen += count;
    if (chunk) advance(chunk, consumed);
    return capacity > 0 && (size_t)count == capacity;
}

static bool split_step(thimble_set_stream *stream, rest *chunk) {
    thimble_piece piece;
    size_t needle, consumed;
    int kind = chunk ? thimble_set_stream_split(stream, chunk->start, chunk->len, &piece, &needle, &consumed)
                     : thimble_set_stream_flush(stream, &piece, &needle);
    CHECK(kind >= 0);
    if (chunk) advance(chunk, consumed);
    if (kind == THIMBLE_PIECE_NONE) return false;
    CHECK(piece.len > 0 && piece.len <= len - released && memcmp(piece.data, text + released, piece.len) == 0);
    if (kind == THIMBLE_PIECE_MATCH) {
        check_match(seen++, released, piece.len, needle);
    } else {
        CHECK(seen == expected_count || released + piece.len <= expected[seen].offset);
        for (size_t i = 0; i < piece.len; i++)
            CHECK_EQ(kind, is_covered(released + i) ? THIMBLE_PIECE_COVERED : THIMBLE_PIECE_DATA);
    }
    released += piece.len;
    return true;
}

static void check_stream(thimble_set_stream *stream, step *next, size_t longest_chunk) {
    static fence chunks;
    seen = released = 0;
    for (size_t at = 0, size; at < len; at += size) {
        size = below(longest_chunk + 1);
        size = SMALLER(size, len - at);
        unsigned char *copy = fence_copy(&chunks, text + at, size, below(2) ? AT_END : AT_START);
        rest chunk = {copy, size};
        for (bool more = true; more; memset(copy, '?', size - chunk.len)) more = next(stream, &chunk);
        CHECK_EQ(chunk.len, 0);
    }
    while (next(stream, NULL)) continue;
    CHECK_EQ(seen, expected_count);
    if (next == split_step) CHECK_EQ(released, len);
}

// Returns the number of matches.
static size_t check_subject(void) {
    static fence pages;
    len = subject.len;
    text = fence_copy(&pages, subject.versions[0], len, below(2) ? AT_END : AT_START);
    brute_force();
    check_buffer();
    if (subject_splits()) check_replace();

    // One stream serves for all of these, since it is as new after each.
    any_stream stream;
    start_any(&stream);
    const size_t longest_chunks[] = {1, 6, 80, 4 * len};
    for (size_t i = 0; i < COUNT(longest_chunks); i++) {
        check_stream(&stream.of_set, feed_step, longest_chunks[i]);
        if (subject_splits()) check_stream(&stream.of_set, split_step, longest_chunks[i]);
    }
    free(expected);
    free(in_occurrence);
    return expected_count;
}

static void check_random(size_t count, size_t max_needle, size_t max_text) {
    size_t with_matches = 0;
    for (size_t round = 0; round < rounds(count); round++) {
        prepare_subject(SET, max_needle, max_text);
        with_matches += check_subject() > 0;
    }
    CHECK(with_matches > rounds(count) / 4);
}

static void short_needles(void) { check_random(2000, 5, 80); }
static void longer_needles(void) { check_random(300, 30, 400); }
static void long_texts(void) { check_random(quick ? 60 : 40, 12, quick ? 1000 : 6000); }

MAIN(TEST(short_needles), TEST(longer_needles), TEST(long_texts))

// A random pattern or set of any kind, with two versions of a text for it. It serves the tests of what the header
// promises after a mistake, where there is no right answer to compare with.

#ifndef SUBJECT_H
#define SUBJECT_H

#include "verify.h"
#include "words.h"

typedef enum { DEFAULT_MATCHER, NAMED_MATCHER, SET, FAMILIES } family;

enum { MOST_NEEDLES = 200 };

static struct {
    family family;
    // Of a set's options, only the flags count.
    thimble_options options;
    size_t width;
    thimble_pattern pattern;
    thimble_set set;
    // A pattern has one needle. Lengths count elements.
    thimble_piece needles[MOST_NEEDLES];
    size_t count, longest;
    // The memory that the pattern or the set borrows, and from which a stream may serve pieces. Its length is in bytes.
    thimble_piece borrowed;
    unsigned char *versions[2];
    size_t len;
} subject;

static inline bool is_built(family kind) {
    return kind == SET ? SETS : kind == NAMED_MATCHER ? NAMED_MATCHERS : true;
}

static inline void explain_subject(void) {
    for (size_t i = 0; i < 2; i++) {
        thimble_piece first = subject.needles[0];
        current = &(problem){first.data, first.len, subject.versions[i], subject.len, subject.options, AT_END, 0, 0};
        explain_problem();
    }
    for (size_t i = 1; i < subject.count; i++) print_word("needle", subject.needles[i].data, subject.needles[i].len);
    current = NULL;
}

static inline int compare_elements(const void *a, const void *b, void *width) {
    return memcmp(a, b, *(size_t *)width);
}

static inline thimble_options named_options(void) {
    thimble_options options = {.algorithm = 1 + below(THIMBLE_REALTIME_ORDERED), .flags = random_flags()};
    if (options.algorithm >= THIMBLE_AUTOMATON && options.algorithm <= THIMBLE_RABIN_KARP) return options;
    options.element_size = 1 + below(3);
    if (below(3) == 0 && !(options.flags & THIMBLE_IGNORE_ASCII_CASE)) {
        options.compare = compare_elements;
        options.context = &subject.width;
    }
    return options;
}

// Returns the text.
static inline thimble_piece prepare_pattern(size_t max_needle, size_t max_text) {
    static fence needles;
    static lender tables;
    subject.options = subject.family == NAMED_MATCHER ? named_options() : random_options();
    subject.width = width_of(&subject.options);
    problem p = random_problem(subject.options, max_needle, max_text);
    size_t size = p.needle_len * subject.width;
    subject.borrowed = (thimble_piece){fence_copy(&needles, p.needle, size, p.side), size};
    subject.needles[0] = (thimble_piece){subject.borrowed.data, p.needle_len};
    subject.count = 1;
    subject.longest = p.needle_len;

    p.options.workspace_size = thimble_workspace_size(p.needle_len, &p.options);
    p.options.workspace = lend(&tables, p.options.workspace_size, AT_END);
    CHECK_OK(thimble_pattern_init(&subject.pattern, subject.borrowed.data, p.needle_len, &p.options));
    return (thimble_piece){p.text, p.len};
}

#if SETS

// Each row is one letter in two spellings, which may differ in length.
static const char *const LETTERS[][2] = {
    {"k", "\xe2\x84\xaa"},                     // the Kelvin sign
    {" ", " "},
    {"a", "A"},
    {"\xc3\xa9", "\xc3\x89"},                  // e with an acute accent
    {"\xe2\xb1\xa5", "\xc8\xba"},              // a with a stroke
    {"\xf0\x90\x90\xa8", "\xf0\x90\x90\x80"},  // a letter of Deseret
    {"\xe2\x82\xac", "\xe2\x82\xac"},          // the euro sign, which is no word character
    {"s", "S"},
};

// Writes letters, which are rows of LETTERS, in UTF-8. Returns the number of bytes.
static inline size_t spell(unsigned char *bytes, const unsigned char *letters, size_t count, bool in_any_case) {
    size_t len = 0;
    for (size_t i = 0; i < count; i++)
        for (const char *byte = LETTERS[letters[i]][in_any_case && below(2)]; *byte; byte++) bytes[len++] = *byte;
    return len;
}

static inline uint32_t random_set_flags(void) {
    static const uint32_t cases[] = {0, THIMBLE_IGNORE_ASCII_CASE, THIMBLE_IGNORE_UTF8_CASE, THIMBLE_IGNORE_UTF8_CASE};
    static const uint32_t overlaps[] = {0, THIMBLE_COVER_OVERLAPS, THIMBLE_EVERY_OCCURRENCE};
    uint32_t flags = PICK(cases);
    flags |= PICK(overlaps);
    return flags | (below(2) ? THIMBLE_WHOLE_WORDS : 0);
}

// The needles are parts of one word, so they overlap and begin alike. Returns the text, which is made of such parts
// too.
static inline thimble_piece prepare_set(size_t max_needle, size_t max_text) {
    static const size_t counts[] = {1, 2, 3, 8, 40, MOST_NEEDLES};
    static fence words, needles, texts;
    static lender tables;
    size_t longest = 1 + below(max_needle), shortest = 1 + below(1 + below(longest));
    size_t alphabet = 1 + below(COUNT(LETTERS)), period = 1 + below(2 * longest);
    size_t starts[MOST_NEEDLES], lens[MOST_NEEDLES];
    unsigned char *word = fence_room(&words, 2 * longest, AT_START);
    for (size_t i = 0; i < 2 * longest; i++) word[i] = i < period ? below(alphabet) : word[i - period];
    word[below(2 * longest)] = below(alphabet);

    subject.options = (thimble_options){.flags = random_set_flags()};
    subject.width = 1;
    subject.count = 1 + below(PICK(counts));
    subject.longest = 4 * longest;
    unsigned char *bytes = fence_room(&needles, subject.count * subject.longest, AT_START);
    for (size_t i = 0; i < subject.count; bytes += subject.needles[i++].len) {
        starts[i] = below(longest);
        lens[i] = shortest + below(longest - shortest + 1);
        subject.needles[i] = (thimble_piece){bytes, spell(bytes, word + starts[i], lens[i], false)};
    }
    ptrdiff_t size = thimble_set_workspace_size(subject.needles, subject.count, subject.options.flags);
    void *workspace = lend(&tables, size, AT_END);
    CHECK_OK(thimble_set_init(&subject.set, subject.needles, subject.count, subject.options.flags, workspace, size));
    subject.borrowed = (thimble_piece){workspace, size};

    size_t len = below(max_text + 1);
    unsigned char *text = fence_room(&texts, 2 * len + subject.longest + 1, AT_START);
    for (size_t at = 0, run; at < len; at += run) {
        size_t kind = below(8), i = below(subject.count);
        run = kind == 0 ? 1 + below(1 + below(len)) : 1;
        if (kind < 2) memset(text + at, kind == 0 ? '.' : " k\x84\xe2\xf0\xff"[below(6)], run);
        if (kind >= 2) run = spell(text + at, word + starts[i], kind < 5 ? lens[i] : 1 + below(lens[i]), kind % 2);
    }
    return (thimble_piece){text, len};
}

#endif

// The second version has the first one's bytes in another order, or a few of them changed, or most.
static inline void write_second_version(void) {
    size_t size = subject.len * subject.width, kind = below(5), shift = 1 + below(size);
    const unsigned char *first = subject.versions[0], *needle = subject.needles[0].data;
    unsigned char filler = below(2) ? needle[0] : "\0.\x80\xf0"[below(4)], *second = subject.versions[1];
    for (size_t i = 0; i < size; i++) {
        if (kind == 0) second[i] = first[(i + shift * subject.width) % size];
        if (kind == 1) second[i] = below(8) ? first[i] : first[below(size)];
        if (kind == 2) second[i] = below(2) ? first[i] : below(256);
        if (kind == 3) second[i] = needle[i % (subject.needles[0].len * subject.width)];
        if (kind == 4) second[i] = filler;
    }
}

static inline void prepare_subject(family kind, size_t max_needle, size_t max_text) {
    static fence versions[2];
    subject.family = kind;
#if SETS
    thimble_piece text = kind == SET ? prepare_set(max_needle, max_text) : prepare_pattern(max_needle, max_text);
#else
    thimble_piece text = prepare_pattern(max_needle, max_text);
#endif
    subject.len = text.len;
    for (size_t i = 0; i < 2; i++)
        subject.versions[i] = fence_copy(&versions[i], text.data, text.len * subject.width, AT_START);
    write_second_version();
    explain = explain_subject;
}

#endif  // SUBJECT_H

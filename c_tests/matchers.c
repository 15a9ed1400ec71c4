// The named matchers and the calls on words, through C: other element sizes, a compare function, and workspaces at odd
// addresses. Their bounds are tested in tests/matchers.

#include "support/verify.h"
#include "support/words.h"

static bool takes_only_bytes(uint32_t algorithm) {
    return algorithm == THIMBLE_AUTOMATON || algorithm == THIMBLE_BOYER_MOORE || algorithm == THIMBLE_RABIN_KARP;
}

// Orders elements backwards by a few bits of one byte, so that memcmp would give other answers.
static int compare_keys(const void *a, const void *b, void *width) {
    size_t low = low_byte(*(const size_t *)width);
    return 1000 * ((((const unsigned char *)b)[low] & 0x1f) - (((const unsigned char *)a)[low] & 0x1f));
}

// Any alphabet: some element size, and either a case flag or a compare function.
static thimble_options random_alphabet(size_t *width) {
    static const size_t widths[] = {1, 2, 3, 4, 8, 12};
    thimble_options options = {.flags = random_flags()};
    options.element_size = *width = PICK(widths);
    if (below(2)) {
        options.flags &= ~THIMBLE_IGNORE_ASCII_CASE;
        options.compare = compare_keys;
        options.context = width;
    }
    return options;
}

static void every_matcher_on_every_alphabet(void) {
    for (uint32_t algorithm = THIMBLE_AUTO; algorithm <= LAST_ALGORITHM; algorithm++) {
        for (size_t round = 0; round < rounds(300); round++) {
            size_t width;
            thimble_options options = random_alphabet(&width);
            if (takes_only_bytes(algorithm)) options = (thimble_options){.flags = options.flags};
            options.algorithm = algorithm;
            options.precision = below(round % 8 ? 5 : 33);
            verify(random_problem(options, round % 4 ? 12 : 150, 300));
        }
    }
}

typedef struct {
    double weight;
    int32_t id;
} token;

static int compare_ids(const void *a, const void *b, void *calls) {
    struct aligned {
        char before;
        token token;
    };
    CHECK(((uintptr_t)a | (uintptr_t)b) % offsetof(struct aligned, token) == 0);
    ++*(size_t *)calls;
    return ((const token *)a)->id != ((const token *)b)->id;
}

// The stream's copies of the tokens are aligned, though its workspace is not.
static void real_time_streams_of_structs(void) {
    enum { M = 40, N = 200 };
    token needle[M], text[N];
    for (size_t i = 0; i < M; i++) needle[i] = (token){0.5, i == M - 1};
    for (size_t i = 0; i < N; i++) text[i] = (token){i, i % 50 == 49 || i == 120};

    for (uint32_t tau = 1; tau <= 3; tau++) {
        static lender tables;
        size_t calls = 0;
        thimble_options options = {.algorithm = tau == 1 ? THIMBLE_REALTIME_KMP : THIMBLE_REALTIME,
                                   .precision = tau,
                                   .element_size = sizeof(token),
                                   .compare = compare_ids,
                                   .context = &calls};
        options.workspace_size = thimble_workspace_size(M, &options);
        options.workspace = lend(&tables, options.workspace_size, AT_START);
        thimble_pattern pattern;
        thimble_stream stream;
        CHECK_OK(thimble_pattern_init(&pattern, needle, M, &options));
        start_stream(&stream, &pattern, AT_START);
        for (size_t i = 0; i < N; i++) {
            calls = 0;
            ptrdiff_t found = thimble_stream_feed(&stream, &text[i], 1, NULL, 0, NULL);
            CHECK_EQ(found, i == 49 || i == 99 || i == 199);
            CHECK(calls >= 1 && calls <= 2 * tau);
        }
    }
}

// Calls on words write their first `capacity` results, and return the total.
static void check_list(ptrdiff_t total, const size_t *written, size_t capacity, const size_t *expected, size_t count) {
    CHECK_EQ(total, count);
    for (size_t i = 0; i < SMALLER(capacity, count); i++) CHECK_EQ(written[i], expected[i]);
}

static size_t periods_of(const thimble_options *o, const void *word, size_t len, size_t *periods) {
    size_t count = 0;
    for (size_t period = 1; period <= len; period++)
        if (order(o, word, element(o, word, period), len - period) == 0) periods[count++] = period;
    return count;
}

static void periods_suffixes_and_overhangs(void) {
    enum { MAX = 60 };
    static fence needles, texts, results;
    for (size_t round = 0; round < rounds(3000); round++) {
        size_t width;
        problem p = random_problem(round % 4 ? random_alphabet(&width) : (thimble_options){0}, MAX, MAX);
        const thimble_options *o = &p.options, *given = round % 4 ? o : NULL;
        size_t m = p.needle_len, capacity = below(6), expected[MAX], count, period;
        const void *word = fence_copy(&needles, p.needle, m * width_of(o), p.side);
        const void *text = fence_copy(&texts, p.text, p.len * width_of(o), p.side);
        size_t *written = fence_room(&results, capacity * sizeof *written, AT_END);

        count = periods_of(o, word, m, expected);
        check_list(thimble_periods(word, m, given, written, capacity), written, capacity, expected, count);
        if (!given) CHECK_EQ(thimble_period(word, m), expected[0]);

        size_t best = 0;
        for (size_t start = 1; start < m; start++)
            if (order(o, element(o, word, start), element(o, word, best), m - start) > 0) best = start;
        CHECK_EQ(thimble_maximal_suffix(word, m, given, &period), best);
        periods_of(o, element(o, word, best), m - best, expected);
        CHECK_EQ(period, expected[0]);

        count = 0;
        for (size_t start = 0; start < p.len; start++)
            if (p.len - start < m && has_prefix(&p, start, p.len - start)) expected[count++] = start;
        check_list(thimble_overhangs(text, p.len, word, m, given, written, capacity), written, capacity, expected,
                   count);
    }
}

MAIN(TEST(every_matcher_on_every_alphabet), TEST(real_time_streams_of_structs), TEST(periods_suffixes_and_overhangs))

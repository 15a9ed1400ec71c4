// Every refusal: it has its own error, and it changes nothing.
//
// All that a call could write to (handles, workspaces and results) is read-only while the bad calls are made, so any
// write is a crash. Afterwards the streams must go on from where they were.

#include "support/verify.h"

static const size_t TOO_LONG = (size_t)PTRDIFF_MAX + 1;

typedef struct {
    thimble_pattern pattern;
    thimble_stream stream;
    unsigned char tables[8192], text[1024];
} searcher;

static struct world {
    // Each stream has consumed "hay nee", and searches for "needle".
    searcher plain, wide, caseless, caseless_holding, kmp, realtime;
    // Never initialised.
    searcher zero;
    // Initialised, but with no stream.
    thimble_pattern empty, sampling;
    size_t sizes[2];
    uint64_t offsets[2];
    thimble_piece piece;
} *w;

static fence pages;

static int compare_bytes(const void *a, const void *b, void *context) {
    (void)context;
    return memcmp(a, b, 1);
}

static const uint16_t WIDE_NEEDLE[] = {'n', 'e', 'e', 'd', 'l', 'e'}, WIDE_TEXT[] = {'h', 'a', 'y', ' ', 'n', 'e', 'e'};

static void start(searcher *s, thimble_options options, size_t text_size) {
    bool wide = options.element_size == 2;
    if (!NAMED_MATCHERS) options.algorithm = THIMBLE_AUTO;
    options.workspace = s->tables;
    options.workspace_size = sizeof s->tables;
    CHECK_OK(thimble_pattern_init(&s->pattern, wide ? (const void *)WIDE_NEEDLE : "needle", 6, &options));
    CHECK_OK(thimble_stream_init_with(&s->stream, &s->pattern, s->text, text_size));
    CHECK_EQ(thimble_stream_feed(&s->stream, wide ? (const void *)WIDE_TEXT : "hay nee", 7, NULL, 0, NULL), 0);
}

static void freeze(void) {
    w = fence_room(&pages, sizeof *w, AT_START);
    start(&w->plain, (thimble_options){0}, 0);
    start(&w->wide, (thimble_options){.element_size = 2}, 0);
    start(&w->caseless, (thimble_options){.flags = THIMBLE_IGNORE_ASCII_CASE}, 0);
    start(&w->caseless_holding, (thimble_options){.flags = THIMBLE_IGNORE_ASCII_CASE}, sizeof w->plain.text);
    start(&w->kmp, (thimble_options){.algorithm = THIMBLE_KMP}, 0);
    start(&w->realtime, (thimble_options){.algorithm = THIMBLE_REALTIME}, sizeof w->plain.text);
    CHECK_OK(thimble_pattern_init(&w->empty, NULL, 0, NULL));
    CHECK_EQ(thimble_pattern_init(&w->sampling, BYTES("needle"), &(thimble_options){.compare = compare_bytes}),
             NAMED_MATCHERS ? THIMBLE_OK : THIMBLE_ERR_ALGORITHM);
    fence_protect(&pages, PROT_READ);
}

static void thaw(void) {
    searcher *all[] = {&w->plain, &w->wide, &w->caseless, &w->caseless_holding, &w->kmp, &w->realtime};
    fence_protect(&pages, PROT_READ | PROT_WRITE);
    for (size_t i = 0; i < COUNT(all); i++) {
        const void *rest = all[i] == &w->wide ? (const void *)(WIDE_NEEDLE + 3) : "dle";
        CHECK_EQ(thimble_stream_pending(&all[i]->stream), 3);
        CHECK_EQ(thimble_stream_feed(&all[i]->stream, rest, 3, w->offsets, 2, NULL), 1);
        CHECK_EQ(w->offsets[0], 4);
    }
    fence_free(&pages);
}

static void refuse_pattern(const thimble_pattern *pattern, int error) {
    CHECK_EQ(thimble_find(pattern, BYTES("needle")), error);
    CHECK_EQ(thimble_rfind(pattern, BYTES("needle")), error);
    CHECK_EQ(thimble_count(pattern, BYTES("needle")), error);
    CHECK_EQ(thimble_find_all(pattern, BYTES("needle"), w->sizes, 2), error);
    CHECK_EQ(thimble_find(pattern, NULL, 0), error);
}

static void refuse_to_start(const thimble_pattern *pattern, int error) {
    CHECK_EQ(thimble_stream_workspace_size(pattern), error);
    CHECK_EQ(thimble_stream_init(&w->plain.stream, pattern), error);
    CHECK_EQ(thimble_stream_init_with(&w->plain.stream, pattern, w->plain.text, sizeof w->plain.text), error);
}

static void refuse_to_split(thimble_stream *stream, int error) {
    CHECK_EQ(thimble_stream_split(stream, BYTES("dle"), &w->piece, w->sizes), error);
    CHECK_EQ(thimble_stream_split(stream, NULL, 0, &w->piece, w->sizes), error);
    CHECK_EQ(thimble_stream_flush(stream, &w->piece), error);
}

static void refuse_stream(thimble_stream *stream, int error) {
    CHECK_EQ(thimble_stream_feed(stream, BYTES("dle"), w->offsets, 2, w->sizes), error);
    CHECK_EQ(thimble_stream_pending(stream), error);
    CHECK_EQ(thimble_stream_position(stream, w->offsets), error);
    CHECK_EQ(thimble_stream_resume(stream, 0, 0), error);
    CHECK_EQ(thimble_stream_reset(stream), error);
    refuse_to_split(stream, error);
}

static void missing_handles(void) {
    freeze();
    CHECK_EQ(thimble_pattern_init(NULL, BYTES("needle"), NULL), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_stream_init(NULL, &w->plain.pattern), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_stream_init_with(NULL, &w->realtime.pattern, w->zero.text, 1024), THIMBLE_ERR_NULL);
    refuse_pattern(NULL, THIMBLE_ERR_NULL);
    refuse_to_start(NULL, THIMBLE_ERR_NULL);
    refuse_stream(NULL, THIMBLE_ERR_NULL);
    thaw();
}

static void uninitialised_handles(void) {
    freeze();
    refuse_pattern(&w->zero.pattern, THIMBLE_ERR_HANDLE);
    refuse_to_start(&w->zero.pattern, THIMBLE_ERR_HANDLE);
    refuse_stream(&w->zero.stream, THIMBLE_ERR_HANDLE);
    // A language without types can swap the two.
    refuse_pattern((void *)&w->plain.stream, THIMBLE_ERR_HANDLE);
    refuse_stream((void *)&w->plain.pattern, THIMBLE_ERR_HANDLE);
    thaw();
}

// Gives the buffer to every call that takes a text, a chunk, a needle or a word.
static void refuse_buffer(searcher *s, const void *data, size_t len, int error) {
    thimble_options options = {.element_size = s == &w->wide ? 2 : 1};
    CHECK_EQ(thimble_pattern_init(&s->pattern, data, len, &options), error);
    CHECK_EQ(thimble_find(&s->pattern, data, len), error);
    CHECK_EQ(thimble_rfind(&s->pattern, data, len), error);
    CHECK_EQ(thimble_count(&s->pattern, data, len), error);
    CHECK_EQ(thimble_find_all(&s->pattern, data, len, w->sizes, 2), error);
    CHECK_EQ(thimble_stream_feed(&s->stream, data, len, w->offsets, 2, w->sizes), error);
    if (s != &w->kmp) CHECK_EQ(thimble_stream_split(&s->stream, data, len, &w->piece, w->sizes), error);
    CHECK_EQ(thimble_periods(data, len, &options, w->sizes, 2), error);
    CHECK_EQ(thimble_maximal_suffix(data, len, &options, w->sizes), error);
    CHECK_EQ(thimble_overhangs(data, len, WIDE_NEEDLE, 2, &options, w->sizes, 2), error);
    CHECK_EQ(thimble_overhangs(WIDE_NEEDLE, 2, data, len, &options, w->sizes, 2), error);
    if (s == &w->wide) return;

    void *(*const one_shots[])(const void *, size_t, const void *, size_t) = {thimble_memmem, thimble_memrmem,
                                                                              thimble_memcasemem};
    CHECK_EQ(thimble_period(data, len), error);
    for (size_t i = 0; i < COUNT(one_shots); i++) {
        CHECK(!one_shots[i](data, len, BYTES("n")) && !one_shots[i](data, len, BYTES("")));
        CHECK(!one_shots[i](BYTES("needle"), data, len));
    }
}

static void bad_buffers(void) {
    freeze();
    searcher *all[] = {&w->plain, &w->wide, &w->caseless_holding, &w->kmp};
    for (size_t i = 0; i < COUNT(all); i++) {
        refuse_buffer(all[i], NULL, 1, THIMBLE_ERR_NULL);
        refuse_buffer(all[i], "needle", TOO_LONG, THIMBLE_ERR_TOO_LARGE);
        refuse_buffer(all[i], "needle", SIZE_MAX, THIMBLE_ERR_TOO_LARGE);
    }
    // In bytes, the first is just too long, and the second wraps round to 2.
    refuse_buffer(&w->wide, WIDE_NEEDLE, TOO_LONG / 2, THIMBLE_ERR_TOO_LARGE);
    refuse_buffer(&w->wide, WIDE_NEEDLE, TOO_LONG + 1, THIMBLE_ERR_TOO_LARGE);
    CHECK(!thimble_strstr(NULL, "") && !thimble_strstr("text", NULL));
    thaw();
}

static void refuse_array(void *array, size_t capacity, int error) {
    CHECK_EQ(thimble_find_all(&w->plain.pattern, BYTES("needle"), array, capacity), error);
    CHECK_EQ(thimble_stream_feed(&w->plain.stream, BYTES("dle"), array, capacity, w->sizes), error);
    CHECK_EQ(thimble_periods(BYTES("abab"), NULL, array, capacity), error);
    CHECK_EQ(thimble_overhangs(BYTES("hay nee"), BYTES("needle"), NULL, array, capacity), error);
}

static void bad_results(void) {
    freeze();
    refuse_array(NULL, 1, THIMBLE_ERR_NULL);
    refuse_array(w->offsets, TOO_LONG / sizeof(size_t), THIMBLE_ERR_TOO_LARGE);
    refuse_array(w->offsets, TOO_LONG + 1, THIMBLE_ERR_TOO_LARGE);
    refuse_array(w->offsets, SIZE_MAX, THIMBLE_ERR_TOO_LARGE);
    CHECK_EQ(thimble_stream_position(&w->plain.stream, NULL), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_stream_split(&w->plain.stream, BYTES("dle"), NULL, w->sizes), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_stream_split(&w->plain.stream, BYTES("dle"), &w->piece, NULL), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_stream_flush(&w->plain.stream, NULL), THIMBLE_ERR_NULL);
    thaw();
}

// Options that no needle can use, the empty one included.
static void refuse_matcher(thimble_options options, int error) {
    options.workspace = w->kmp.tables;
    options.workspace_size = sizeof w->kmp.tables;
    for (size_t len = 0; len <= 2; len += 2) {
        CHECK_EQ(thimble_workspace_size(len, &options), error);
        CHECK_EQ(thimble_pattern_init(&w->plain.pattern, WIDE_NEEDLE, len, &options), error);
    }
}

// Options that the calls on words refuse too.
static void refuse_options(thimble_options options, int error) {
    refuse_matcher(options, error);
    CHECK_EQ(thimble_periods(BYTES("abab"), &options, w->sizes, 2), error);
    CHECK_EQ(thimble_maximal_suffix(BYTES("abab"), &options, w->sizes), error);
    CHECK_EQ(thimble_overhangs(BYTES("hay nee"), BYTES("needle"), &options, w->sizes, 2), error);
}

static void bad_options(void) {
    freeze();
    refuse_options((thimble_options){.algorithm = THIMBLE_REALTIME_ORDERED + 1}, THIMBLE_ERR_ALGORITHM);
    refuse_options((thimble_options){.algorithm = UINT32_MAX}, THIMBLE_ERR_ALGORITHM);
    for (int bit = 2; bit < 32; bit++) refuse_options((thimble_options){.flags = 1u << bit | 1}, THIMBLE_ERR_FLAGS);
    for (size_t i = 0; i < COUNT((thimble_options){0}.reserved); i++) {
        thimble_options options = {0};
        options.reserved[i] = 1;
        refuse_options(options, THIMBLE_ERR_RESERVED);
    }
    refuse_options((thimble_options){.element_size = TOO_LONG}, THIMBLE_ERR_TOO_LARGE);
    refuse_options((thimble_options){.flags = THIMBLE_IGNORE_ASCII_CASE, .compare = compare_bytes},
                   THIMBLE_ERR_FOLD_WITH_COMPARE);
    thaw();
}

static void matchers_that_were_left_out(void) {
    if (NAMED_MATCHERS) return;
    freeze();
    for (uint32_t algorithm = 1; algorithm <= THIMBLE_REALTIME_ORDERED; algorithm++)
        refuse_matcher((thimble_options){.algorithm = algorithm}, THIMBLE_ERR_ALGORITHM);
    refuse_matcher((thimble_options){.compare = compare_bytes}, THIMBLE_ERR_ALGORITHM);
    refuse_matcher((thimble_options){.element_size = 3}, THIMBLE_ERR_ALGORITHM);
    thaw();
}

static void options_that_a_matcher_refuses(void) {
    if (!NAMED_MATCHERS) return;
    freeze();
    refuse_matcher((thimble_options){.algorithm = THIMBLE_ECONOMIC, .precision = 33}, THIMBLE_ERR_PRECISION);
    refuse_matcher((thimble_options){.algorithm = THIMBLE_ECONOMIC, .precision = UINT32_MAX}, THIMBLE_ERR_PRECISION);
    const uint32_t bytes_only[] = {THIMBLE_AUTOMATON, THIMBLE_BOYER_MOORE, THIMBLE_RABIN_KARP};
    for (size_t i = 0; i < COUNT(bytes_only); i++) {
        refuse_matcher((thimble_options){.algorithm = bytes_only[i], .element_size = 2}, THIMBLE_ERR_NEEDS_BYTES);
        refuse_matcher((thimble_options){.algorithm = bytes_only[i], .compare = compare_bytes},
                       THIMBLE_ERR_NEEDS_BYTES);
    }
    thaw();
}

static void bad_pattern_workspaces(void) {
    static const char needle[] = "abababababababababababababababababababababababababababababababab";
    const uint32_t with_tables[] = {THIMBLE_ECONOMIC, THIMBLE_KMP,       THIMBLE_REALTIME_KMP,
                                    THIMBLE_REALTIME, THIMBLE_AUTOMATON, THIMBLE_BOYER_MOORE};
    freeze();
    for (size_t i = 0; NAMED_MATCHERS && i < COUNT(with_tables); i++) {
        thimble_options options = {.algorithm = with_tables[i]};
        ptrdiff_t size = thimble_workspace_size(strlen(needle), &options);
        CHECK(size > 0 && (size_t)size <= sizeof *w);
        CHECK_EQ(thimble_pattern_init(&w->kmp.pattern, BYTES(needle), &options), THIMBLE_ERR_WORKSPACE);
        options.workspace_size = size;
        CHECK_EQ(thimble_pattern_init(&w->kmp.pattern, BYTES(needle), &options), THIMBLE_ERR_NULL);
        options.workspace = w;
        options.workspace_size = size - 1;
        CHECK_EQ(thimble_pattern_init(&w->kmp.pattern, BYTES(needle), &options), THIMBLE_ERR_WORKSPACE);
        options.workspace_size = TOO_LONG;
        CHECK_EQ(thimble_pattern_init(&w->kmp.pattern, BYTES(needle), &options), THIMBLE_ERR_TOO_LARGE);
    }
    for (uint32_t algorithm = THIMBLE_AUTO; algorithm <= LAST_ALGORITHM; algorithm++) {
        thimble_options options = {.algorithm = algorithm};
        CHECK_EQ(thimble_workspace_size(TOO_LONG, &options), THIMBLE_ERR_TOO_LARGE);
        CHECK_EQ(thimble_workspace_size(SIZE_MAX, &options), THIMBLE_ERR_TOO_LARGE);
        // Such a needle could exist, but not a table with a word for each of its bytes.
        if (algorithm == THIMBLE_KMP || algorithm == THIMBLE_AUTOMATON || algorithm == THIMBLE_BOYER_MOORE)
            CHECK_EQ(thimble_workspace_size(TOO_LONG / 2, &options), THIMBLE_ERR_TOO_LARGE);
    }
    thaw();
}

static void bad_stream_workspaces(void) {
    freeze();
    searcher *all[] = {&w->caseless_holding, &w->realtime};
    for (size_t i = 0; i < (NAMED_MATCHERS ? COUNT(all) : 1); i++) {
        searcher *s = all[i];
        size_t size = thimble_stream_workspace_size(&s->pattern);
        CHECK_EQ(thimble_stream_init_with(&s->stream, &s->pattern, s->text, size - 1), THIMBLE_ERR_WORKSPACE);
        CHECK_EQ(thimble_stream_init_with(&s->stream, &s->pattern, NULL, size), THIMBLE_ERR_NULL);
        CHECK_EQ(thimble_stream_init_with(&s->stream, &s->pattern, s->text, TOO_LONG), THIMBLE_ERR_TOO_LARGE);
    }
    if (NAMED_MATCHERS) CHECK_EQ(thimble_stream_init(&w->realtime.stream, &w->realtime.pattern), THIMBLE_ERR_WORKSPACE);
    refuse_to_split(&w->caseless.stream, THIMBLE_ERR_WORKSPACE);
    thaw();
}

static void what_a_matcher_cannot_do(void) {
    static unsigned char tables[1 << 14];
    freeze();
    refuse_to_start(&w->empty, THIMBLE_ERR_EMPTY_NEEDLE);
    if (NAMED_MATCHERS) refuse_to_start(&w->sampling, THIMBLE_ERR_NO_STREAMS);
    for (uint32_t algorithm = THIMBLE_AUTO; algorithm <= LAST_ALGORITHM; algorithm++) {
        thimble_options options = {.algorithm = algorithm, .workspace = tables, .workspace_size = sizeof tables};
        thimble_pattern pattern;
        CHECK_OK(thimble_pattern_init(&pattern, BYTES("needle"), &options));
        if (!can_stream(&options)) refuse_to_start(&pattern, THIMBLE_ERR_NO_STREAMS);
    }
    searcher *named[] = {&w->kmp, &w->realtime};
    for (size_t i = 0; NAMED_MATCHERS && i < COUNT(named); i++) {
        refuse_to_split(&named[i]->stream, THIMBLE_ERR_NEEDS_DEFAULT_MATCHER);
        CHECK_EQ(thimble_stream_resume(&named[i]->stream, 0, 0), THIMBLE_ERR_NEEDS_DEFAULT_MATCHER);
    }
    thaw();
}

static void impossible_states(void) {
    freeze();
    CHECK_EQ(thimble_stream_resume(&w->plain.stream, 100, 6), THIMBLE_ERR_STATE);
    CHECK_EQ(thimble_stream_resume(&w->wide.stream, 100, 6), THIMBLE_ERR_STATE);
    CHECK_EQ(thimble_stream_resume(&w->plain.stream, UINT64_MAX, SIZE_MAX), THIMBLE_ERR_STATE);
    CHECK_EQ(thimble_stream_resume(&w->plain.stream, 2, 3), THIMBLE_ERR_STATE);
    CHECK_EQ(thimble_stream_resume(&w->caseless_holding.stream, 100, 1), THIMBLE_ERR_HELD_TEXT);
    thaw();
}

static void a_position_past_the_last(void) {
    freeze();
    fence_protect(&pages, PROT_READ | PROT_WRITE);
    thimble_stream *stream = &w->zero.stream;
    CHECK_OK(thimble_stream_init(stream, &w->plain.pattern));
    CHECK_OK(thimble_stream_resume(stream, UINT64_MAX - 3, 3));
    fence_protect(&pages, PROT_READ);
    CHECK_EQ(thimble_stream_feed(stream, BYTES("dle!"), w->offsets, 2, w->sizes), THIMBLE_ERR_TOO_LARGE);
    CHECK_EQ(thimble_stream_split(stream, BYTES("dle!"), &w->piece, w->sizes), THIMBLE_ERR_TOO_LARGE);
    fence_protect(&pages, PROT_READ | PROT_WRITE);
    CHECK_EQ(thimble_stream_feed(stream, BYTES("dle"), w->offsets, 2, NULL), 1);
    CHECK(w->offsets[0] == UINT64_MAX - 6 && position_of(stream) == UINT64_MAX);
    thaw();
}

static void unknown_back_ends(void) {
    const char *before = thimble_backend(), *const names[] = {"", "avx", "AVX2", "portable ", "portabl", "mmx"};
    for (size_t i = 0; i < COUNT(names); i++) {
        const char *name = fence_copy(&pages, names[i], strlen(names[i]) + 1, AT_END);
        CHECK_EQ(thimble_select_backend(name), THIMBLE_ERR_BACKEND);
    }
    fence_free(&pages);
    CHECK_EQ(thimble_select_backend(NULL), THIMBLE_ERR_NULL);
#ifdef __aarch64__
    CHECK_EQ(thimble_select_backend("sse2"), THIMBLE_ERR_BACKEND);
#else
    CHECK_EQ(thimble_select_backend("neon"), THIMBLE_ERR_BACKEND);
#endif
    CHECK(strcmp(thimble_backend(), before) == 0);
}

MAIN(TEST(missing_handles), TEST(uninitialised_handles), TEST(bad_buffers), TEST(bad_results), TEST(bad_options),
     TEST(matchers_that_were_left_out), TEST(options_that_a_matcher_refuses), TEST(bad_pattern_workspaces),
     TEST(bad_stream_workspaces), TEST(what_a_matcher_cannot_do), TEST(impossible_states),
     TEST(a_position_past_the_last), TEST(unknown_back_ends))

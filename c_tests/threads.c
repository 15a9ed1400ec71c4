// Many threads search with one pattern, each with a stream of its own, while the back end keeps changing.

#include "support/verify.h"
#include "support/words.h"

#include <pthread.h>

enum { THREADS = 16 };

static pthread_barrier_t all_started;
static thimble_pattern pattern;
static problem shared;
static list expected;
static const char *backend;

static void *search(void *argument) {
    size_t number = *(const size_t *)argument, len = shared.len, size = thimble_stream_workspace_size(&pattern);
    size_t *offsets = allocate(expected.count * sizeof *offsets);
    void *workspace = allocate(size);
    const char *text = shared.text;
    pthread_barrier_wait(&all_started);

    for (size_t round = 0; round < rounds(24); round++) {
        CHECK_OK(thimble_select_backend((number + round) % 2 ? "portable" : backend));
        CHECK_EQ(thimble_find(&pattern, text, len), expected.at[0]);
        CHECK_EQ(thimble_rfind(&pattern, text, len), expected.at[expected.count - 1]);
        CHECK_EQ(thimble_find_all(&pattern, text, len, offsets, expected.count), expected.count);
        CHECK(memcmp(offsets, expected.at, expected.count * sizeof *offsets) == 0);
        CHECK(thimble_memmem(text, len, shared.needle, shared.needle_len) == text + expected.at[0]);

        thimble_stream stream;
        size_t seen = 0, chunk = 5 + 40 * number * number;
        CHECK_OK(thimble_stream_init_with(&stream, &pattern, workspace, size));
        for (size_t done = 0, consumed; done < len; done += consumed) {
            uint64_t offset;
            if (!thimble_stream_feed(&stream, text + done, SMALLER(chunk, len - done), &offset, 1, &consumed)) continue;
            CHECK(seen < expected.count && offset == expected.at[seen++]);
        }
        CHECK_EQ(seen, expected.count);
    }
    free(workspace);
    free(offsets);
    return NULL;
}

// On four letters a search learns new probes as it goes, which it must not keep in the shared pattern.
static void share(uint32_t algorithm, size_t needle_len) {
    size_t len = quick ? 2000 : 20000, numbers[THREADS];
    unsigned char *text = allocate(len);
    fill(text, len, "ACGT");
    for (size_t copy = 1; copy < 4; copy++) memcpy(text + copy * len / 4, text + 100, needle_len);

    shared = (problem){text + 100, needle_len, text, len, .options.algorithm = algorithm};
    shared.options.workspace_size = thimble_workspace_size(needle_len, &shared.options);
    shared.options.workspace = allocate(shared.options.workspace_size);
    CHECK_OK(thimble_pattern_init(&pattern, shared.needle, needle_len, &shared.options));
    expected = occurrences(&shared, true);
    backend = thimble_backend();

    pthread_t threads[THREADS];
    pthread_attr_t small_stack;
    CHECK(pthread_attr_init(&small_stack) == 0 && pthread_attr_setstacksize(&small_stack, 128 << 10) == 0);
    CHECK_EQ(pthread_barrier_init(&all_started, NULL, THREADS), 0);
    for (size_t i = 0; i < THREADS; i++) {
        numbers[i] = i;
        CHECK_EQ(pthread_create(&threads[i], &small_stack, search, &numbers[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++) CHECK_EQ(pthread_join(threads[i], NULL), 0);
    CHECK(pthread_barrier_destroy(&all_started) == 0 && pthread_attr_destroy(&small_stack) == 0);
    CHECK_OK(thimble_select_backend(backend));
    free(shared.options.workspace);
    free(expected.at);
    free(text);
}

static void default_matcher(void) {
    share(THIMBLE_AUTO, 6);
    share(THIMBLE_AUTO, 200);
}

static void matcher_with_tables(void) {
    if (NAMED_MATCHERS) share(THIMBLE_REALTIME, 30);
}

MAIN(TEST(default_matcher), TEST(matcher_with_tables))

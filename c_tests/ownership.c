// Who may touch what, and when: handles are plain values, patterns are read-only, and chunks are not kept.

#include "support/verify.h"
#include "support/words.h"

// Options for any matcher, with no workspace yet.
static thimble_options any_matcher(void) {
    thimble_options options = random_options();
    if (NAMED_MATCHERS && below(2))
        options = (thimble_options){.algorithm = 1 + below(LAST_ALGORITHM), .flags = options.flags};
    return options;
}

static void prepare(thimble_pattern *pattern, const problem *p, fence *tables) {
    // The options themselves are not borrowed.
    thimble_options *options = memcpy(allocate(sizeof *options), &p->options, sizeof *options);
    options->workspace_size = thimble_workspace_size(p->needle_len, options);
    options->workspace = fence_room(tables, options->workspace_size, AT_END);
    CHECK_OK(thimble_pattern_init(pattern, p->needle, p->needle_len, options));
    free(options);
}

static list expected_of(const problem *p) {
    return occurrences(p, !(p->options.flags & THIMBLE_NON_OVERLAPPING));
}

static ptrdiff_t feed(thimble_stream *stream, const problem *p, size_t start, size_t end) {
    return thimble_stream_feed(stream, element(&p->options, p->text, start), end - start, NULL, 0, NULL);
}

static void a_copied_pattern_works_from_read_only_memory(void) {
    for (size_t round = 0; round < rounds(500); round++) {
        problem p = random_problem(any_matcher(), 100, round % 8 ? 300 : 9000);
        fence first = {0}, second = {0}, tables = {0};
        thimble_pattern *original = fence_room(&first, sizeof *original, p.side);
        thimble_pattern *copy = fence_room(&second, sizeof *copy, p.side);
        prepare(original, &p, &tables);
        *copy = *original;
        fence_protect(&first, PROT_NONE);
        fence_protect(&second, PROT_READ);
        fence_protect(&tables, PROT_READ);

        list all = occurrences(&p, true), expected = expected_of(&p);
        verify_buffer(&p, copy, all, expected);
        if (can_stream(&p.options)) verify_feed(&p, copy, expected);
        free(all.at);
        free(expected.at);
        fence_free(&first);
        fence_free(&second);
        fence_free(&tables);
    }
}

static void a_copied_stream_goes_on_independently(void) {
    static fence tables, streams;
    for (size_t round = 0; round < rounds(1000); round++) {
        problem p = random_problem(any_matcher(), 60, 600);
        bool real_time = p.options.algorithm == THIMBLE_REALTIME || p.options.algorithm == THIMBLE_REALTIME_KMP ||
                         p.options.algorithm == THIMBLE_REALTIME_ORDERED;
        if (!can_stream(&p.options) || real_time) continue;
        thimble_pattern pattern;
        prepare(&pattern, &p, &tables);

        thimble_stream *original = fence_room(&streams, sizeof *original, p.side);
        size_t cut = below(p.len + 1);
        CHECK_OK(thimble_stream_init(original, &pattern));
        ptrdiff_t before = feed(original, &p, 0, cut);
        thimble_stream copy = *original;

        list expected = expected_of(&p);
        CHECK_EQ(before + feed(original, &p, cut, p.len), expected.count);
        ptrdiff_t pending = thimble_stream_pending(original);
        fence_protect(&streams, PROT_NONE);
        CHECK_EQ(before + feed(&copy, &p, cut, p.len), expected.count);
        CHECK(thimble_stream_pending(&copy) == pending && position_of(&copy) == p.len);
        fence_protect(&streams, PROT_READ | PROT_WRITE);
        free(expected.at);
    }
}

// Each chunk has pages of its own, which are read-only during its call and inaccessible afterwards.
static void a_chunk_is_not_read_after_its_call(void) {
    static fence tables;
    for (size_t round = 0; round < rounds(400); round++) {
        problem p = random_problem(any_matcher(), 60, 200);
        if (!can_stream(&p.options)) continue;
        bool split = is_default_matcher(&p.options) && below(2);
        if (split) p.options.flags |= THIMBLE_NON_OVERLAPPING;
        thimble_pattern pattern;
        thimble_stream stream;
        thimble_piece piece;
        prepare(&pattern, &p, &tables);
        start_stream(&stream, &pattern, p.side);

        fence chunks[6] = {{0}};
        size_t count = 0, width = width_of(&p.options);
        for (size_t i = 0; i < COUNT(chunks); i++) {
            size_t start = p.len * i / COUNT(chunks), len = p.len * (i + 1) / COUNT(chunks) - start, consumed;
            const char *chunk = fence_copy(&chunks[i], element(&p.options, p.text, start), len * width, p.side);
            fence_protect(&chunks[i], PROT_READ);
            if (!split) count += thimble_stream_feed(&stream, chunk, len, NULL, 0, NULL);
            for (int kind; split && (kind = thimble_stream_split(&stream, chunk, len, &piece, &consumed));) {
                CHECK(kind > 0);
                count += kind == THIMBLE_PIECE_MATCH;
                chunk += consumed * width;
                len -= consumed;
            }
            fence_protect(&chunks[i], PROT_NONE);
            CHECK(thimble_stream_pending(&stream) >= 0);
        }
        if (split && thimble_stream_flush(&stream, &piece) == THIMBLE_PIECE_DATA)
            CHECK(memcmp(piece.data, element(&p.options, p.text, p.len - piece.len), piece.len * width) == 0);

        list expected = expected_of(&p);
        CHECK_EQ(count, expected.count);
        free(expected.at);
        for (size_t i = 0; i < COUNT(chunks); i++) fence_free(&chunks[i]);
    }
}

MAIN(TEST(a_copied_pattern_works_from_read_only_memory), TEST(a_copied_stream_goes_on_independently),
     TEST(a_chunk_is_not_read_after_its_call))

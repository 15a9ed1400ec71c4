// A stream that is used wrongly does not crash, hang or leave its buffers. The fuzz target of this name goes further.

#include "support/mistakes.h"

static void make_many(family kind, size_t count) {
    unsigned char bytes[200] = {kind};
    for (size_t round = 0; is_built(kind) && round < rounds(count); round++) {
        for (size_t i = 1; i < sizeof bytes; i++) bytes[i] = below(256);
        // A recipe seeds the generator for itself.
        uint64_t state = random_state;
        make_mistakes(bytes, sizeof bytes);
        random_state = state;
    }
}

static void with_the_default_matcher(void) { make_many(DEFAULT_MATCHER, 10000); }
static void with_named_matchers(void) { make_many(NAMED_MATCHER, 4000); }
static void with_sets(void) { make_many(SET, 20000); }

// A program decodes the rest of its buffer in place. Each call must judge the bytes as they are now.
static void the_rest_is_rewritten(void) {
    char text[] = "a secret, public, a secret, and more", output[64] = "";
    thimble_pattern pattern;
    thimble_stream stream;
    thimble_piece piece;
    CHECK_OK(thimble_pattern_init(&pattern, BYTES("secret"), NULL));
    CHECK_OK(thimble_stream_init(&stream, &pattern));
    size_t consumed;
    for (char *at = text;; at += consumed) {
        int kind = thimble_stream_split(&stream, at, strlen(at), &piece, &consumed);
        if (kind <= THIMBLE_PIECE_NONE) break;
        const char *format = kind == THIMBLE_PIECE_MATCH ? "[%.*s]" : "%.*s";
        sprintf(output + strlen(output), format, (int)piece.len, (const char *)piece.data);
        if (at == text) memcpy(text + 10, BYTES("secret")), memcpy(text + 20, BYTES("public"));
    }
    CHECK(strcmp(output, "a [secret], [secret], a public, and more") == 0);
}

// The same with any needle: a stream that is resumed before each call remembers nothing, and must give the same pieces.
static void split_trusts_no_earlier_look(void) {
    for (size_t round = 0; round < rounds(2000); round++) {
        prepare_subject(DEFAULT_MATCHER, 8, 300);
        if (subject.options.flags & THIMBLE_IGNORE_ASCII_CASE) continue;
        any_stream stream, resumed;
        start_any(&stream);
        start_any(&resumed);
        rest chunk = load_chunk(subject.versions[0], subject.len, AT_END);
        for (bool more = true; more;) {
            size_t pending = thimble_stream_pending(&stream.of_pattern), done = subject.len - chunk.len;
            CHECK_OK(thimble_stream_resume(&resumed.of_pattern, position_of(&stream.of_pattern), pending));
            memcpy(chunk.start, subject.versions[below(2)] + done * subject.width, chunk.len * subject.width);
            rest same = chunk;
            digest = 0, split_any(&resumed, &same);
            uint64_t expected = digest;
            digest = 0, more = split_any(&stream, &chunk);
            CHECK(digest == expected && chunk.len == same.len);
        }
    }
}

static void the_loop_is_forgotten(void) {
#if SETS
    static char tables[1 << 14];
    const char *chunks[] = {"k", " k", "\xc3\xa9kk and more text here"};
    subject.family = SET;
    subject.needles[0] = (thimble_piece){BYTES("kk")};
    subject.count = subject.width = 1;
    subject.borrowed = (thimble_piece){tables, sizeof tables};
    CHECK_OK(thimble_set_init(&subject.set, subject.needles, 1, THIMBLE_IGNORE_UTF8_CASE, tables, sizeof tables));
    any_stream stream;
    start_any(&stream);
    for (size_t i = 0; i < COUNT(chunks); i++) {
        rest chunk = load_chunk((const unsigned char *)chunks[i], strlen(chunks[i]), AT_END);
        split_any(&stream, &chunk);
    }
#endif
}

MAIN(TEST(the_loop_is_forgotten), TEST(the_rest_is_rewritten), TEST(split_trusts_no_earlier_look),
     TEST(with_the_default_matcher), TEST(with_named_matchers), TEST(with_sets))

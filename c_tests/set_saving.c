// Saving and loading through the C functions, and asking a set what it holds.

#include "support/one_set.h"

static const uint32_t FLAGS[] = {0, THIMBLE_IGNORE_ASCII_CASE, THIMBLE_IGNORE_UTF8_CASE, THIMBLE_COVER_OVERLAPS,
                                 THIMBLE_WHOLE_WORDS, THIMBLE_EVERY_OCCURRENCE};

static fence file, again;

// Saves the set against an inaccessible page.
static unsigned char *save(fence *where, size_t *size) {
    ptrdiff_t needed = thimble_set_save(&set, NULL, 0);
    CHECK(needed > 0);
    unsigned char *saved = fence_room(where, *size = needed, AT_END);
    CHECK_EQ(thimble_set_save(&set, saved, *size), needed);
    return saved;
}

static void a_set_is_searched_in_place_at_any_address(void) {
    for (size_t round = 0; round < 16; round++) {
        size_t size, size_again, trailer = round;
        prepare(round % 3 ? "key|an answer that is longer than most|lock" : "key", FLAGS[round % COUNT(FLAGS)]);
        unsigned char *saved = save(&again, &size);
        saved = memcpy(fence_room(&file, size + trailer, AT_END), saved, size);
        memset(tables.start, 0xa5, tables.size);
        memset(&set, 0, sizeof set);

        fence_protect(&file, PROT_READ);
        CHECK_EQ(thimble_set_load_workspace_size(saved, size + trailer), 0);
        CHECK_OK(thimble_set_load(&set, saved, size + trailer, NULL, 0));
        CHECK_EQ(thimble_set_flags(&set), FLAGS[round % COUNT(FLAGS)]);
        CHECK_EQ(thimble_set_find(&set, BYTES("ke, key, lock"), NULL), 4);
        thimble_piece needle;
        CHECK_OK(thimble_set_needle(&set, 0, &needle));
        CHECK((const unsigned char *)needle.data > saved && (const unsigned char *)needle.data < saved + size);
        const unsigned char *saved_again = save(&again, &size_again);
        CHECK(size_again == size && memcmp(saved_again, saved, size) == 0);
        fence_protect(&file, PROT_READ | PROT_WRITE);
    }
}

static void saving_writes_all_or_nothing(void) {
    size_t size;
    prepare("key|lock", 0);
    const unsigned char *saved = save(&again, &size);
    unsigned char *out = memset(fence_room(&file, size + 1, AT_END), 0xa5, size + 1);
    CHECK_EQ(thimble_set_save(&set, out, size - 1), size);
    for (size_t at = 0; at <= size; at++) CHECK_EQ(out[at], 0xa5);
    CHECK_EQ(thimble_set_save(&set, out, size + 1), size);
    CHECK(memcmp(out, saved, size) == 0 && out[size] == 0xa5);
}

// Neither the set, which has "key", nor the workspace may change.
static void refuse(const void *saved, size_t len, int error) {
    char workspace[] = "untouched";
    CHECK_EQ(thimble_set_load_workspace_size(saved, len), error);
    CHECK_EQ(thimble_set_load(&set, saved, len, workspace, sizeof workspace), error);
    CHECK(thimble_set_find(&set, BYTES("a key"), NULL) == 2 && strcmp(workspace, "untouched") == 0);
}

static void each_fault_has_its_error(void) {
    size_t size;
    prepare("lock|bolt", 0);
    unsigned char *saved = save(&again, &size);
    prepare("key", 0);
    for (size_t len = 0; len < size; len++) refuse(fence_copy(&file, saved, len, AT_END), len, THIMBLE_ERR_SAVED_CUT_OFF);
    for (size_t bit = 0; bit < 8 * size; bit += quick ? 29 : 1) {
        saved[bit / 8] ^= 1 << bit % 8;
        refuse(saved, size, bit < 64 ? THIMBLE_ERR_SAVED_FOREIGN : THIMBLE_ERR_SAVED_DAMAGED);
        saved[bit / 8] ^= 1 << bit % 8;
    }
    refuse(BYTES("a"), THIMBLE_ERR_SAVED_FOREIGN);
    refuse(BYTES("a list of needles\nthat nobody has prepared\nor saved\n"), THIMBLE_ERR_SAVED_FOREIGN);
    refuse(&set, sizeof set, THIMBLE_ERR_SAVED_FOREIGN);
    refuse(NULL, 0, THIMBLE_ERR_SAVED_CUT_OFF);
    refuse(NULL, size, THIMBLE_ERR_NULL);
    refuse(saved, SIZE_MAX, THIMBLE_ERR_TOO_LARGE);
    CHECK_EQ(thimble_set_load(NULL, saved, size, NULL, 0), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_load(&set, saved, size, NULL, 1), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_save(&set, NULL, 1), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_save(&set, saved, SIZE_MAX), THIMBLE_ERR_TOO_LARGE);
    CHECK_EQ(thimble_set_find(&set, BYTES("a key"), NULL), 2);
}

static void holds(const char *needles, uint32_t flags, uint32_t kept_flags, const char *second) {
    thimble_piece needle;
    prepare(needles, flags);
    CHECK_EQ(thimble_set_flags(&set), kept_flags);
    CHECK_EQ(thimble_set_needle_count(&set), 2);
    CHECK_OK(thimble_set_needle(&set, 1, &needle));
    CHECK_EQ(thimble_set_needle(&set, 2, &needle), THIMBLE_ERR_NEEDLE_INDEX);
    CHECK_EQ(thimble_set_needle(&set, SIZE_MAX, &needle), THIMBLE_ERR_NEEDLE_INDEX);
    CHECK(needle.len == strlen(second) && memcmp(needle.data, second, needle.len) == 0);
}

static void a_set_tells_what_it_holds(void) {
    const uint32_t ascii = THIMBLE_IGNORE_ASCII_CASE, utf8 = THIMBLE_IGNORE_UTF8_CASE;
    holds("a|O\xe2\x84\xaa", THIMBLE_NON_OVERLAPPING, 0, "O\xe2\x84\xaa");
    holds("a|O\xe2\x84\xaa", ascii | THIMBLE_WHOLE_WORDS, ascii | THIMBLE_WHOLE_WORDS, "o\xe2\x84\xaa");
    holds("a|O\xe2\x84\xaa", ascii | utf8, utf8, "ok");
    CHECK_EQ(thimble_set_needle(&set, 0, NULL), THIMBLE_ERR_NULL);

    static const thimble_set no_set;
    for (int zeroed = 0; zeroed < 2; zeroed++) {
        const thimble_set *bad_set = zeroed ? &no_set : NULL;
        int error = zeroed ? THIMBLE_ERR_HANDLE : THIMBLE_ERR_NULL;
        CHECK_EQ(thimble_set_flags(bad_set), error);
        CHECK_EQ(thimble_set_needle_count(bad_set), error);
        CHECK_EQ(thimble_set_needle(bad_set, 0, &(thimble_piece){0}), error);
        CHECK_EQ(thimble_set_save(bad_set, NULL, 0), error);
    }
}

static void the_bad_needle_is_named(void) {
    const thimble_piece good = {"key", 3}, latin1 = {"caf\xe9", 4};
    const thimble_piece bad[] = {{"a", 0}, {NULL, 0}, {NULL, 1}, {"a", THIMBLE_SET_MAX_BYTES + 1}, {"a", SIZE_MAX}};
    for (size_t i = 0; i < COUNT(bad) * COUNT(FLAGS); i++) {
        const thimble_piece needles[] = {good, latin1, bad[i % COUNT(bad)], bad[0]};
        uint32_t flags = FLAGS[i / COUNT(bad)];
        bool needs_text = flags & (THIMBLE_IGNORE_UTF8_CASE | THIMBLE_WHOLE_WORDS);
        CHECK_EQ(thimble_set_bad_needle(needles, 4, flags), needs_text ? 1 : 2);
        CHECK_EQ(thimble_set_bad_needle(needles, 2, flags), needs_text ? 1 : THIMBLE_NOT_FOUND);
        CHECK_EQ(thimble_set_bad_needle(needles + 2, 1, flags), 0);
        CHECK(thimble_set_workspace_size(needles + 2, 1, flags) < THIMBLE_NOT_FOUND);
    }
    CHECK_EQ(thimble_set_bad_needle(NULL, 0, 0), THIMBLE_NOT_FOUND);
    CHECK_EQ(thimble_set_bad_needle(NULL, 1, 0), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_bad_needle(&good, 1, 1u << 31), THIMBLE_ERR_FLAGS);
    CHECK_EQ(thimble_set_bad_needle(&good, THIMBLE_SET_MAX_NEEDLES + 1, 0), THIMBLE_ERR_TOO_MANY_NEEDLES);
    CHECK(strstr(thimble_strerror(THIMBLE_ERR_EMPTY_SET_NEEDLE), "thimble_set_bad_needle"));
    CHECK(strstr(thimble_strerror(THIMBLE_ERR_NOT_UTF8), "thimble_set_bad_needle"));
}

MAIN(TEST(a_set_is_searched_in_place_at_any_address), TEST(saving_writes_all_or_nothing), TEST(each_fault_has_its_error),
     TEST(a_set_tells_what_it_holds), TEST(the_bad_needle_is_named))

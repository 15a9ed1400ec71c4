// thimble_set_replace: examples, and each call that is refused. set_oracle.c compares it with brute force.

#include "support/one_set.h"

static void replaces(const char *text, const thimble_piece *with, size_t count, const char *expected) {
    ptrdiff_t len = thimble_set_replace(&set, text, strlen(text), with, count, output, sizeof output);
    CHECK(len >= 0 && (size_t)len < sizeof output);
    output[len] = '\0';
    expect(expected);
}

static void masking(void) {
    const thimble_piece mask = {BYTES("***")};
    prepare("abc|bcde", THIMBLE_COVER_OVERLAPS), replaces("abcde", &mask, 1, "***");
    prepare("abc|bcde", 0), replaces("abcde", &mask, 1, "***de");
    prepare("12121", THIMBLE_COVER_OVERLAPS), replaces("pin 1212121.", &mask, 1, "pin ***.");
    prepare("ok", THIMBLE_IGNORE_UTF8_CASE | THIMBLE_WHOLE_WORDS), replaces("book O\xe2\x84\xaa", &mask, 1, "book ***");
}

static void a_table(void) {
    // A replacement is not searched, so two words can be swapped.
    prepare("cat|dog|,", 0);
    replaces("cat, dog", (thimble_piece[]){{BYTES("dog")}, {BYTES("cat")}, {NULL, 0}}, 3, "dog cat");
    CHECK_EQ(thimble_set_replace(&set, NULL, 0, &(thimble_piece){NULL, 0}, 1, NULL, 0), 0);
    prepare("", 0);
    replaces("text", NULL, 0, "text");
    replaces("text", &(thimble_piece){BYTES("x")}, 1, "text");
}

static void refuse(const thimble_set *which, const char *text, size_t len, const thimble_piece *with, size_t count,
                   int error) {
    char out[] = "........";
    CHECK_EQ(thimble_set_replace(which, text, len, with, count, out, sizeof out), error);
    CHECK_EQ(thimble_set_replace(which, text, len, with, count, NULL, 0), error);
    CHECK(strcmp(out, "........") == 0 && strcmp(thimble_strerror(error), thimble_strerror(-999)) != 0);
}

static void wrong_arguments(void) {
    static const thimble_set zeroed;
    const thimble_piece x = {BYTES("x")}, with[] = {x, x, x, x};
    prepare("a|b|c", 0);
    refuse(NULL, BYTES("-a"), with, 1, THIMBLE_ERR_NULL);
    refuse(&zeroed, BYTES("-a"), with, 1, THIMBLE_ERR_HANDLE);
    refuse(&set, NULL, 1, with, 1, THIMBLE_ERR_NULL);
    refuse(&set, "-a", SIZE_MAX, with, 1, THIMBLE_ERR_TOO_LARGE);
    refuse(&set, BYTES("-a"), NULL, 1, THIMBLE_ERR_NULL);
    for (size_t count = 0; count <= 4; count += 2) refuse(&set, BYTES("-a"), with, count, THIMBLE_ERR_REPLACEMENTS);
    // The bad replacement is the last to be needed, when others could have been written already.
    refuse(&set, BYTES("-abc"), (thimble_piece[]){x, x, {NULL, 1}}, 3, THIMBLE_ERR_NULL);
    refuse(&set, BYTES("-abc"), (thimble_piece[]){x, x, {"x", SIZE_MAX}}, 3, THIMBLE_ERR_TOO_LARGE);
    CHECK_EQ(thimble_set_replace(&set, BYTES("-a"), with, 1, NULL, 1), THIMBLE_ERR_NULL);
    CHECK_EQ(thimble_set_replace(&set, BYTES("-a"), with, 1, output, SIZE_MAX), THIMBLE_ERR_TOO_LARGE);
    expect("");

    prepare("", 0), refuse(&set, BYTES("-a"), with, 2, THIMBLE_ERR_REPLACEMENTS);
    prepare("a", THIMBLE_EVERY_OCCURRENCE);
    refuse(&set, BYTES("-a"), with, 1, THIMBLE_ERR_EVERY_OCCURRENCE);
    refuse(&set, NULL, 0, with, 1, THIMBLE_ERR_EVERY_OCCURRENCE);
}

// No memory is as long as this replacement claims to be. A call reads only as much of one as it writes.
static void a_result_that_is_too_long_is_refused(void) {
    static const char bytes[64] = "x";
    const thimble_piece huge = {bytes, PTRDIFF_MAX / 2};
    prepare("a", 0);
    CHECK_EQ(thimble_set_replace(&set, BYTES("-aa"), &huge, 1, NULL, 0), PTRDIFF_MAX);
    refuse(&set, BYTES("-aa-"), &huge, 1, THIMBLE_ERR_TOO_LARGE);
    refuse(&set, BYTES("-aaaaa"), &huge, 1, THIMBLE_ERR_TOO_LARGE);
}

// Of a table that is larger than the text, only the first page can be read. Its last replacement is a bad one.
static void a_large_table_is_read_only_where_it_is_used(void) {
    enum { NEEDLES = 2000, MATCHES = 100 };
    static char names[NEEDLES][6], text[5 * MATCHES + 6], out[sizeof text];
    static thimble_piece needles[NEEDLES];
    static fence table;
    size_t page = page_size(), bad = SMALLER(page / sizeof *needles, NEEDLES) - 1;
    thimble_piece *with = fence_room(&table, sizeof needles, AT_START);
    for (size_t i = 0; i < NEEDLES; i++) needles[i] = (thimble_piece){names[i], sprintf(names[i], "%04d,", (int)i)};
    for (size_t i = 0; i < bad; i++) with[i] = (thimble_piece){BYTES("x")};
    with[bad] = (thimble_piece){NULL, 1};
    pages_protect(table.start + page, table.size - page, PROT_NONE);
    for (uint32_t flags = 0; flags <= THIMBLE_COVER_OVERLAPS; flags += THIMBLE_COVER_OVERLAPS) {
        prepare_pieces(needles, NEEDLES, flags);
        for (size_t count = 0, len = 0; count < MATCHES; len += sprintf(text + len, "%04d,", (int)(count++ % bad))) {
            text[len] = '.';
            CHECK_EQ(thimble_set_replace(&set, text, len + 1, with, NEEDLES, out, sizeof out), count + 1);
            CHECK(out[count] == '.' && strspn(out, "x") == count);
            refuse(&set, strcpy(text + len, names[bad]) - len, len + 5, with, NEEDLES, THIMBLE_ERR_NULL);
        }
    }
    fence_free(&table);
}

// A replacement that is not used is checked too, if the table has at most 16 or no more than the text has bytes.
static void a_small_table_is_checked_whole(void) {
    thimble_piece needles[17], with[17] = {{NULL, 1}};
    for (size_t i = 0; i < 17; i++) needles[i] = (thimble_piece){&"abcdefghijklmnopq"[i], 1};
    prepare_pieces(needles, 16, 0), refuse(&set, NULL, 0, with, 16, THIMBLE_ERR_NULL);
    prepare_pieces(needles, 17, 0), refuse(&set, BYTES("b................"), with, 17, THIMBLE_ERR_NULL);
    replaces("b...............", with, 17, "...............");
}

MAIN(TEST(masking), TEST(a_table), TEST(wrong_arguments), TEST(a_result_that_is_too_long_is_refused),
     TEST(a_large_table_is_read_only_where_it_is_used), TEST(a_small_table_is_checked_whole))

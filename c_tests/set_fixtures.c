// The saved sets of every release load, and find what they found then. tests/sets/saved/fixtures.rs writes them.

#include "support/fence.h"

// Its name is the layout number, the flag, and the kind of tables: plain, with byte shuffles, or unknown.
typedef struct {
    const char *name;
    size_t len;
    const unsigned char *bytes;
} fixture;

#include "saved/embedded.h"

#define KOT "\xd0\xba\xd0\xbe\xd1\x82"
#define LONG "a needle of more than 24 bytes"

// The needles are "cat", "cat food", "food bowl", KOT with a capital, and LONG.
static const char TEXT[] = "CAT concat " KOT " cat food bowl " LONG;

static const struct {
    const char *name;
    uint32_t flags;
    const char *needles_found, *masked;
} KINDS[] = {
    {"-exact-", 0, "014", "CAT con* " KOT " * bowl *"},
    {"-ascii-", THIMBLE_IGNORE_ASCII_CASE, "0014", "* con* " KOT " * bowl *"},
    {"-utf8-", THIMBLE_IGNORE_UTF8_CASE, "00314", "* con* * * bowl *"},
    {"-cover-", THIMBLE_COVER_OVERLAPS, "014", "CAT con* " KOT " * *"},
    {"-words-", THIMBLE_WHOLE_WORDS, "14", "CAT concat " KOT " * bowl *"},
    {"-every-", THIMBLE_EVERY_OCCURRENCE, "00124", NULL},
};

static thimble_set set;
static fence file, workspace;
static const fixture *current;

static void name_the_file(void) {
    fprintf(stderr, "in c_tests/saved/%s.set\n", current->name);
}

// Loads the current file, from read-only memory at an address that depends on `trailer`.
static void load(size_t trailer) {
    if (file.start) fence_protect(&file, PROT_READ | PROT_WRITE);
    const void *saved = memcpy(fence_room(&file, current->len + trailer, AT_END), current->bytes, current->len);
    fence_protect(&file, PROT_READ);

    ptrdiff_t size = thimble_set_load_workspace_size(saved, current->len);
    CHECK(size >= 0);
    const fixture *newest = FIXTURES;
    for (const fixture *other = FIXTURES; other < FIXTURES + COUNT(FIXTURES); other++)
        if (atoi(other->name) > atoi(newest->name)) newest = other;
    if (atoi(current->name) < atoi(newest->name) || strstr(current->name, "unknown")) CHECK(size > 0);
    else if (strstr(current->name, "plain")) CHECK_EQ(size, 0);

    if (size > 0) CHECK_EQ(thimble_set_load(&set, saved, current->len, NULL, 0), THIMBLE_ERR_WORKSPACE);
    CHECK_OK(thimble_set_load(&set, saved, current->len, fence_room(&workspace, size, AT_END), size));
}

static void check_matches(const char *needles_found, const char *masked) {
    // Padding puts the text where the filter's vector loops see it.
    char text[400], out[sizeof TEXT];
    memcpy((char *)memset(text, ' ', sizeof text) + 100, BYTES(TEXT));
    thimble_match matches[8];
    CHECK_EQ(thimble_set_find_all(&set, text, sizeof text, matches, COUNT(matches)), strlen(needles_found));
    for (size_t i = 0; needles_found[i]; i++) CHECK_EQ(matches[i].needle, needles_found[i] - '0');
    if (!masked) return;
    CHECK_EQ(thimble_set_replace(&set, BYTES(TEXT), &(thimble_piece){"*", 1}, 1, out, sizeof out), strlen(masked));
    CHECK(memcmp(out, masked, strlen(masked)) == 0);
}

static void every_fixture_loads(void) {
    size_t loaded = 0;
    explain = name_the_file;
    for (size_t kind = 0; kind < COUNT(KINDS); kind++) {
        size_t before = loaded;
        for (current = FIXTURES; current < FIXTURES + COUNT(FIXTURES); current++) {
            if (!strstr(current->name, KINDS[kind].name)) continue;
            load(loaded++);
            thimble_piece needle;
            CHECK_EQ(thimble_set_flags(&set), KINDS[kind].flags);
            CHECK_EQ(thimble_set_needle_count(&set), 5);
            CHECK_OK(thimble_set_needle(&set, 4, &needle));
            CHECK(needle.len == strlen(LONG) && memcmp(needle.data, BYTES(LONG)) == 0);
            check_matches(KINDS[kind].needles_found, KINDS[kind].masked);
        }
        current = FIXTURES;
        CHECK(loaded > before);
    }
    CHECK_EQ(loaded, COUNT(FIXTURES));
}

MAIN(TEST(every_fixture_loads))

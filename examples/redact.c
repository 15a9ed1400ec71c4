// redact [-b] [-i] SECRETS
//
// Copies standard input to standard output, with *** in place of each secret. The file SECRETS has one on each line.
// Secrets that overlap are masked whole. Only what may be the start of a secret is held back, so this can filter a live
// log. The exit status is 0, or 2 after an error. docs/masking.md has the rules for the list.

#define PROGRAM "redact"
#include "common.h"
#include "filter.h"
#include "unseen.h"

static int usage(void) {
    fputs("usage: redact [-b] [-i] SECRETS < INPUT > OUTPUT\n"
          "  -b  accept secrets that are not UTF-8, or have unseen characters inside\n"
          "  -i  ignore case: Unicode's, or with -b that of A to Z\n"
          "Each line of SECRETS is taken literally, so KEY= and quotes are part of the secret.\n"
          "An input in another encoding or normal form than SECRETS does not match.\n",
          stderr);
    return TROUBLE;
}

// The file as a string.
static char *read_list(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file) die(path, strerror(errno));
    char *list = NULL;
    size_t len = 0;
    while (!feof(file)) {
        list = resized(list, 2 * len + CHUNK_SIZE);
        size_t got = fread(list + len, 1, len + CHUNK_SIZE, file);
        if (ferror(file)) die(path, strerror(errno));
        if (shows_utf16(len, list + len, got) || memchr(list + len, 0, got))
            die(path, "seems to be UTF-16 or UTF-32, by its byte-order mark or zero bytes: save it as UTF-8");
        len += got;
    }
    fclose(file);
    list[len] = 0;
    return list;
}

// Stands for a byte that is no part of a character in UTF-8.
enum { NOT_UTF8 = 0x110000 };

// Returns the character at `*text`, which is in a string, and moves past it.
static uint32_t next_character(const char **text) {
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80) return bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8) return NOT_UTF8;
    int more = bytes[0] < 0xe0 ? 1 : bytes[0] < 0xf0 ? 2 : 3;
    uint32_t character = bytes[0] & 0x3f >> more;
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xc0) != 0x80) return NOT_UTF8;
        character = character << 6 | (bytes[i] & 0x3f);
    }
    if (character < smallest[more] || character > 0x10ffff || (character >= 0xd800 && character <= 0xdfff))
        return NOT_UTF8;
    *text += more;
    return character;
}

static int is_unseen(uint32_t character) {
    for (size_t i = 0; i < sizeof UNSEEN / sizeof *UNSEEN; i++)
        if (character <= UNSEEN[i][1]) return character >= UNSEEN[i][0];
    return 0;
}

// A line without the spaces and unseen characters that an editor or a paste may add at its ends. If they do belong to
// the secret, masking the rest still leaves nothing to read.
static thimble_piece trimmed(const char *line, size_t len) {
    const char *start = line, *end = line;
    for (const char *at = line; at < line + len;) {
        const char *before = at;
        uint32_t character = next_character(&at);
        if (character == ' ' || is_unseen(character)) continue;
        if (end == line) start = before;
        end = at;
    }
    return (thimble_piece){start, end - start};
}

// Exits if a secret is unlikely to be spelt as the log spells it. Cyrillic in UTF-16, for one, reads as ASCII with
// controls.
static void vet(thimble_piece secret, const char *path, unsigned long line) {
    char problem[200];
    for (const char *at = secret.data, *end = at + secret.len; at < end;) {
        uint32_t character = next_character(&at);
        if (character == NOT_UTF8)
            sprintf(problem, "line %lu is not UTF-8: convert the list from its code page or UTF-16, or give -b", line);
        else if (is_unseen(character))
            sprintf(problem,
                    "line %lu has the unseen character U+%04lX inside: remove it, convert the list if it is UTF-16, or "
                    "give -b if the secret really has it",
                    line, (unsigned long)character);
        else
            continue;
        die(path, problem);
    }
}

// The length of a string's first line. A byte-order mark ends one too: it is where two lists were joined.
static size_t line_length(const char *text) {
    size_t len = 0;
    while (!strchr("\r\n", text[len]) && strncmp(text + len, "\xef\xbb\xbf", 3) != 0) len++;
    return len;
}

// Returns the set's workspace.
static void *prepare(thimble_set *set, const char *path, uint32_t flags, int any_bytes) {
    char *list = read_list(path), *line = list;
    thimble_piece *secrets = NULL;
    size_t count = 0;
    for (unsigned long number = 1, next = 1; *line; number = next) {
        size_t len = line_length(line);
        thimble_piece secret = trimmed(line, len);
        line += len;
        next += *line == '\r' || *line == '\n';
        line += *line == '\xef' ? 3 : strncmp(line, "\r\n", 2) == 0 ? 2 : *line != 0;
        if (secret.len == 0) continue;
        if (!any_bytes) vet(secret, path, number);
        if ((count & (count - 1)) == 0) secrets = resized(secrets, 2 * (count + 1) * sizeof *secrets);
        secrets[count++] = secret;
    }
    if (count == 0) complain(path, "lists no secrets, so nothing is masked");

    size_t size = must(thimble_set_workspace_size(secrets, count, flags));
    void *workspace = resized(NULL, size);
    must(thimble_set_init(set, secrets, count, flags, workspace, size));
    free(secrets);
    free(list);
    return workspace;
}

// No secret would be found in UTF-16. It has a zero byte in each line end, space and digit, and a log in UTF-8 has none.
static void inspect(uint64_t position, const char *chunk, size_t len) {
    static int warned;
    if (shows_utf16(position, chunk, len))
        die("standard input", "starts with a UTF-16 byte-order mark: convert it to UTF-8");
    if (!warned && (warned = memchr(chunk, 0, len) != NULL))
        complain("standard input", "has zero bytes: if they belong to UTF-16 or UTF-32, secrets there are not masked");
}

int main(int argc, char **argv) {
    int any_bytes = 0, any_case = 0;
    for (int option; (option = getopt(argc, argv, "bi")) != -1;) {
        if (option == '?') return usage();
        *(option == 'b' ? &any_bytes : &any_case) = 1;
    }
    if (argc - optind != 1) return usage();
    uint32_t flags = THIMBLE_COVER_OVERLAPS;
    if (any_case) flags |= any_bytes ? THIMBLE_IGNORE_ASCII_CASE : THIMBLE_IGNORE_UTF8_CASE;

    thimble_set set;
    void *tables = prepare(&set, argv[optind], flags, any_bytes);
    size_t size = must(thimble_set_stream_workspace_size(&set));
    void *held = resized(NULL, size);
    const thimble_piece mask = {"***", 3};
    thimble_replacer replacer;
    must(thimble_replacer_init_set(&replacer, &set, &mask, 1, held, size));
    filter(&replacer, inspect);
    free(held);
    free(tables);
    return 0;
}

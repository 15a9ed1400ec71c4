// redact [-b] [-i] SECRETS
//
// Copies standard input to standard output, with *** in place of each secret. The file SECRETS has one to a line.
// Secrets that overlap are masked whole. What cannot be part of one is passed on at once, so this can sit on a live
// log. The exit status is 0, or 2 after an error.

#define PROGRAM "redact"
#include "common.h"

static int usage(void) {
    fputs("usage: redact [-b] [-i] SECRETS < INPUT > OUTPUT\n"
          "  -b  take secrets that are not text in UTF-8 as the bytes that they are\n"
          "  -i  ignore case: Unicode's, or with -b that of A to Z\n",
          stderr);
    return TROUBLE;
}

static void *resized(void *memory, size_t size) {
    memory = realloc(memory, size + 1);
    if (!memory) die("memory", strerror(errno));
    return memory;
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

// Ranges of characters in UTF-8, each as its first and its last.
static const char *const BLANK_OR_INVISIBLE[] = {
    "\t", "\f", "\x1a", "\x1a", " ", " ",                                    // U+001A ends a file of DOS
    "\xc2\x85", "\xc2\x85", "\xc2\xa0", "\xc2\xa0", "\xc2\xad", "\xc2\xad",  // next line, hard space, soft hyphen
    "\xe2\x80\x80", "\xe2\x80\x8f", "\xe2\x80\xa8", "\xe2\x80\xaf",          // spaces, joiners, marks of direction
    "\xe2\x81\x9f", "\xe2\x81\xaf", "\xe3\x80\x80", "\xe3\x80\x80", NULL};
static const char *const CONTROL_OR_LINE_END[] = {
    "\x01", "\b", "\v", "\x1f", "\xc2\x80", "\xc2\x9f", "\xe2\x80\xa8", "\xe2\x80\xa9", NULL};

// The length of the character that `len` bytes begin with, if it lies in one of the ranges, or else 0.
static size_t among(const char *const *ranges, const char *bytes, size_t len) {
    for (; *ranges; ranges += 2) {
        size_t width = strlen(*ranges);
        if (width <= len && memcmp(bytes, ranges[0], width) >= 0 && memcmp(bytes, ranges[1], width) <= 0) return width;
    }
    return 0;
}

// A line without what an editor or a paste may add at its ends. Masking the rest leaves nothing worth reading.
static thimble_piece trimmed(const char *line, size_t len) {
    size_t end = 0, skip;
    while ((skip = among(BLANK_OR_INVISIBLE, line, len)) > 0) line += skip, len -= skip;
    for (size_t at = 0; at < len; at += skip ? skip : 1)
        if ((skip = among(BLANK_OR_INVISIBLE, line + at, len - at)) == 0) end = at + 1;
    return (thimble_piece){line, end};
}

// Why a secret cannot be a line of text in UTF-8, or NULL. Cyrillic in UTF-16, for one, reads as ASCII with controls.
static const char *objection(thimble_piece secret) {
    if (thimble_set_workspace_size(&secret, 1, THIMBLE_IGNORE_UTF8_CASE) == THIMBLE_ERR_NOT_UTF8) return "is not UTF-8";
    for (size_t at = 0; at < secret.len; at++)
        if (among(CONTROL_OR_LINE_END, (const char *)secret.data + at, secret.len - at))
            return "has a control character, or a line end other than LF and CR";
    return NULL;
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
        const char *fault = any_bytes ? NULL : objection(secret);
        if (fault) {
            fprintf(stderr, PROGRAM ": %s: line %lu %s: convert the list, be it UTF-16 or a code page, or give -b\n",
                    path, number, fault);
            exit(TROUBLE);
        }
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

// Writes a piece, unless it is covered. Returns whether there was one.
static int emit(int kind, const thimble_piece *piece) {
    if (must(kind) == THIMBLE_PIECE_MATCH) fputs("***", stdout);
    if (kind == THIMBLE_PIECE_DATA) fwrite(piece->data, 1, piece->len, stdout);
    return kind != THIMBLE_PIECE_NONE;
}

static void redact(thimble_set_stream *stream) {
    static char chunk[CHUNK_SIZE];
    thimble_piece piece;
    uint64_t position = 0;
    for (size_t len; (len = read_input(chunk)) > 0; position += len) {
        // No secret would be found in such a text.
        if (shows_utf16(position, chunk, len))
            die("standard input", "starts with a UTF-16 byte-order mark: convert it to UTF-8");

        size_t done = 0, consumed;
        while (emit(thimble_set_stream_split(stream, chunk + done, len - done, &piece, NULL, &consumed), &piece))
            done += consumed;
    }
    while (emit(thimble_set_stream_flush(stream, &piece, NULL), &piece)) continue;
    flush_output();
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
    thimble_set_stream stream;
    must(thimble_set_stream_init(&stream, &set, held, size));
    redact(&stream);
    free(held);
    free(tables);
    return 0;
}

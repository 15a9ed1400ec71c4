// multipart BOUNDARY FOLDER
//
// Splits the multipart/form-data body on standard input, however large, in constant memory. Part N's headers go to
// FOLDER/N.headers and its content to FOLDER/N.content: the sender's file names are not trusted. BOUNDARY is the
// parameter of the request's Content-Type, in quotes or not. Prints the number of parts. The exit status is 0, or 2
// after an error.
//
// Lines end in CR LF, as HTTP requires, or all in LF, as in a body written by hand: the first boundary's line decides.
// A line that starts with the boundary is a delimiter, or is saved in a part, or is an error. It is never skipped.

#define PROGRAM "multipart"
#include "common.h"

#include <stdbool.h>

enum { MAX_BOUNDARY = 70 };  // RFC 2046

// Where we are in the body. Each boundary is followed by a line end and a part or, if it is the last, by two dashes.
static enum { PREAMBLE, BOUNDARY, FIRST_DASH, PADDING, HEADERS, CONTENT, EPILOGUE } state = PREAMBLE;

static bool closed;     // The last boundary has been read.
static bool crlf;       // Lines end in CR LF.
static bool after_cr;   // The last byte was a CR. In a part it is not saved yet, since a delimiter may claim it.
static bool in_header;  // This line of the headers is not blank.

// When a boundary was last taken for content, because it followed a bare LF where lines end in CR LF.
static enum { NEVER, EARLIER, JUST_NOW } lookalike = NEVER;

// Looks for the boundary in the text before and after the parts, which is not saved.
static thimble_stream stray;

static const char *folder;
static unsigned long parts;
static FILE *file;
static char path[4096];

static void malformed(const char *problem) {
    die("malformed body", problem);
}

static void close_file(void) {
    if (file && fclose(file) != 0) die(path, strerror(errno));
    file = NULL;
}

static void open_file(const char *extension) {
    close_file();
    if (snprintf(path, sizeof path, "%s/%lu.%s", folder, parts, extension) >= (int)sizeof path)
        die(folder, strerror(ENAMETOOLONG));
    if (!(file = fopen(path, "wb"))) die(path, strerror(errno));
}

// Saves the CR that was held back, if any, and then `data`, but for a CR at its end.
static void save(const char *data, size_t len) {
    if (len > 0 && data[len - 1] == '\r') len--;
    if ((after_cr && fputc('\r', file) == EOF) || fwrite(data, 1, len, file) != len) die(path, strerror(errno));
}

// Where lines end in LF, a CR before a delimiter is content. That would be a guess if some of them ended in CR LF.
static void check_line_end(void) {
    if (after_cr && !crlf) malformed("the first boundary's line ends in a bare LF, but a later line in CR LF");
}

static void on_boundary_line(char byte) {
    if (after_cr && byte != '\n') {
        malformed("a boundary's line ends in a bare CR, not in CR LF");
    } else if (byte == '-' && state != PADDING) {
        closed = state == FIRST_DASH;
        state = closed ? PADDING : FIRST_DASH;
    } else if (state == FIRST_DASH || !memchr(" \t\r\n", byte, 4)) {
        malformed("other text follows a boundary on its line");
    } else if (byte != '\n') {
        state = PADDING;
    } else if (closed) {
        state = EPILOGUE;
    } else {
        if (parts++ == 0) crlf = after_cr;
        check_line_end();
        open_file("headers");
        state = HEADERS;
    }
}

static void on_header(char byte) {
    save(&byte, 1);
    if (byte == '\n') {
        check_line_end();
        if (!in_header) {
            open_file("content");
            state = CONTENT;
        }
    }
    if (byte != '\r') in_header = byte != '\n';
}

static void on_data(const char *data, size_t len) {
    for (size_t used; len > 0; data += used, len -= used) {
        used = len;
        if (state == CONTENT) {
            save(data, len);
        } else if (state == PREAMBLE || state == EPILOGUE) {
            if (must(thimble_stream_feed(&stray, data, len, NULL, 0, NULL)) > 0)
                malformed("a boundary does not start its line: spaces, text or a byte-order mark come before it");
        } else {
            used = 1;
            if (state == HEADERS) on_header(*data);
            else on_boundary_line(*data);
        }
        after_cr = data[used - 1] == '\r';
    }
}

// `match` is an LF, two dashes and the boundary.
static void on_match(thimble_piece match) {
    if (closed) malformed("another boundary follows the closing one");
    if (state == HEADERS || state == CONTENT) {
        if (crlf && !after_cr) {
            on_data(match.data, match.len);
            lookalike = JUST_NOW;
            return;
        }
        if (in_header) malformed("no blank line follows a part's headers");
        if (!crlf) save("", 0);  // A CR that was held back is content.
        if (state == HEADERS) open_file("content");  // A part may end with its headers.
        close_file();
    } else if (state == PREAMBLE) {
        must(thimble_stream_reset(&stray));
    } else {
        malformed("a part is missing between two boundaries");
    }
    state = BOUNDARY;
    after_cr = false;
}

// `next` follows a lookalike. If that stands alone on its line, it may well be meant to open a part.
static void check_lookalike(char next) {
    if (memchr(" \t\r\n", next, 4)) malformed("a boundary follows a bare LF, but the first one's line ends in CR LF");
    lookalike = EARLIER;
}

// Writes an LF, two dashes and the boundary. Returns their length.
static size_t make_delimiter(char *delimiter, const char *boundary) {
    size_t len = strlen(boundary);
    if (len >= 2 && boundary[0] == '"' && boundary[len - 1] == '"') boundary++, len -= 2;
    if (len == 0 || len > MAX_BOUNDARY) die("boundary", "it must have 1 to 70 characters");
    if (strcspn(boundary, "\"\r\n") < len) die("boundary", "it holds a line end or a stray quote");
    return (size_t)sprintf(delimiter, "\n--%.*s", (int)len, boundary);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: multipart BOUNDARY FOLDER < BODY\n", stderr);
        return TROUBLE;
    }
    folder = argv[2];
    char delimiter[sizeof "\n--" + MAX_BOUNDARY];
    size_t delimiter_len = make_delimiter(delimiter, argv[1]);

    thimble_pattern delimiter_pattern, stray_pattern;
    thimble_stream body;
    must(thimble_pattern_init(&delimiter_pattern, delimiter, delimiter_len, NULL));
    must(thimble_pattern_init(&stray_pattern, delimiter + 1, delimiter_len - 1, NULL));
    must(thimble_stream_init(&body, &delimiter_pattern));
    must(thimble_stream_init(&stray, &stray_pattern));
    must(thimble_stream_resume(&body, 1, 1));  // As if it had just read an LF: the first boundary needs none.

    static char chunk[CHUNK_SIZE];
    thimble_piece piece;
    uint64_t position = 0;
    for (size_t len; (len = read_input(chunk)) > 0; position += len) {
        warn_of_utf16("standard input", position, chunk, len);
        for (size_t done = 0, consumed;; done += consumed) {
            int kind = (int)must(thimble_stream_split(&body, chunk + done, len - done, &piece, &consumed));
            if (kind == THIMBLE_PIECE_NONE) break;
            if (lookalike == JUST_NOW) check_lookalike(*(const char *)piece.data);
            if (kind == THIMBLE_PIECE_MATCH) on_match(piece);
            else on_data(piece.data, piece.len);
        }
    }
    // There is no need to flush: what is held back starts with an LF, so in a whole body it is part of the epilogue.
    if (state == PREAMBLE) malformed("no line starts with the boundary (give it without the two extra dashes)");
    if (!closed && lookalike != NEVER) malformed("it ends before the closing boundary, or that follows a bare LF");
    if (!closed) malformed("it ends before the closing boundary");
    printf("%lu\n", parts);
    flush_output();
    return 0;
}

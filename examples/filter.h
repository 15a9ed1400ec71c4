// The loops of a replacer, for the examples that are filters. Include common.h first.

#ifndef EXAMPLES_FILTER_H
#define EXAMPLES_FILTER_H

// Writes the output of a replacer's call. Returns whether it filled the buffer, so that the call must be repeated.
static inline int write_output(const char *out, ptrdiff_t written) {
    if (fwrite(out, 1, must(written), stdout) < (size_t)written) die("write error", strerror(errno));
    return written == CHUNK_SIZE;
}

// Copies standard input to standard output through `replacer`. `inspect` first sees each chunk, and its position.
static inline void filter(thimble_replacer *replacer, void (*inspect)(uint64_t, const char *, size_t)) {
    static char chunk[CHUNK_SIZE], out[CHUNK_SIZE];
    uint64_t position = 0;
    for (size_t len; (len = read_input(chunk)) > 0; position += len) {
        inspect(position, chunk, len);
        size_t done = 0, consumed;
        while (write_output(out, thimble_replacer_feed(replacer, chunk + done, len - done, out, sizeof out, &consumed)))
            done += consumed;
    }
    // The input may have ended with the beginning of a needle.
    while (write_output(out, thimble_replacer_finish(replacer, out, sizeof out))) continue;
    flush_output();
}

#endif  // EXAMPLES_FILTER_H

// replace [-i] OLD NEW
//
// Copies standard input to standard output, with each OLD replaced by NEW, leftmost first. Lines mean nothing to it,
// and it holds a byte back only while that may still be part of an OLD. The exit status is 0, or 2 after an error.

#define PROGRAM "replace"
#include "common.h"
#include "filter.h"

static int usage(void) {
    fputs("usage: replace [-i] OLD NEW < INPUT > OUTPUT\n  -i  ignore the case of A to Z\n", stderr);
    return TROUBLE;
}

static void inspect(uint64_t position, const char *chunk, size_t len) {
    warn_of_utf16("standard input", position, chunk, len);
}

int main(int argc, char **argv) {
    thimble_options options = {0};
    for (int option; (option = getopt(argc, argv, "i")) != -1;) {
        if (option != 'i') return usage();
        options.flags |= THIMBLE_IGNORE_ASCII_CASE;
    }
    if (argc - optind != 2) return usage();

    thimble_pattern pattern;
    must(thimble_pattern_init(&pattern, argv[optind], strlen(argv[optind]), &options));

    // With -i the replacer needs room to remember the case of the bytes that it holds back. Otherwise the size is 0.
    size_t size = must(thimble_stream_workspace_size(&pattern));
    void *workspace = malloc(size);
    if (size > 0 && !workspace) die("workspace", strerror(errno));

    thimble_replacer replacer;
    must(thimble_replacer_init(&replacer, &pattern, argv[optind + 1], strlen(argv[optind + 1]), workspace, size));
    filter(&replacer, inspect);
    free(workspace);
    return 0;
}

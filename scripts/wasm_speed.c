// Times thimble_count on the text of standard input, for scripts/wasm-speed. Each line of its output has a kind of
// needle, the speed in GB/s and the number of matches, with tabs between them.

#define _POSIX_C_SOURCE 200809L

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <thimble.h>

enum { TEXT_LEN = 2 << 20, NEEDLES = 8, RUNS = 9 };

static char text[TEXT_LEN];

static void require(int claim, const char *problem) {
    if (claim) return;
    fprintf(stderr, "wasm_speed: %s\n", problem);
    exit(1);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

// Returns the best time for a needle, and adds its matches to `matches`.
static double best_time(const char *needle, size_t len, uint32_t flags, ptrdiff_t *matches) {
    thimble_pattern pattern;
    require(thimble_pattern_init(&pattern, needle, len, &(thimble_options){.flags = flags}) == THIMBLE_OK,
            "a needle was refused");
    double best = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        double start = now();
        ptrdiff_t count = thimble_count(&pattern, text, TEXT_LEN);
        best = fmin(best, now() - start);
        require(count > 0, "a needle was not found");
        if (run == 0) *matches += count;
    }
    return best;
}

static void row(size_t len, uint32_t flags) {
    double seconds = 0;
    ptrdiff_t matches = 0;
    for (size_t i = 1; i <= NEEDLES; i++)
        seconds += best_time(text + i * (TEXT_LEN / (NEEDLES + 1)), len, flags, &matches);
    printf("%zu%s\t%f\t%td\n", len, flags ? ", ignoring case" : "", 1e-9 * NEEDLES * TEXT_LEN / seconds, matches);
}

int main(void) {
    require(fread(text, 1, TEXT_LEN, stdin) == TEXT_LEN, "the text is shorter than 2 MiB");
    for (size_t len = 1; len <= 256; len *= 4) row(len, 0);
    row(16, THIMBLE_IGNORE_ASCII_CASE);
    return 0;
}

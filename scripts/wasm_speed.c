// Times the simd128 back end beside the portable one, on the text of standard input. scripts/wasm-speed runs it.

#define _POSIX_C_SOURCE 200809L

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <thimble.h>

enum { TEXT_LEN = 2 << 20, NEEDLES = 8, RUNS = 9 };

static const char *const BACKENDS[] = {"portable", "simd128"};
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

// Gives each back end's best time. They take turns, and must agree.
static void race(const char *needle, size_t len, uint32_t flags, double best[2]) {
    best[0] = best[1] = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        ptrdiff_t counts[2];
        for (int i = 0; i < 2; i++) {
            thimble_pattern pattern;
            require(thimble_select_backend(BACKENDS[i]) == THIMBLE_OK, "the library lacks a back end");
            require(thimble_pattern_init(&pattern, needle, len, &(thimble_options){.flags = flags}) == THIMBLE_OK,
                    "a needle was refused");
            double start = now();
            counts[i] = thimble_count(&pattern, text, TEXT_LEN);
            best[i] = fmin(best[i], now() - start);
        }
        require(counts[0] > 0 && counts[0] == counts[1], "the counts are wrong");
    }
}

static void row(size_t len, uint32_t flags) {
    double total[2] = {0, 0}, best[2], gigabytes = 1e-9 * NEEDLES * TEXT_LEN;
    for (size_t i = 1; i <= NEEDLES; i++) {
        race(text + i * (TEXT_LEN / (NEEDLES + 1)), len, flags, best);
        total[0] += best[0];
        total[1] += best[1];
    }
    printf("| %zu%s | %.1f | %.1f | %.1f |\n", len, flags ? ", ignoring case" : "", gigabytes / total[0],
           gigabytes / total[1], total[0] / total[1]);
}

int main(void) {
    require(fread(text, 1, TEXT_LEN, stdin) == TEXT_LEN, "the text is shorter than 2 MiB");
    puts("| needle's bytes | portable, GB/s | simd128, GB/s | speed-up |\n|---|--:|--:|--:|");
    for (size_t len = 1; len <= 256; len *= 4) row(len, 0);
    row(16, THIMBLE_IGNORE_ASCII_CASE);
    return 0;
}

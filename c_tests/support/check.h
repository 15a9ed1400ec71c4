// The test runner: checks, seeded random numbers, and a main function that runs each test under every back end.
// Include it first. A program given the argument "quick" does less work, for `make test`, emulators and Valgrind.
// Given the name of a test, it runs only that.

#ifndef CHECK_H
#define CHECK_H

#define _GNU_SOURCE

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <thimble.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define SMALLER(a, b) ((a) < (b) ? (a) : (b))

// A string literal as a pointer and a length. It may hold zero bytes.
#define BYTES(literal) literal, sizeof(literal) - 1

// The small build may leave the named matchers out. Then this is defined as 0.
#ifndef NAMED_MATCHERS
#define NAMED_MATCHERS 1
#endif
static const uint32_t LAST_ALGORITHM = NAMED_MATCHERS ? THIMBLE_REALTIME_ORDERED : THIMBLE_AUTO;

// It has sets only if asked. Then this is defined as 1.
#ifndef SETS
#if defined(THIMBLE_SMALL) || defined(THIMBLE_SMALL_MATCHERS)
#define SETS 0
#else
#define SETS 1
#endif
#endif

static bool quick;

// If set, it describes the input of a failed check.
static void (*explain)(void);

static inline void fail(const char *file, int line, const char *claim) {
    fprintf(stderr, "%s:%d: failed under %s: %s\n", file, line, thimble_backend(), claim);
    if (explain) explain();
    exit(1);
}

static inline void check_equal(const char *file, int line, const char *claim, int64_t actual, int64_t expected) {
    if (actual == expected) return;
    fprintf(stderr, "got %lld, expected %lld\n", (long long)actual, (long long)expected);
    fail(file, line, claim);
}

#define CHECK(claim) ((claim) ? (void)0 : fail(__FILE__, __LINE__, #claim))
#define CHECK_EQ(actual, expected) check_equal(__FILE__, __LINE__, #actual " == " #expected, actual, expected)
#define CHECK_OK(call) check_equal(__FILE__, __LINE__, #call, call, THIMBLE_OK)

// Uninitialised memory, so that Valgrind sees any use of it.
static inline void *allocate(size_t size) {
    void *memory = malloc(size ? size : 1);
    CHECK(memory);
    return memory;
}

// Every test starts from the same state, under every back end.
static uint64_t random_state;

// The generator is POSIX's nrand48, which Windows lacks.
static inline size_t below(size_t limit) {
    random_state = random_state * UINT64_C(0x5deece66d) + 11;
    return (size_t)((random_state >> 17 & 0x7fffffff) * limit >> 31);
}

#define PICK(array) ((array)[below(COUNT(array))])

// How often to repeat a random test.
static inline size_t rounds(size_t full) {
    return quick ? full / 25 + 1 : full;
}

typedef struct {
    const char *name;
    void (*run)(void);
} test;

#define TEST(function) {#function, function}

static inline int run_tests(int argc, char **argv, const test *tests, size_t count) {
    static const char *const backends[] = {"avx512", "avx2", "sse2", "neon", "simd128", "portable"};
    quick = argc > 1 && strcmp(argv[1], "quick") == 0;
    const char *only = argc > 1 && !quick ? argv[1] : NULL;
    size_t ran = 0;
    for (size_t b = 0; b < COUNT(backends); b++) {
        if (thimble_select_backend(backends[b]) == THIMBLE_ERR_BACKEND) continue;
        for (size_t i = 0; i < count; i++) {
            if (only && strcmp(only, tests[i].name) != 0) continue;
            CHECK(strcmp(thimble_backend(), backends[b]) == 0);
            // The name comes first, so that the last line tells which test crashed.
            printf("%s %s\n", backends[b], tests[i].name);
            fflush(stdout);
            random_state = UINT64_C(0x626c696d7468);
            tests[i].run();
            ran++;
        }
    }
    CHECK(ran > 0);
    return 0;
}

#define MAIN(...)                                          \
    int main(int argc, char **argv) {                      \
        static const test tests[] = {__VA_ARGS__};         \
        return run_tests(argc, argv, tests, COUNT(tests)); \
    }

#endif  // CHECK_H

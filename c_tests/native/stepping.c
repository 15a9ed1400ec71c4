// The text changes between two instructions of a call. For Linux on x86-64, without an emulator.
//
// A change matters only to the next instruction that reads the text. So the text's pages are closed, and each read
// faults. The handler opens them, changes the text and sets the processor's trap flag. That lets one instruction run,
// and the next handler closes the pages again. A fault anywhere else, as on the pages around the text, is a crash.

#include "../support/any_call.h"

#include <signal.h>
#include <ucontext.h>

enum { TRAP_FLAG = 0x100 };

static fence pages;
// Called before each read, with the number of earlier ones. Once it returns false the call runs on freely.
static bool (*before_read)(size_t);
// Each stop takes some microseconds, so the tests go on until they have made a number of them.
static volatile size_t reads;

static void on_fault(int number, siginfo_t *fault, void *context) {
    if ((uintptr_t)fault->si_addr - (uintptr_t)pages.start >= pages.size) {
        explain();
        signal(number, SIG_DFL);
        return;
    }
    fence_protect(&pages, PROT_READ | PROT_WRITE);
    if (before_read(reads++)) ((ucontext_t *)context)->uc_mcontext.gregs[REG_EFL] |= TRAP_FLAG;
}

static void after_step(int number, siginfo_t *trap, void *context) {
    (void)number, (void)trap;
    ((ucontext_t *)context)->uc_mcontext.gregs[REG_EFL] &= ~TRAP_FLAG;
    fence_protect(&pages, PROT_NONE);
}

static void watch(bool (*change)(size_t)) {
    CHECK(sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO}, NULL) == 0);
    CHECK(sigaction(SIGTRAP, &(struct sigaction){.sa_sigaction = after_step, .sa_flags = SA_SIGINFO}, NULL) == 0);
    before_read = change;
    reads = 0;
    fence_protect(&pages, PROT_NONE);
}

// Returns the number of reads that were stopped.
static size_t stop_watching(void) {
    fence_protect(&pages, PROT_READ | PROT_WRITE);
    return reads;
}

// A log in zeroed memory, which grows from `early` bytes to all of `whole` before one read.
static struct {
    char *text, whole[4096];
    size_t early, moment;
    const char *needle;
} growing;

static bool append(size_t read) {
    if (read == growing.moment) strcpy(growing.text, growing.whole);
    return read < growing.moment;
}

static void explain_growth(void) {
    fprintf(stderr, "\"%s\" in \"%s\", at %p, of which all but %zu bytes came before read %zu\n", growing.needle,
            growing.whole, (void *)growing.text, growing.early, growing.moment);
}

// The result is NULL or a true occurrence, and the first one if that was there from the start. Returns the reads that
// were stopped.
static size_t grow_at(size_t moment, bool folds) {
    growing.moment = moment;
    memset(pages.start, 0, pages.size);
    memcpy(growing.text, growing.whole, growing.early);
    watch(append);
    const char *found = (folds ? thimble_strcasestr : thimble_strstr)(growing.text, growing.needle);
    size_t stops = stop_watching(), m = strlen(growing.needle), offset = (uintptr_t)found - (uintptr_t)growing.text;

    if (found) CHECK(offset <= strlen(growing.whole) && !(folds ? strncasecmp : strncmp)(found, growing.needle, m));
    const char *first = (folds ? strcasestr : strstr)(growing.whole, growing.needle);
    if (first && (size_t)(first - growing.whole) + m <= growing.early) CHECK_EQ(offset, first - growing.whole);
    return stops;
}

// Growth matters only once the call has seen the old terminator. So of many reads it tries the last, and a few others.
static size_t check_growth(const char *needle, size_t early, size_t margin, side where, bool folds) {
    char *room = fence_room(&pages, margin + strlen(growing.whole) + 1, where);
    growing.text = where == AT_START ? room + margin : room;
    growing.needle = needle;
    growing.early = early;
    explain = explain_growth;
    size_t all = grow_at(SIZE_MAX, folds), stops = all;
    CHECK(all > 0);
    for (size_t moment = 0; moment < all; moment++)
        if (moment + 6 >= all || below(all) < 3) stops += grow_at(moment, folds);
    return stops;
}

static void an_empty_log_gains_a_byte(void) {
    strcpy(growing.whole, "x");
    for (size_t m = 1; m <= 5; m++)
        for (int folds = 0; folds < 2; folds++) check_growth("ERROR" + (5 - m), 0, 0, AT_START, folds);
    check_growth("ERR", 0, 0, AT_START, false);
}

static void a_string_that_grows_gives_no_false_match(void) {
    static const char *const needles[] = {"E", "ER", "ERR", "ERRO", "ERROR", "ERROR: disk full"};
    static const char *const tails[] = {"x", "R", "OR: disk full", "ERROR: disk full", "xERROx", "error"};
    for (size_t stops = 0; stops < rounds(15000);) {
        // Some logs are long enough to be measured first. Each ends with a part of the needle.
        const char *needle = PICK(needles);
        size_t len = below(100) == 0 ? 2200 : below(1 + below(150)), part = below(strlen(needle) + 1);
        memset(growing.whole, '.', len);
        if (len > 4 && below(3) == 0) memcpy(growing.whole + below(len - 4), BYTES("ERRO"));
        sprintf(growing.whole + len, "%.*s%s", (int)part, needle, PICK(tails));
        stops += check_growth(needle, len + part, below(2) * below(64), below(2) ? AT_START : AT_END, below(2));
    }
}

// The text switches between the subject's two versions, before one read in `odds`.
static struct {
    rest text;
    size_t version, odds, patience;
} switching;

static bool switch_versions(size_t read) {
    if (below(switching.odds) == 0) switching.version ^= 1;
    memcpy(switching.text.start, subject.versions[switching.version], subject.len * subject.width);
    return read < switching.patience;
}

static void switch_during(const call *c) {
    for (size_t stops = 0; stops < rounds(3000);) {
        bool is_long = below(8) == 0;
        switching.text = prepare_call(c, &pages, is_long ? 100 : 12, is_long ? 1500 : 1 + below(150));
        switching.version = 0;
        switching.odds = 1 + below(1 + below(8));
        switching.patience = is_long ? 150 : 40;
        watch(switch_versions);
        c->run(switching.text);
        stops += stop_watching();
    }
}

static void every_call_survives(void) { for_every_call(switch_during); }

MAIN(TEST(an_empty_log_gains_a_byte), TEST(a_string_that_grows_gives_no_false_match), TEST(every_call_survives))

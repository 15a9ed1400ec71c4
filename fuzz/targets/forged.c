// Ends a call that loops, so that the fuzzer can go on with the next.

#define _XOPEN_SOURCE 700

#include <setjmp.h>
#include <signal.h>
#include <stddef.h>
#include <sys/time.h>

// In microseconds of processor time. A call that ends takes a small part of it.
enum { PATIENCE = 5000 };

static sigjmp_buf escape;
static _Thread_local volatile sig_atomic_t may_escape;

// Any thread may get the signal, so it repeats until the right one has.
static void set_timer(long microseconds) {
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{0, microseconds}, {0, microseconds}}, NULL);
}

static void on_timer(int signal) {
    if (may_escape) siglongjmp(escape, signal);
}

// Lets the current call run to its end. A panic allocates and takes locks, so it must not be cut short.
void stop_watching(void) {
    may_escape = 0;
    set_timer(0);
}

// Nor must the sanitizer's report.
void __asan_on_error(void) {
    stop_watching();
}

// Runs `call(context)`, but abandons it if it takes too long.
void watch(void (*call)(void *), void *context) {
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = on_timer, .sa_flags = SA_RESTART}, NULL);
    if (sigsetjmp(escape, 1) == 0) {
        may_escape = 1;
        set_timer(PATIENCE);
        call(context);
    }
    stop_watching();
}

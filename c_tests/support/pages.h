// Pages of zeros and their protection, on each platform. New pages are inaccessible.

#ifndef PAGES_H
#define PAGES_H

#include "check.h"

#if defined(__unix__) || defined(__APPLE__)
#define HAS_MMAP
#else
enum { PROT_NONE = 0, PROT_READ = 1, PROT_WRITE = 2 };
#endif

#if defined(_WIN32)

// <windows.h> would take names that the tests use.
__declspec(dllimport) void *__stdcall VirtualAlloc(void *, size_t, unsigned long, unsigned long);
__declspec(dllimport) int __stdcall VirtualProtect(void *, size_t, unsigned long, unsigned long *);
__declspec(dllimport) int __stdcall VirtualFree(void *, size_t, unsigned long);
enum { MEM_COMMIT = 0x1000, MEM_RESERVE = 0x2000, MEM_RELEASE = 0x8000 };
enum { PAGE_NOACCESS = 1, PAGE_READONLY = 2, PAGE_READWRITE = 4 };

static inline size_t page_size(void) {
    return 4096;
}

static inline void *pages_map(size_t size) {
    void *pages = VirtualAlloc(NULL, size, MEM_RESERVE | MEM_COMMIT, PAGE_NOACCESS);
    CHECK(pages);
    return pages;
}

static inline void pages_protect(void *pages, size_t size, int protection) {
    unsigned long old, access = protection & PROT_WRITE ? PAGE_READWRITE : protection ? PAGE_READONLY : PAGE_NOACCESS;
    CHECK(VirtualProtect(pages, size, access, &old));
}

static inline void pages_unmap(void *pages, size_t size) {
    CHECK(size > 0 && VirtualFree(pages, 0, MEM_RELEASE));
}

#elif !defined(HAS_MMAP)

// WebAssembly and microcontrollers have no pages to protect, so there the tests check only results.
static inline size_t page_size(void) {
    return 64;
}

static inline void *pages_map(size_t size) {
    void *pages = malloc(size);
    CHECK(pages);
    return memset(pages, 0, size);
}

static inline void pages_protect(void *pages, size_t size, int protection) {
    (void)pages, (void)size, (void)protection;
}

static inline void pages_unmap(void *pages, size_t size) {
    (void)size;
    free(pages);
}

#else

#include <sys/mman.h>
#include <unistd.h>

static inline size_t page_size(void) {
    return sysconf(_SC_PAGESIZE);
}

static inline void *pages_map(size_t size) {
    void *pages = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CHECK(pages != MAP_FAILED);
    return pages;
}

static inline void pages_protect(void *pages, size_t size, int protection) {
    CHECK(mprotect(pages, size, protection) == 0);
}

static inline void pages_unmap(void *pages, size_t size) {
    CHECK(munmap(pages, size) == 0);
}

#endif

#endif  // PAGES_H

// Memory between two inaccessible pages, so that touching one byte too many is a crash.

#ifndef FENCE_H
#define FENCE_H

#include "check.h"
#include "pages.h"

// Which of the two pages a buffer touches.
typedef enum { AT_END, AT_START } side;

// All zero is an empty fence. It grows as needed, and then forgets its contents.
typedef struct {
    unsigned char *start;
    size_t size;
} fence;

static inline void fence_protect(const fence *f, int protection) {
    pages_protect(f->start, f->size, protection);
}

static inline void fence_free(fence *f) {
    size_t page = page_size();
    if (f->start) pages_unmap(f->start - page, f->size + 2 * page);
    *f = (fence){0};
}

// Room for `size` bytes against one page. Pages that are never written take no memory.
static inline void *fence_room(fence *f, size_t size, side where) {
    if (!f->start || size > f->size) {
        size_t page = page_size();
        fence_free(f);
        f->size = (size / page + 1) * page;
        f->start = (unsigned char *)pages_map(f->size + 2 * page) + page;
        fence_protect(f, PROT_READ | PROT_WRITE);
    }
    return where == AT_START ? f->start : f->start + f->size - size;
}

static inline void *fence_copy(fence *f, const void *data, size_t size, side where) {
    void *room = fence_room(f, size, where);
    return size ? memcpy(room, data, size) : room;
}

#endif  // FENCE_H

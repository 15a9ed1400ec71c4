// Conversions between the forms of a text. The loops are plain, so that compilers can vectorise them.

#include "span.h"

char *reserve(Pile *pile, size_t count, size_t size) {
    const size_t most = PTRDIFF_MAX / 2;
    if (pile->failed || (pile->failed = count > (most - pile->len) / size)) return NULL;
    size_t needed = pile->len + count * size;
    if (needed > pile->capacity || !pile->data) {
        size_t capacity = larger(needed, smaller(2 * pile->capacity + 256, most));
        char *grown = realloc(pile->data, capacity);
        if ((pile->failed = !grown)) return NULL;
        pile->data = grown;
        pile->capacity = capacity;
    }
    return pile->data + pile->len;
}

// Runs a statement in which `Type` is the unsigned integer of `width` bytes: 1, 2 or 4.
#define WITH_TYPE(Type, width, ...) \
    do {                            \
        if ((width) == 1) {         \
            typedef uint8_t Type;   \
            __VA_ARGS__;            \
        } else if ((width) == 2) {  \
            typedef uint16_t Type;  \
            __VA_ARGS__;            \
        } else {                    \
            typedef uint32_t Type;  \
            __VA_ARGS__;            \
        }                           \
    } while (0)

// Runs a statement for each `character` of a span, which has the index `i` and the type `From`.
#define FOR_EACH_CHARACTER(span, ...)                                 \
    WITH_TYPE(                                                        \
        From, (span).width, for (size_t i = 0; i < (span).len; i++) { \
            From character = ((const From *)(span).data)[i];          \
            __VA_ARGS__;                                              \
        })

char *copy_as(void *target, size_t width, Span span) {
    if (width == span.width) {
        memcpy(target, span.data, size_of(span));
    } else {
        WITH_TYPE(To, width, FOR_EACH_CHARACTER(span, ((To *)target)[i] = (To)character));
    }
    return (char *)target + span.len * width;
}

void translate(void *target, size_t width, Span span, uint32_t old, uint32_t new) {
    WITH_TYPE(To, width,
              FOR_EACH_CHARACTER(span, ((To *)target)[i] = character == (From)old ? (To)new : (To)character));
}

// Python's own encoder would need the GIL, and a whole str. Returns the end of what it wrote.
static inline char *put_utf8(char *end, uint32_t character) {
    if (character < 0x80) {
        *end++ = (char)character;
        return end;
    }
    if (character < 0x800) {
        *end++ = (char)(0xc0 | character >> 6);
    } else {
        if (character < 0x10000) {
            *end++ = (char)(0xe0 | character >> 12);
        } else {
            *end++ = (char)(0xf0 | character >> 18);
            *end++ = (char)(0x80 | (character >> 12 & 0x3f));
        }
        *end++ = (char)(0x80 | (character >> 6 & 0x3f));
    }
    *end++ = (char)(0x80 | (character & 0x3f));
    return end;
}

static bool has_form(Span span, size_t width) { return width == UTF8 ? !span.beyond_ascii : width == span.width; }

void push_as(Pile *pile, Span span, size_t width) {
    if (has_form(span, width)) {
        push(pile, span.data, size_of(span));
        return;
    }
    char *end = reserve(pile, span.len, width == UTF8 ? smaller(span.width + 1, 4) : width);
    if (!end) return;
    if (width == UTF8) {
        FOR_EACH_CHARACTER(span, end = put_utf8(end, character));
    } else {
        end = copy_as(end, width, span);
    }
    pile->len = (size_t)(end - pile->data);
}

Span recoded(Span span, size_t width, Pile *room) {
    if (has_form(span, width)) return span;
    room->len = 0;
    push_as(room, span, width);
    size_t size = larger(width, 1);
    return (Span){room->failed ? "" : room->data, room->len / size, size, width != UTF8 && span.beyond_ascii};
}

uint32_t bits_of(Span span, uint32_t enough) {
    enum { STEP = 1024 };
    uint32_t bits = 0;
    for (size_t start = 0; start < span.len && bits <= enough; start += STEP) {
        Span step = part_of(span, start, smaller(STEP, span.len - start));
        FOR_EACH_CHARACTER(step, bits |= character);
    }
    return bits;
}

size_t characters_in(const char *data, size_t len) {
    // Sums that fit in a byte take the fewest vectors.
    enum { STEP = 240 };
    size_t characters = 0;
    for (size_t start = 0; start < len; start += STEP) {
        uint8_t starts = 0;
        for (size_t i = start, end = smaller(start + STEP, len); i < end; i++) starts += (data[i] & 0xc0) != 0x80;
        characters += starts;
    }
    return characters;
}

// Counts the characters that start in the first `len` bytes at `data`, but not beyond `offset`. Returns how many bytes.
static size_t pass(Ruler *ruler, uint64_t offset, const char *data, size_t len) {
    uint64_t distance = offset > ruler->bytes ? offset - ruler->bytes : 0;
    if (distance < len) len = (size_t)distance;
    ruler->characters += characters_in(data, len);
    ruler->bytes += len;
    return len;
}

uint64_t measure_to(Ruler *ruler, uint64_t offset, Span *chunk) {
    size_t kept = ruler->ahead.len - ruler->passed;
    if (kept > 0) ruler->passed += pass(ruler, offset, ruler->ahead.data + ruler->passed, kept);
    size_t counted = pass(ruler, offset, chunk->data, chunk->len);
    *chunk = after(*chunk, counted);
    return ruler->characters;
}

void end_chunk(Ruler *ruler, Span chunk, size_t lag) {
    Pile *ahead = &ruler->ahead;
    size_t uncounted = ahead->len - ruler->passed + chunk.len;
    if (uncounted > lag) measure_to(ruler, ruler->bytes + (uncounted - lag), &chunk);
    // Moving the bytes only when most have been passed keeps tiny chunks linear.
    if (ruler->passed > ahead->len / 2) {
        ahead->len -= ruler->passed;
        memmove(ahead->data, ahead->data + ruler->passed, ahead->len);
        ruler->passed = 0;
    }
    push(ahead, chunk.data, chunk.len);
}

/*
 * Thimble: exact substring search in buffers and streams. Link with -lthimble. MIT licence.
 *
 *     thimble_pattern pattern;
 *     thimble_pattern_init(&pattern, "needle", 6, NULL);
 *     ptrdiff_t offset = thimble_find(&pattern, text, len);
 *
 * For every function here:
 *   - Nothing allocates, prints, or reads outside the buffers that it is given (but see thimble_strstr).
 *   - With the default matcher, time is linear in the lengths of the text and the needle, for every input.
 *   - A result below THIMBLE_NOT_FOUND is an error, which thimble_strerror explains. A refused call changes nothing.
 *   - NULL with length 0 is an empty buffer. Any other pointer must be valid for its length, and what a call writes
 *     must not overlap what it reads.
 *   - Lengths and offsets count elements, which are bytes unless the options say otherwise. Texts and needles
 *     need no alignment.
 *   - If a text changes during a call, or a stream is given the wrong rest of a chunk, the result means nothing. But no
 *     call crashes, hangs, or reads or writes outside its buffers. This does not cover needles, handles or workspaces.
 *   - A C string that changes must keep a terminator in its buffer. While it is only appended to, thimble_strstr and
 *     thimble_strcasestr return NULL or a true occurrence.
 *
 * Generated from src/ffi by `make header`.
 */

#ifndef THIMBLE_H
#define THIMBLE_H

#include <stddef.h>
#include <stdint.h>

// To use a small build of the library, define THIMBLE_SMALL, or THIMBLE_SMALL_MATCHERS if it has the named matchers.
// The macro sets the sizes of thimble_pattern and thimble_stream. It also renames their init functions, so that a
// program compiled for the wrong build fails to link.
#if defined(THIMBLE_SMALL_MATCHERS)
#define THIMBLE_BUILD_PATTERN (4 * sizeof(void *))
#define THIMBLE_BUILD_STREAM 16
#define THIMBLE_BUILD_NAME(name) name##_small_matchers
#elif defined(THIMBLE_SMALL)
#define THIMBLE_BUILD_PATTERN sizeof(void *)
#define THIMBLE_BUILD_STREAM (2 * sizeof(void *))
#define THIMBLE_BUILD_NAME(name) name##_small
#else
#define THIMBLE_BUILD_PATTERN 192
#define THIMBLE_BUILD_STREAM 16
#endif
#ifdef THIMBLE_BUILD_NAME
#define thimble_pattern_init THIMBLE_BUILD_NAME(thimble_pattern_init)
#define thimble_stream_init THIMBLE_BUILD_NAME(thimble_stream_init)
#define thimble_stream_init_with THIMBLE_BUILD_NAME(thimble_stream_init_with)
#endif

// A prepared needle. Place it anywhere, copy it by assignment, share it between threads. It has no destructor.
typedef struct thimble_pattern {
    uint64_t opaque[THIMBLE_BUILD_PATTERN];
} thimble_pattern;

// Compares two elements, and returns 0 if they are equal. Where an order is needed the sign gives it, as for qsort.
// It must return normally, and it runs on whichever threads search with the pattern.
//
// Equality must be an equivalence: reflexive, symmetric and transitive. A wildcard that equals anything is not, and
// occurrences are then missed or made up with no error. THIMBLE_NAIVE alone takes any test, and always passes the
// needle's element as `a` and the text's as `b`. The others also compare the needle with itself.
typedef int (*thimble_compare_fn)(const void *a, const void *b, void *context);

// How to match a needle. All zero, or a NULL pointer, means the defaults. No call keeps a pointer to it.
typedef struct thimble_options {
    // THIMBLE_AUTO, or a named matcher.
    uint32_t algorithm;
    // THIMBLE_NON_OVERLAPPING and THIMBLE_IGNORE_ASCII_CASE, or-ed together.
    uint32_t flags;
    // 1/epsilon for THIMBLE_ECONOMIC, up to 32 and by default 4. Tau for THIMBLE_REALTIME, by default 2.
    uint32_t precision;
    // Bytes per element. 0 means 1. All lengths and offsets count elements.
    size_t element_size;
    // NULL compares the elements' bytes. Equality must be an equivalence, so no wildcards: see thimble_compare_fn.
    thimble_compare_fn compare;
    // Passed to `compare`.
    void *context;
    // Room for a named matcher's tables, at any alignment. The pattern borrows it.
    void *workspace;
    // In bytes: at least thimble_workspace_size.
    size_t workspace_size;
    // Must be zero.
    size_t reserved[4];
} thimble_options;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Prepares `needle`, of `len` elements, in `pattern`. `options` may be NULL. Returns THIMBLE_OK or an error.
//
// The pattern borrows the needle and any workspace: they must stay in place and unchanged while it is used.
// The empty needle occurs at every offset from 0 to the length of the text.
int thimble_pattern_init(thimble_pattern *pattern,
                         const void *needle,
                         size_t len,
                         const thimble_options *options);

// The offset of the first occurrence in the `len` elements at `text`, THIMBLE_NOT_FOUND, or an error.
ptrdiff_t thimble_find(const thimble_pattern *pattern, const void *text, size_t len);

// The offset of the last occurrence, THIMBLE_NOT_FOUND, or an error.
ptrdiff_t thimble_rfind(const thimble_pattern *pattern, const void *text, size_t len);

// The number of occurrences, or an error. They may overlap, unless the pattern has THIMBLE_NON_OVERLAPPING.
ptrdiff_t thimble_count(const thimble_pattern *pattern, const void *text, size_t len);

// As thimble_count, and writes the offsets of the first `capacity` occurrences to `offsets`. The result counts them
// all, so it may exceed `capacity`.
ptrdiff_t thimble_find_all(const thimble_pattern *pattern,
                           const void *text,
                           size_t len,
                           size_t *offsets,
                           size_t capacity);

// Replaces each occurrence in the `len` elements at `text` by the `with_len` elements at `with`. Returns the length of
// the whole result, or an error.
//
// Like snprintf, it writes as much of the result as fits in the `capacity` elements at `out`, but it adds no
// terminator. So a result above `capacity` was cut short, and a call with capacity 0 tells how much room is needed.
// `out` must not overlap `text` or `with`.
//
// Occurrences are taken leftmost first and never overlap, whatever the flags. The empty needle occurs before each
// element and at the end. A result of more than PTRDIFF_MAX bytes gives THIMBLE_ERR_TOO_LARGE.
ptrdiff_t thimble_replace(const thimble_pattern *pattern,
                          const void *text,
                          size_t len,
                          const void *with,
                          size_t with_len,
                          void *out,
                          size_t capacity);

// As memmem(3): the first occurrence of `needle` in `text`, or NULL. The empty needle gives `text`.
// This call and the next four have no error codes: they return NULL for arguments that others would refuse.
void *thimble_memmem(const void *text, size_t len, const void *needle, size_t needle_len);

// The last occurrence, or NULL. The empty needle gives the end of `text`.
void *thimble_memrmem(const void *text, size_t len, const void *needle, size_t needle_len);

// As thimble_memmem, with 'A' to 'Z' equal to 'a' to 'z', whatever the locale.
void *thimble_memcasemem(const void *text, size_t len, const void *needle, size_t needle_len);

// As strstr(3). The time depends on where the occurrence is, not on the length of `text`.
//
// This call and the next alone may read outside their arguments, as every C library's do: the rest of an aligned vector
// of at most 64 bytes that holds a byte of either string. That cannot fault, and never affects the result.
char *thimble_strstr(const char *text, const char *needle);

// As thimble_strstr, with 'A' to 'Z' equal to 'a' to 'z', whatever the locale.
char *thimble_strcasestr(const char *text, const char *needle);

// A search through a text that arrives in chunks. Place it anywhere. It has no destructor. One without a workspace
// keeps no text, and a copy made by assignment goes on independently.
typedef struct thimble_stream {
    uint64_t opaque[THIMBLE_BUILD_STREAM];
} thimble_stream;

// Starts `stream` at position 0. It borrows `pattern`, which must stay in place and unchanged while it is used.
// Returns THIMBLE_OK or an error. The needle must not be empty, and the matcher must be one that streams: with a
// compare function THIMBLE_AUTO is not, so name another.
int thimble_stream_init(thimble_stream *stream, const thimble_pattern *pattern);

// Searches the next `len` elements. Returns how many occurrences end in those that it consumed, or an error, and
// writes their start offsets, counted from the beginning of the stream, to `offsets`.
//
// All of the chunk is consumed unless `capacity` occurrences are found: then the call stops right after the last of
// them, and you feed the rest again. So capacity 1 stops at a delimiter. Capacity 0 only counts: it never stops,
// and `offsets` may be NULL. `*consumed` gets the number of elements consumed, unless `consumed` is NULL. The chunk is
// not read after the call.
ptrdiff_t thimble_stream_feed(thimble_stream *stream,
                              const void *chunk,
                              size_t len,
                              uint64_t *offsets,
                              size_t capacity,
                              size_t *consumed);

// The length of the longest proper prefix of the needle that ends the consumed text (and, without overlaps, starts
// after the last occurrence), or an error. Nothing before those elements can be part of a later occurrence.
ptrdiff_t thimble_stream_pending(const thimble_stream *stream);

// Writes the number of elements consumed so far to `*position`. Returns THIMBLE_OK or an error.
int thimble_stream_position(const thimble_stream *stream, uint64_t *position);

// Moves an initialised stream to where another, with the same needle and options, had this position and pending
// length. The two numbers are the whole state of the default matcher's streams, in any process and on any machine.
// Returns THIMBLE_OK or an error. In the small build, the next chunk may take time in proportion to `pending`.
//
// A stream that keeps text for thimble_stream_split cannot recover the case of pending elements. Resume it at
// `position - pending` with none pending, and feed those again.
int thimble_stream_resume(thimble_stream *stream, uint64_t position, size_t pending);

// Starts the stream again at position 0, with the same pattern and workspace. Returns THIMBLE_OK or an error.
int thimble_stream_reset(thimble_stream *stream);

// The bytes of workspace for thimble_stream_init_with, or an error. The real-time matchers need one. So does
// thimble_stream_split with THIMBLE_IGNORE_ASCII_CASE, though thimble_stream_feed does not. Otherwise this is 0.
ptrdiff_t thimble_stream_workspace_size(const thimble_pattern *pattern);

// As thimble_stream_init, with `size` bytes at any alignment that are this stream's alone while it is used.
int thimble_stream_init_with(thimble_stream *stream,
                             const thimble_pattern *pattern,
                             void *workspace,
                             size_t size);

// A part of a stream. It lies in the chunk, the needle or the stream's workspace: use it before the next call.
typedef struct thimble_piece {
    // Its first element.
    const void *data;
    // Its length in elements.
    size_t len;
} thimble_piece;

// Cuts a stream of the default matcher into occurrences and the data between them, with no buffer. Writes the next
// piece to `*piece`, and returns its kind or an error. Advance the chunk by `*consumed` elements, which may be 0,
// and call again with the rest until the result is THIMBLE_PIECE_NONE. After the last chunk, call thimble_stream_flush.
// Neither `piece` nor `consumed` may be NULL.
//
// The pieces, joined, equal the input. None is empty, and an element is held back only while it may still be part of
// an occurrence. Occurrences never overlap here, whatever the flags. With THIMBLE_IGNORE_ASCII_CASE the stream needs
// a workspace, from thimble_stream_init_with.
int thimble_stream_split(thimble_stream *stream,
                         const void *chunk,
                         size_t len,
                         thimble_piece *piece,
                         size_t *consumed);

// Releases what thimble_stream_split still holds back, at the end of the text. Returns THIMBLE_PIECE_DATA,
// THIMBLE_PIECE_NONE or, for a stream that cannot be split, an error. Nothing is pending afterwards, and the stream
// may go on.
int thimble_stream_flush(thimble_stream *stream, thimble_piece *piece);

// A set searches for any number of needles in one pass, in time linear in the text. Its matches are leftmost, then
// longest, and do not overlap. Of equal needles the first wins.
//
// This call gives the bytes of workspace that thimble_set_init needs, or the error with which it would refuse the
// needles. They grow in proportion to the needles' total length, and are fewest if the needles are sorted.
ptrdiff_t thimble_set_workspace_size(const thimble_piece *needles, size_t count, uint32_t flags);

// Any number of needles, prepared for one search. Place it anywhere, copy it by assignment, share it between threads.
// It has no destructor.
typedef struct thimble_set {
    uint64_t opaque[192];
} thimble_set;

// Prepares `count` needles in `set`, in linear time. None may be empty, and with no needles nothing matches. `flags`
// is 0, or any of THIMBLE_IGNORE_ASCII_CASE, THIMBLE_IGNORE_UTF8_CASE, THIMBLE_WHOLE_WORDS, THIMBLE_COVER_OVERLAPS and
// THIMBLE_EVERY_OCCURRENCE, but not both of the last two. THIMBLE_NON_OVERLAPPING is allowed, and changes nothing.
// Returns THIMBLE_OK or an error.
//
// The set borrows the `size` bytes at `workspace`, at any alignment: they must stay in place and unchanged while it is
// used. The needles are copied there, and are not read after the call.
int thimble_set_init(thimble_set *set,
                     const thimble_piece *needles,
                     size_t count,
                     uint32_t flags,
                     void *workspace,
                     size_t size);

// An occurrence of one of a set's needles.
typedef struct thimble_match {
    // Where it begins in the text.
    size_t offset;
    // Its bytes in the text. With THIMBLE_IGNORE_UTF8_CASE the needle may have more, or fewer.
    size_t len;
    // The index of its needle.
    size_t needle;
} thimble_match;

// The offset of the first match in the `len` bytes at `text`, THIMBLE_NOT_FOUND, or an error. If there is a match it
// is written to `*match`, unless `match` is NULL. To get them all in linear time, use thimble_set_find_all or a stream.
ptrdiff_t thimble_set_find(const thimble_set *set, const void *text, size_t len, thimble_match *match);

// The number of matches, or an error. Writes the first `capacity` to `matches`. The result counts them all, so it may
// exceed `capacity`.
ptrdiff_t thimble_set_find_all(const thimble_set *set,
                               const void *text,
                               size_t len,
                               thimble_match *matches,
                               size_t capacity);

// As thimble_replace, for a set. `with` has `count` replacements: one for all the needles, or one for each. A replacement
// may be empty. With THIMBLE_COVER_OVERLAPS, covered bytes are dropped, so one call masks a buffer.
ptrdiff_t thimble_set_replace(const thimble_set *set,
                              const void *text,
                              size_t len,
                              const thimble_piece *with,
                              size_t count,
                              void *out,
                              size_t capacity);

// sizeof(thimble_set). This call and thimble_set_stream_size are for languages that cannot read this header.
size_t thimble_set_size(void);

// The bytes of workspace for thimble_set_stream_init, or an error. It is 0 unless the set ignores case
// or has THIMBLE_WHOLE_WORDS.
ptrdiff_t thimble_set_stream_workspace_size(const thimble_set *set);

// A search for a set through a text that arrives in chunks. Place it anywhere. It has no destructor. One without a
// workspace keeps no text, and a copy made by assignment goes on independently.
//
// For each text, either feed the stream to get the matches' offsets, or split it to get the text in pieces. To mix the
// two gives THIMBLE_ERR_MIXED_CALLS.
typedef struct thimble_set_stream {
    uint64_t opaque[16];
} thimble_set_stream;

// Starts `stream`. It borrows `set`, which must stay in place and unchanged while it is used, and `size` bytes at any
// alignment that are this stream's alone. Returns THIMBLE_OK or an error.
int thimble_set_stream_init(thimble_set_stream *stream,
                            const thimble_set *set,
                            void *workspace,
                            size_t size);

// A match in a stream.
typedef struct thimble_stream_match {
    // Where it begins, counted from the start of the stream.
    uint64_t offset;
    // Its bytes in the text. With THIMBLE_IGNORE_UTF8_CASE the needle may have more, or fewer.
    size_t len;
    // The index of its needle.
    size_t needle;
} thimble_stream_match;

// Searches the next `len` bytes. Writes the matches that are now certain to `matches`, and returns how many they are, or
// an error. They are those of thimble_set_find_all, however the text is cut. After the last chunk, call
// thimble_set_stream_finish.
//
// The call stops once it has written `capacity` matches. Then advance the chunk by `*consumed` bytes and call again with
// that same rest, even if it is empty, until the result is less than `capacity`. Capacity 0 only counts: it consumes
// the whole chunk, and `matches` may be NULL. `consumed` may be NULL too.
ptrdiff_t thimble_set_stream_feed(thimble_set_stream *stream,
                                  const void *chunk,
                                  size_t len,
                                  thimble_stream_match *matches,
                                  size_t capacity,
                                  size_t *consumed);

// Ends a text that was fed, and gives the matches that were waiting for more of it, as thimble_set_stream_feed does.
// Call again until the result is less than `capacity`, or once with capacity 0. Then the stream is as new.
ptrdiff_t thimble_set_stream_finish(thimble_set_stream *stream,
                                    thimble_stream_match *matches,
                                    size_t capacity);

// As thimble_stream_split, for a set. Writes the next piece to `*piece`, and returns its kind or an error. For a match
// it writes its needle's index to `*needle`, unless `needle` is NULL. Advance the chunk by `*consumed` bytes, which
// may be 0, and call again with that same rest, unchanged, until the result is THIMBLE_PIECE_NONE. After the last
// chunk, call thimble_set_stream_flush. Neither `piece` nor `consumed` may be NULL.
//
// The matches are those of thimble_set_find_all, however the text is cut. The pieces, joined, equal the input. None is
// empty. The stream holds back only the end of the text that may be the start of a needle: "tok" waits if "tok_9f3a"
// is in the set. With THIMBLE_WHOLE_WORDS, a match also waits for the character after it.
int thimble_set_stream_split(thimble_set_stream *stream,
                             const void *chunk,
                             size_t len,
                             thimble_piece *piece,
                             size_t *needle,
                             size_t *consumed);

// Ends a text that was split, and gives the next piece of what was held back, which may be a match. Call again until the result is
// THIMBLE_PIECE_NONE: then the stream is as new.
int thimble_set_stream_flush(thimble_set_stream *stream,
                             thimble_piece *piece,
                             size_t *needle);

// sizeof(thimble_set_stream).
size_t thimble_set_stream_size(void);

// The bytes of workspace that thimble_pattern_init needs for a needle of `needle_len` elements, or an error.
// It is 0 for the default matcher. The options' own workspace fields are ignored.
ptrdiff_t thimble_workspace_size(size_t needle_len, const thimble_options *options);

// The smallest period of the `len` bytes at `word`, or an error. It is 0 for the empty word.
ptrdiff_t thimble_period(const void *word, size_t len);

// The number of periods of `word`, its length included, or an error. Writes the `capacity` smallest to `periods`.
//
// This call and the next two take linear time and constant space. `options` is NULL or valid, and gives the
// alphabet: element size, case flag and compare function, which must be a total order. Without one, elements are
// ordered as by memcmp.
ptrdiff_t thimble_periods(const void *word,
                          size_t len,
                          const thimble_options *options,
                          size_t *periods,
                          size_t capacity);

// The offset of the alphabetically greatest suffix of `word`, or an error. Writes that suffix's smallest period to
// `*period`, unless `period` is NULL. Both are 0 for the empty word.
ptrdiff_t thimble_maximal_suffix(const void *word, size_t len, const thimble_options *options, size_t *period);

// The number of occurrences of `needle` that begin in `text` but are cut off by its end, or an error. Writes the
// offsets of the first `capacity` to `offsets`.
ptrdiff_t thimble_overhangs(const void *text,
                            size_t len,
                            const void *needle,
                            size_t needle_len,
                            const thimble_options *options,
                            size_t *offsets,
                            size_t capacity);

// The version of the library that is linked. THIMBLE_VERSION is that of this header.
const char *thimble_version(void);

// The instruction set that new patterns and one-shot calls use: "avx512", "avx2", "sse2", "neon", "simd128" or
// "portable". The fastest that the processor has is chosen on first use.
const char *thimble_backend(void);

// Changes thimble_backend for the whole process. Existing patterns keep theirs. Results never depend on the choice:
// it is for tests and measurements. Returns THIMBLE_OK or an error.
int thimble_select_backend(const char *name);

// sizeof(thimble_pattern). This call and the next three are for languages that cannot read this header.
size_t thimble_pattern_size(void);

// sizeof(thimble_stream).
size_t thimble_stream_size(void);

// sizeof(thimble_options).
size_t thimble_options_size(void);

// The alignment of every handle.
size_t thimble_handle_alignment(void);

// A sentence about any result of this library. The string is static, and never NULL.
const char *thimble_strerror(ptrdiff_t result);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

// Flag: take occurrences leftmost first, each after the end of the one before. It does not affect find or rfind.
#define THIMBLE_NON_OVERLAPPING 1u

// Flag: 'A' to 'Z' equal 'a' to 'z', and nothing else folds. A wide element folds if its whole value is such a letter.
#define THIMBLE_IGNORE_ASCII_CASE 2u

// Flag, for sets only: letters are equal if Unicode's simple case folding makes them so. The needles must be UTF-8.
// Invalid UTF-8 in the text is skipped. It is not an error.
#define THIMBLE_IGNORE_UTF8_CASE 4u

// Flag, for sets only: use it to mask secrets. Where an occurrence overlaps a match and sticks out of it, split gives
// those bytes as THIMBLE_PIECE_COVERED and not as data, and thimble_set_replace drops them. The matches stay the same.
#define THIMBLE_COVER_OVERLAPS 8u

// Flag, for sets only: an occurrence counts only if neither the character before it nor the one after it is a word
// character, as in `rg -w`. Those are the letters, digits, marks and connectors, such as '_', of any script. The needles
// must be UTF-8. In the text, a byte that is not UTF-8 is not a word character.
#define THIMBLE_WHOLE_WORDS 16u

// Flag, for sets only: every occurrence of every needle is a match, even where they overlap or the needles are equal.
// They come in the order of their ends, then longest first, then by index. Such a set cannot split, replace or cover.
#define THIMBLE_EVERY_OCCURRENCE 32u

// From thimble_stream_split: there is no piece, and the whole chunk has been consumed.
#define THIMBLE_PIECE_NONE 0

// From thimble_stream_split: the piece is part of no occurrence.
#define THIMBLE_PIECE_DATA 1

// From thimble_stream_split: the piece is one whole occurrence, as the text spells it.
#define THIMBLE_PIECE_MATCH 2

// From a set's stream with THIMBLE_COVER_OVERLAPS: the piece is part of no match, but of an occurrence that overlaps one.
#define THIMBLE_PIECE_COVERED 3

// The most needles in a set.
#define THIMBLE_SET_MAX_NEEDLES 1000000

// The most bytes in all of a set's needles together: 64 MiB.
#define THIMBLE_SET_MAX_BYTES 67108864

// The default matcher, on vectors, for elements of 1, 2, 4 or 8 bytes. With a compare function this means
// THIMBLE_SAMPLING, and for other sizes THIMBLE_ORDERED. The bounds below are for n elements of text and m of needle.
#define THIMBLE_AUTO 0

// At most 2n comparisons.
#define THIMBLE_SAMPLING 1

// About n + n/precision comparisons. Its workspace does not grow past a size set by the precision.
#define THIMBLE_ECONOMIC 2

// At most 6n + 5 comparisons, with no preparation. Needs an order. Streams.
#define THIMBLE_ORDERED 3

// At most 2n comparisons. Workspace O(m). Streams.
#define THIMBLE_KMP 4

// At most 2 comparisons per element fed. Workspace O(m). Streams, with a stream workspace.
#define THIMBLE_REALTIME_KMP 5

// At most 2 tau comparisons per element fed, where tau is the precision. Workspace O(tau m^(1/tau)). Streams, with a
// stream workspace.
#define THIMBLE_REALTIME 6

// One table step per byte. Bytes only. Workspace O(256 m). Streams.
#define THIMBLE_AUTOMATON 7

// Linear time, and skips text. Bytes only. Workspace O(m).
#define THIMBLE_BOYER_MOORE 8

// Expected linear time. Bytes only.
#define THIMBLE_RABIN_KARP 9

// Up to n m comparisons. It takes any test as its compare function.
#define THIMBLE_NAIVE 10

// At most 8 comparisons per element fed, a proved limit, with no preparation. Needs an order. Streams, with a stream
// workspace that holds m/2 + 1 elements.
#define THIMBLE_REALTIME_ORDERED 11

// Success.
#define THIMBLE_OK 0

// There is no occurrence. Every error is below this.
#define THIMBLE_NOT_FOUND (-1)

// A handle or a required result is NULL, or a buffer is NULL and its length is not 0.
#define THIMBLE_ERR_NULL (-2)

// A size is past PTRDIFF_MAX bytes, or a stream's position would pass UINT64_MAX.
#define THIMBLE_ERR_TOO_LARGE (-3)

// The handle is all zero, or otherwise plainly not initialised. A stale one cannot be told, and must not be used.
#define THIMBLE_ERR_HANDLE (-4)

// The algorithm is unknown. Or a small build without the named matchers was asked for one, as it is by a compare
// function, or by elements of other sizes than 1, 2, 4 and 8.
#define THIMBLE_ERR_ALGORITHM (-5)

// A flag is unknown, or a pattern was given one that is for sets only.
#define THIMBLE_ERR_FLAGS (-6)

// A reserved field of the options is not zero.
#define THIMBLE_ERR_RESERVED (-7)

// The precision is out of the matcher's range.
#define THIMBLE_ERR_PRECISION (-8)

// The workspace is missing or too small.
#define THIMBLE_ERR_WORKSPACE (-9)

// The matcher takes only bytes, and no compare function.
#define THIMBLE_ERR_NEEDS_BYTES (-10)

// THIMBLE_IGNORE_ASCII_CASE was given together with a compare function.
#define THIMBLE_ERR_FOLD_WITH_COMPARE (-11)

// The matcher cannot search streams.
#define THIMBLE_ERR_NO_STREAMS (-12)

// A stream cannot search for the empty needle.
#define THIMBLE_ERR_EMPTY_NEEDLE (-13)

// Only the default matcher's streams can be split or resumed.
#define THIMBLE_ERR_NEEDS_DEFAULT_MATCHER (-14)

// No stream can have that position and pending length.
#define THIMBLE_ERR_STATE (-15)

// A stream that keeps text cannot be resumed with pending elements.
#define THIMBLE_ERR_HELD_TEXT (-16)

// The back end is unknown, or this processor cannot run it.
#define THIMBLE_ERR_BACKEND (-17)

// A needle of a set is empty.
#define THIMBLE_ERR_EMPTY_SET_NEEDLE (-18)

// With THIMBLE_IGNORE_UTF8_CASE or THIMBLE_WHOLE_WORDS, a needle is not valid UTF-8.
#define THIMBLE_ERR_NOT_UTF8 (-19)

// A set has more than THIMBLE_SET_MAX_NEEDLES needles.
#define THIMBLE_ERR_TOO_MANY_NEEDLES (-20)

// A set's needles have more than THIMBLE_SET_MAX_BYTES bytes in all.
#define THIMBLE_ERR_NEEDLES_TOO_LONG (-21)

// A set with THIMBLE_EVERY_OCCURRENCE was asked to split, flush, replace or cover. Its matches overlap, so it cannot.
#define THIMBLE_ERR_EVERY_OCCURRENCE (-22)

// A set's stream was both fed and split in one text. End the text with finish or flush before you change over.
#define THIMBLE_ERR_MIXED_CALLS (-23)

// thimble_set_replace was given neither one replacement nor one for each needle.
#define THIMBLE_ERR_REPLACEMENTS (-24)

#define THIMBLE_VERSION "0.1.0"
#define THIMBLE_VERSION_MAJOR 0
#define THIMBLE_VERSION_MINOR 1
#define THIMBLE_VERSION_PATCH 0

#endif  // THIMBLE_H

/*
 * Thimble: exact substring search in buffers and streams. Link with -lthimble. MIT licence.
 *
 *     thimble_pattern pattern;
 *     thimble_pattern_init(&pattern, "needle", 6, NULL);
 *     ptrdiff_t offset = thimble_find(&pattern, text, len);
 *
 * The needle is the string that you look for, and the text is what you search. A pattern is a prepared needle, a set
 * is many of them, and a stream searches a text that arrives in chunks. These structs are the handles. A workspace is
 * extra memory that you provide for a handle. A matcher is a search algorithm: most programs need only the default.
 *
 * In order, this file has patterns, calls like memmem and strstr, error messages, streams, sets, the rarer calls, and
 * last the flags and other constants.
 *
 * For every function here:
 *   - Nothing allocates, prints, or reads outside the buffers that it is given (but see thimble_strstr).
 *   - With the default matcher, time is linear in the lengths of the text and the needle, for every input.
 *   - A result below THIMBLE_NOT_FOUND is an error, which thimble_strerror explains. Such a call changes nothing.
 *   - NULL with length 0 is an empty buffer. Any other pointer must be valid for its length, and what a call writes
 *     must not overlap what it reads.
 *   - Lengths and offsets count elements, which are bytes unless you set element_size in the options. Texts and needles
 *     need no alignment.
 *   - If a text changes during a call, or a stream is given the wrong rest of a chunk, the result means nothing. But no
 *     call crashes, hangs, or reads or writes outside its buffers. Needles, handles and workspaces must not change.
 *   - A C string that changes must keep a terminator in its buffer. If the writer only appends to it, thimble_strstr
 *     and thimble_strcasestr return NULL or a true occurrence.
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

// A prepared needle. You can put it anywhere, copy it with `=` and share it between threads. There is nothing to free.
typedef struct thimble_pattern {
    uint64_t opaque[THIMBLE_BUILD_PATTERN];
} thimble_pattern;

// Compares two elements, and returns 0 if they are equal. If the matcher needs an order, the sign gives it, as for
// qsort. It must return normally, not by longjmp or an exception. It runs on any thread that searches with the
// pattern.
//
// It must be a true equality: reflexive, symmetric and transitive. Matchers also compare the needle with itself, so a
// wildcard that equals anything makes them give wrong answers, with no error. Only THIMBLE_NAIVE works with any
// function. It always passes the needle's element as `a` and the text's as `b`.
typedef int (*thimble_compare_fn)(const void *a, const void *b, void *context);

// How to match a needle. Zero it, then set what you need: 0 is each field's default. No call keeps a pointer to it.
typedef struct thimble_options {
    // THIMBLE_AUTO, or a named matcher such as THIMBLE_KMP.
    uint32_t algorithm;
    // THIMBLE_NON_OVERLAPPING and THIMBLE_IGNORE_ASCII_CASE, joined by `|`.
    uint32_t flags;
    // Tunes THIMBLE_ECONOMIC (up to 32, by default 4) and THIMBLE_REALTIME (by default 2). The others ignore it.
    uint32_t precision;
    // Bytes per element. 0 means 1. All lengths and offsets count elements.
    size_t element_size;
    // Decides which elements are equal: see thimble_compare_fn. If it is NULL, their bytes are compared.
    thimble_compare_fn compare;
    // Passed to `compare`.
    void *context;
    // Memory for a named matcher's tables, at any alignment. The pattern points to it.
    void *workspace;
    // Its size in bytes: at least what thimble_workspace_size returns.
    size_t workspace_size;
    // Must be zero.
    size_t reserved[4];
} thimble_options;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Prepares `needle`, of `len` elements, in `pattern`. `options` may be NULL. Returns THIMBLE_OK or an error.
//
// The pattern points to the needle and to any workspace, so keep them in place and unchanged while you use it. The
// empty needle occurs at every offset from 0 to the length of the text.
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

// As thimble_count, and also writes the offsets of the first `capacity` occurrences to `offsets`. The result counts
// all the occurrences, so it may exceed `capacity`.
ptrdiff_t thimble_find_all(const thimble_pattern *pattern,
                           const void *text,
                           size_t len,
                           size_t *offsets,
                           size_t capacity);

// Copies `text` to `out`, with each occurrence replaced by the `with_len` elements at `with`. Returns the length of
// the whole result, or an error.
//
// Like snprintf, it writes as much as fits in `capacity` elements, but it adds no terminator. If it returns more than
// `capacity`, the output was cut short. Call it with capacity 0 to learn how much room you need. `out` must not
// overlap `text` or `with`.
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
//
// This call and the next four have no error codes. If an argument is invalid, such as NULL with a length, they return
// NULL.
void *thimble_memmem(const void *text, size_t len, const void *needle, size_t needle_len);

// The last occurrence, or NULL. The empty needle gives the end of `text`.
void *thimble_memrmem(const void *text, size_t len, const void *needle, size_t needle_len);

// As thimble_memmem, with 'A' to 'Z' equal to 'a' to 'z', whatever the locale.
void *thimble_memcasemem(const void *text, size_t len, const void *needle, size_t needle_len);

// As strstr(3). The time depends on where the occurrence is, not on the length of `text`.
//
// Only this call and the next may read outside their arguments. Like the C library's, they load whole aligned blocks
// of up to 64 bytes, which may include bytes before or after a string. That cannot fault, and never affects the
// result.
char *thimble_strstr(const char *text, const char *needle);

// As thimble_strstr, with 'A' to 'Z' equal to 'a' to 'z', whatever the locale.
char *thimble_strcasestr(const char *text, const char *needle);

// A message that explains an error, or any other result of this library. The string is static, and never NULL.
const char *thimble_strerror(ptrdiff_t result);

// A search through a text that arrives in chunks. You can put it anywhere, and there is nothing to free. If it has no
// workspace it keeps no text: you can then copy it with `=`, and the copy goes on independently.
typedef struct thimble_stream {
    uint64_t opaque[THIMBLE_BUILD_STREAM];
} thimble_stream;

// Starts `stream` at position 0. Returns THIMBLE_OK or an error. The stream points to `pattern`, so keep that in place
// and unchanged while you use it.
//
// The needle must not be empty. If the pattern has a compare function, it must also name a matcher that can search a
// stream, such as THIMBLE_KMP.
int thimble_stream_init(thimble_stream *stream, const thimble_pattern *pattern);

// Searches the next chunk, of `len` elements, for occurrences that end in it. Writes where each starts to `offsets`,
// counted from the start of the stream. Returns their number, or an error.
//
// The call stops right after the occurrence that fills `offsets`, so capacity 1 stops at a delimiter. It writes the
// number of elements that it consumed to `*consumed`, unless `consumed` is NULL. Feed it the rest of the chunk next.
// With capacity 0 it only counts: it consumes the whole chunk, and `offsets` may be NULL. The stream keeps no pointer
// to the chunk.
ptrdiff_t thimble_stream_feed(thimble_stream *stream,
                              const void *chunk,
                              size_t len,
                              uint64_t *offsets,
                              size_t capacity,
                              size_t *consumed);

// How many elements at the end of the consumed text may be the start of an occurrence, or an error. For "needle" after
// "hay nee", that is 3. It is always less than the needle's length. If occurrences may not overlap, it counts only
// elements after the last one. Nothing before the pending elements can be part of a later occurrence.
ptrdiff_t thimble_stream_pending(const thimble_stream *stream);

// Writes the number of elements consumed so far to `*position`. Returns THIMBLE_OK or an error.
int thimble_stream_position(const thimble_stream *stream, uint64_t *position);

// Makes an initialised stream go on where another left off, even in another process or on another machine. Pass the
// other's position and pending length, which are its whole state. Both streams must have the same needle and options,
// and the default matcher. Returns THIMBLE_OK or an error. In the small build, the next chunk may take time in
// proportion to `pending`.
//
// If the stream has a workspace for ignoring case, `pending` must be 0, since the two numbers do not say how those
// elements were spelt. Resume at `position - pending` with 0, and feed the text from there.
int thimble_stream_resume(thimble_stream *stream, uint64_t position, size_t pending);

// Starts the stream again at position 0, with the same pattern and workspace. Returns THIMBLE_OK or an error.
int thimble_stream_reset(thimble_stream *stream);

// The bytes of workspace for thimble_stream_init_with, or an error. A stream needs one for the THIMBLE_REALTIME
// matchers. With THIMBLE_IGNORE_ASCII_CASE it needs one to split, but not to feed. Otherwise this is 0.
ptrdiff_t thimble_stream_workspace_size(const thimble_pattern *pattern);

// As thimble_stream_init, with a workspace of `size` bytes at any alignment. Each stream needs its own, for as long as
// you use that stream.
int thimble_stream_init_with(thimble_stream *stream,
                             const thimble_pattern *pattern,
                             void *workspace,
                             size_t size);

// A pointer and a length. Splitting a stream gives you pieces, and you give a set its needles and replacements as
// pieces. A piece from a stream points into the chunk, the needle or a workspace, so use it before the next call.
typedef struct thimble_piece {
    // Its first element.
    const void *data;
    // Its length in elements.
    size_t len;
} thimble_piece;

// Cuts a text that arrives in chunks into occurrences and the data between them, with no buffer. Writes the next piece
// to `*piece`, and returns its kind, a THIMBLE_PIECE value, or an error. Advance the chunk by `*consumed` elements,
// which may be 0, and call again with the rest until the result is THIMBLE_PIECE_NONE. After the last chunk, call
// thimble_stream_flush. Neither `piece` nor `consumed` may be NULL.
//
// The pieces, joined, equal the input, and none is empty. The stream holds back only the end of the text that may be
// the start of the needle. Occurrences never overlap here, whatever the flags. Only the default matcher can split.
// With THIMBLE_IGNORE_ASCII_CASE the stream needs a workspace: see thimble_stream_init_with.
int thimble_stream_split(thimble_stream *stream,
                         const void *chunk,
                         size_t len,
                         thimble_piece *piece,
                         size_t *consumed);

// Writes what thimble_stream_split still holds back to `*piece`. Call it after the last chunk. Returns
// THIMBLE_PIECE_DATA, THIMBLE_PIECE_NONE if nothing was held back, or an error, as for a stream that cannot split.
// Afterwards nothing is pending, and you may give the stream more text.
int thimble_stream_flush(thimble_stream *stream, thimble_piece *piece);

// Replaces a pattern or a set in a text that arrives in chunks, from one buffer into another. You can put it anywhere,
// and there is nothing to free. If it has no workspace, you can copy it with `=`, and the copy goes on independently.
typedef struct thimble_replacer {
    uint64_t opaque[32];
} thimble_replacer;

// Starts `replacer`, which puts the `with_len` elements at `with` in place of each occurrence of `pattern`. Returns
// THIMBLE_OK or an error. The replacer points to `pattern` and `with`, so keep them in place and unchanged while you
// use it. The needle must not be empty, and the matcher must be the default one.
//
// Each replacer needs its own `workspace`, of `size` bytes at any alignment. thimble_stream_workspace_size gives the
// size, which is 0 unless the pattern ignores case. If it is 0, pass NULL and 0.
int thimble_replacer_init(thimble_replacer *replacer,
                          const thimble_pattern *pattern,
                          const void *with,
                          size_t with_len,
                          void *workspace,
                          size_t size);

// Copies the next chunk, of `len` elements, to `out` with its matches replaced. Returns the number of elements that it
// wrote, or an error. The rest of `out` is left as it was. After the last chunk, call thimble_replacer_finish.
//
// The call stops once it has written `capacity` elements, which must be at least 1. Advance the chunk by `*consumed`
// elements and call again with the whole rest, even if it is empty, until the result is less than `capacity`.
// The chunk has then been consumed, and the replacer holds back only the end of the text that may be the start of a
// match. With THIMBLE_WHOLE_WORDS, a match also waits for the character after it. `consumed` must not be NULL.
//
//     ptrdiff_t written;
//     do {
//         size_t consumed;
//         written = thimble_replacer_feed(&replacer, chunk, len, out, capacity, &consumed);
//         if (written < 0) return written;
//         fwrite(out, 1, written, file);
//         chunk += consumed, len -= consumed;
//     } while ((size_t)written == capacity);
//
// The output, joined, is that of thimble_replace or thimble_set_replace for the whole text. The time is linear in the
// input plus the output, however they are cut.
ptrdiff_t thimble_replacer_feed(thimble_replacer *replacer,
                                const void *chunk,
                                size_t len,
                                void *out,
                                size_t capacity,
                                size_t *consumed);

// Ends the text, and writes what the replacer still holds back to `out`. Returns the number of elements that it wrote,
// or an error. Call it until the result is less than `capacity`, which must be at least 1. The replacer is then ready
// for a new text. If you feed it sooner, it first writes the rest of the old text.
ptrdiff_t thimble_replacer_finish(thimble_replacer *replacer, void *out, size_t capacity);

// sizeof(thimble_replacer), for languages that cannot read this header.
size_t thimble_replacer_size(void);

// The bytes of workspace that thimble_set_init needs for these needles and flags, or the error that it would return.
// The size grows in proportion to the needles' total length, and is smallest if they are sorted.
ptrdiff_t thimble_set_workspace_size(const thimble_piece *needles, size_t count, uint32_t flags);

// Up to 1,000,000 needles, prepared to be searched for in one pass. You can put it anywhere, copy it with `=` and
// share it between threads. There is nothing to free.
//
// A search takes the occurrence that starts first. If several start there it takes the longest, and of equal needles
// the first. That is a match, and the search goes on after its end. Time is linear in the text plus the matches, with
// one exception: see "Time" in docs/sets.md.
typedef struct thimble_set {
    uint64_t opaque[192];
} thimble_set;

// Prepares `count` needles in `set`, in linear time. Returns THIMBLE_OK or an error. No needle may be empty. A set
// with no needles matches nothing. If a needle is refused, thimble_set_bad_needle tells which.
//
// `flags` is 0, or any of THIMBLE_IGNORE_ASCII_CASE, THIMBLE_IGNORE_UTF8_CASE, THIMBLE_WHOLE_WORDS,
// THIMBLE_COVER_OVERLAPS and THIMBLE_EVERY_OCCURRENCE, but not both of the last two. THIMBLE_NON_OVERLAPPING is
// allowed, and changes nothing.
//
// The set keeps its tables in the `size` bytes at `workspace`, which may have any alignment. Keep them in place and
// unchanged while you use the set. The needles are copied there, so you may free yours.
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
    // Its length in bytes. With THIMBLE_IGNORE_UTF8_CASE, that may differ from the needle's length.
    size_t len;
    // The index of its needle.
    size_t needle;
} thimble_match;

// The offset of the first match in the `len` bytes at `text`, THIMBLE_NOT_FOUND, or an error. Writes that match to
// `*match`, unless `match` is NULL. To get all the matches, use thimble_set_find_all or a stream: a loop of this call
// can take quadratic time.
ptrdiff_t thimble_set_find(const thimble_set *set, const void *text, size_t len, thimble_match *match);

// The number of matches, or an error. Writes the first `capacity` to `matches`. The result counts all the matches, so
// it may exceed `capacity`.
ptrdiff_t thimble_set_find_all(const thimble_set *set,
                               const void *text,
                               size_t len,
                               thimble_match *matches,
                               size_t capacity);

// sizeof(thimble_set). This call and thimble_set_stream_size are for languages that cannot read this header.
size_t thimble_set_size(void);

// As thimble_replace, for a set. `with` has `count` replacements: one for all the needles, or one for each. A
// replacement may be empty. With THIMBLE_COVER_OVERLAPS, this one call masks all the secrets in a buffer.
//
// The time follows the text and its matches, not `count`. So if `count` is more than both `len` and 16, the call reads
// and checks only the replacements that it uses.
ptrdiff_t thimble_set_replace(const thimble_set *set,
                              const void *text,
                              size_t len,
                              const thimble_piece *with,
                              size_t count,
                              void *out,
                              size_t capacity);

// As thimble_replacer_init, for a set, with replacements as for thimble_set_replace. This call checks them all. The
// replacer points to `set`, to the array `with` and to its bytes, so keep them in place and unchanged while you use it.
// thimble_set_stream_workspace_size gives the size of the workspace. With THIMBLE_COVER_OVERLAPS, the replacer masks
// all the secrets in a stream.
int thimble_replacer_init_set(thimble_replacer *replacer,
                              const thimble_set *set,
                              const thimble_piece *with,
                              size_t count,
                              void *workspace,
                              size_t size);

// The bytes of workspace for thimble_set_stream_init, or an error. It is 0 unless the set ignores case or has
// THIMBLE_WHOLE_WORDS.
ptrdiff_t thimble_set_stream_workspace_size(const thimble_set *set);

// A search for a set through a text that arrives in chunks. You can put it anywhere, and there is nothing to free. If
// it has no workspace, you can copy it with `=`, and the copy goes on independently.
//
// For each text, either feed the stream to get the matches' offsets, or split it to get the text in pieces. Mixing the
// two gives THIMBLE_ERR_MIXED_CALLS.
//
// A call may look ahead of what it consumes. So the next call must get the whole rest of the chunk, with the same
// bytes. You may move them to another address, but a shorter rest is a wrong one.
typedef struct thimble_set_stream {
    uint64_t opaque[16];
} thimble_set_stream;

// Starts `stream`. Returns THIMBLE_OK or an error. The stream points to `set`, so keep that in place and unchanged
// while you use it. Each stream needs its own `workspace`, of `size` bytes at any alignment. If
// thimble_set_stream_workspace_size gives 0, pass NULL and 0.
int thimble_set_stream_init(thimble_set_stream *stream,
                            const thimble_set *set,
                            void *workspace,
                            size_t size);

// A match in a stream.
typedef struct thimble_stream_match {
    // Where it begins, counted from the start of the stream.
    uint64_t offset;
    // Its length in bytes. With THIMBLE_IGNORE_UTF8_CASE, that may differ from the needle's length.
    size_t len;
    // The index of its needle.
    size_t needle;
} thimble_stream_match;

// Searches the next chunk, of `len` bytes. Writes the matches that are now certain to `matches`, and returns their
// number or an error. You get the same matches as from thimble_set_find_all, however the text is cut. After the last
// chunk, call thimble_set_stream_finish.
//
// The call stops once it has written `capacity` matches. Advance the chunk by `*consumed` bytes and call again with
// the whole rest, even if it is empty, until the result is less than `capacity`. With capacity 0 it only
// counts: it consumes the whole chunk, and `matches` may be NULL. `consumed` may always be NULL.
ptrdiff_t thimble_set_stream_feed(thimble_set_stream *stream,
                                  const void *chunk,
                                  size_t len,
                                  thimble_stream_match *matches,
                                  size_t capacity,
                                  size_t *consumed);

// Ends a text that was fed. Gives the matches that were waiting for more text, in the same way as
// thimble_set_stream_feed. Call it until the result is less than `capacity`, or just once with capacity 0. The stream
// is then ready for a new text.
ptrdiff_t thimble_set_stream_finish(thimble_set_stream *stream,
                                    thimble_stream_match *matches,
                                    size_t capacity);

// As thimble_stream_split, for a set. Writes the next piece to `*piece`, and returns its kind or an error. For a match
// it writes the needle's index to `*needle`, unless `needle` is NULL. Advance the chunk by `*consumed` bytes, which
// may be 0, and call again with the whole rest until the result is THIMBLE_PIECE_NONE. After the last chunk,
// call thimble_set_stream_flush. Neither `piece` nor `consumed` may be NULL.
//
// You get the same matches as from thimble_set_find_all, however the text is cut. The pieces, joined, equal the input,
// and none is empty. The stream holds back only the end of the text that may be the start of a needle: "tok" waits if
// "tok_9f3a" is in the set. With THIMBLE_WHOLE_WORDS, a match also waits for the character after it.
int thimble_set_stream_split(thimble_set_stream *stream,
                             const void *chunk,
                             size_t len,
                             thimble_piece *piece,
                             size_t *needle,
                             size_t *consumed);

// Ends a text that was split. Gives the next piece of what was held back, which may be a match. Call it until the
// result is THIMBLE_PIECE_NONE. The stream is then ready for a new text.
int thimble_set_stream_flush(thimble_set_stream *stream, thimble_piece *piece, size_t *needle);

// sizeof(thimble_set_stream).
size_t thimble_set_stream_size(void);

// Saves `set` as bytes that thimble_set_load takes, on any machine and in any later release. Returns their number, or
// an error. It writes them to `out` only if they all fit in `capacity`, so call it first with NULL and 0.
//
// With one release, build and back end, the same needles and flags give the same bytes. They hold the needles in the
// clear. The unused part of the workspace is left out, so saving and loading also shrinks a set.
ptrdiff_t thimble_set_save(const thimble_set *set, void *out, size_t capacity);

// The bytes of workspace that thimble_set_load needs for the `len` bytes at `saved`, or the error that it would
// return. It is 0 if this library can use the saved tables. It may not be if another release, build or processor saved
// them.
ptrdiff_t thimble_set_load_workspace_size(const void *saved, size_t len);

// Loads into `set` what thimble_set_save wrote. Returns THIMBLE_OK or an error. The `len` bytes at `saved` may be
// read-only and have any alignment. Any after the end of the saved set are ignored.
//
// If this library can use the saved tables, the set points into `saved` and nothing is copied. Otherwise it prepares
// the saved needles again, in the `size` bytes at `workspace`. So always pass as many as
// thimble_set_load_workspace_size asks for. Keep both buffers in place and unchanged while you use the set.
//
// Foreign, cut-off and damaged bytes each have their error. Bytes that were forged with a right checksum may make
// later calls give nonsense, loop or stop the program, but never read or write outside their buffers.
int thimble_set_load(thimble_set *set, const void *saved, size_t len, void *workspace, size_t size);

// Tells which needle made thimble_set_init fail. Returns the index of the first that is empty, is NULL with a length,
// is alone longer than THIMBLE_SET_MAX_BYTES, or is not UTF-8 where `flags` require that. Otherwise it returns
// THIMBLE_NOT_FOUND, or an error if `needles`, `count` or `flags` is itself wrong.
ptrdiff_t thimble_set_bad_needle(const thimble_piece *needles, size_t count, uint32_t flags);

// The number of needles in `set`, or an error.
ptrdiff_t thimble_set_needle_count(const thimble_set *set);

// Points `*needle` to the needle at `index`, as the set keeps it: case-folded, if the set ignores case. Returns
// THIMBLE_OK or an error. The bytes lie in the set's workspace, or in what it was loaded from.
int thimble_set_needle(const thimble_set *set, size_t index, thimble_piece *needle);

// The flags of `set`, or an error. Those that changed nothing are left out: THIMBLE_NON_OVERLAPPING, and
// THIMBLE_IGNORE_ASCII_CASE beside THIMBLE_IGNORE_UTF8_CASE.
ptrdiff_t thimble_set_flags(const thimble_set *set);

// The bytes of workspace that thimble_pattern_init needs for a needle of `needle_len` elements, or an error.
// It is 0 for the default matcher. The options' own workspace fields are ignored.
ptrdiff_t thimble_workspace_size(size_t needle_len, const thimble_options *options);

// The smallest period of the `len` bytes at `word`, or an error. A string has the period p if it repeats every p
// elements, so "abaabaa" gives 3. The empty string gives 0.
ptrdiff_t thimble_period(const void *word, size_t len);

// The number of periods of `word`, or an error. Its length counts as one. Writes the smallest `capacity` of them to
// `periods`.
//
// This call and the next two take linear time and constant space. `options` may be NULL. Otherwise they must be valid,
// and the call uses their element size, case flag and compare function. That function must sort, as for qsort. Without
// one, elements are ordered as by memcmp.
ptrdiff_t thimble_periods(const void *word,
                          size_t len,
                          const thimble_options *options,
                          size_t *periods,
                          size_t capacity);

// The offset of the suffix of `word` that comes last in alphabetical order, or an error. Writes that suffix's smallest
// period to `*period`, unless `period` is NULL. Both are 0 for the empty string.
ptrdiff_t thimble_maximal_suffix(const void *word, size_t len, const thimble_options *options, size_t *period);

// The number of places where `needle` begins in `text` but is cut off by its end, as "needle" is in "hay nee", or an
// error. Writes the offsets of the first `capacity` to `offsets`.
ptrdiff_t thimble_overhangs(const void *text,
                            size_t len,
                            const void *needle,
                            size_t needle_len,
                            const thimble_options *options,
                            size_t *offsets,
                            size_t capacity);

// The version of the library that is linked. THIMBLE_VERSION is that of this header.
const char *thimble_version(void);

// The back end: the instruction set that new patterns use, as do calls such as thimble_memmem. It is "avx512", "avx2",
// "sse2", "neon", "simd128" or "portable". On first use, Thimble picks the fastest that the processor has.
const char *thimble_backend(void);

// Changes the back end for the whole process, for tests and measurements. Existing patterns keep theirs. Every back
// end gives the same results. Returns THIMBLE_OK or an error.
int thimble_select_backend(const char *name);

// sizeof(thimble_pattern). This call and the next three are for languages that cannot read this header.
size_t thimble_pattern_size(void);

// sizeof(thimble_stream).
size_t thimble_stream_size(void);

// sizeof(thimble_options).
size_t thimble_options_size(void);

// The alignment of every handle.
size_t thimble_handle_alignment(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

// Flag: the search goes on from the end of each occurrence, so "aa" occurs once in "aaa". It makes no difference to
// thimble_find and thimble_rfind.
#define THIMBLE_NON_OVERLAPPING 1u

// Flag: 'A' to 'Z' equal 'a' to 'z'. No other letters are affected. An element of several bytes counts as such a
// letter only if its whole value is one.
#define THIMBLE_IGNORE_ASCII_CASE 2u

// Flag, for sets only: ignore case in every alphabet, by Unicode's simple case folding. The needles must be UTF-8.
// Invalid UTF-8 in the text is skipped. It is not an error.
#define THIMBLE_IGNORE_UTF8_CASE 4u

// Flag, for sets only: use it to mask secrets that may overlap. With the needles "abc" and "bcde", the match in
// "abcde" is "abc", which leaves "de". With this flag, thimble_set_replace drops such bytes, and
// thimble_set_stream_split gives them as THIMBLE_PIECE_COVERED and not as data. The matches stay the same.
#define THIMBLE_COVER_OVERLAPS 8u

// Flag, for sets only: an occurrence counts only if neither the character before it nor the one after it is a word
// character. As in `rg -w`, those are the letters, digits, marks and connectors, such as '_', of any script. Unlike
// there, U+FE0E and U+FE0F, which end many emoji, are not among them. The needles must be UTF-8. In the text, a byte
// that is not UTF-8 is not a word character.
#define THIMBLE_WHOLE_WORDS 16u

// Flag, for sets only: every occurrence of every needle is a match, even where they overlap or the needles are equal.
// They come in the order of their ends, then longest first, then by the needle's index. Such a set cannot split or
// replace.
#define THIMBLE_EVERY_OCCURRENCE 32u

// From thimble_stream_split: there is no piece, and the whole chunk has been consumed.
#define THIMBLE_PIECE_NONE 0

// From thimble_stream_split: the piece is text outside every match.
#define THIMBLE_PIECE_DATA 1

// From thimble_stream_split: the piece is one whole occurrence, as the text spells it.
#define THIMBLE_PIECE_MATCH 2

// Only with THIMBLE_COVER_OVERLAPS: the piece is outside every match, but inside an occurrence that overlaps one. To
// mask secrets, drop it.
#define THIMBLE_PIECE_COVERED 3

// Success.
#define THIMBLE_OK 0

// There is no occurrence. Every error is below this.
#define THIMBLE_NOT_FOUND (-1)

// A handle or a required output is NULL. Or a buffer is NULL and its length is not 0.
#define THIMBLE_ERR_NULL (-2)

// A size is more than PTRDIFF_MAX bytes, or a stream's position would pass UINT64_MAX.
#define THIMBLE_ERR_TOO_LARGE (-3)

// The handle is not initialised. One that is all zero always gives this error. One that holds old data may not, so
// never use such a handle.
#define THIMBLE_ERR_HANDLE (-4)

// The algorithm is unknown, or the options need a named matcher and this small build has none. A compare function
// needs one, and so does any element size but 1, 2, 4 and 8.
#define THIMBLE_ERR_ALGORITHM (-5)

// A flag is unknown, or a pattern was given one that is for sets only. A set that a later release has saved with a
// new flag gives this too.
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

// Only the default matcher's streams can be split or resumed, or can replace.
#define THIMBLE_ERR_NEEDS_DEFAULT_MATCHER (-14)

// No stream can have that position and pending length.
#define THIMBLE_ERR_STATE (-15)

// A stream with a workspace for ignoring case cannot be resumed with pending elements: see thimble_stream_resume.
#define THIMBLE_ERR_HELD_TEXT (-16)

// thimble_select_backend got a name that is unknown, or that this processor cannot run.
#define THIMBLE_ERR_BACKEND (-17)

// A needle of a set is empty. thimble_set_bad_needle tells which.
#define THIMBLE_ERR_EMPTY_SET_NEEDLE (-18)

// With THIMBLE_IGNORE_UTF8_CASE or THIMBLE_WHOLE_WORDS, a needle is not valid UTF-8. thimble_set_bad_needle tells
// which.
#define THIMBLE_ERR_NOT_UTF8 (-19)

// A set has more than THIMBLE_SET_MAX_NEEDLES needles.
#define THIMBLE_ERR_TOO_MANY_NEEDLES (-20)

// A set's needles have more than THIMBLE_SET_MAX_BYTES bytes in all.
#define THIMBLE_ERR_NEEDLES_TOO_LONG (-21)

// A set with THIMBLE_EVERY_OCCURRENCE was asked to split, flush or replace, or also has THIMBLE_COVER_OVERLAPS.
#define THIMBLE_ERR_EVERY_OCCURRENCE (-22)

// A set's stream was both fed and split in one text. End the text with finish or flush before you change over.
#define THIMBLE_ERR_MIXED_CALLS (-23)

// A set was given neither one replacement nor one for each needle.
#define THIMBLE_ERR_REPLACEMENTS (-24)

// thimble_set_needle was given an index that is not below the set's number of needles.
#define THIMBLE_ERR_NEEDLE_INDEX (-25)

// The bytes to load do not begin as a saved set does.
#define THIMBLE_ERR_SAVED_FOREIGN (-26)

// The bytes to load end before the saved set does.
#define THIMBLE_ERR_SAVED_CUT_OFF (-27)

// The bytes to load are not those that were saved: their checksum or their structure is wrong.
#define THIMBLE_ERR_SAVED_DAMAGED (-28)

// A replacer was given an output with capacity 0.
#define THIMBLE_ERR_CAPACITY (-29)

// The most needles in a set.
#define THIMBLE_SET_MAX_NEEDLES 1000000

// The most bytes in all of a set's needles together: 64 MiB.
#define THIMBLE_SET_MAX_BYTES 67108864

// The default matcher. It uses SIMD, and takes elements of 1, 2, 4 or 8 bytes. With a compare function you get
// THIMBLE_SAMPLING instead, and with elements of another size THIMBLE_ORDERED.
//
// The other values for `algorithm` follow. They are the named matchers, and docs/algorithms.md helps you choose. The
// text has n elements and the needle m. "Needs an order" means that a compare function must sort, as for qsort.
#define THIMBLE_AUTO 0

// At most 2n comparisons.
#define THIMBLE_SAMPLING 1

// About n + n/precision comparisons. The precision limits the size of its workspace, however long the needle is.
#define THIMBLE_ECONOMIC 2

// At most 6n + 5 comparisons, with no preparation. Needs an order. Can search a stream.
#define THIMBLE_ORDERED 3

// At most 2n comparisons. Workspace O(m). Can search a stream.
#define THIMBLE_KMP 4

// At most 2 comparisons for each element fed to a stream. Workspace O(m), and each stream needs one too.
#define THIMBLE_REALTIME_KMP 5

// At most 2p comparisons for each element fed to a stream, where p is the precision. Workspace O(p m^(1/p)), and each
// stream needs one too.
#define THIMBLE_REALTIME 6

// One table lookup for each byte. Bytes only. Workspace O(256 m). Can search a stream.
#define THIMBLE_AUTOMATON 7

// Linear time, and skips text. Bytes only. Workspace O(m).
#define THIMBLE_BOYER_MOORE 8

// Expected linear time. Bytes only.
#define THIMBLE_RABIN_KARP 9

// Up to n * m comparisons. It works with any compare function, even one with wildcards.
#define THIMBLE_NAIVE 10

// At most 8 comparisons for each element fed to a stream, with no preparation. Needs an order. Each stream needs a
// workspace, which holds m/2 + 1 elements.
#define THIMBLE_REALTIME_ORDERED 11

#define THIMBLE_VERSION "0.1.1"
#define THIMBLE_VERSION_MAJOR 0
#define THIMBLE_VERSION_MINOR 1
#define THIMBLE_VERSION_PATCH 1

#endif  // THIMBLE_H

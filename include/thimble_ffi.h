/*
 * Thimble's declarations for LuaJIT, cffi, PHP and other tools that parse C without a preprocessor.
 * thimble.h explains each of them, and is the header for C and C++ programs.
 *
 * A pattern points to its needle and keeps no copy. Copy the needle to memory that your language will not move or
 * free while the pattern is in use: docs/ffi.md shows how.
 *
 * This file describes the full library. A small build may lack the sets, and adds _small or _small_matchers to the
 * names of thimble_pattern_init, thimble_stream_init and thimble_stream_init_with. To use one, rename those three and
 * remove what it lacks. The handles below are large enough for every build.
 *
 * Generated from src/ffi by `make header`.
 */

typedef struct thimble_pattern {
    uint64_t opaque[192];
} thimble_pattern;
typedef int (*thimble_compare_fn)(const void *a, const void *b, void *context);
typedef struct thimble_options {
    uint32_t algorithm;
    uint32_t flags;
    uint32_t precision;
    size_t element_size;
    thimble_compare_fn compare;
    void *context;
    void *workspace;
    size_t workspace_size;
    size_t reserved[4];
} thimble_options;
int thimble_pattern_init(thimble_pattern *pattern,
                         const void *needle,
                         size_t len,
                         const thimble_options *options);
ptrdiff_t thimble_find(const thimble_pattern *pattern, const void *text, size_t len);
ptrdiff_t thimble_rfind(const thimble_pattern *pattern, const void *text, size_t len);
ptrdiff_t thimble_count(const thimble_pattern *pattern, const void *text, size_t len);
ptrdiff_t thimble_find_all(const thimble_pattern *pattern,
                           const void *text,
                           size_t len,
                           size_t *offsets,
                           size_t capacity);
ptrdiff_t thimble_replace(const thimble_pattern *pattern,
                          const void *text,
                          size_t len,
                          const void *with,
                          size_t with_len,
                          void *out,
                          size_t capacity);
void *thimble_memmem(const void *text, size_t len, const void *needle, size_t needle_len);
void *thimble_memrmem(const void *text, size_t len, const void *needle, size_t needle_len);
void *thimble_memcasemem(const void *text, size_t len, const void *needle, size_t needle_len);
char *thimble_strstr(const char *text, const char *needle);
char *thimble_strcasestr(const char *text, const char *needle);
const char *thimble_strerror(ptrdiff_t result);
typedef struct thimble_stream {
    uint64_t opaque[16];
} thimble_stream;
int thimble_stream_init(thimble_stream *stream, const thimble_pattern *pattern);
ptrdiff_t thimble_stream_feed(thimble_stream *stream,
                              const void *chunk,
                              size_t len,
                              uint64_t *offsets,
                              size_t capacity,
                              size_t *consumed);
ptrdiff_t thimble_stream_pending(const thimble_stream *stream);
int thimble_stream_position(const thimble_stream *stream, uint64_t *position);
int thimble_stream_resume(thimble_stream *stream, uint64_t position, size_t pending);
int thimble_stream_reset(thimble_stream *stream);
ptrdiff_t thimble_stream_workspace_size(const thimble_pattern *pattern);
int thimble_stream_init_with(thimble_stream *stream,
                             const thimble_pattern *pattern,
                             void *workspace,
                             size_t size);
typedef struct thimble_piece {
    const void *data;
    size_t len;
} thimble_piece;
int thimble_stream_split(thimble_stream *stream,
                         const void *chunk,
                         size_t len,
                         thimble_piece *piece,
                         size_t *consumed);
int thimble_stream_flush(thimble_stream *stream, thimble_piece *piece);
typedef struct thimble_replacer {
    uint64_t opaque[32];
} thimble_replacer;
int thimble_replacer_init(thimble_replacer *replacer,
                          const thimble_pattern *pattern,
                          const void *with,
                          size_t with_len,
                          void *workspace,
                          size_t size);
ptrdiff_t thimble_replacer_feed(thimble_replacer *replacer,
                                const void *chunk,
                                size_t len,
                                void *out,
                                size_t capacity,
                                size_t *consumed);
ptrdiff_t thimble_replacer_finish(thimble_replacer *replacer, void *out, size_t capacity);
size_t thimble_replacer_size(void);
ptrdiff_t thimble_set_workspace_size(const thimble_piece *needles, size_t count, uint32_t flags);
typedef struct thimble_set {
    uint64_t opaque[192];
} thimble_set;
int thimble_set_init(thimble_set *set,
                     const thimble_piece *needles,
                     size_t count,
                     uint32_t flags,
                     void *workspace,
                     size_t size);
typedef struct thimble_match {
    size_t offset;
    size_t len;
    size_t needle;
} thimble_match;
ptrdiff_t thimble_set_find(const thimble_set *set, const void *text, size_t len, thimble_match *match);
ptrdiff_t thimble_set_find_all(const thimble_set *set,
                               const void *text,
                               size_t len,
                               thimble_match *matches,
                               size_t capacity);
size_t thimble_set_size(void);
ptrdiff_t thimble_set_replace(const thimble_set *set,
                              const void *text,
                              size_t len,
                              const thimble_piece *with,
                              size_t count,
                              void *out,
                              size_t capacity);
int thimble_replacer_init_set(thimble_replacer *replacer,
                              const thimble_set *set,
                              const thimble_piece *with,
                              size_t count,
                              void *workspace,
                              size_t size);
ptrdiff_t thimble_set_stream_workspace_size(const thimble_set *set);
typedef struct thimble_set_stream {
    uint64_t opaque[16];
} thimble_set_stream;
int thimble_set_stream_init(thimble_set_stream *stream,
                            const thimble_set *set,
                            void *workspace,
                            size_t size);
typedef struct thimble_stream_match {
    uint64_t offset;
    size_t len;
    size_t needle;
} thimble_stream_match;
ptrdiff_t thimble_set_stream_feed(thimble_set_stream *stream,
                                  const void *chunk,
                                  size_t len,
                                  thimble_stream_match *matches,
                                  size_t capacity,
                                  size_t *consumed);
ptrdiff_t thimble_set_stream_finish(thimble_set_stream *stream,
                                    thimble_stream_match *matches,
                                    size_t capacity);
int thimble_set_stream_split(thimble_set_stream *stream,
                             const void *chunk,
                             size_t len,
                             thimble_piece *piece,
                             size_t *needle,
                             size_t *consumed);
int thimble_set_stream_flush(thimble_set_stream *stream, thimble_piece *piece, size_t *needle);
size_t thimble_set_stream_size(void);
ptrdiff_t thimble_set_save(const thimble_set *set, void *out, size_t capacity);
ptrdiff_t thimble_set_load_workspace_size(const void *saved, size_t len);
int thimble_set_load(thimble_set *set, const void *saved, size_t len, void *workspace, size_t size);
ptrdiff_t thimble_set_bad_needle(const thimble_piece *needles, size_t count, uint32_t flags);
ptrdiff_t thimble_set_needle_count(const thimble_set *set);
int thimble_set_needle(const thimble_set *set, size_t index, thimble_piece *needle);
ptrdiff_t thimble_set_flags(const thimble_set *set);
ptrdiff_t thimble_workspace_size(size_t needle_len, const thimble_options *options);
ptrdiff_t thimble_period(const void *word, size_t len);
ptrdiff_t thimble_periods(const void *word,
                          size_t len,
                          const thimble_options *options,
                          size_t *periods,
                          size_t capacity);
ptrdiff_t thimble_maximal_suffix(const void *word, size_t len, const thimble_options *options, size_t *period);
ptrdiff_t thimble_overhangs(const void *text,
                            size_t len,
                            const void *needle,
                            size_t needle_len,
                            const thimble_options *options,
                            size_t *offsets,
                            size_t capacity);
const char *thimble_version(void);
const char *thimble_backend(void);
int thimble_select_backend(const char *name);
size_t thimble_pattern_size(void);
size_t thimble_stream_size(void);
size_t thimble_options_size(void);
size_t thimble_handle_alignment(void);

enum {
    THIMBLE_NON_OVERLAPPING = 1,
    THIMBLE_IGNORE_ASCII_CASE = 2,
    THIMBLE_IGNORE_UTF8_CASE = 4,
    THIMBLE_COVER_OVERLAPS = 8,
    THIMBLE_WHOLE_WORDS = 16,
    THIMBLE_EVERY_OCCURRENCE = 32,
    THIMBLE_PIECE_NONE = 0,
    THIMBLE_PIECE_DATA = 1,
    THIMBLE_PIECE_MATCH = 2,
    THIMBLE_PIECE_COVERED = 3,
    THIMBLE_OK = 0,
    THIMBLE_NOT_FOUND = -1,
    THIMBLE_ERR_NULL = -2,
    THIMBLE_ERR_TOO_LARGE = -3,
    THIMBLE_ERR_HANDLE = -4,
    THIMBLE_ERR_ALGORITHM = -5,
    THIMBLE_ERR_FLAGS = -6,
    THIMBLE_ERR_RESERVED = -7,
    THIMBLE_ERR_PRECISION = -8,
    THIMBLE_ERR_WORKSPACE = -9,
    THIMBLE_ERR_NEEDS_BYTES = -10,
    THIMBLE_ERR_FOLD_WITH_COMPARE = -11,
    THIMBLE_ERR_NO_STREAMS = -12,
    THIMBLE_ERR_EMPTY_NEEDLE = -13,
    THIMBLE_ERR_NEEDS_DEFAULT_MATCHER = -14,
    THIMBLE_ERR_STATE = -15,
    THIMBLE_ERR_HELD_TEXT = -16,
    THIMBLE_ERR_BACKEND = -17,
    THIMBLE_ERR_EMPTY_SET_NEEDLE = -18,
    THIMBLE_ERR_NOT_UTF8 = -19,
    THIMBLE_ERR_TOO_MANY_NEEDLES = -20,
    THIMBLE_ERR_NEEDLES_TOO_LONG = -21,
    THIMBLE_ERR_EVERY_OCCURRENCE = -22,
    THIMBLE_ERR_MIXED_CALLS = -23,
    THIMBLE_ERR_REPLACEMENTS = -24,
    THIMBLE_ERR_NEEDLE_INDEX = -25,
    THIMBLE_ERR_SAVED_FOREIGN = -26,
    THIMBLE_ERR_SAVED_CUT_OFF = -27,
    THIMBLE_ERR_SAVED_DAMAGED = -28,
    THIMBLE_ERR_CAPACITY = -29,
    THIMBLE_SET_MAX_NEEDLES = 1000000,
    THIMBLE_SET_MAX_BYTES = 67108864,
    THIMBLE_AUTO = 0,
    THIMBLE_SAMPLING = 1,
    THIMBLE_ECONOMIC = 2,
    THIMBLE_ORDERED = 3,
    THIMBLE_KMP = 4,
    THIMBLE_REALTIME_KMP = 5,
    THIMBLE_REALTIME = 6,
    THIMBLE_AUTOMATON = 7,
    THIMBLE_BOYER_MOORE = 8,
    THIMBLE_RABIN_KARP = 9,
    THIMBLE_NAIVE = 10,
    THIMBLE_REALTIME_ORDERED = 11,
    THIMBLE_VERSION_MAJOR = 0,
    THIMBLE_VERSION_MINOR = 1,
    THIMBLE_VERSION_PATCH = 1,
};

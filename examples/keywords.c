// keywords save LIST SET
// keywords find SET FILE...
//
// The first form prepares the keywords of LIST, one on each line in UTF-8, and saves them as SET. The second prints
// each whole word of the files that is a keyword, as FILE:OFFSET:KEYWORD. It maps SET, and so starts at once however
// long the list is. The exit status is 0, or 1 if nothing is found, or 2 after an error.

#define PROGRAM "keywords"
#include "common.h"

#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>

#ifdef _WIN32
#include <windows.h>
#define fsync _commit
#define rename(from, to) !MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING)
#else
#include <sys/mman.h>
#define O_BINARY 0
#endif

// The bytes of a file, read-only. They stay until the program ends.
static const char *map(const char *path, size_t *len) {
    struct stat about;
    int file = open(path, O_RDONLY);
    if (file < 0 || fstat(file, &about) != 0) die(path, strerror(errno));
    if (!S_ISREG(about.st_mode) || (uintmax_t)about.st_size > PTRDIFF_MAX) die(path, "is not a file that can be mapped");
    if ((*len = about.st_size) == 0) return close(file), "";
#ifdef _WIN32
    HANDLE mapping = CreateFileMappingA((HANDLE)_get_osfhandle(file), NULL, PAGE_READONLY, 0, 0, NULL);
    const char *bytes = MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, 0);
    if (!bytes) die(path, "cannot be mapped");
#else
    const char *bytes = mmap(NULL, *len, PROT_READ, MAP_SHARED, file, 0);
    if (bytes == MAP_FAILED) die(path, strerror(errno));
#endif
    close(file);
    return bytes;
}

// Writes a new file and renames it. So `path` is never half written, and a process that maps the old one goes on.
static void replace_file(const char *path, const void *bytes, size_t len) {
    char *draft = resized(NULL, strlen(path) + 30);
    sprintf(draft, "%s.%ld.new", path, (long)getpid());
    FILE *file = fdopen(open(draft, O_WRONLY | O_CREAT | O_EXCL | O_BINARY, 0666), "wb");
    if (!file) die(path, "cannot create a file in its folder");
    if (fwrite(bytes, 1, len, file) != len || fflush(file) || fsync(fileno(file)) || fclose(file) || rename(draft, path)) {
        complain(path, strerror(errno));
        remove(draft);
        exit(TROUBLE);
    }
}

// A line without a byte-order mark, and without the blanks at its ends.
static thimble_piece trimmed(const char *start, const char *end) {
    if (end - start >= 3 && memcmp(start, "\xef\xbb\xbf", 3) == 0) start += 3;
    while (start < end && (*start == ' ' || *start == '\t')) start++;
    while (start < end && (end[-1] == ' ' || end[-1] == '\t')) end--;
    return (thimble_piece){start, end - start};
}

static int save(const char *list_path, const char *set_path) {
    size_t len, count = 0;
    const char *list = map(list_path, &len);
    if (shows_utf16(0, list, len) || memchr(list, 0, len)) die(list_path, "seems to be UTF-16: save it as UTF-8");
    // There is room for one too many, which Thimble then refuses.
    thimble_piece *keywords = resized(NULL, (THIMBLE_SET_MAX_NEEDLES + 1) * sizeof *keywords);
    for (size_t start = 0, end = 0, line = 1; start < len && count <= THIMBLE_SET_MAX_NEEDLES; start = ++end, line++) {
        while (end < len && list[end] != '\n' && list[end] != '\r') end++;
        keywords[count] = trimmed(list + start, list + end);
        if (end + 1 < len && list[end] == '\r' && list[end + 1] == '\n') end++;
        if (keywords[count].len == 0) continue;
        if (thimble_set_bad_needle(&keywords[count++], 1, THIMBLE_WHOLE_WORDS) == 0) {
            fprintf(stderr, PROGRAM ": %s: line %lu is not UTF-8\n", list_path, (unsigned long)line);
            return TROUBLE;
        }
    }
    if (count == 0) complain(list_path, "lists no keywords, so nothing will be found");

    thimble_set set;
    size_t size = must(thimble_set_workspace_size(keywords, count, THIMBLE_WHOLE_WORDS));
    must(thimble_set_init(&set, keywords, count, THIMBLE_WHOLE_WORDS, resized(NULL, size), size));
    size = must(thimble_set_save(&set, NULL, 0));
    void *saved = resized(NULL, size);
    must(thimble_set_save(&set, saved, size));
    replace_file(set_path, saved, size);
    return 0;
}

// Prints the keywords in a file. Returns 0 if it has any, 1 if not, or TROUBLE.
static int search(const thimble_set *set, const char *path, void *held, size_t held_size) {
    static char chunk[CHUNK_SIZE];
    enum { BATCH = 64 };
    thimble_stream_match matches[BATCH];
    thimble_set_stream stream;
    must(thimble_set_stream_init(&stream, set, held, held_size));
    int file = open(path, O_RDONLY), status = 1;
    ssize_t len = file < 0 ? -1 : 1;
    for (uint64_t position = 0; len > 0 && (len = read_chunk(file, chunk)) >= 0; position += len) {
        warn_of_utf16(path, position, chunk, len);
        for (size_t done = 0, consumed = 0, count = BATCH; count == BATCH; done += consumed) {
            count = must(len > 0 ? thimble_set_stream_feed(&stream, chunk + done, len - done, matches, BATCH, &consumed)
                                 : thimble_set_stream_finish(&stream, matches, BATCH));
            for (size_t i = 0; i < count; i++, status = 0) {
                thimble_piece word;
                must(thimble_set_needle(set, matches[i].needle, &word));
                printf("%s:%" PRIu64 ":%.*s\n", path, matches[i].offset, (int)word.len, (const char *)word.data);
            }
        }
    }
    if (len < 0) complain(path, strerror(errno));
    if (file >= 0) close(file);
    return len < 0 ? TROUBLE : status;
}

static int find(const char *set_path, char **paths) {
    size_t len;
    const char *saved = map(set_path, &len);
    // The size is 0 unless this library has no use for the saved tables, as may happen after an upgrade.
    ptrdiff_t size = thimble_set_load_workspace_size(saved, len);
    if (size < 0) die(set_path, thimble_strerror(size));
    thimble_set set;
    must(thimble_set_load(&set, saved, len, resized(NULL, size), size));

    size_t held_size = must(thimble_set_stream_workspace_size(&set));
    void *held = resized(NULL, held_size);
    int status = 1;
    for (; *paths; paths++) {
        int outcome = search(&set, *paths, held, held_size);
        if (status != TROUBLE && outcome != 1) status = outcome;
    }
    flush_output();
    return status;
}

int main(int argc, char **argv) {
    if (argc == 4 && strcmp(argv[1], "save") == 0) return save(argv[2], argv[3]);
    if (argc >= 4 && strcmp(argv[1], "find") == 0) return find(argv[2], argv + 3);
    fputs("usage: keywords save LIST SET\n       keywords find SET FILE...\n", stderr);
    return TROUBLE;
}

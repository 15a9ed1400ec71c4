// Thimble's sets for C++17: many needles in one pass. By default, matches do not overlap: the leftmost occurrence wins,
// and of those that start at one place, the longest.
//
//     thimble::set endings({"\r\n", "\r", "\n"});
//     for (thimble::match match : endings.find_all(text)) ...
//
// A set copies its needles, so you need not keep them. Its memory comes from a std::pmr::memory_resource, by default
// the heap. A call that the library refuses changes nothing, and throws thimble::error.

#ifndef THIMBLE_SET_HPP
#define THIMBLE_SET_HPP

#include <algorithm>
#include <initializer_list>
#include <memory>
#include <memory_resource>
#include <optional>

#include "thimble_stream.hpp"

namespace thimble {

enum class set_flags : std::uint32_t {
    none = 0,
    ignore_ascii_case = THIMBLE_IGNORE_ASCII_CASE,
    // Unicode's simple case folding. The needles must be UTF-8.
    ignore_utf8_case = THIMBLE_IGNORE_UTF8_CASE,
    // For masking secrets. Bytes of an occurrence that overlaps a match are dropped by replace(), and come from split()
    // as `covered` pieces.
    cover_overlaps = THIMBLE_COVER_OVERLAPS,
    // An occurrence counts only if no word character comes just before or after it. The needles must be UTF-8.
    whole_words = THIMBLE_WHOLE_WORDS,
    // Every occurrence is a match, even inside another. They come by their ends, then longest first, then by index.
    // Such a set cannot split, replace or cover.
    every_occurrence = THIMBLE_EVERY_OCCURRENCE,
};

constexpr set_flags operator|(set_flags a, set_flags b) noexcept {
    return static_cast<set_flags>(static_cast<std::uint32_t>(a) | static_cast<std::uint32_t>(b));
}

// `offset` and `len` say where a match lies in the text, in bytes. `needle` is the index of its needle.
using match = thimble_match;

// The same in a stream, where the offset counts from the stream's start and has 64 bits.
using stream_match = thimble_stream_match;
using stream_match_range = stream_range<stream_match>;

namespace detail {

struct give_back {
    std::pmr::memory_resource *memory;
    std::size_t size;

    void operator()(void *bytes) const noexcept { memory->deallocate(bytes, size, 1); }
};

// Uninitialised bytes, which stay where they are when their owner moves.
using workspace = std::unique_ptr<void, give_back>;

inline workspace allocate(std::pmr::memory_resource *memory, std::size_t size) {
    return {size == 0 ? nullptr : memory->allocate(size, 1), {memory, size}};
}

// Makes a T in `memory`, which its constructor also gets, as the last argument.
template <class T, class... Arguments>
std::shared_ptr<T> make_shared(std::pmr::memory_resource *memory, Arguments &&...arguments) {
    return std::allocate_shared<T>(std::pmr::polymorphic_allocator<T>(memory), std::forward<Arguments>(arguments)...,
                                   memory);
}

// Selects a range whose elements convert to std::string_view.
template <class Strings>
using if_strings = decltype(std::string_view(*std::begin(std::declval<Strings &>())));

// A range of strings as the array that the C calls take. It copies them, since a range may make each one on demand.
class string_list {
public:
    template <class Strings>
    string_list(Strings &strings, std::pmr::memory_resource *memory) : bytes_(memory), pieces_(memory) {
        for (auto &&string : strings) {
            std::string_view view(string);
            bytes_ += view;
            pieces_.push_back({nullptr, view.size()});
        }
        const char *next = bytes_.data();
        for (thimble_piece &each : pieces_) each.data = std::exchange(next, next + each.len);
    }

    string_list(const string_list &) = delete;
    string_list &operator=(const string_list &) = delete;

    const thimble_piece *data() const noexcept { return pieces_.data(); }
    std::size_t size() const noexcept { return pieces_.size(); }

private:
    std::pmr::string bytes_;
    std::pmr::vector<thimble_piece> pieces_;
};

// Whether a range can give its length, and the element at any index, without being walked.
template <class Strings, class = void>
inline constexpr bool is_indexed = false;

template <class Strings>
inline constexpr bool is_indexed<
    Strings, std::void_t<decltype(std::string_view(std::begin(std::declval<Strings &>())[0])),
                         decltype(std::end(std::declval<Strings &>()) - std::begin(std::declval<Strings &>()))>> = true;

template <class Strings>
std::size_t length(Strings &strings) {
    return static_cast<std::size_t>(std::end(strings) - std::begin(strings));
}

// Whether a string_list of these would take more than `limit` bytes. It reads no further than it must.
template <class Strings>
bool exceeds(Strings &strings, std::size_t limit) {
    if (length(strings) > limit / sizeof(thimble_piece)) return true;
    std::size_t size = 0;
    for (auto &&string : strings) {
        size += sizeof(thimble_piece) + std::string_view(string).size();
        if (size > limit) return true;
    }
    return false;
}

}  // namespace detail

// Prepared needles, none of them empty. Copies share the tables, and threads may share a set.
class set {
public:
    // `needles` is a list in braces, or any range whose elements convert to std::string_view.
    template <class Needles = std::initializer_list<std::string_view>, class = detail::if_strings<Needles>>
    explicit set(Needles &&needles, set_flags how = set_flags::none,
                 std::pmr::memory_resource *memory = std::pmr::get_default_resource())
        : tables_(detail::make_shared<tables>(memory, detail::string_list(needles, memory),
                                              static_cast<std::uint32_t>(how))) {}

    // A set from the bytes that save() gave, on any machine and in any earlier release. It copies them. If this library
    // cannot use their tables, it prepares the saved needles again.
    [[nodiscard]] static set load(std::string_view saved,
                                  std::pmr::memory_resource *memory = std::pmr::get_default_resource()) {
        detail::workspace copy = detail::allocate(memory, saved.size());
        char *bytes = static_cast<char *>(copy.get());
        saved.copy(bytes, saved.size());
        return set(bytes, saved.size(), std::move(copy), memory);
    }

    // The same with no copy, as for a mapped file. It borrows the bytes: keep them in place and unchanged while you use
    // this set, or any copy, stream or replacer of it.
    [[nodiscard]] static set load_in_place(std::string_view saved,
                                           std::pmr::memory_resource *memory = std::pmr::get_default_resource()) {
        return set(saved.data(), saved.size(), {}, memory);
    }
    static void load_in_place(detail::dangling_temporary, std::pmr::memory_resource * = nullptr) = delete;

    // A move is a copy, so a set that was moved from still works.
    set(const set &) = default;
    set &operator=(const set &) = default;

    // The number of needles.
    [[nodiscard]] std::size_t size() const noexcept {
        return static_cast<std::size_t>(thimble_set_needle_count(handle()));
    }

    // A needle as the set keeps it: case-folded, if the set ignores case. The view points into the set.
    [[nodiscard]] std::string_view needle(std::size_t index) const & {
        thimble_piece found{};
        detail::checked(thimble_set_needle(handle(), index, &found));
        return {static_cast<const char *>(found.data), found.len};
    }
    void needle(std::size_t) const && = delete;

    // Its flags, without ignore_ascii_case if it has ignore_utf8_case.
    [[nodiscard]] set_flags flags() const noexcept { return static_cast<set_flags>(thimble_set_flags(handle())); }

    // The bytes for load(). They hold the needles in the clear.
    [[nodiscard]] std::string save() const {
        std::string saved(save(nullptr, 0), '\0');
        save(saved.data(), saved.size());
        return saved;
    }

    // The same into your buffer. Returns their number, and writes them only if they all fit.
    std::size_t save(char *out, std::size_t capacity) const {
        return detail::checked(thimble_set_save(handle(), out, capacity));
    }

    // The first match, if there is one.
    [[nodiscard]] std::optional<match> find(std::string_view text) const noexcept {
        match first{};
        if (thimble_set_find(handle(), text.data(), text.size(), &first) < 0) return std::nullopt;
        return first;
    }

    [[nodiscard]] std::size_t count(std::string_view text) const noexcept { return find_all(text, nullptr, 0); }

    // Writes the first `capacity` matches, and returns how many there are in all.
    std::size_t find_all(std::string_view text, match *matches, std::size_t capacity) const noexcept {
        return static_cast<std::size_t>(thimble_set_find_all(handle(), text.data(), text.size(), matches, capacity));
    }

    [[nodiscard]] std::vector<match> find_all(std::string_view text) const {
        // The guess takes little memory beside the text.
        std::size_t guess = std::min<std::size_t>(16 + text.size() / 256, 1 << 20);
        auto matches = detail::collect<std::vector<match>>(
            guess, [&](match *out, std::size_t room) { return find_all(text, out, room); });
        matches.shrink_to_fit();
        return matches;
    }

    // The text with each match replaced by `with`. Covered bytes are dropped, so with cover_overlaps this masks
    // secrets.
    [[nodiscard]] std::string replace(std::string_view text, std::string_view with) const {
        thimble_piece one{with.data(), with.size()};
        return replaced(text, &one, 1);
    }

    // The same with a list of replacements: one for each needle, in the needles' order. If the list has random
    // access, the time does not depend on its size. For another kind, make a replacer once.
    template <class Strings = std::initializer_list<std::string_view>, class = detail::if_strings<Strings>>
    [[nodiscard]] std::string replace(std::string_view text, Strings &&with) const {
        if constexpr (detail::is_indexed<Strings>) {
            if (should_look_up(with, text)) return looked_up(text, with);
        }
        detail::string_list list(with, std::pmr::get_default_resource());
        return replaced(text, list.data(), list.size());
    }

    // These two write into your buffer, which must not overlap the arguments. They write as much as fits, with no
    // terminator, and return the whole result's length.
    std::size_t replace(std::string_view text, std::string_view with, char *out, std::size_t capacity) const {
        thimble_piece one{with.data(), with.size()};
        return write_replaced(text, &one, 1, out, capacity);
    }

    // During the call, `memory` holds a copy of the list, or something smaller.
    template <class Strings = std::initializer_list<std::string_view>, class = detail::if_strings<Strings>>
    std::size_t replace(std::string_view text, Strings &&with, char *out, std::size_t capacity,
                        std::pmr::memory_resource *memory = std::pmr::get_default_resource()) const {
        if constexpr (detail::is_indexed<Strings>) {
            if (should_look_up(with, text)) return write_looked_up(text, with, out, capacity, memory);
        }
        detail::string_list list(with, memory);
        return write_replaced(text, list.data(), list.size(), out, capacity);
    }

    // For the calls of thimble.h.
    [[nodiscard]] const thimble_set *handle() const & noexcept { return &tables_->handle; }
    void handle() const && = delete;

private:
    struct tables {
        tables(const detail::string_list &needles, std::uint32_t how, std::pmr::memory_resource *memory) {
            std::size_t count = needles.size();
            std::ptrdiff_t needed = thimble_set_workspace_size(needles.data(), count, how);
            if (needed < 0) {
                std::ptrdiff_t bad = thimble_set_bad_needle(needles.data(), count, how);
                detail::fail(error(static_cast<int>(needed), bad < 0 ? npos : static_cast<std::size_t>(bad)));
            }
            std::size_t size = static_cast<std::size_t>(needed);
            workspace = detail::allocate(memory, size);
            detail::checked(thimble_set_init(&handle, needles.data(), count, how, workspace.get(), size));
        }

        tables(const char *saved, std::size_t len, detail::workspace owner, std::pmr::memory_resource *memory)
            : saved_copy(std::move(owner)) {
            std::size_t size = detail::checked(thimble_set_load_workspace_size(saved, len));
            workspace = detail::allocate(memory, size);
            detail::checked(thimble_set_load(&handle, saved, len, workspace.get(), size));
        }

        detail::workspace saved_copy, workspace;
        thimble_set handle;
    };

    // `owner` holds the saved bytes, or is null if they are borrowed.
    set(const char *saved, std::size_t len, detail::workspace owner, std::pmr::memory_resource *memory)
        : tables_(detail::make_shared<tables>(memory, saved, len, std::move(owner))) {}

    std::size_t write_replaced(std::string_view text, const thimble_piece *with, std::size_t with_count, char *out,
                               std::size_t capacity) const {
        return detail::checked(
            thimble_set_replace(handle(), text.data(), text.size(), with, with_count, out, capacity));
    }

    std::string replaced(std::string_view text, const thimble_piece *with, std::size_t with_count) const {
        return detail::collect<std::string>(detail::replaced_size(text), [&](char *out, std::size_t room) {
            return write_replaced(text, with, with_count, out, room);
        });
    }

    // The C call is the faster for each match, but it needs the whole list copied into an array. If that copy would
    // outweigh the text and a stream's workspace, it is better to split the text and look up what each match needs.
    template <class Strings>
    bool should_look_up(Strings &with, std::string_view text) const {
        constexpr std::size_t negligible = 256;
        std::size_t count = detail::length(with);
        std::size_t workspace = detail::checked(thimble_set_stream_workspace_size(handle()));
        return (count == 1 || count == size()) && detail::exceeds(with, text.size() + workspace + negligible);
    }

    template <class Strings>
    std::string looked_up(std::string_view text, Strings &with) const;

    template <class Strings>
    std::size_t write_looked_up(std::string_view text, Strings &with, char *out, std::size_t capacity,
                                std::pmr::memory_resource *memory) const;

    std::shared_ptr<const tables> tables_;
};

// Searches for a set in a text that arrives in chunks. Its matches are those of set::find_all, however the text is cut.
// For each text use either feed() and finish(), or split() and flush(): mixing them throws. One thread may use it at a
// time.
class set_stream {
public:
    // It shares the set's tables, and takes memory only if the set ignores case or matches whole words.
    explicit set_stream(const set &needles, std::pmr::memory_resource *memory = std::pmr::get_default_resource())
        : set_(needles) {
        std::size_t size = detail::checked(thimble_set_stream_workspace_size(set_.handle()));
        workspace_ = detail::allocate(memory, size);
        detail::checked(thimble_set_stream_init(&handle_, set_.handle(), workspace_.get(), size));
    }

    // The matches that this chunk settles. A match may wait for a later chunk, if that could make it longer or show
    // that it is not a whole word.
    [[nodiscard]] stream_match_range feed(std::string_view chunk) & noexcept {
        return {&handle_, progress_, chunk, next_match};
    }
    void feed(detail::dangling_temporary) & = delete;

    // Consumes the whole chunk, and counts the matches that feed() would give.
    std::size_t count(std::string_view chunk) {
        return detail::checked(thimble_set_stream_feed(&handle_, chunk.data(), chunk.size(), nullptr, 0, nullptr));
    }

    // Call this after the last feed() or count(): it gives the matches that still wait. Once you have walked it to the
    // end, the stream is ready for a new text.
    [[nodiscard]] stream_match_range finish() & noexcept { return {&handle_, progress_, {}, next_waiting}; }

    // Cuts the text into matches and the bytes between them. If the chunk ends with what may be the start of a needle,
    // that is held back for the next call.
    [[nodiscard]] piece_range split(std::string_view chunk) & noexcept {
        return {&handle_, progress_, chunk, next_piece};
    }
    void split(detail::dangling_temporary) & = delete;

    // Call this after the last split(): it gives what is still held back, which may include matches. Once you have
    // walked it to the end, the stream is ready for a new text.
    [[nodiscard]] piece_range flush() & noexcept { return {&handle_, progress_, {}, next_held}; }

    // For the calls of thimble.h.
    [[nodiscard]] thimble_set_stream *handle() & noexcept { return &handle_; }

private:
    static bool next_match(void *handle, std::string_view &rest, stream_match &result) {
        std::size_t consumed = 0;
        std::size_t found = detail::checked(thimble_set_stream_feed(static_cast<thimble_set_stream *>(handle),
                                                                    rest.data(), rest.size(), &result, 1, &consumed));
        rest.remove_prefix(consumed);
        return found == 1;
    }

    static bool next_waiting(void *handle, std::string_view &, stream_match &result) {
        return detail::checked(thimble_set_stream_finish(static_cast<thimble_set_stream *>(handle), &result, 1)) == 1;
    }

    static bool next_piece(void *handle, std::string_view &rest, piece &result) {
        thimble_piece found{};
        std::size_t needle = 0, consumed = 0;
        int kind = thimble_set_stream_split(static_cast<thimble_set_stream *>(handle), rest.data(), rest.size(), &found,
                                            &needle, &consumed);
        rest.remove_prefix(consumed);
        return detail::take_piece(kind, found, needle, result);
    }

    static bool next_held(void *handle, std::string_view &, piece &result) {
        thimble_piece found{};
        std::size_t needle = 0;
        int kind = thimble_set_stream_flush(static_cast<thimble_set_stream *>(handle), &found, &needle);
        return detail::take_piece(kind, found, needle, result);
    }

    set set_;
    detail::workspace workspace_;
    thimble_set_stream handle_;
    detail::progress progress_;
};

namespace detail {

// Replaces the matches in a whole text, and passes each part of the result to `write`.
template <class Strings, class Write>
void look_up(set_stream &stream, std::string_view text, Strings &with, Write write) {
    std::size_t count = detail::length(with);
    auto write_all = [&](piece_range pieces) {
        for (auto [kind, bytes, index] : pieces) {
            if (kind == piece_kind::data) write(bytes);
            if (kind == piece_kind::match) {
                // As in the C call, the first stands in for any that the list lacks. A forged set can give any index.
                write(std::string_view(std::begin(with)[index < count ? static_cast<std::ptrdiff_t>(index) : 0]));
            }
        }
    };
    write_all(stream.split(text));
    write_all(stream.flush());
}

}  // namespace detail

template <class Strings>
std::string set::looked_up(std::string_view text, Strings &with) const {
    set_stream stream(*this);
    std::string result;
    result.reserve(detail::replaced_size(text));
    detail::look_up(stream, text, with, [&](std::string_view part) { result += part; });
    return result;
}

template <class Strings>
std::size_t set::write_looked_up(std::string_view text, Strings &with, char *out, std::size_t capacity,
                                 std::pmr::memory_resource *memory) const {
    // A refused call must write nothing. So let the library check the buffer, and measure the result first.
    replace({}, std::string_view(), out, capacity);
    // One stream serves both passes, since `memory` may never reuse what it is given back.
    set_stream stream(*this, memory);
    std::size_t total = 0, written = 0;
    detail::look_up(stream, text, with, [&](std::string_view part) {
        if (part.size() > PTRDIFF_MAX - total) detail::fail(error(THIMBLE_ERR_TOO_LARGE));
        total += part.size();
    });
    auto write = [&](std::string_view part) { written += part.copy(out + written, capacity - written); };
    if (capacity > 0) detail::look_up(stream, text, with, write);
    return total;
}

}  // namespace thimble

#endif  // THIMBLE_SET_HPP

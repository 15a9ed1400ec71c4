// Thimble's sets for C++17: several needles in one pass. Matches are leftmost, then longest, and do not overlap.
//
//     thimble::set endings({"\r\n", "\r", "\n"});
//     for (thimble::match match : endings.find_all(text)) ...
//
// A set owns its tables and borrows no needle, so there is nothing to keep alive. Its memory comes from a
// std::pmr::memory_resource, which may be an array of yours. A call that the library refuses throws thimble::error.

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
    ignore_utf8_case = THIMBLE_IGNORE_UTF8_CASE,
    cover_overlaps = THIMBLE_COVER_OVERLAPS,
};

constexpr set_flags operator|(set_flags a, set_flags b) noexcept {
    return static_cast<set_flags>(static_cast<std::uint32_t>(a) | static_cast<std::uint32_t>(b));
}

// Its offset and len count the text's bytes, and its needle is an index.
using match = thimble_match;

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

}  // namespace detail

// Prepared needles, none of them empty. Copies share the tables, and threads may share a set.
class set {
public:
    // `needles` is any range of what converts to std::string_view.
    template <class Needles = std::initializer_list<std::string_view>,
              class = decltype(std::string_view(*std::begin(std::declval<Needles &>())))>
    explicit set(Needles &&needles, set_flags how = set_flags::none,
                 std::pmr::memory_resource *memory = std::pmr::get_default_resource()) {
        // A range may make each needle on demand, so they are gathered. The library copies them into its tables.
        std::pmr::string bytes(memory);
        std::pmr::vector<thimble_piece> pieces(memory);
        for (auto &&needle : needles) {
            std::string_view view(needle);
            bytes += view;
            pieces.push_back({nullptr, view.size()});
        }
        const char *next = bytes.data();
        for (thimble_piece &each : pieces) each.data = std::exchange(next, next + each.len);
        tables_ = std::allocate_shared<tables>(std::pmr::polymorphic_allocator<tables>(memory), pieces,
                                               static_cast<std::uint32_t>(how), memory);
    }

    // Moving copies, so that no set is ever without tables.
    set(const set &) = default;
    set &operator=(const set &) = default;

    // The number of needles.
    [[nodiscard]] std::size_t size() const noexcept { return tables_->count; }

    [[nodiscard]] std::optional<match> find(std::string_view text) const noexcept {
        match first{};
        if (thimble_set_find(handle(), text.data(), text.size(), &first) < 0) return std::nullopt;
        return first;
    }

    [[nodiscard]] std::size_t count(std::string_view text) const noexcept { return find_all(text, nullptr, 0); }

    // Writes the first `capacity` matches, and returns the number of all.
    std::size_t find_all(std::string_view text, match *matches, std::size_t capacity) const noexcept {
        return static_cast<std::size_t>(thimble_set_find_all(handle(), text.data(), text.size(), matches, capacity));
    }

    [[nodiscard]] std::vector<match> find_all(std::string_view text) const {
        // The first guess is small beside the text. Where matches are denser, a second pass has room for them all.
        std::vector<match> matches(std::min<std::size_t>(16 + text.size() / 256, 1 << 20));
        std::size_t room = matches.size();
        matches.resize(find_all(text, matches.data(), room));
        if (matches.size() > room) find_all(text, matches.data(), matches.size());
        matches.shrink_to_fit();
        return matches;
    }

    // For the calls of thimble.h.
    [[nodiscard]] const thimble_set *handle() const & noexcept { return &tables_->handle; }
    void handle() const && = delete;

private:
    struct tables {
        tables(const std::pmr::vector<thimble_piece> &needles, std::uint32_t how, std::pmr::memory_resource *memory)
            : count(needles.size()) {
            std::size_t size = detail::checked(thimble_set_workspace_size(needles.data(), count, how));
            workspace = detail::allocate(memory, size);
            detail::checked(thimble_set_init(&handle, needles.data(), count, how, workspace.get(), size));
        }

        std::size_t count;
        detail::workspace workspace;
        thimble_set handle;
    };

    std::shared_ptr<const tables> tables_;
};

// Splits a text that arrives in chunks into a set's matches and the rest. One thread may use it at a time.
class set_stream {
public:
    // It shares the set's tables, and takes memory only if the set ignores case.
    explicit set_stream(const set &needles, std::pmr::memory_resource *memory = std::pmr::get_default_resource())
        : set_(needles) {
        std::size_t size = detail::checked(thimble_set_stream_workspace_size(set_.handle()));
        workspace_ = detail::allocate(memory, size);
        detail::checked(thimble_set_stream_init(&handle_, set_.handle(), workspace_.get(), size));
    }

    // The matches are those of set::find_all, however the text is cut. What may yet become one is held back.
    [[nodiscard]] piece_range split(std::string_view chunk) & noexcept {
        return {&handle_, progress_, chunk, next_piece};
    }
    void split(detail::dangling_temporary) & = delete;

    // What split() still holds back, at the end of the text. It may have matches in it. Afterwards the
    // stream is as new.
    [[nodiscard]] piece_range flush() & noexcept { return {&handle_, progress_, {}, next_held}; }

    // For the calls of thimble.h.
    [[nodiscard]] thimble_set_stream *handle() & noexcept { return &handle_; }

private:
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

}  // namespace thimble

#endif  // THIMBLE_SET_HPP

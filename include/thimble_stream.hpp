// Thimble's streams for C++17: the search of a text that arrives in chunks.
//
//     thimble::stream stream(pattern);
//     for (thimble::piece piece : stream.split(chunk)) ...  // for each chunk
//     for (thimble::piece piece : stream.flush()) ...       // after the last
//
// A stream does not allocate. A call that the library refuses changes nothing, and throws thimble::error.

#ifndef THIMBLE_STREAM_HPP
#define THIMBLE_STREAM_HPP

#include <cstdlib>
#include <exception>

#include "thimble.hpp"

namespace thimble {

// Where exceptions are turned off, the program aborts instead.
class error : public std::exception {
public:
    explicit error(int code) noexcept : code_(code) {}

    // One of THIMBLE_ERR_*.
    [[nodiscard]] int code() const noexcept { return code_; }
    const char *what() const noexcept override { return thimble_strerror(code_); }

private:
    int code_;
};

enum class piece_kind {
    data = THIMBLE_PIECE_DATA,
    match = THIMBLE_PIECE_MATCH,
    // Only from a set with cover_overlaps: part of no match, but of an occurrence that overlaps one.
    covered = THIMBLE_PIECE_COVERED,
};

// A part of a stream, never empty. Joined in order, the pieces equal the input.
struct piece {
    piece_kind kind = piece_kind::data;
    // It lies in the chunk, a needle or the stream's workspace: use it before asking for the next piece.
    std::string_view text;
    // The index of the needle that a match is of, so 0 for a pattern's. Otherwise npos.
    std::size_t needle = npos;
};

// What a stream makes of one chunk. The stream advances as the range is walked, which can be done once. In C++20 it is
// a view. It borrows the stream and the chunk.
template <class Value>
class stream_range : public detail::view_interface<stream_range<Value>> {
public:
    // It needs the range.
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = Value;
        using difference_type = std::ptrdiff_t;
        using pointer = const Value *;
        using reference = Value;

        // The end.
        iterator() = default;

        Value operator*() const noexcept { return value_; }
        const Value *operator->() const noexcept { return &value_; }

        iterator &operator++() {
            if (!range_->step_(range_->handle_, range_->rest_, value_)) range_ = nullptr;
            return *this;
        }

        iterator operator++(int) {
            iterator before = *this;
            ++*this;
            return before;
        }

        friend bool operator==(const iterator &a, const iterator &b) noexcept { return a.range_ == b.range_; }
        friend bool operator!=(const iterator &a, const iterator &b) noexcept { return !(a == b); }

    private:
        friend stream_range;

        explicit iterator(stream_range *range) noexcept : range_(range) {}

        stream_range *range_ = nullptr;
        Value value_{};
    };

    // Nothing.
    stream_range() = default;

    iterator begin() { return step_ ? ++iterator(this) : end(); }
    iterator end() const noexcept { return {}; }

    // The part of the chunk that the stream has not consumed. If you leave the loop early, go on with exactly this.
    [[nodiscard]] std::string_view rest() const noexcept { return rest_; }

private:
    friend class stream;
    friend class set_stream;

    // Takes the next value, and removes what that consumed from `rest`. Returns false if there is none.
    using step = bool(void *handle, std::string_view &rest, Value &value);

    stream_range(void *handle, std::string_view chunk, step *next) noexcept
        : handle_(handle), rest_(chunk), step_(next) {}

    void *handle_ = nullptr;
    std::string_view rest_;
    step *step_ = nullptr;
};

using offset_range = stream_range<std::uint64_t>;
using piece_range = stream_range<piece>;

namespace detail {

inline std::size_t checked(std::ptrdiff_t result) {
    if (result >= 0) return static_cast<std::size_t>(result);
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    throw error(static_cast<int>(result));
#else
    std::abort();
#endif
}

// Writes what a call to split or flush gave to `result`. Returns false if it gave no piece.
inline bool take_piece(int kind, const thimble_piece &found, std::size_t needle, piece &result) {
    if (checked(kind) == THIMBLE_PIECE_NONE) return false;
    std::string_view text(static_cast<const char *>(found.data), found.len);
    result = {static_cast<piece_kind>(kind), text, kind == THIMBLE_PIECE_MATCH ? needle : npos};
    return true;
}

}  // namespace detail

// A search for one pattern, which it borrows, and whose needle must not be empty. One thread may use it at a time.
class stream {
public:
    // The bytes of workspace that split() needs: none, unless the pattern ignores case.
    [[nodiscard]] static std::size_t workspace_size(const pattern &prepared) {
        return detail::checked(thimble_stream_workspace_size(prepared.handle()));
    }

    // The workspace may have any alignment, and is this stream's alone.
    explicit stream(const pattern &prepared, void *workspace = nullptr, std::size_t size = 0) {
        detail::checked(thimble_stream_init_with(&handle_, prepared.handle(), workspace, size));
    }

    explicit stream(const pattern &&temporary, void * = nullptr, std::size_t = 0) = delete;

    // A copy would share the workspace. To fork a stream, resume another.
    stream(stream &&) = default;
    stream &operator=(stream &&) = default;

    // The offsets, from the start of the stream, of the occurrences that end in this chunk. Each comes with the stream
    // stopped right after the occurrence.
    [[nodiscard]] offset_range feed(std::string_view chunk) & noexcept { return {&handle_, chunk, next_offset}; }
    void feed(detail::dangling_temporary) & = delete;

    // Consumes the whole chunk, and counts the occurrences that end in it.
    std::size_t count(std::string_view chunk) {
        return detail::checked(thimble_stream_feed(&handle_, chunk.data(), chunk.size(), nullptr, 0, nullptr));
    }

    // The text as whole occurrences, which never overlap here, and the data between them. What may yet become an
    // occurrence is held back.
    [[nodiscard]] piece_range split(std::string_view chunk) & noexcept { return {&handle_, chunk, next_piece}; }
    void split(detail::dangling_temporary) & = delete;

    // What split() still holds back, at the end of the text.
    [[nodiscard]] piece_range flush() & noexcept { return {&handle_, {}, next_held}; }

    // How many bytes have been consumed.
    [[nodiscard]] std::uint64_t position() const noexcept {
        std::uint64_t consumed = 0;
        thimble_stream_position(&handle_, &consumed);
        return consumed;
    }

    // How many of the last of them may still become an occurrence.
    [[nodiscard]] std::size_t pending() const noexcept {
        return static_cast<std::size_t>(thimble_stream_pending(&handle_));
    }

    // Goes on from where a stream with the same needle and flags had this position and pending length.
    void resume(std::uint64_t at, std::size_t held) { detail::checked(thimble_stream_resume(&handle_, at, held)); }

    void reset() noexcept { thimble_stream_reset(&handle_); }

    // For the calls of thimble.h.
    [[nodiscard]] thimble_stream *handle() & noexcept { return &handle_; }

private:
    static bool next_offset(void *handle, std::string_view &rest, std::uint64_t &offset) {
        std::size_t consumed = 0;
        std::size_t found = detail::checked(thimble_stream_feed(static_cast<thimble_stream *>(handle), rest.data(),
                                                                rest.size(), &offset, 1, &consumed));
        rest.remove_prefix(consumed);
        return found == 1;
    }

    static bool next_piece(void *handle, std::string_view &rest, piece &result) {
        thimble_piece found{};
        std::size_t consumed = 0;
        int kind =
            thimble_stream_split(static_cast<thimble_stream *>(handle), rest.data(), rest.size(), &found, &consumed);
        rest.remove_prefix(consumed);
        return detail::take_piece(kind, found, 0, result);
    }

    static bool next_held(void *handle, std::string_view &, piece &result) {
        thimble_piece found{};
        int kind = thimble_stream_flush(static_cast<thimble_stream *>(handle), &found);
        return detail::take_piece(kind, found, 0, result);
    }

    thimble_stream handle_;
};

}  // namespace thimble

#endif  // THIMBLE_STREAM_HPP

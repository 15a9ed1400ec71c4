// Thimble's streams for C++17: searching a text that arrives in chunks.
//
//     thimble::stream stream(pattern);
//     for (thimble::piece piece : stream.split(chunk)) ...  // for each chunk
//     for (thimble::piece piece : stream.flush()) ...       // after the last
//
// A stream does not allocate. A call that the library refuses changes nothing, and throws thimble::error.

#ifndef THIMBLE_STREAM_HPP
#define THIMBLE_STREAM_HPP

#include <atomic>
#include <cstdlib>
#include <exception>

#include "thimble.hpp"

namespace thimble {

// What a refused call throws. Where exceptions are turned off, the program aborts instead.
class error : public std::exception {
public:
    explicit error(int code, std::size_t needle = npos) noexcept : code_(code), needle_(needle) {}

    // One of THIMBLE_ERR_*.
    [[nodiscard]] int code() const noexcept { return code_; }
    const char *what() const noexcept override { return thimble_strerror(code_); }

    // If a set refused one of its needles, the index of the first such needle. Otherwise npos.
    [[nodiscard]] std::size_t needle() const noexcept { return needle_; }

private:
    int code_;
    std::size_t needle_;
};

enum class piece_kind {
    // Bytes that are in no match. To mask secrets, copy only these.
    data = THIMBLE_PIECE_DATA,
    match = THIMBLE_PIECE_MATCH,
    // Only from a set with cover_overlaps: bytes that are outside every match, but inside some other occurrence.
    covered = THIMBLE_PIECE_COVERED,
};

// A part of a stream's text, never empty. Joined in order, the pieces equal the input.
struct piece {
    piece_kind kind = piece_kind::data;
    // It points into the chunk, a needle or the stream's workspace: use it before you fetch the next piece.
    std::string_view text;
    // For a match, the index of its needle, which is 0 for a pattern. For other pieces, npos.
    std::size_t needle = npos;
};

namespace detail {

// Where the copies of a range share their progress: a stream's record of the last copied range that was walked. Ranges
// point to it, so it stays as it is when the stream is assigned to.
struct progress {
    progress() = default;
    progress(const progress &) = default;
    progress &operator=(const progress &) noexcept { return *this; }

    // Ranges are numbered from 1 as the stream makes them.
    std::uint64_t ranges_made = 0, range = 0;
    std::string_view rest;
};

// Tells a range whether it is a copy, and whether it has any.
class copy_mark {
public:
    copy_mark() = default;
    copy_mark(const copy_mark &source) noexcept : is_copy_(true), is_shared_(true) { source.share(true); }
    copy_mark &operator=(copy_mark &&source) noexcept { return take(source); }
    copy_mark &operator=(const copy_mark &source) noexcept {
        source.share(true);
        return take(source);
    }

    bool is_copy() const noexcept { return is_copy_; }
    bool is_shared() const noexcept { return is_shared_.load(std::memory_order_relaxed); }

private:
    void share(bool on) const noexcept { is_shared_.store(on, std::memory_order_relaxed); }

    copy_mark &take(const copy_mark &source) noexcept {
        is_copy_ = source.is_copy_;
        share(source.is_shared());
        return *this;
    }

    bool is_copy_ = false;
    // Atomic, since threads may copy one const range at the same time.
    mutable std::atomic<bool> is_shared_{false};
};

}  // namespace detail

// The values that a stream gives for one chunk. The stream consumes the chunk as you walk the range, so you can walk it
// only once: each begin() fetches the next value. Its copies go on from the same place. It borrows the stream and the
// chunk. In C++20 it is a view.
template <class Value>
class stream_range : public detail::view_interface<stream_range<Value>> {
public:
    // The range must outlive it. The range numbers its values and fetches each once, and an iterator asks for one by
    // its number. So the copies of an iterator agree, whichever of them asks first.
    //
    // Fetching a value consumes text, and may overwrite the last piece's bytes. So in two cases an increment does not
    // ask until the iterator is next read or compared. One is `it++`, whose result must stay valid. The other is in a
    // copy of the range, since an adaptor such as std::views::take increments once more than it reads.
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = Value;
        using difference_type = std::ptrdiff_t;
        using pointer = const Value *;
        using reference = Value;

        // The end.
        iterator() = default;

        Value operator*() const { return asked().value_; }
        const Value *operator->() const { return &asked().value_; }

        iterator &operator++() {
            (*this)++;
            if (range_ && !range_->mark_.is_copy()) asked();
            return *this;
        }

        iterator operator++(int) {
            iterator before = asked();
            if (range_) want_next();
            return before;
        }

        friend bool operator==(const iterator &a, const iterator &b) {
            return a.asked().range_ == b.asked().range_ && (!a.range_ || a.number_ == b.number_);
        }

        friend bool operator!=(const iterator &a, const iterator &b) { return !(a == b); }

    private:
        friend stream_range;

        explicit iterator(stream_range *range) : range_(range) {
            want_next();
            asked();
        }

        void want_next() noexcept {
            number_ = range_->fetches_ + 1;
            must_ask_ = true;
        }

        const iterator &asked() const {
            if (must_ask_) {
                if (range_->fetches_ < number_) range_->fetch();
                must_ask_ = false;
                number_ = range_->fetches_;
                value_ = range_->value_;
                if (!range_->has_value_) range_ = nullptr;
            }
            return *this;
        }

        // Null at the end.
        mutable stream_range *range_ = nullptr;
        mutable std::uint64_t number_ = 0;
        mutable bool must_ask_ = false;
        mutable Value value_{};
    };

    // An empty range.
    stream_range() = default;

    iterator begin() { return step_ ? iterator(this) : end(); }
    iterator end() const noexcept { return {}; }

    // The part of the chunk that the stream has not consumed. If you leave the loop early, give the stream this next.
    // What a copy consumed is known through the stream, until that serves another range that has copies.
    [[nodiscard]] std::string_view rest() const noexcept { return is_recorded() ? shared_->rest : rest_; }

private:
    friend class stream;
    friend class set_stream;

    // Fetches the next value, and removes what that consumed from `rest`. Returns false if there is none.
    using step = bool(void *handle, std::string_view &rest, Value &value);

    stream_range(void *handle, detail::progress &shared, std::string_view chunk, step *next) noexcept
        : handle_(handle), step_(next), shared_(&shared), serial_(++shared.ranges_made), rest_(chunk) {}

    // Whether the stream's record is about this range. A new stream at the same address uses the same numbers again, so
    // the recorded text must also be an end of this chunk.
    bool is_recorded() const noexcept {
        if (!mark_.is_shared() || !shared_ || shared_->range != serial_) return false;
        std::string_view text = shared_->rest;
        return text.size() <= rest_.size() && text.data() == rest_.data() + (rest_.size() - text.size());
    }

    void fetch() {
        rest_ = rest();
        has_value_ = step_(handle_, rest_, value_);
        fetches_++;
        if (mark_.is_shared()) {
            shared_->range = serial_;
            shared_->rest = rest_;
        }
    }

    void *handle_ = nullptr;
    step *step_ = nullptr;
    detail::progress *shared_ = nullptr;
    std::uint64_t serial_ = 0;
    std::string_view rest_;
    // The number of fetches, and what the last one gave.
    std::uint64_t fetches_ = 0;
    bool has_value_ = false;
    Value value_{};
    detail::copy_mark mark_;
};

using offset_range = stream_range<std::uint64_t>;
using piece_range = stream_range<piece>;

namespace detail {

[[noreturn]] inline void fail([[maybe_unused]] const error &reason) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    throw reason;
#else
    std::abort();
#endif
}

inline std::size_t checked(std::ptrdiff_t result) {
    if (result < 0) fail(error(static_cast<int>(result)));
    return static_cast<std::size_t>(result);
}

// Writes what a call to split or flush gave to `result`. Returns false if it gave no piece.
inline bool take_piece(int kind, const thimble_piece &found, std::size_t needle, piece &result) {
    if (checked(kind) == THIMBLE_PIECE_NONE) return false;
    std::string_view text(static_cast<const char *>(found.data), found.len);
    result = {static_cast<piece_kind>(kind), text, kind == THIMBLE_PIECE_MATCH ? needle : npos};
    return true;
}

}  // namespace detail

// Searches for one pattern, which it borrows. The needle must not be empty. One thread may use it at a time.
class stream {
public:
    // The bytes of workspace that split() needs: none, unless the pattern ignores case.
    [[nodiscard]] static std::size_t workspace_size(const pattern &prepared) {
        return detail::checked(thimble_stream_workspace_size(prepared.handle()));
    }

    // The workspace may have any alignment, and nothing else may use it while the stream does.
    explicit stream(const pattern &prepared, void *workspace = nullptr, std::size_t size = 0) {
        detail::checked(thimble_stream_init_with(&handle_, prepared.handle(), workspace, size));
    }

    explicit stream(const pattern &&temporary, void * = nullptr, std::size_t = 0) = delete;

    // It cannot be copied, since a copy would share the workspace. To fork a stream, make another and call resume().
    stream(stream &&) = default;
    stream &operator=(stream &&) = default;

    // The offsets, from the start of the stream, of the occurrences that end in this chunk. When you get one, the
    // stream has stopped right after that occurrence.
    [[nodiscard]] offset_range feed(std::string_view chunk) & noexcept {
        return {&handle_, progress_, chunk, next_offset};
    }
    void feed(detail::dangling_temporary) & = delete;

    // Consumes the whole chunk, and counts the occurrences that end in it.
    std::size_t count(std::string_view chunk) {
        return detail::checked(thimble_stream_feed(&handle_, chunk.data(), chunk.size(), nullptr, 0, nullptr));
    }

    // Cuts the text into whole occurrences, which never overlap here, and the data between them. If the chunk ends with
    // what may be the start of the needle, that is held back for the next call.
    [[nodiscard]] piece_range split(std::string_view chunk) & noexcept {
        return {&handle_, progress_, chunk, next_piece};
    }
    void split(detail::dangling_temporary) & = delete;

    // Call this after the last chunk: it gives what split() still holds back.
    [[nodiscard]] piece_range flush() & noexcept { return {&handle_, progress_, {}, next_held}; }

    // How many bytes have been consumed.
    [[nodiscard]] std::uint64_t position() const noexcept {
        std::uint64_t consumed = 0;
        thimble_stream_position(&handle_, &consumed);
        return consumed;
    }

    // How many bytes at the end of the consumed text may be the start of an occurrence.
    [[nodiscard]] std::size_t pending() const noexcept {
        return static_cast<std::size_t>(thimble_stream_pending(&handle_));
    }

    // Takes over from another stream with the same needle and flags, given its position() and pending().
    void resume(std::uint64_t at, std::size_t held) { detail::checked(thimble_stream_resume(&handle_, at, held)); }

    // Starts a new text, at position 0.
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
    detail::progress progress_;
};

}  // namespace thimble

#endif  // THIMBLE_STREAM_HPP

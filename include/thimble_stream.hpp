// Thimble's streams for C++17: searching a text that arrives in chunks.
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

// A value that its copies share, with no heap and no owner that must outlive them. The copies are linked in a ring, and
// a change to one is written to the others. A move takes its source's place in the ring.
template <class T>
class shared {
public:
    shared() = default;
    explicit shared(const T &value) noexcept : value_(value) {}
    shared(const shared &other) noexcept { *this = other; }
    shared(shared &&other) noexcept { *this = std::move(other); }
    ~shared() { leave(); }

    shared &operator=(const shared &other) noexcept {
        if (this == &other) return *this;
        leave();
        value_ = other.value_;
        before_ = &other;
        after_ = other.after_;
        before_->after_ = after_->before_ = this;
        return *this;
    }

    shared &operator=(shared &&other) noexcept {
        *this = other;
        if (this != &other) other.leave();
        return *this;
    }

    const T *operator->() const noexcept { return &value_; }

    template <class Change>
    void change(Change apply) {
        apply(value_);
        for (const shared *copy = after_; copy != this; copy = copy->after_) copy->value_ = value_;
    }

private:
    void leave() noexcept {
        before_->after_ = after_;
        after_->before_ = before_;
        before_ = after_ = this;
    }

    mutable T value_{};
    mutable const shared *before_ = this, *after_ = this;
};

// False in the object that it was made in, and true in a copy.
struct copy_mark {
    copy_mark() = default;
    copy_mark(const copy_mark &) noexcept : is_copy(true) {}
    copy_mark &operator=(const copy_mark &) = default;

    bool is_copy = false;
};

}  // namespace detail

// The values that a stream gives for one chunk. The stream consumes the chunk as you walk the range, so you can walk it
// only once: each begin() fetches the next value. Its copies share their progress, so only one thread at a time may use
// or destroy them. It borrows the stream and the chunk. In C++20 it is a view.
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
            if (range_ && !range_->mark_.is_copy) asked();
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
            number_ = range_->progress_->fetches + 1;
            must_ask_ = true;
        }

        const iterator &asked() const {
            if (must_ask_) {
                const auto &now = range_->reach(number_);
                must_ask_ = false;
                number_ = now->fetches;
                value_ = now->value;
                if (!now->has_value) range_ = nullptr;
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
    [[nodiscard]] std::string_view rest() const noexcept { return progress_->rest; }

private:
    friend class stream;
    friend class set_stream;

    // Fetches the next value, and removes what that consumed from `rest`. Returns false if there is none.
    using step = bool(void *handle, std::string_view &rest, Value &value);

    struct progress {
        std::string_view rest;
        std::uint64_t fetches = 0;
        // What the last fetch gave.
        bool has_value = false;
        Value value{};
    };

    stream_range(void *handle, std::string_view chunk, step *fetch) noexcept
        : handle_(handle), step_(fetch), progress_(progress{chunk}) {}

    // Fetches the value with this number, unless another iterator has done so.
    const detail::shared<progress> &reach(std::uint64_t number) {
        if (progress_->fetches < number) {
            progress_.change([&](progress &now) {
                now.has_value = step_(handle_, now.rest, now.value);
                now.fetches++;
            });
        }
        return progress_;
    }

    void *handle_ = nullptr;
    step *step_ = nullptr;
    detail::shared<progress> progress_;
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
    [[nodiscard]] offset_range feed(std::string_view chunk) & noexcept { return {&handle_, chunk, next_offset}; }
    void feed(detail::dangling_temporary) & = delete;

    // Consumes the whole chunk, and counts the occurrences that end in it.
    std::size_t count(std::string_view chunk) {
        return detail::checked(thimble_stream_feed(&handle_, chunk.data(), chunk.size(), nullptr, 0, nullptr));
    }

    // Cuts the text into whole occurrences, which never overlap here, and the data between them. If the chunk ends with
    // what may be the start of the needle, that is held back for the next call.
    [[nodiscard]] piece_range split(std::string_view chunk) & noexcept { return {&handle_, chunk, next_piece}; }
    void split(detail::dangling_temporary) & = delete;

    // Call this after the last chunk: it gives what split() still holds back.
    [[nodiscard]] piece_range flush() & noexcept { return {&handle_, {}, next_held}; }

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
};

}  // namespace thimble

#endif  // THIMBLE_STREAM_HPP

// Thimble's replacer for C++17: replacing a pattern or a set in a text that arrives in chunks.
//
//     thimble::replacer replacer(pattern, "hue");
//     auto write = [](std::string_view output) { std::cout << output; };
//     replacer.feed(chunk, write);  // for each chunk
//     replacer.finish(write);       // after the last
//
// It takes memory only when it is made. A call that the library refuses changes nothing, and throws thimble::error.

#ifndef THIMBLE_REPLACER_HPP
#define THIMBLE_REPLACER_HPP

#include <array>
#include <variant>

#include "thimble_set.hpp"

namespace thimble {

// Its output, joined, is what replace() gives for the whole text. It copies the pattern or set and the replacements, so
// it borrows only a pattern's needle. One thread may use it at a time.
class replacer {
public:
    // The needle must not be empty.
    replacer(const pattern &needle, std::string_view with,
             std::pmr::memory_resource *memory = std::pmr::get_default_resource())
        : state_(detail::make_shared<state>(memory, needle, std::array{with})) {
        const thimble_pattern *kept = std::get<pattern>(state_->needles).handle();
        std::size_t size = detail::checked(thimble_stream_workspace_size(kept));
        state_->workspace = detail::allocate(memory, size);
        const thimble_piece &one = *state_->with.data();
        detail::checked(thimble_replacer_init(handle(), kept, one.data, one.len, state_->workspace.get(), size));
    }

    // With one replacement for all the needles.
    replacer(const set &needles, std::string_view with,
             std::pmr::memory_resource *memory = std::pmr::get_default_resource())
        : replacer(needles, std::array{with}, memory) {}

    // With a list of replacements: one for each needle, in the needles' order.
    template <class Strings = std::initializer_list<std::string_view>, class = detail::if_strings<Strings>>
    replacer(const set &needles, Strings &&with, std::pmr::memory_resource *memory = std::pmr::get_default_resource())
        : state_(detail::make_shared<state>(memory, needles, with)) {
        const thimble_set *kept = std::get<set>(state_->needles).handle();
        std::size_t size = detail::checked(thimble_set_stream_workspace_size(kept));
        state_->workspace = detail::allocate(memory, size);
        detail::checked(thimble_replacer_init_set(handle(), kept, state_->with.data(), state_->with.size(),
                                                  state_->workspace.get(), size));
    }

    // It cannot be copied. One that was moved from refuses every call.
    replacer(replacer &&) = default;
    replacer &operator=(replacer &&) = default;

    // Consumes the whole chunk, and passes all the output that is now certain to `write`, as std::string_views that are
    // never empty and last only for that call. If `write` throws, the text is cut off: make a new replacer.
    template <class Write>
    void feed(std::string_view chunk, Write &&write) {
        drain([&](char *out, std::size_t capacity) { return feed(chunk, out, capacity); }, write);
    }

    // Call this after the last chunk: it writes what is still held back. The replacer is then ready for a new text.
    template <class Write>
    void finish(Write &&write) {
        drain([&](char *out, std::size_t capacity) { return finish(out, capacity); }, write);
    }

    // These two write into your buffer, and return how much they wrote. Call each until that is less than `capacity`,
    // which must not be 0. feed() removes what it consumed from `rest`: pass that again, even if it is empty.
    [[nodiscard]] std::size_t feed(std::string_view &rest, char *out, std::size_t capacity) {
        std::size_t consumed = 0;
        std::size_t written =
            detail::checked(thimble_replacer_feed(handle(), rest.data(), rest.size(), out, capacity, &consumed));
        rest.remove_prefix(consumed);
        return written;
    }

    [[nodiscard]] std::size_t finish(char *out, std::size_t capacity) {
        return detail::checked(thimble_replacer_finish(handle(), out, capacity));
    }

    // For the calls of thimble.h.
    [[nodiscard]] thimble_replacer *handle() & noexcept { return state_ ? &state_->handle : nullptr; }

private:
    // The handle points to the other members, so they stay in place when the replacer moves.
    struct state {
        template <class Needles, class Strings>
        state(const Needles &sought, Strings &&strings, std::pmr::memory_resource *memory)
            : needles(sought), with(strings, memory) {}

        std::variant<pattern, set> needles;
        detail::string_list with;
        detail::workspace workspace;
        thimble_replacer handle;
    };

    template <class Fill, class Write>
    static void drain(Fill fill, Write &write) {
        // Enough to make the cost of a call negligible, and little enough for a thread's stack.
        char buffer[4096];
        for (std::size_t size = sizeof buffer; size == sizeof buffer;) {
            size = fill(buffer, sizeof buffer);
            if (size > 0) write(std::string_view(buffer, size));
        }
    }

    std::shared_ptr<state> state_;
};

}  // namespace thimble

#endif  // THIMBLE_REPLACER_HPP

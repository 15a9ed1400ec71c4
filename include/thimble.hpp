// Thimble for C++17: string_view calls, a searcher for std::search, and a range of matches. Link with -lthimble.
// thimble_stream.hpp adds streams, and thimble_set.hpp adds sets of many needles.
//
//     thimble::pattern pattern("needle");
//     for (std::size_t offset : pattern.matches(text)) ...
//
// Nothing here allocates or throws, except the replace() that returns a std::string.
//
// Some calls keep a view of their argument. They do not compile with a temporary string, since the view would dangle.
// That check cannot help if you pass your own pointer or view into a temporary.

#ifndef THIMBLE_HPP
#define THIMBLE_HPP

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>
#ifdef __cpp_lib_ranges
#include <ranges>
#endif

#include "thimble.h"

namespace thimble {

inline constexpr std::size_t npos = std::string_view::npos;

enum class flags : std::uint32_t {
    none = 0,
    non_overlapping = THIMBLE_NON_OVERLAPPING,
    ignore_ascii_case = THIMBLE_IGNORE_ASCII_CASE,
};

constexpr flags operator|(flags a, flags b) noexcept {
    return static_cast<flags>(static_cast<std::uint32_t>(a) | static_cast<std::uint32_t>(b));
}

namespace detail {

template <class... Chars>
struct character_types {
    template <class T>
    static constexpr bool include = (std::is_same_v<T, Chars> || ...);

    template <class T>
    static constexpr bool spell =
        ((std::is_convertible_v<T, std::basic_string_view<Chars>> || std::is_convertible_v<T, const Chars *>) || ...);
};

#ifdef __cpp_lib_char8_t
using characters = character_types<char, wchar_t, char8_t, char16_t, char32_t>;
#else
using characters = character_types<char, wchar_t, char16_t, char32_t>;
#endif

// Whether an argument of type T&& owns its text and dies at the end of the statement. A class without a destructor is
// assumed to be a view.
template <class T>
inline constexpr bool is_temporary_owner =
    !std::is_reference_v<T> && (std::is_array_v<T> || !std::is_trivially_destructible_v<T>) && characters::spell<T>;

// Each call that keeps a view has a deleted overload for this type, so that the call is ambiguous for a temporary
// string. A deleted template would not do, because the compiler ignores it when the argument is in braces.
struct dangling_temporary {
    template <class T, class... Rest, class = std::enable_if_t<is_temporary_owner<T>>>
    dangling_temporary(T &&, Rest &&...);
};

// A proxy that converts to any type converts to dangling_temporary too, and would be ambiguous for no reason. This
// selects such proxies for an overload of their own.
template <class T>
using if_proxy = std::enable_if_t<std::is_convertible_v<T, dangling_temporary> && !is_temporary_owner<T>>;

inline std::string_view as_view(std::string_view text) noexcept { return text; }

#ifdef __cpp_lib_ranges
template <class Range>
using view_interface = std::ranges::view_interface<Range>;
#else
template <class Range>
struct view_interface {};
#endif

template <class T>
inline constexpr bool is_element = characters::include<T> || std::is_same_v<T, signed char> ||
                                   std::is_same_v<T, std::byte> ||
                                   (std::is_unsigned_v<T> && !std::is_same_v<T, bool> && sizeof(T) <= 8);

template <class It, class... Containers>
inline constexpr bool is_iterator_of =
    ((std::is_same_v<It, typename Containers::iterator> || std::is_same_v<It, typename Containers::const_iterator>) ||
     ...);

// Whether an iterator is known to walk adjacent elements of type T. C++17 has no general way to ask.
template <class It, class T = typename std::iterator_traits<It>::value_type,
          class Char = std::conditional_t<characters::include<T>, T, char>>
inline constexpr bool is_contiguous =
#ifdef __cpp_lib_ranges
    std::contiguous_iterator<It> ||
#endif
    std::is_pointer_v<It> || is_iterator_of<It, std::basic_string_view<Char>, std::basic_string<Char>, std::vector<T>>;

#ifdef __GLIBCXX__
// Only this library gives a container with another allocator, such as std::pmr::string, iterators of another type.
template <class Element, class Container, class T, class Char>
inline constexpr bool is_contiguous<__gnu_cxx::__normal_iterator<Element *, Container>, T, Char> = true;
#endif

template <class It>
auto address(It first, It last) noexcept {
    static_assert(is_element<typename std::iterator_traits<It>::value_type> && is_contiguous<It>,
                  "thimble::searcher needs adjacent characters, bytes or unsigned integers, as in a string or vector");
    return first == last ? nullptr : &*first;
}

inline void prepare(thimble_pattern &handle, const void *needle, std::size_t size, std::size_t width,
                    flags how) noexcept {
    thimble_options options{};
    // With known flags and a valid needle, nothing can be refused.
    options.flags = static_cast<std::uint32_t>(how) & (THIMBLE_NON_OVERLAPPING | THIMBLE_IGNORE_ASCII_CASE);
    options.element_size = width;
    thimble_pattern_init(&handle, needle, size, &options);
}

inline std::size_t offset(std::string_view text, const void *found) noexcept {
    return found ? static_cast<std::size_t>(static_cast<const char *>(found) - text.data()) : npos;
}

// Fills a string or vector through `write(data, capacity)`, which returns the whole result's size, as snprintf does. If
// the guess was too small, it writes again with enough room.
template <class Container, class Write>
Container collect(std::size_t guess, Write write) {
    Container result(guess, typename Container::value_type());
    for (std::size_t room = 0; room != result.size();) {
        room = result.size();
        result.resize(write(result.data(), room));
        if (result.size() < room) break;
    }
    return result;
}

// Room for most results of replace().
inline std::size_t replaced_size(std::string_view text) noexcept { return text.size() + text.size() / 8 + 15; }

}  // namespace detail

// One search, with nothing to prepare. Each returns an offset or npos, as std::string_view's calls do.
[[nodiscard]] inline std::size_t find(std::string_view text, std::string_view needle) noexcept {
    if (needle.empty()) return 0;
    return detail::offset(text, thimble_memmem(text.data(), text.size(), needle.data(), needle.size()));
}

[[nodiscard]] inline std::size_t rfind(std::string_view text, std::string_view needle) noexcept {
    if (needle.empty()) return text.size();
    return detail::offset(text, thimble_memrmem(text.data(), text.size(), needle.data(), needle.size()));
}

// The offsets of a pattern's occurrences, in order. Each is found when you reach it, and finding them all takes linear
// time however much they overlap. In C++20 it is a view and a borrowed range.
class match_range : public detail::view_interface<match_range> {
public:
    // The pattern and the text must outlive it, but the range need not.
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using iterator_concept = std::forward_iterator_tag;
        using value_type = std::size_t;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = std::size_t;

        // The end.
        iterator() = default;

        std::size_t operator*() const noexcept { return offset_; }

        iterator &operator++() noexcept {
            std::size_t step = 1;
            if (everywhere_) {
                offset_ = rest_.empty() ? npos : offset_ + 1;
            } else {
                std::uint64_t start = 0;
                bool found = thimble_stream_feed(&stream_, rest_.data(), rest_.size(), &start, 1, &step) == 1;
                offset_ = found ? static_cast<std::size_t>(start) : npos;
            }
            if (offset_ != npos) rest_.remove_prefix(step);
            return *this;
        }

        iterator operator++(int) noexcept {
            iterator before = *this;
            ++*this;
            return before;
        }

        friend bool operator==(const iterator &a, const iterator &b) noexcept { return a.offset_ == b.offset_; }
        friend bool operator!=(const iterator &a, const iterator &b) noexcept { return !(a == b); }

    private:
        friend match_range;

        iterator(const thimble_pattern *handle, std::string_view text) noexcept : rest_(text), offset_(0) {
            everywhere_ = thimble_stream_init(&stream_, handle) == THIMBLE_ERR_EMPTY_NEEDLE;
            if (!everywhere_) ++*this;
        }

        thimble_stream stream_{};
        std::string_view rest_;
        std::size_t offset_ = npos;
        bool everywhere_ = false;  // For the empty needle, which occurs at every offset. A stream refuses it.
    };

    // No matches.
    match_range() = default;

    iterator begin() const noexcept { return handle_ ? iterator(handle_, text_) : end(); }
    iterator end() const noexcept { return {}; }

private:
    friend class pattern;

    match_range(const thimble_pattern *handle, std::string_view text) noexcept : handle_(handle), text_(text) {}

    const thimble_pattern *handle_ = nullptr;
    std::string_view text_;
};

// A prepared needle. It borrows the needle's bytes. You may copy it, and share it between threads.
class pattern {
public:
    explicit pattern(std::string_view needle, flags how = flags::none) noexcept : size_(needle.size()) {
        detail::prepare(handle_, needle.data(), needle.size(), 1, how);
    }

    explicit pattern(detail::dangling_temporary, flags = flags::none) = delete;
    template <class T, class = detail::if_proxy<T>>
    explicit pattern(T &&needle, flags how = flags::none)
        : pattern(detail::as_view(std::forward<T>(needle)), how) {}

    // The length of the needle.
    [[nodiscard]] std::size_t size() const noexcept { return size_; }

    // The first occurrence that starts at `from` or later, or npos. To visit them all, use matches().
    [[nodiscard]] std::size_t find(std::string_view text, std::size_t from = 0) const noexcept {
        if (from > text.size()) return npos;
        std::ptrdiff_t found = thimble_find(&handle_, text.data() + from, text.size() - from);
        return found < 0 ? npos : from + static_cast<std::size_t>(found);
    }

    // The last occurrence, or npos.
    [[nodiscard]] std::size_t rfind(std::string_view text) const noexcept {
        std::ptrdiff_t found = thimble_rfind(&handle_, text.data(), text.size());
        return found < 0 ? npos : static_cast<std::size_t>(found);
    }

    // The number of occurrences. They may overlap, unless the pattern is non_overlapping.
    [[nodiscard]] std::size_t count(std::string_view text) const noexcept {
        return static_cast<std::size_t>(thimble_count(&handle_, text.data(), text.size()));
    }

    // The text with each occurrence replaced, leftmost first. Occurrences never overlap here, whatever the flags.
    [[nodiscard]] std::string replace(std::string_view text, std::string_view with) const {
        return detail::collect<std::string>(
            detail::replaced_size(text), [&](char *out, std::size_t room) { return replace(text, with, out, room); });
    }

    // The same into your buffer, which must not overlap the arguments. Writes as much as fits, with no terminator.
    // Returns the whole result's length, or npos if that is past PTRDIFF_MAX or the buffer is null but has a capacity.
    std::size_t replace(std::string_view text, std::string_view with, char *out, std::size_t capacity) const noexcept {
        std::ptrdiff_t size =
            thimble_replace(&handle_, text.data(), text.size(), with.data(), with.size(), out, capacity);
        return size < 0 ? npos : static_cast<std::size_t>(size);
    }

    // The offsets of all occurrences. The range borrows this pattern and the text, so neither may be a temporary.
    [[nodiscard]] match_range matches(std::string_view text) const & noexcept { return {&handle_, text}; }
    void matches(std::string_view) const && = delete;
    void matches(detail::dangling_temporary) const & = delete;
    template <class T, class = detail::if_proxy<T>>
    [[nodiscard]] match_range matches(T &&text) const & {
        return matches(detail::as_view(std::forward<T>(text)));
    }

    // For the calls of thimble.h.
    [[nodiscard]] const thimble_pattern *handle() const & noexcept { return &handle_; }
    void handle() const && = delete;

private:
    thimble_pattern handle_;
    std::size_t size_;
};

// For std::search(first, last, searcher), in place of std::boyer_moore_searcher. It borrows the needle's elements,
// and compares them with the text's as unsigned numbers.
class searcher {
public:
    explicit searcher(const pattern &prepared) noexcept : handle_(*prepared.handle()), size_(prepared.size()) {}

    template <class It>
    searcher(It first, It last, flags how = flags::none) noexcept
        : size_(static_cast<std::size_t>(last - first)), width_(sizeof *first) {
        detail::prepare(handle_, detail::address(first, last), size_, width_, how);
    }

    explicit searcher(std::string_view needle, flags how = flags::none) noexcept
        : searcher(needle.begin(), needle.end(), how) {}

    // These are templates so that the overload above wins for an argument such as {}, which fits every kind of view.
    template <int = 0>
    explicit searcher(std::basic_string_view<wchar_t> needle, flags how = flags::none) noexcept
        : searcher(needle.begin(), needle.end(), how) {}
    template <int = 0>
    explicit searcher(std::u16string_view needle, flags how = flags::none) noexcept
        : searcher(needle.begin(), needle.end(), how) {}
    template <int = 0>
    explicit searcher(std::u32string_view needle, flags how = flags::none) noexcept
        : searcher(needle.begin(), needle.end(), how) {}
#ifdef __cpp_lib_char8_t
    template <int = 0>
    explicit searcher(std::u8string_view needle, flags how = flags::none) noexcept
        : searcher(needle.begin(), needle.end(), how) {}
#endif

    explicit searcher(detail::dangling_temporary, flags = flags::none) = delete;
    template <class T, class = detail::if_proxy<T>>
    explicit searcher(T &&needle, flags how = flags::none)
        : searcher(detail::as_view(std::forward<T>(needle)), how) {}

    template <class It>
    std::pair<It, It> operator()(It first, It last) const noexcept {
        std::ptrdiff_t found = find(detail::address(first, last), static_cast<std::size_t>(last - first));
        if (found < 0) return {last, last};
        return {first + found, first + found + static_cast<std::ptrdiff_t>(size_)};
    }

private:
    template <class T>
    std::ptrdiff_t find(const T *text, std::size_t size) const noexcept {
        if (size_ == 0) return 0;
        if (width_ == sizeof(T)) return thimble_find(&handle_, text, size);
        switch (width_) {
        case 1: return find_as<std::uint8_t>(text, size);
        case 2: return find_as<std::uint16_t>(text, size);
        case 4: return find_as<std::uint32_t>(text, size);
        default: return find_as<std::uint64_t>(text, size);
        }
    }

    // For a text whose elements differ in size from the needle's. It converts them in blocks, and feeds a stream.
    template <class Unit, class T>
    std::ptrdiff_t find_as(const T *text, std::size_t size) const noexcept {
        thimble_stream stream;
        thimble_stream_init(&stream, &handle_);
        for (std::size_t at = 0; at < size;) {
            Unit block[128];
            std::size_t filled = 0;
            bool fits = true;
            while (fits && at < size && filled < std::size(block)) {
                auto value = static_cast<std::make_unsigned_t<T>>(text[at++]);
                block[filled] = static_cast<Unit>(value);
                fits = block[filled] == value;
                if (fits) filled++;
            }
            std::uint64_t start;
            if (thimble_stream_feed(&stream, block, filled, &start, 1, nullptr) == 1) {
                return static_cast<std::ptrdiff_t>(start);
            }
            // An element that does not fit equals none of the needle's.
            if (!fits) thimble_stream_resume(&stream, at, 0);
        }
        return THIMBLE_NOT_FOUND;
    }

    thimble_pattern handle_;
    std::size_t size_;
    std::size_t width_ = 1;
};

}  // namespace thimble

#ifdef __cpp_lib_ranges
template <>
inline constexpr bool std::ranges::enable_borrowed_range<thimble::match_range> = true;
#endif

#endif  // THIMBLE_HPP

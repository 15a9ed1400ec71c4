"""Patterns and their streams on str and on wide elements, against str's own methods."""

import array
import io
import itertools
import pickle
import random
import sys
import tracemalloc
import unittest

from test_patterns import LARGE, cut
from thimble import DATA, MATCH, Pattern, Replacer, Stream

# One for each way that Python stores a str. Their bytes also agree with each other's at the wrong alignment.
LETTERS = ["a", "\0", "\xe1", "\u6161", "\u0161", "\ud861", "\U00010061"]


def drawn(draw, longest):
    return "".join(draw.choices(["a", *draw.sample(LETTERS, draw.randrange(3))], k=draw.randint(0, longest)))


def offsets(needle, text):
    return [at for at in range(len(text) + 1) if text.startswith(needle, at)]


def replaced_in_chunks(replacer, chunks):
    parts = [replacer.feed(chunk) for chunk in chunks] + [replacer.finish()]
    return parts[0][:0].join(parts)


class Strings(unittest.TestCase):
    def assert_same(self, ours, theirs):
        """Equal, and stored alike: Python assumes that a str is no wider than it has to be."""
        self.assertEqual((ours, type(ours), ours.isascii()), (theirs, type(theirs), theirs.isascii()))

    def test_searches(self):
        draw, bounds = random.Random(1), [None, None, *range(-5, 30)]
        for _ in range(1500):
            needle = drawn(draw, 3)
            pattern, apart = Pattern(needle), Pattern(needle, non_overlapping=True)
            for text in [drawn(draw, 30) for _ in range(4)]:
                start, end = draw.choices(bounds, k=2)
                for name in ["find", "rfind", "count"]:
                    expected = getattr(text, name)(needle, start, end)
                    self.assertEqual(getattr(apart, name)(text, end=end, start=start), expected)
                self.assertEqual(len(list(apart.finditer(text, start, end=end))), text.count(needle, start, end))
                self.assertEqual(list(pattern.finditer(text)), offsets(needle, text))
                self.assertEqual(pattern.count(text), len(offsets(needle, text)))

    def test_replace(self):
        draw = random.Random(2)
        for _ in range(6000):
            needle, new, text = drawn(draw, 2), drawn(draw, 3), drawn(draw, draw.choice([5, 600]))
            self.assert_same(Pattern(needle).replace(text, new), text.replace(needle, new))
            needle, new, text = (word.encode(errors="surrogatepass") for word in [needle, new, text])
            self.assert_same(Pattern(needle).replace(bytearray(text), new=memoryview(new)), text.replace(needle, new))

    def test_replacing_in_a_large_text(self):
        for needle, new, other in itertools.product(LETTERS, ["", "b", "<\u20ac>"], ["x", "\xff", "\U0010ffff"]):
            text = "y" * LARGE + (needle + "y") * 300 + other
            self.assert_same(Pattern(needle).replace(text, new), text.replace(needle, new))

    def test_streams(self):
        draw = random.Random(3)
        for _ in range(2000):
            needle, new, text = drawn(draw, 3) or "a", drawn(draw, 2), drawn(draw, 30)
            pattern, chunks = Pattern(needle), cut(text, draw.randint(1, 9))
            stream, found = Stream(pattern), []
            for chunk in chunks:
                found += stream.feed(chunk)
                stream, state = Stream(pattern), (stream.position, stream.pending)
                stream.resume(*state)
            self.assertEqual((found, stream.position), (offsets(needle, text), len(text)))
            stream.reset()
            pieces = [piece for chunk in chunks for piece in stream.split(chunk)] + stream.flush()
            shown = "".join(data if kind == DATA else f"[{data}]" for kind, data, _ in pieces)
            self.assertEqual(shown, text.replace(needle, f"[{needle}]"))
            replacer = Replacer(pattern, new)
            for _ in range(2):
                self.assert_same(replaced_in_chunks(replacer, chunks), text.replace(needle, new))

    def test_ignoring_case_folds_only_ascii_at_every_width(self):
        pattern = Pattern("a\xe1", ignore_ascii_case=True)
        for wide in ["", "\u0141\xe1", "\U00010041\xe1"]:
            text = "A\xe1 a\xc1 " + wide
            self.assertEqual((list(pattern.finditer(text)), pattern.replace(text, "-")), ([0], "-" + text[2:]))
            for new in "a-":
                self.assertEqual(Pattern("a", ignore_ascii_case=True).replace(text, new), f"{new}\xe1 {new}\xc1 {wide}")
            stream = Stream(pattern)
            self.assertEqual((stream.split("A") + stream.split(text[1:]))[0], (MATCH, "A\xe1", 0))

    def test_a_str_is_searched_in_place(self):
        pattern, texts = Pattern("needle"), [letter * (1 << 20) for letter in LETTERS]
        sizes = list(map(sys.getsizeof, texts))
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        for text in texts:
            self.assertEqual((pattern.rfind(text), pattern.count(text), list(pattern.finditer(text))), (-1, 0, []))
            self.assertIs(pattern.replace(text, "x"), text)
        self.assertLess(tracemalloc.get_traced_memory()[1], 1 << 16)
        self.assertEqual(list(map(sys.getsizeof, texts)), sizes)

    def test_a_subclass_counts_as_its_characters(self):
        class Name(str):
            def __str__(self):
                return "other"

        pattern = Pattern(Name("\xf1"))
        self.assert_same(pattern.needle, "\xf1")
        self.assert_same(pattern.replace(Name("a\xf1"), Name("n")), "an")
        self.assert_same(pattern.replace(Name("a"), "n"), "a")

    def test_str_and_bytes_do_not_mix(self):
        for own, other in [("a", b"a"), (b"a", "a"), ("a", b""), (b"a", "")]:
            pattern, stream = Pattern(own), Stream(Pattern(own))
            for call in [pattern.find, pattern.rfind, pattern.count, pattern.finditer, stream.feed, stream.split]:
                self.assertRaisesRegex(TypeError, "like the needle", call, other)
            self.assertRaisesRegex(TypeError, "^text", pattern.replace, other, own)
            self.assertRaisesRegex(TypeError, "^new", pattern.replace, own, other)
        self.assertRaises(TypeError, Replacer, Pattern("a"), b"b")
        self.assertRaises(TypeError, Replacer(Pattern("a"), "b").feed, b"a")

    def test_bad_keywords(self):
        pattern = Pattern("a")
        self.assertRaisesRegex(TypeError, "multiple values for argument 'start'", pattern.find, "a", 0, start=0)
        self.assertRaisesRegex(TypeError, "unexpected keyword argument 'stop'", pattern.find, "a", stop=0)
        self.assertRaisesRegex(TypeError, "missing the argument 'text'", pattern.find, start=0)
        self.assertRaisesRegex(TypeError, "missing the argument 'new'", pattern.replace, "a")
        self.assertRaisesRegex(TypeError, "at most 2", pattern.replace, "a", "b", 1)
        self.assertRaises(TypeError, Replacer, "a", "b")
        self.assertRaisesRegex(ValueError, "empty", Replacer, Pattern(""), "b")

    def test_a_result_that_cannot_fit_in_memory(self):
        self.assertRaises(MemoryError, Pattern("a").replace, "a" * (1 << 24), "b" * (1 << 24))

    def test_repr_and_pickle(self):
        for pattern, shown in [
            (Pattern("\u20ac\ud800"), "thimble.Pattern('\u20ac\\ud800')"),
            (Pattern(b"ab", non_overlapping=True), "thimble.Pattern(b'ab', non_overlapping=True)"),
            (Pattern(b"ab", element_size=2), "thimble.Pattern(b'ab', element_size=2)"),
        ]:
            self.assertEqual((repr(pattern), repr(pickle.loads(pickle.dumps(pattern)))), (shown, shown))
        self.assertLess(len(repr(Pattern("a" * LARGE))), 300)


class Elements(unittest.TestCase):
    def test_offsets_count_elements(self):
        draw = random.Random(4)
        for size in [2, 3, 4, 8] * 200:

            def wide(word, size=size):
                return b"".join({"a": b"\1" + bytes(size - 1), "b": bytes(size - 1) + b"\1"}[c] for c in word)

            needle, text = ("".join(draw.choices("ab", k=draw.randint(1, most))) for most in [3, 40])
            pattern, found = Pattern(wide(needle), element_size=size), offsets(needle, text)
            self.assertEqual(pattern.find(wide(text), 2, -1), text.find(needle, 2, -1))
            self.assertEqual(pattern.rfind(wide(text), 2, -1), text.rfind(needle, 2, -1))
            self.assertEqual((list(pattern.finditer(wide(text))), pattern.count(wide(text))), (found, len(found)))
            self.assertEqual(pattern.replace(wide(text), wide("bb")), wide(text.replace(needle, "bb")))
            stream, chunks = Stream(pattern), cut(wide(text), 2 * size)
            self.assertEqual([at for chunk in chunks for at in stream.feed(chunk)], found)
            self.assertEqual(list(pattern.search_file(Trickle(cut(wide(text), draw.randint(1, 9))))), found)
            if size != 3:
                expected = wide(text.replace(needle, "bb"))
                self.assertEqual(replaced_in_chunks(Replacer(pattern, wide("bb")), chunks), expected)

    def test_a_partial_element_is_refused(self):
        pattern, odd = Pattern(array.array("H", [7]), element_size=2), bytearray(3)
        self.assertEqual(pattern.element_size, 2)
        for call in [
            *[pattern.find, pattern.count, pattern.finditer, Stream(pattern).feed, Stream(pattern).split],
            lambda odd: Pattern(odd, element_size=2),
            lambda odd: pattern.replace(b"", odd),
            lambda odd: list(pattern.search_file(io.BytesIO(odd))),
        ]:
            self.assertRaisesRegex(ValueError, "multiple of element_size=2", call, odd)
        odd.clear()
        self.assertRaises(ValueError, Pattern, b"", element_size=0)
        self.assertRaises(TypeError, Pattern, "ab", element_size=2)


class Trickle:
    """A file that gives these chunks, or raises them."""

    def __init__(self, chunks):
        self.chunks, self.end = list(chunks), chunks[0][:0]

    def read(self, size):
        chunk = self.chunks.pop(0) if self.chunks else self.end
        if isinstance(chunk, Exception):
            raise chunk
        return chunk


class Files(unittest.TestCase):
    def test_occurrences_across_chunks(self):
        text = ("x" * (LARGE - 3) + "\xf1\u20ac\xf1\u20ac\xf1") * 3
        self.assertEqual(
            list(Pattern("\xf1\u20ac\xf1").search_file(io.StringIO(text))), offsets("\xf1\u20ac\xf1", text)
        )
        needle, text = "\xf1\u20ac\xf1".encode(), text.encode()
        self.assertEqual(list(Pattern(needle).search_file(io.BytesIO(text))), offsets(needle, text))

    def test_it_reads_no_further_than_it_must_and_survives_errors(self):
        file = Trickle([b"aba", OSError("broken"), None, "b", b"b", b"ab"])
        found = Pattern(b"ab").search_file(file)
        self.assertEqual((next(found), len(file.chunks)), (0, 5))
        for error in [OSError, BlockingIOError, TypeError]:
            self.assertRaises(error, next, found)
        self.assertEqual(list(found), [2, 4])

    def test_bad_files(self):
        self.assertRaisesRegex(TypeError, "open file", Pattern("a").search_file, "notes.txt")
        self.assertRaisesRegex(TypeError, "must be a str", list, Pattern("a").search_file(io.BytesIO()))
        self.assertRaisesRegex(ValueError, "empty", Pattern("").search_file, io.StringIO())

    def test_a_file_that_calls_back(self):
        class Meddler:
            def read(self, size):
                return next(found)

        found = Pattern(b"a").search_file(Meddler())
        self.assertRaisesRegex(RuntimeError, "in use", next, found)

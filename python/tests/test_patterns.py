"""Pattern and Stream, against bytes and re."""

import array
import copy
import itertools
import mmap
import pickle
import re
import tempfile
import tracemalloc
import unittest

from thimble import DATA, MATCH, Pattern, Stream

# The module keeps the GIL for this many bytes, and treats what follows them apart.
LARGE = 1 << 16


def words(longest):
    return [bytes(word) for size in range(longest + 1) for word in itertools.product(b"a\0", repeat=size)]


def offsets(needle, text):
    return [match.start() for match in re.finditer(b"(?=%b)" % re.escape(needle), text)]


def cut(text, size):
    return [text[at : at + size] for at in range(0, len(text), size)]


def marked(stream, chunks):
    pieces = [piece for chunk in chunks for piece in stream.split(chunk)] + stream.flush()
    assert all(piece.data and piece.needle == {DATA: None, MATCH: 0}[piece.kind] for piece in pieces)
    return b"".join(b"[%b]" % data if kind == MATCH else data for kind, data, _ in pieces)


class Patterns(unittest.TestCase):
    def test_short_words(self):
        for needle in words(3):
            pattern, apart = Pattern(needle), Pattern(needle, non_overlapping=True)
            for text in words(7):
                self.assertEqual((pattern.find(text), pattern.rfind(text)), (text.find(needle), text.rfind(needle)))
                self.assertEqual(list(pattern.finditer(text)), offsets(needle, text))
                self.assertEqual(list(apart.finditer(text)), [m.start() for m in re.finditer(re.escape(needle), text)])
                self.assertEqual(pattern.count(text), len(offsets(needle, text)))
                self.assertEqual(apart.count(text), text.count(needle))

    def test_bounds_are_those_of_bytes(self):
        text, bounds = b"abcab", [None, -(10**30), *range(-7, 8), 10**30]
        for needle, start, end in itertools.product([b"", b"b", b"ab"], bounds, bounds):
            pattern = Pattern(needle)
            for name in ["find", "rfind", "count"]:
                self.assertEqual(getattr(pattern, name)(text, start, end), getattr(text, name)(needle, start, end))
            found = list(pattern.finditer(text, start, end))
            self.assertEqual(len(found), text.count(needle, start, end))
            self.assertEqual(found[0] if found else -1, text.find(needle, start, end))

    def test_an_occurrence_across_each_step_of_a_large_text(self):
        for needle, edge in itertools.product([b"abc", b"a" * LARGE + b"b"], [LARGE, 17 * LARGE]):
            pattern = Pattern(needle)
            for before in [edge - len(needle) + shift for shift in range(-1, 5)] + [edge]:
                text = bytes(max(before, 0) + 5) + needle + bytes(2 * LARGE)
                at = text.find(needle)
                self.assertEqual((pattern.find(text, 5), list(pattern.finditer(text, 5))), (at, [at]))
                self.assertEqual(Pattern(needle[::-1]).rfind(text[::-1], 1, -5), 2 * LARGE)

    def test_finditer_is_linear_where_occurrences_overlap(self):
        self.assertEqual(list(Pattern(b"a" * 2_000_000).finditer(b"a" * 2_300_000)), list(range(300_001)))
        self.assertEqual(list(Pattern(b"").finditer(bytes(1000))), list(range(1001)))

    def test_ignoring_case(self):
        self.assertEqual(list(Pattern(b"a[\xe1", ignore_ascii_case=True).finditer(b"A[\xe1 a{\xe1 a[\xc1")), [0])

    def test_any_contiguous_buffer(self):
        data = b"bananas!"
        with tempfile.TemporaryFile() as file:
            file.write(data)
            file.flush()
            with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
                for text in [bytearray(data), memoryview(data).cast("B", (2, 4)), array.array("I", data), mapped]:
                    self.assertEqual(list(Pattern(b"ana").finditer(text)), [1, 3])
                    self.assertEqual(Stream(Pattern(b"ana")).feed(text), [1, 3])
                    self.assertEqual(Pattern(text).needle, data)

    def test_a_text_is_not_copied(self):
        text, pattern = bytearray(1 << 24), Pattern(b"needle")
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        for search in [pattern.find, pattern.rfind, pattern.count, Stream(pattern).feed]:
            search(text)
        list(pattern.finditer(text))
        self.assertLess(tracemalloc.get_traced_memory()[1], 1 << 16)

    def test_pickle_and_copy_keep_the_flags(self):
        for case, apart, count in [(False, False, 2), (False, True, 1), (True, False, 4), (True, True, 2)]:
            pattern = Pattern(b"aa", ignore_ascii_case=case, non_overlapping=apart)
            for other in [copy.deepcopy(pattern), pickle.loads(pickle.dumps(pattern))]:
                self.assertEqual(other.count(b"aaa AAA"), count)

    def test_bad_arguments(self):
        pattern = Pattern(b"a")
        searches = [pattern.find, pattern.rfind, pattern.count, pattern.finditer]
        for call in [Pattern, *searches, Stream(pattern).feed, Stream(pattern).split]:
            for arguments in [(), (5,), (None,), ([97],), (b"a", "1"), (b"a", 0, 1.0), (b"a", 0, 1, 2)]:
                self.assertRaises(TypeError, call, *arguments)
            self.assertRaises(TypeError, call, b"a", unknown=1)
            self.assertRaises(BufferError, call, memoryview(b"abcd")[::2])


class Streams(unittest.TestCase):
    def test_short_words_in_chunks(self):
        for needle, text, size in itertools.product(words(3)[1:], words(6), [1, 2, 6]):
            stream = Stream(Pattern(needle))
            self.assertEqual([at for chunk in cut(text, size) for at in stream.feed(chunk)], offsets(needle, text))
            self.assertEqual(stream.position, len(text))
            stream.reset()
            self.assertEqual(marked(stream, cut(text, size)), text.replace(needle, b"[%b]" % needle))

    def test_a_large_chunk_with_many_results(self):
        text = b"ab" * LARGE
        self.assertEqual(Stream(Pattern(b"bab")).feed(text), offsets(b"bab", text))
        self.assertEqual(marked(Stream(Pattern(b"bab")), [b"ba", text]), b"ba" + text.replace(b"bab", b"[bab]"))

    def test_held_bytes(self):
        self.assertEqual(marked(Stream(Pattern(b"xyxyyx")), [b"onexyxy", b"", b"xyyxtwo"]), b"onexy[xyxyyx]two")
        self.assertEqual(marked(Stream(Pattern(b"STOP")), [b"go ST"]), b"go ST")
        body = Stream(Pattern(b"</body>", ignore_ascii_case=True))
        self.assertEqual(marked(body, [b"</BO", b"X></Bo", b"dY></bODy></B"]), b"</BOX>[</BodY>][</bODy>]</B")

    def test_resume(self):
        before, after = Stream(Pattern(b"needle")), Stream(Pattern(b"needle"))
        before.resume(1 << 40, 0)
        before.feed(b"hay nee")
        after.resume(before.position, before.pending)
        self.assertEqual(after.feed(b"dle"), [(1 << 40) + 4])

    def test_a_refused_call_changes_nothing(self):
        self.assertRaisesRegex(ValueError, "empty needle", Stream, Pattern(b""))
        self.assertRaises(TypeError, Stream, b"needle")
        stream = Stream(Pattern(b"ab"))
        stream.resume(2**64 - 2, 1)
        self.assertRaises(ValueError, stream.feed, b"bab")
        self.assertRaises(ValueError, stream.split, b"bab")
        for error, state in [(ValueError, (5, 2)), (ValueError, (0, 1)), (ValueError, (2**40, 2**32))]:
            self.assertRaises(error, stream.resume, *state)
        for error, state in [(OverflowError, (-1, 0)), (OverflowError, (2**64, 0)), (TypeError, (1.0, 0))]:
            self.assertRaises(error, stream.resume, *state)
        self.assertEqual(stream.feed(b"b"), [2**64 - 3])

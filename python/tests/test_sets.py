"""Set and SetStream, against re."""

import itertools
import pickle
import random
import re
import unittest

from test_patterns import cut
from thimble import COVERED, DATA, MATCH, Pattern, Set, SetStream, Stream

KELVIN = "\N{KELVIN SIGN}".encode()


def marked(needles, chunks, **flags):
    """Data as it is, a match as [NEEDLE:TEXT], and each covered byte as *."""
    stream, result = SetStream(Set(needles, **flags)), b""
    for kind, data, needle in [piece for chunk in chunks for piece in stream.split(chunk)] + stream.flush():
        assert data and (needle is None) == (kind != MATCH)
        result += b"[%d:%b]" % (needle, data) if kind == MATCH else {DATA: data, COVERED: b"*" * len(data)}[kind]
    return result


class Sets(unittest.TestCase):
    def test_drawn_sets(self):
        draw = random.Random(1)
        for _ in range(2000):
            needles = [bytes(draw.choices(b"ab", k=draw.randint(1, 5))) for _ in range(draw.randint(1, 4))]
            fold = draw.random() < 0.5
            text, start, end = bytes(draw.choices(b"aabbAB", k=30)), draw.randrange(5), draw.randrange(20, 35)
            oracle = re.compile(b"|".join(sorted(needles, key=len, reverse=True)), re.IGNORECASE if fold else 0)
            expected = [(*match.span(), needles.index(match[0].lower())) for match in oracle.finditer(text, start, end)]

            prepared = Set(needles, ignore_ascii_case=fold)
            self.assertEqual(prepared.find_all(text, start, end), expected)
            self.assertEqual(prepared.find(text, start, end), expected[0] if expected else None)
            self.assertEqual(prepared.count(text, start, end), len(expected))

            pieces = [bytes([byte]) for byte in text]
            for match in filter(None, (oracle.match(text, at) for at in range(len(text)))):
                pieces[match.start() : match.end()] = [b"*"] * len(match[0])
            for match in reversed(list(oracle.finditer(text))):
                pieces[match.start() : match.end()] = [b"[%d:%b]" % (needles.index(match[0].lower()), match[0])]
            chunks = cut(text, draw.randint(1, 9))
            self.assertEqual(marked(needles, chunks, ignore_ascii_case=fold, cover_overlaps=True), b"".join(pieces))

    def test_pitfalls(self):
        self.assertEqual(marked([b"12121"], [b"1212121"], cover_overlaps=True), b"[0:12121]**")
        self.assertEqual(marked([b"12121"], [b"1212121"]), b"[0:12121]21")
        self.assertEqual(marked([b"tok_", b"tok_9f3a"], [b"tok_", b"9f3a"]), b"[1:tok_9f3a]")
        self.assertEqual(marked([b"END", b"\n\n"], [b"a\n", b"\nEN", b"D"]), b"a[1:\n\n][0:END]")
        self.assertEqual(marked([b"\r\n", b"\r", b"\n"], [b"a\r", b"\nb\r"]), b"a[0:\r\n]b[1:\r]")
        for size in range(1, 5):
            self.assertEqual(marked([b"ok"], cut(b"O" + KELVIN, size), ignore_utf8_case=True), b"[0:O%b]" % KELVIN)

    def test_a_match_counts_the_bytes_of_the_text(self):
        match = Set([b"no", b"ok"], ignore_utf8_case=True).find(b"\xffO" + KELVIN)
        self.assertEqual((match.start, match.end, match.needle), (1, 5, 1))

    def test_many_matches_and_many_needles(self):
        self.assertEqual(Set([b"a"]).find_all(b"a" * 100_000), [(at, at + 1, 0) for at in range(100_000)])
        numbers = Set(b"<%d>" % number for number in range(20_000))
        self.assertEqual(numbers.find_all(b"<20000><19999><0>"), [(7, 14, 19_999), (14, 17, 0)])

    def test_no_needles(self):
        self.assertEqual((Set([]).find(b"text"), Set([]).find_all(b""), marked([], [b"text"])), (None, [], b"text"))

    def test_reset_forgets_what_is_held(self):
        stream = SetStream(Set([b"ab"], ignore_ascii_case=True))
        self.assertEqual(stream.split(b"A"), [])
        stream.reset()
        self.assertEqual(stream.split(b"B") + stream.flush(), [(DATA, b"B", None)])

    def test_pickle_keeps_needles_and_flags(self):
        for name in ["ignore_ascii_case", "ignore_utf8_case", "cover_overlaps", "whole_words", "every_occurrence"]:
            other = pickle.loads(pickle.dumps(Set([bytearray(b"a"), b"b"], **{name: True})))
            self.assertEqual(other.needles, (b"a", b"b"))
            self.assertEqual([flag for flag, on in other.__getnewargs_ex__()[1].items() if on], [name])

    def test_bad_arguments(self):
        self.assertRaisesRegex(ValueError, "empty", Set, [b"a", b""])
        self.assertRaisesRegex(ValueError, "UTF-8", Set, [b"\xff"], ignore_utf8_case=True)
        self.assertRaises(ZeroDivisionError, Set, (b"a" * (1 // n) for n in [1, 0]))
        for needles in [b"", b"ab", "ab", [b"a", None], 5]:
            self.assertRaises(TypeError, Set, needles)
        self.assertRaises(TypeError, SetStream, Pattern(b"a"))
        self.assertRaises(TypeError, Stream, Set([b"a"]))
        prepared = Set([b"a"])
        calls = [prepared.find, prepared.find_all, prepared.count, SetStream(prepared).split]
        for call, arguments in itertools.product(calls, [(), ("a",), (b"a", "1")]):
            self.assertRaises(TypeError, call, *arguments)

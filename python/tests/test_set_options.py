"""Sets of str and of bytes with every combination of options, against brute force."""

import array
import ctypes
import io
import itertools
import mmap
import random
import re
import unittest

from test_patterns import LARGE, cut
from test_strings import Trickle, replaced_in_chunks
from thimble import COVERED, DATA, MATCH, Replacer, Set, SetStream

OPTIONS = ["ignore_ascii_case", "ignore_utf8_case", "cover_overlaps", "whole_words", "every_occurrence"]

# Letters of each length in UTF-8, with other cases of other lengths, and what is not a letter.
ALPHABETS = ["ab ", "aA -", "kK\N{KELVIN SIGN} ", "\xe9\xc9\xe8 ", "a\u20ac\U00010400\U00010428", "a \u044f"]


def occurrences(needles, text, options):
    """Each (start, end, needle), by its end, then longest first."""

    def fold(word):
        if options["ignore_utf8_case"]:
            return word.lower()
        return re.sub("[A-Z]", lambda m: m[0].lower(), word) if options["ignore_ascii_case"] else word

    def is_whole(start, end):
        return not re.search(r"\w", text[max(start - 1, 0) : start] + text[end : end + 1])

    folded = fold(text)
    found = [
        (start, start + len(needle), index)
        for index, needle in enumerate(map(fold, needles))
        for start in range(len(text))
        if folded.startswith(needle, start) and (not options["whole_words"] or is_whole(start, start + len(needle)))
    ]
    return sorted(found, key=lambda match: (match[1], match[0], match[2]))


def leftmost_longest(found):
    matches = []
    for match in sorted(found, key=lambda match: (match[0], -match[1], match[2])):
        if not matches or match[0] >= matches[-1][1]:
            matches.append(match)
    return matches


def replaced(text, matches, covering, new):
    parts = list(text)
    for start, end, _ in covering + matches:
        parts[start:end] = [""] * (end - start)
    for start, _, needle in matches:
        parts[start] = new[needle]
    return "".join(parts)


def utf8(text):
    return text.encode(errors="surrogatepass")


def fed(stream, chunks):
    return [match for chunk in chunks for match in stream.feed(chunk)] + stream.finish()


class Drawn(unittest.TestCase):
    def check_matches(self, prepared, text, chunks, expected):
        self.assertEqual((prepared.find_all(text), list(prepared.finditer(text))), (expected, expected))
        self.assertEqual((prepared.find(text), prepared.count(text)), (next(iter(expected), None), len(expected)))
        shifted = [(start + 2, end + 2, needle) for start, end, needle in expected]
        self.assertEqual(prepared.find_all(text[:1] * 2 + text + text[:1], start=2, end=-1), shifted)
        stream = SetStream(prepared)
        self.assertEqual((fed(stream, chunks), fed(stream, [text])), (expected, expected))
        self.assertEqual(list(prepared.search_file(Trickle(chunks))), expected)

    def check_replacing(self, prepared, text, chunks, new, expected):
        self.assertEqual(prepared.replace(text, new), expected)
        self.assertEqual(prepared.replace(text, lambda match: new[match.needle]), expected)
        self.assertEqual(replaced_in_chunks(Replacer(prepared, new), chunks), expected)
        stream = SetStream(prepared)
        pieces = [piece for chunk in chunks for piece in stream.split(chunk)] + stream.flush()
        self.assertEqual(text[:0].join(piece.data for piece in pieces), text)
        kept = [new[needle] if kind == MATCH else data for kind, data, needle in pieces if kind != COVERED]
        self.assertEqual(text[:0].join(kept), expected)

    def test_every_combination(self):
        draw = random.Random(1)
        for values in list(itertools.product([False, True], repeat=len(OPTIONS))) * 100:
            options, letters = dict(zip(OPTIONS, values, strict=True)), draw.choice(ALPHABETS)
            if options["every_occurrence"] and options["cover_overlaps"]:
                continue
            needles = ["".join(draw.choices(letters, k=draw.randint(1, 5))) for _ in range(draw.randint(1, 4))]
            text = "".join(draw.choices([*letters, *needles, "\udc80"], k=draw.choice([1, 8, 8, 8, 150])))
            found = occurrences(needles, text, options)
            matches = found if options["every_occurrence"] else leftmost_longest(found)
            in_bytes = [(len(utf8(text[:start])), len(utf8(text[:end])), needle) for start, end, needle in matches]
            new = [draw.choice(["", "*", f"<{index}\u20ac>"]) for index in range(len(needles))]
            result = replaced(text, matches, found if options["cover_overlaps"] else [], new)

            for form, expected in [(str, matches), (utf8, in_bytes)]:
                with self.subTest(needles=needles, text=text, form=form, **options):
                    prepared, chunks = Set(map(form, needles), **options), cut(form(text), draw.randint(1, 9))
                    self.check_matches(prepared, form(text), chunks, expected)
                    if not options["every_occurrence"]:
                        self.check_replacing(prepared, form(text), chunks, list(map(form, new)), form(result))

    def test_a_match_that_waits_for_a_long_needle_to_fail(self):
        for letter, size in itertools.product("a\u044f\U00010400", [1, 7, LARGE]):
            text, needles = ("-" + letter * 2999 + "!") * 3, ["-" + letter * 3000, "-"]
            expected = [(at, at + 1, 1) for at in [0, 3001, 6002]]
            self.assertEqual(fed(SetStream(Set(needles)), cut(text, size)), expected)

    def test_more_matches_than_a_batch(self):
        text, nested = "\u044f" * 1000, Set(["\u044f"] * 300, every_occurrence=True)
        self.assertEqual(fed(SetStream(nested), [text[:3]]), [(at, at + 1, n) for at in range(3) for n in range(300)])
        self.assertEqual(fed(SetStream(Set([text + "!", text[0]])), [text]), [(at, at + 1, 1) for at in range(1000)])
        self.assertEqual(Set(["a"]).replace("a" * LARGE, "\u20ac" * 5), "\u20ac" * 5 * LARGE)
        text, needles = "\u044f\u20ac" * LARGE, Set(["\u044f"])
        expected = [(at, at + 1, 0) for at in range(0, len(text), 2)]
        self.assertTrue(fed(SetStream(needles), [text]) == list(needles.search_file(io.StringIO(text))) == expected)
        self.assertTrue(SetStream(needles).split(text) == [(MATCH, "\u044f", 0), (DATA, "\u20ac", None)] * LARGE)


class Pitfalls(unittest.TestCase):
    def test_masking_leaves_no_part_of_a_secret(self):
        for form in [str, utf8]:
            secrets = Set([form("abc"), form("bcde")], cover_overlaps=True)
            self.assertEqual(secrets.replace(form("abcde"), form("***")), form("***"))
            self.assertEqual(replaced_in_chunks(Replacer(secrets, form("***")), cut(form("abcde"), 1)), form("***"))

    def test_one_buffer_is_not_a_list(self):
        mapped = mmap.mmap(-1, 4)
        for one in [
            *[mapped, memoryview(b"ab").cast("c"), memoryview(b"abcd")[::2], array.array("b", b"ab"), bytearray()],
            *[ctypes.create_string_buffer(b"ab"), ctypes.create_unicode_buffer("ab"), (ctypes.c_ubyte * 2)()],
        ]:
            self.assertRaisesRegex(TypeError, "iterable of needles", Set, one)
        mapped.close()
        self.assertEqual(Set((ctypes.c_char_p * 2)(b"ab", b"c")).needles, (b"ab", b"c"))
        self.assertEqual(Set((ctypes.c_char * 2 * 2).from_buffer_copy(b"abcd")).needles, (b"ab", b"cd"))

    def test_a_rule_inside_a_rule(self):
        self.assertEqual(Set(["curl", "curlrc"], every_occurrence=True).find_all("~/.curlrc"), [(3, 7, 0), (3, 9, 1)])
        foxes = Set(["red fox", "fox den"], every_occurrence=True)
        self.assertEqual(foxes.find_all("red fox den"), [(0, 7, 0), (4, 11, 1)])

    def test_part_of_a_word(self):
        self.assertEqual(Set(["cat"], whole_words=True).find_all("concat cat"), [(7, 10, 0)])
        self.assertEqual(Set(["caf"], whole_words=True).find_all("caf\xe9"), [])
        self.assertEqual(Set(["new york", "new"], whole_words=True).find_all("new yorker"), [(0, 3, 1)])

    def test_a_word_after_an_emoji(self):
        self.assertEqual(Set(["cat"], whole_words=True).count("\u2764\ufe0fcat \u26a0\ufe0ecat"), 2)

    def test_character_offsets(self):
        self.assertEqual(Set(["pin"]).find("\xf1\u20ac pin").span(), (3, 6))


class Arguments(unittest.TestCase):
    def test_an_error_names_the_needle(self):
        self.assertRaisesRegex(ValueError, r"^needles\[2\].*empty\.$", Set, ["a", "b", ""])
        self.assertRaisesRegex(ValueError, "^A set that", Set, [""], every_occurrence=True, cover_overlaps=True)
        for option, needles in itertools.product(
            ["ignore_utf8_case", "whole_words"], [["a", "\ud800"], [b"a", b"\xff"]]
        ):
            self.assertRaisesRegex(ValueError, r"needles\[1\].*UTF-8", Set, needles, **{option: True})
        for needles in [["a", b"b"], [b"a", "b"], [b"a", 5]]:
            self.assertRaisesRegex(TypeError, r"needles\[1\]", Set, needles)

    def test_forms_of_new(self):
        table = {"cat": "dog", "dog": "cat"}
        pets = Set(table)
        for new, expected in [("x", "x, x"), (table, "dog, cat"), (table.values(), "dog, cat"), (iter("12"), "1, 2")]:
            self.assertEqual(pets.replace("cat, dog", new), expected)
        for error, message, new in [
            (ValueError, "2 needles, but new has 1", ["x"]),
            (ValueError, "2 needles, but new has 0", []),
            (KeyError, "dog", {"cat": "x"}),
            (TypeError, r"new\[1\]", ["x", b"y"]),
            *[(TypeError, "new must be", new) for new in [b"x", None, 5, {"x", "y"}]],
        ]:
            self.assertRaisesRegex(error, message, pets.replace, "", new)
            self.assertRaisesRegex(error, message, Replacer, pets, new)

    def test_str_and_bytes_do_not_mix(self):
        for own, other in [("a", b"a"), (b"a", "a")]:
            prepared = Set([own])
            for call in [
                *[prepared.find, prepared.find_all, prepared.finditer, prepared.count],
                *[SetStream(prepared).feed, SetStream(prepared).split, Replacer(prepared, own).feed],
            ]:
                self.assertRaises(TypeError, call, other)
            self.assertRaises(TypeError, prepared.replace, other, other)

    def test_no_needles_take_either(self):
        for text, other, file in [("\xe9", b"a", io.StringIO("\xe9")), (b"a", "a", io.BytesIO(b"a"))]:
            nothing, stream = Set([]), SetStream(Set([]))
            self.assertEqual((nothing.find(text), list(nothing.search_file(file))), (None, []))
            self.assertEqual((nothing.replace(text, []), nothing.replace(text, text)), (text, text))
            self.assertEqual(replaced_in_chunks(Replacer(nothing, []), [text]), text)
            self.assertEqual(stream.split(text), [(DATA, text, None)])
            self.assertRaises(TypeError, stream.split, other)

    def test_what_every_occurrence_rules_out(self):
        rules = Set(["a"], every_occurrence=True)
        for call in [
            lambda: Set(["a"], every_occurrence=True, cover_overlaps=True),
            lambda: rules.replace("", "b"),
            lambda: Replacer(rules, "b"),
            lambda: SetStream(rules).split("a"),
        ]:
            self.assertRaisesRegex(ValueError, "(?i)every.occurrence", call)

    def test_feed_and_split_do_not_mix_and_a_refusal_changes_nothing(self):
        stream = SetStream(Set(["\u044fb"]))
        self.assertEqual(stream.feed("\u20ac\u044f"), [])
        self.assertRaises(ValueError, stream.split, "b")
        self.assertEqual(fed(stream, ["b"]), [(1, 3, 0)])
        self.assertEqual(stream.split("\u044f"), [])
        self.assertRaises(ValueError, stream.feed, "\u20ac")
        self.assertEqual(stream.split("b") + stream.flush(), [(MATCH, "\u044fb", 0)])
        self.assertEqual(fed(stream, ["\u044fb"]), [(0, 2, 0)])

    def test_a_replacer_that_is_reset_forgets_what_it_held(self):
        for new in ["*" * 5000, lambda match: "*" * (5000 + match.start)]:
            replacer = Replacer(Set(["a", "abc"], whole_words=True), new)
            self.assertEqual(replacer.feed("x a"), "x ")
            replacer.reset()
            self.assertEqual(replacer.feed("a") + replacer.finish(), "*" * 5000)

    def test_len_and_repr(self):
        self.assertEqual((len(Set(["a", "a"])), len(Set([])), bool(Set([]))), (2, 0, True))
        self.assertEqual(repr(Set(["a", "b"], whole_words=True)), "thimble.Set(['a', 'b'], whole_words=True)")
        self.assertEqual(repr(Set(map(str, range(500)))), "<thimble.Set of 500 needles>")
        self.assertEqual(repr(Set(["secret"], cover_overlaps=True)), "<thimble.Set of 1 needle, cover_overlaps=True>")

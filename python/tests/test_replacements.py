"""The forms of `new`: tables of every kind and size, and functions."""

import collections
import gc
import importlib.util
import itertools
import mmap
import multiprocessing
import random
import re
import sqlite3
import unittest
import weakref
from unittest import mock

from test_patterns import LARGE, cut
from test_strings import replaced_in_chunks
from thimble import Pattern, Replacer, Set

WORDS = [f"<{number}>" for number in range(2000)]


class Keyed:
    """All that dict() asks of a mapping. It notes what is looked up."""

    def __init__(self, table):
        self.table, self.asked = table, []

    def keys(self):
        return self.table.keys()

    def __getitem__(self, key):
        self.asked.append(key)
        return self.table[key]


class KeyedAndIterable(Keyed):
    def __iter__(self):
        return iter(self.table)


class Column(Keyed):
    """As a pandas Series: it is indexed by its keys, but yields its values."""

    def __iter__(self):
        return iter(self.table.values())


class Listed(collections.UserList):
    asked = 0

    def __getitem__(self, index):
        self.asked += 1
        return self.data[index]


class Tables(unittest.TestCase):
    def check(self, needles, text, new, expected):
        self.assertEqual(needles.replace(text, new), expected)
        self.assertEqual(replaced_in_chunks(Replacer(needles, new), cut(text, 3)), expected)

    def test_a_mapping_is_whatever_has_keys(self):
        for extra in [[], WORDS]:
            table = {**dict.fromkeys(extra, ""), "root": "user", "hunter2": "***"}
            needles, ordered = Set(["hunter2", "root", *extra]), collections.OrderedDict(table)
            also_callable = type("Both", (KeyedAndIterable,), {"__call__": None})(table)
            for new in [weakref.proxy(ordered), Keyed(table), KeyedAndIterable(table), Column(table), also_callable]:
                self.check(needles, "root hunter2", new, "user ***")

    def test_a_row_of_a_database_is_a_mapping_though_it_is_a_sequence(self):
        database = sqlite3.connect(":memory:")
        self.addCleanup(database.close)
        database.row_factory = sqlite3.Row
        row = database.execute("select 'D' as dog, 'C' as cat").fetchone()
        self.check(Set(["cat", "dog"]), "cat dog", row, "C D")

    def test_a_column_of_numbered_rows_is_a_list(self):
        for numbers in [(0, 1), (1, 0), (7, 3)]:
            self.check(Set(["cat", "dog"]), "cat dog", Column(dict(zip(numbers, "CD", strict=True))), "C D")

    def test_a_column_with_other_labels_is_refused(self):
        for labels in [WORDS[:2], WORDS]:
            column = Column({label: f"for {label}" for label in labels})
            self.assertRaises(KeyError, Set(column).replace, labels[0], column)

    def test_a_column_is_no_list_if_any_label_could_be_a_needle(self):
        for labels in [(None, "dog"), (0, b"dog"), ()]:
            column = Column(dict.fromkeys(labels, "*"))
            self.assertRaises(KeyError, Set(["cat", "dog"]).replace, "cat dog", column)

    def test_lists_in_disguise(self):
        listed, fields = collections.UserList("CD"), collections.namedtuple("Fields", "keys values")("C", "D")
        for new in [weakref.proxy(listed), fields]:
            self.check(Set(["cat", "dog"]), "cat dog", new, "C D")

    def test_the_dict_of_a_manager_with_bytes_for_keys(self):
        with multiprocessing.get_context("spawn").Manager() as manager:
            self.check(Set([b"cat", b"dog"]), b"cat dog", manager.dict({b"dog": b"D", b"cat": b"C"}), b"C D")

    @unittest.skipUnless(importlib.util.find_spec("pandas"), "needs pandas")
    def test_pandas(self):
        import pandas

        for extra in [[], WORDS]:
            needles, listed = Set(["cat", "dog", *extra]), pandas.Series(["C", "D", *extra])
            labelled = pandas.Series(listed.array, index=needles.needles)[::-1]
            for new in [labelled, listed, listed.set_axis(listed.index[::-1]), listed.array, listed.to_numpy()]:
                self.check(needles, "cat dog", new, "C D")
            self.assertRaises(KeyError, needles.replace, "dog", listed.set_axis([None, *extra, "dog"]))

    def test_a_large_table_is_read_only_where_it_is_used(self):
        needles, keyed, listed = Set(WORDS), Keyed(dict.fromkeys(WORDS, "*")), Listed(["*"] * len(WORDS))
        self.assertEqual([needles.replace("a <7> b <1999>", new) for new in [keyed, listed]], ["a * b *"] * 2)
        self.assertEqual((keyed.asked, listed.asked), (["<0>", "<7>", "<1999>"], 2))
        self.assertEqual(needles.replace("<7>", {"<7>": "*"}), "*")
        self.assertRaisesRegex(KeyError, "<8>", needles.replace, "<7><8>", {"<7>": "*"})
        self.assertRaisesRegex(TypeError, r"new\[8\]", needles.replace, "<8>", [b"*"] * len(WORDS))
        self.assertRaisesRegex(ValueError, "2000 needles, but new has 2001", needles.replace, "", [*WORDS, ""])

    def test_a_table_that_is_no_larger_than_the_text_is_checked_whole(self):
        new = [""] * (len(WORDS) - 1) + [None]
        self.assertRaisesRegex(TypeError, r"new\[1999\]", Set(WORDS).replace, " " * len(WORDS), new)
        self.assertRaisesRegex(TypeError, r"new\[1999\]", Replacer, Set(WORDS), new)

    def test_the_size_of_a_table_does_not_change_the_result(self):
        for size in range(240, 280):
            needles, new = Set(["\xe9bc", "bcde"], cover_overlaps=True), ["\u20ac" * size, ""]
            self.assertEqual(needles.replace("\xe9bcde bcde.", new), new[0] + " .")
        self.assertRaisesRegex(ValueError, "(?i)every.occurrence", Set(WORDS, every_occurrence=True).replace, "", WORDS)

    def test_a_missing_secret_is_not_shown(self):
        secrets = Set(["abc", "hunter2"], cover_overlaps=True)
        for new, index in [({"abc": ""}, 1), (Keyed({"abc": ""}), 1), (Keyed({"hunter2": ""}), 0)]:
            with self.assertRaisesRegex(KeyError, rf"^'new has no replacement for needles\[{index}\]'$") as caught:
                secrets.replace("hunter2", new)
            self.assertIsNone(caught.exception.__context__)


class Functions(unittest.TestCase):
    def test_drawn_texts_against_re(self):
        def new(match):
            return form("{}-{}\u20ac".format(*match.span()) * (match.span()[0] % 3))

        draw = random.Random(1)
        for letters, form in list(itertools.product(["ab", "a\xe9", "a\u044f\U00010400"], [str, str.encode])) * 60:
            needles = [form("".join(draw.choices(letters, k=draw.randint(1, 3)))) for _ in range(3)]
            text = form("".join(draw.choices(letters, k=draw.randrange(30))))
            longest_first = form("|").join(sorted(needles, key=len, reverse=True))
            for source, regex in [(Pattern(needles[0]), needles[0]), (Set(needles), longest_first)]:
                expected, replacer = re.sub(regex, new, text), Replacer(source, new)
                self.assertEqual(source.replace(text, new), expected)
                for size in [1, 4]:
                    self.assertEqual(replaced_in_chunks(replacer, cut(text, size) or [text]), expected)

    def test_the_match_is_the_one_that_finditer_gives(self):
        needles = Set(["ok", "k \u044f"], ignore_utf8_case=True, cover_overlaps=True)
        text, seen = "\udc80O\N{KELVIN SIGN} \u042f, K \u044f." * LARGE, []
        self.assertEqual(needles.replace(text, lambda match: seen.append(match) or "*"), "\udc80*, *." * LARGE)
        self.assertTrue(seen == needles.find_all(text))

    def test_the_empty_needle_and_wide_elements(self):
        self.assertEqual(Pattern("").replace("a\u044f", lambda match: str(match.start)), "0a1\u044f2")
        self.assertEqual(Pattern("\u044f").replace("abc", repr), "abc")
        triples, pairs = Pattern(b"abc", element_size=3), Pattern(b"ab", element_size=2)
        self.assertEqual(triples.replace(b"xabcxxabc", lambda match: b"%d-%d" % match.span()), b"xabcxx2-3")
        self.assertEqual(Replacer(pairs, lambda match: b"%d%d" % match.span()).feed(b"xabxab"), b"xabx23")
        self.assertRaisesRegex(ValueError, "element_size", pairs.replace, b"ab", lambda match: b"x")

    def test_anything_that_can_be_called(self):
        def function(match):
            return "*"

        for source in [Pattern("a"), Set(["a"])]:
            for new in [weakref.proxy(function), mock.Mock(return_value="*"), "*".format]:
                self.assertEqual(source.replace("a", new), "*")
            self.assertEqual(source.replace("a", str), "thimble.Match(start=0, end=1, needle=0)")

    def test_a_function_that_fails(self):
        for source in [Pattern("a"), Set(["a"])]:
            for error, new in [
                (ZeroDivisionError, lambda match: str(1 // (match.start - 1))),
                (TypeError, lambda match: None if match.start else "-1"),
                (TypeError, lambda match: b"" if match.start else "-1"),
            ]:
                self.assertRaises(error, source.replace, "aa", new)
                replacer = Replacer(source, new)
                self.assertRaises(error, replacer.feed, "aaa")
                self.assertRaisesRegex(RuntimeError, "reset", replacer.feed, "b")
                self.assertRaisesRegex(RuntimeError, "reset", replacer.finish)
                replacer.reset()
                self.assertEqual(replacer.feed("ab"), "-1b")

    def test_a_function_may_use_its_needles_but_not_its_replacer(self):
        def new(match):
            for call in [lambda: replacer.feed("a"), replacer.finish, replacer.reset]:
                self.assertRaisesRegex(RuntimeError, "in use", call)
            return source.replace("(a)", lambda match: "b")

        for source in [Pattern("a"), Set(["a"])]:
            replacer = Replacer(source, new)
            self.assertEqual(replacer.feed("a-a"), "(b)-(b)")

    def test_endless_recursion_is_an_exception(self):
        def new(match):
            return source.replace("a", new)

        for source in [Pattern("a"), Set(["a"])]:
            self.assertRaises(RecursionError, source.replace, "a", new)

    def test_a_function_may_overwrite_the_text_and_its_last_result(self):
        def new(match):
            self.assertRaises(BufferError, text.close)
            text[:] = b"abab-ab"
            result[:] = b"%d" % match.start
            return result

        text, result = mmap.mmap(-1, 7), bytearray()
        for source in [Pattern(b"ab"), Set([b"ab"])]:
            for call in [lambda text, source=source: source.replace(text, new), Replacer(source, new).feed]:
                text[:] = b"ab..ab."
                self.assertEqual(call(text), b"0..4.")

    def test_a_cycle_through_the_function_is_collected(self):
        class Masker:
            def mask(self, match):
                return "*"

        masker = Masker()
        masker.replacer = Replacer(Set(["a"]), masker.mask)
        watch = weakref.ref(masker)
        del masker
        gc.collect()
        self.assertIsNone(watch())

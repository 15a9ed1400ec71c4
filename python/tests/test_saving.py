"""Set.save and Set.load.

The fixtures pin the trailer. Their sets have no tables, and the unknown layout number 0, so they also test loading by
way of a workspace. The C library has fixtures of its own with tables.
"""

import binascii
import contextlib
import errno
import gc
import os
import pickle
import stat
import struct
import sys
import tempfile
import threading
import unittest
from pathlib import Path
from unittest import mock

from test_pickles import FIXTURES
from thimble import Replacer, Set, SetStream

OPTIONS = ["ignore_ascii_case", "ignore_utf8_case", "cover_overlaps", "whole_words", "every_occurrence"]
WORDS = ("Cat", "\xc9t\xe9", "O\N{KELVIN SIGN}", "cat", "Cat \u023a")
TEXT = "cat, Cat \u2c65, \xe9T\xc9 \xc9t\xe9 ok concat"


def encoded(words):
    return tuple(word.encode() for word in words)


def end_of_set(contents):
    return struct.unpack_from("<Q", contents, 16)[0]


class WithFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.path = self.folder / "words.set"

    def saved(self, needles):
        needles.save(self.path)
        return self.path.read_bytes()

    def loaded(self, contents):
        self.path.unlink(missing_ok=True)
        self.path.write_bytes(contents)
        return Set.load(self.path)

    def assert_alike(self, loaded, prepared, text):
        # The searches come first, while the loaded set has not made its needles.
        stream = SetStream(loaded)
        self.assertEqual([loaded.find_all(text), stream.feed(text) + stream.finish()], [prepared.find_all(text)] * 2)
        self.assertEqual((len(loaded), repr(loaded)), (len(prepared), repr(prepared)))
        self.assertEqual(loaded.__getnewargs_ex__(), prepared.__getnewargs_ex__())


class Contents(WithFolder):
    def test_needles_and_options_are_as_they_were_given(self):
        for options in [[], *([name] for name in OPTIONS), OPTIONS[:2], OPTIONS[1:4]]:
            for words, text in [(WORDS, TEXT), (encoded(WORDS), TEXT.encode()), (["cat"], TEXT), ([], TEXT), ([], b"")]:
                with self.subTest(options=options, words=words):
                    prepared = Set(words, **dict.fromkeys(options, True))
                    contents = self.saved(prepared)
                    self.assert_alike(Set.load(self.path), prepared, text)
                    self.assertEqual(self.saved(Set.load(self.path)), contents)

    def test_needles_that_are_not_unicode(self):
        for needles in [("A\ud83d\ude00\0", "\U0001f600"), (b"A\xff\0", b"\xc3")]:
            for fold in [False, True]:
                self.assertEqual(self.loaded(self.saved(Set(needles, ignore_ascii_case=fold))).needles, needles)

    def test_a_mapping_is_asked_for_the_needles_as_they_were_given(self):
        table = {"Cat": "1", "\xc9t\xe9": "2"}
        contents = self.saved(Set(table, ignore_utf8_case=True))
        self.assertEqual(self.loaded(contents).replace("CAT \xe9t\xe9", table), "1 2")
        self.assertEqual(Replacer(self.loaded(contents), table).feed("CAT \xe9t\xe9"), "1 2")

    def test_the_fixtures_load(self):
        for name, words, text, options in [
            ("bytes", encoded(WORDS), TEXT.encode(), ["every_occurrence"]),
            ("str", WORDS, TEXT, ["whole_words"]),
            ("bytes-spelt", encoded(WORDS), TEXT.encode(), ["ignore_ascii_case"]),
            ("str-spelt", WORDS, TEXT, ["ignore_ascii_case", "ignore_utf8_case", "cover_overlaps"]),
        ]:
            prepared = Set(words, **dict.fromkeys(options, True))
            self.assert_alike(Set.load(FIXTURES / f"trailer1-{name}.set"), prepared, text)

    def test_the_trailer_is_as_described(self):
        contents = self.saved(Set(["\xc9", "ab"], ignore_utf8_case=True))
        trailer = b"\x89ThmPy\r\n" + struct.pack("<IIQII", 1, 1, 12, 2, 2) + b"\xc3\x89ab"
        checksum = struct.pack("<I", binascii.crc32(contents[:32] + trailer))
        self.assertEqual(contents[end_of_set(contents) :], trailer + checksum)

    def test_a_set_from_c_has_folded_bytes(self):
        contents = self.saved(Set(["\xc9t\xe9"], ignore_utf8_case=True, whole_words=True))
        expected = Set(encoded(["\xe9t\xe9"]), ignore_utf8_case=True, whole_words=True)
        self.assert_alike(self.loaded(contents[: end_of_set(contents)]), expected, TEXT.encode())

    def test_every_cut_and_every_changed_byte_is_refused(self):
        contents = self.saved(Set(["Cat"], ignore_ascii_case=True))
        end = end_of_set(contents)
        for at in [*range(40), *range(40, end, 97), *range(end - 1, len(contents))]:
            if at != end:
                self.assertRaisesRegex(ValueError, "words.set: .*(cut off|ends? )", self.loaded, contents[:at])
            changed = contents[:at] + bytes([contents[at] ^ 1 << at % 8]) + contents[at + 1 :]
            with self.assertRaises(ValueError) as caught:
                self.loaded(changed)
            self.assertEqual("trailer" in str(caught.exception), at >= end)
        self.assertRaisesRegex(ValueError, "damaged", self.loaded, contents + b"\n")
        other = self.saved(Set(["Dog"], ignore_ascii_case=True))
        self.assertRaisesRegex(ValueError, "damaged", self.loaded, contents[:end] + other[end_of_set(other) :])

    def test_a_large_pickle_has_the_tables_and_a_small_one_has_not(self):
        for size, has_tables in [(4092, False), (4093, True)]:
            prepared = Set(["Cat", "\xe9" * size], ignore_utf8_case=True)
            for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
                pickled = pickle.dumps(prepared, protocol)
                self.assertEqual(b"ThmSet" in pickled, has_tables)
                self.assert_alike(pickle.loads(pickled), prepared, TEXT)

    def test_the_fixture_of_a_pickled_saved_set_opens(self):
        opened = pickle.loads((FIXTURES / "trailer1.pickle").read_bytes())
        self.assert_alike(opened, Set(WORDS, ignore_utf8_case=True), TEXT)


class Files(WithFolder):
    def mode(self):
        return stat.S_IMODE(self.path.stat().st_mode)

    def test_any_kind_of_path(self):
        for path in [self.path, str(self.path), bytes(self.path), self.folder / ("x" * 255)]:
            Set([b"a"]).save(path=path)
            self.assertEqual(Set.load(path=path).needles, (b"a",))
        for call in [Set([]).save, Set.load]:
            self.assertRaises(TypeError, call, 987)
            self.assertRaises(IsADirectoryError, call, self.folder)
            self.assertRaisesRegex(FileNotFoundError, "absent/words'", call, self.folder / "absent/words")

    def test_a_path_that_open_refuses_makes_no_file(self):
        self.enterContext(contextlib.chdir(self.folder))
        for path in ["absent/", "absent/../words", ""]:
            self.assertRaises(FileNotFoundError, Set(["a"]).save, path)
        Set(["a"]).save(self.path.name)
        self.assertEqual(os.listdir(), [self.path.name])

    @unittest.skipUnless(sys.platform == "linux", "needs /proc")
    def test_the_file_is_mapped_while_anything_uses_the_set(self):
        Set(["cat"]).save(self.path)
        found = Set.load(self.path).finditer("a cat")
        gc.collect()
        self.assertIn(str(self.path), Path("/proc/self/maps").read_text())
        self.assertEqual(list(found), [(2, 5, 0)])
        del found
        self.assertNotIn(str(self.path), Path("/proc/self/maps").read_text())

    def test_saving_leaves_a_loaded_set_as_it_is(self):
        Set(["Cat"], ignore_ascii_case=True).save(self.path)
        old = Set.load(self.path)
        Set([]).save(self.path)
        self.assertEqual((old.count("cat"), old.needles, len(Set.load(self.path))), (1, ("Cat",), 0))

    def test_a_save_that_fails_leaves_the_old_file_and_no_other(self):
        contents = self.saved(Set(["cat"]))
        for step in ["os.fsync", "os.replace"]:
            for error in [OSError(errno.ENOSPC, "No space"), KeyboardInterrupt()]:
                with mock.patch(step, side_effect=error):
                    self.assertRaises(type(error), Set(["dog"]).save, self.path)
                self.assertEqual((list(self.folder.iterdir()), self.path.read_bytes()), ([self.path], contents))

    def test_permissions(self):
        self.addCleanup(os.umask, os.umask(0o022))
        for cover, expected in [(False, 0o644), (True, 0o600)]:
            self.path.unlink(missing_ok=True)
            needles = Set(["a"], cover_overlaps=cover)
            needles.save(self.path)
            self.assertEqual(self.mode(), expected)
            for mode in [0o600, 0o660, 0o444]:
                self.path.chmod(mode)
                os.utime(self.path, (0, 0))
                needles.save(self.path)
                self.assertEqual(self.mode(), mode)
                self.assertGreater(self.path.stat().st_mtime, 0)

    @unittest.skipUnless(os.geteuid() == 0, "needs to give a file away")
    def test_the_owner_is_kept_or_the_group_loses_its_rights(self):
        Set(["a"]).save(self.path)
        os.chown(self.path, 1234, 5678)
        self.path.chmod(0o640)
        Set(["b"]).save(self.path)
        self.assertEqual((self.path.stat().st_uid, self.path.stat().st_gid, self.mode()), (1234, 5678, 0o640))
        with mock.patch("os.chown", side_effect=PermissionError):
            Set(["c"]).save(self.path)
        self.assertEqual(self.mode(), 0o600)

    def test_a_symbolic_link_is_followed(self):
        link = self.folder / "link"
        link.symlink_to(self.path.name)
        for needle in ["new", "replaced"]:
            Set([needle]).save(link)
            self.assertEqual((link.is_symlink(), Set.load(self.path).needles), (True, (needle,)))

    def test_a_pipe_is_written_and_read(self):
        os.mkfifo(self.path)
        writer = threading.Thread(target=Set(["cat"]).save, args=[self.path], daemon=True)
        writer.start()
        self.assertEqual((Set.load(self.path).needles, self.path.is_fifo()), (("cat",), True))
        writer.join()

"""Pickles are a stored format. Those in fixtures/ were written by earlier releases, with write_pickles.py."""

import modulefinder
import pickle
import unittest
from pathlib import Path

import thimble
from thimble import MATCH, Match, Piece, Set

FIXTURES = Path(__file__).parent / "fixtures"


class Released(unittest.TestCase):
    def test_every_option_in_every_protocol(self):
        for release, count in [("62d4b34", 24), ("c70c06d", 86)]:
            for protocol in range(2, 6):
                *entries, (match, piece) = pickle.loads(
                    (FIXTURES / f"{release}-protocol{protocol}.pickle").read_bytes()
                )
                self.assertEqual(len(entries), count)
                self.assertEqual((type(match), match, type(piece), piece), (Match, (1, 2, 0), Piece, (MATCH, b"a", 0)))
                for entry in entries:
                    with self.subTest(release=release, protocol=protocol, entry=entry):
                        self.check(*entry)

    def check(self, opened, needles, options):
        (given,), keywords = opened.__getnewargs_ex__()
        self.assertEqual((given, {name: value for name, value in keywords.items() if value}), (needles, options))
        text = "aAaAaA aaaa aAb \xe9T\xc9 A\u042f\udc80 a\u042f\udc80."
        if not isinstance(needles[0] if isinstance(opened, Set) and needles else needles, str):
            text = text.encode(errors="surrogatepass").ljust(40)
        self.assertEqual(list(opened.finditer(text)), list(type(opened)(needles, **options).finditer(text)))


class Bundled(unittest.TestCase):
    def test_a_tool_that_follows_imports_finds_what_pickles_need(self):
        package = Path(thimble.__file__).parent
        finder = modulefinder.ModuleFinder([str(package.parent)])
        finder.import_hook("thimble")
        self.assertLessEqual({f"thimble.{path.stem}" for path in package.glob("_[a-z]*.py")}, set(finder.modules))

"""Runs the sessions in docs/python.md and in the module's docstring."""

import contextlib
import doctest
import tempfile
import unittest
from pathlib import Path

import thimble


class Manual(unittest.TestCase):
    def test_examples_print_what_they_say(self):
        page = Path(__file__).resolve().parents[2] / "docs/python.md"
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        for source in [page.read_text(encoding="utf-8").replace("```", ""), thimble.__doc__]:
            session = doctest.DocTestParser().get_doctest(source, {"Pattern": thimble.Pattern}, "manual", None, 0)
            failed, attempted = doctest.DocTestRunner().run(session)
            self.assertEqual(failed, 0)
            self.assertGreater(attempted, 0)

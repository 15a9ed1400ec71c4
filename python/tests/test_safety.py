"""Attempts to make the module read freed memory. Run them with -X dev, which overwrites what is freed."""

import contextlib
import copy
import gc
import io
import mmap
import random
import subprocess
import sys
import threading
import time
import types
import unittest
import weakref

from thimble import Pattern, Replacer, Set, SetStream, Stream


class Owner(bytearray):
    """A buffer with attributes."""


@contextlib.contextmanager
def searching(search):
    """Enters the block while another thread is inside `search`, and fails if that never releases the GIL."""
    inside, wanted = [False], [True]

    def work():
        deadline = time.monotonic() + 20
        while wanted[0] and time.monotonic() < deadline:
            inside[0] = True
            search()
            inside[0] = False

    # No thread is now made to give up the GIL. Once this one has it, the other cannot leave its call.
    interval, worker = sys.getswitchinterval(), threading.Thread(target=work)
    sys.setswitchinterval(1000)
    try:
        worker.start()
        assert inside[0], "the search kept the GIL"
        yield
    finally:
        wanted[0] = False
        worker.join()
        sys.setswitchinterval(interval)


def every_search(needle, **flags):
    def function(match):
        return needle

    pattern, needles = Pattern(needle, **flags), Set([needle, needle[1:] + needle], **flags)
    return [
        *[pattern.find, pattern.rfind, pattern.count, lambda text: list(pattern.finditer(text))],
        *[Stream(pattern).feed, Stream(pattern).split],
        *[needles.find, needles.find_all, needles.count, SetStream(needles).split],
        *[lambda text: list(needles.finditer(text)), SetStream(needles).feed],
        *[lambda text: pattern.replace(text, needle * 2), lambda text: needles.replace(text, needle * 2)],
        *[lambda text: pattern.replace(text, function), lambda text: needles.replace(text, function)],
        *[Replacer(pattern, function).feed, lambda text: needles.replace(text, [needle * 200] * 2)],
        *[Replacer(pattern, needle[:1]).feed, Replacer(needles, needle[:1]).feed],
    ]


class Ownership(unittest.TestCase):
    def test_needles_are_copied(self):
        needle = bytearray(b"needle")
        needles = [needle, memoryview(needle)[:3]]
        pattern, prepared = Pattern(needle), Set(needles)
        needles.clear()
        needle[:] = bytes(100_000)
        self.assertEqual((pattern.find(b"a needle"), prepared.find(b"a needle")), (2, (2, 8, 0)))

    def test_what_is_borrowed_stays_alive(self):
        word = bytearray(b"needle" * 20)
        found, stream = Pattern(word).finditer(b"a" + word), Stream(Pattern(word))
        set_stream = SetStream(Set([word], ignore_utf8_case=True))
        gc.collect()
        self.assertEqual((list(found), stream.feed(word), set_stream.split(word)[0].data), ([1], [0], word))

    def test_pieces_do_not_depend_on_the_chunk(self):
        for stream in [Stream(Pattern(b"ab", ignore_ascii_case=True)), SetStream(Set([b"ab"], ignore_ascii_case=True))]:
            chunk = bytearray(b"xABA")
            pieces = stream.split(chunk)
            chunk.clear()
            self.assertEqual([piece.data for piece in pieces + stream.flush()], [b"x", b"AB", b"A"])

    def test_objects_cannot_be_made_again_or_by_halves(self):
        pattern, needles = Pattern(b"ab"), Set([b"ab"])
        stream, set_stream, found = Stream(pattern), SetStream(needles), pattern.finditer(b"ab")
        for thing, argument in [(pattern, b"x"), (needles, [b"x"]), (stream, Pattern(b"x")), (set_stream, Set([]))]:
            thing.__init__(argument)
        self.assertEqual((stream.feed(b"xab"), set_stream.split(b"ab")[0].needle, list(found)), ([1], 0, [0]))
        for thing in [pattern, needles, stream, set_stream, found]:
            kind = type(thing)
            self.assertRaises(TypeError, object.__new__, kind)
            self.assertRaises(TypeError, kind.__new__, kind)
            self.assertRaises(TypeError, type, "Subclass", (kind,), {})
            self.assertRaises(TypeError, setattr, thing, "__class__", Owner)
            self.assertRaises(TypeError, setattr, kind, "__new__", object.__new__)
        self.assertRaises(AttributeError, setattr, pattern, "needle", b"x")
        self.assertRaises(TypeError, copy.copy, stream)

    def test_a_bound_that_frees_the_text(self):
        class Bound:
            def __index__(self):
                text.clear()
                return 1

        for search, expected in [(Pattern(b"b").find, -1), (Set([b"b"]).count, 0)]:
            text = bytearray(b"ab" * 1000)
            self.assertEqual(search(text, Bound()), expected)

    def test_a_closed_map_is_refused(self):
        mapped = mmap.mmap(-1, 100)
        mapped.close()
        for search in every_search(b"ab"):
            self.assertRaisesRegex(ValueError, "closed", search, mapped)

    def test_nothing_leaks(self):
        text, needle = bytearray(b"xabx" * 100), b"ab"
        string, word = "\u20acab" * 100, "ab"
        counts = []
        for _ in range(3):
            for _ in range(200):
                for search in every_search(needle, ignore_ascii_case=True):
                    search(text)
                for search in every_search(word):
                    search(string)
                list(Set([word]).search_file(io.StringIO(string)))
                self.assertRaises(TypeError, Set([word]).replace, string, len)
                Set([word]).replace(string, iter([word]))
                self.assertRaises(ValueError, Set, [needle, b""])
                self.assertRaises(ValueError, Replacer, Set([word]), [word, word])
            gc.collect()
            # The type cache keeps the names of attributes that C code has looked up, and fills by chance.
            sys._clear_type_cache()
            counts.append((sys.getallocatedblocks(), *map(sys.getrefcount, [needle, string, word, Pattern])))
        self.assertLess(counts[2][0] - counts[1][0], 100)
        self.assertEqual(counts[2][1:], counts[1][1:])
        text.clear()

    @unittest.skipUnless(sys.platform == "linux", "needs RLIMIT_AS")
    def test_a_stream_that_lost_results_says_so(self):
        program = """if True:
            import resource, thimble, unittest
            stream, text, check = thimble.Stream(thimble.Pattern(b"a")), b"a" * (1 << 24), unittest.TestCase()
            resource.setrlimit(resource.RLIMIT_AS, (1 << 27, 1 << 27))
            for call in [stream.feed, stream.split]:
                check.assertRaises(MemoryError, call, text)
                check.assertRaisesRegex(RuntimeError, "reset", call, b"a")
                stream.reset()
            check.assertEqual(stream.feed(b"a"), [0])
            for source in [thimble.Pattern(b"aa"), thimble.Set([b"aa"], ignore_ascii_case=True)]:
                replacer = thimble.Replacer(source, b"x" * 9999)
                check.assertRaises(MemoryError, replacer.feed, text)
                check.assertRaisesRegex(RuntimeError, "reset", replacer.finish)
                replacer.reset()
                check.assertEqual(replacer.feed(b"baaa") + replacer.finish(), b"b" + b"x" * 9999 + b"a")"""
        subprocess.run([sys.executable, "-c", program], check=True)


class Iterators(unittest.TestCase):
    @unittest.skipUnless(sys.platform == "linux", "needs RLIMIT_AS")
    def test_the_first_match_does_not_wait_for_all_those_of_its_chunk(self):
        program = """if True:
            import io, resource, thimble
            runs = thimble.Set(["a" * length for length in range(1, 1001)], every_occurrence=True)
            resource.setrlimit(resource.RLIMIT_AS, (1 << 27, 1 << 27))
            for before in ["", "-" * 70_000, "\\xe9" * 70_000]:
                text = before + "a" * 70_000
                firsts = runs.find(text), next(runs.finditer(text)), next(runs.search_file(io.StringIO(text)))
                assert firsts == ((len(before), len(before) + 1, 0),) * 3"""
        subprocess.run([sys.executable, "-c", program], check=True)

    def test_a_file_may_use_its_buffer_again_while_matches_are_left(self):
        for source in [Pattern(b"a"), Set([b"a"])]:
            chunk = bytearray(b"a" * 1000)
            found = source.search_file(types.SimpleNamespace(read=lambda size, chunk=chunk: chunk))
            next(found)
            chunk.clear()
            self.assertEqual(len(list(found)), 999)

    def test_the_text_is_held_until_the_end(self):
        for finish in [list, lambda found: None]:
            array, mapped, view = bytearray(1000), mmap.mmap(-1, 1000), memoryview(bytes(1000))
            for text, free in [(array, array.clear), (mapped, mapped.close), (view, view.release)]:
                found = Pattern(b"\0").finditer(text)
                self.assertRaises(BufferError, free)
                self.assertEqual(next(found), 0)
                self.assertRaises(BufferError, free)
                if finish(found) is None:
                    found = iter([])
                free()
                self.assertEqual(list(found), [])

    def test_a_cycle_through_the_text_is_collected(self):
        for wrap in [lambda text: text, memoryview]:
            text = Owner(b"ab")
            text.found = Pattern(b"b").finditer(wrap(text))
            watch = weakref.ref(text)
            del text
            gc.collect()
            self.assertIsNone(watch())

    def test_a_cycle_through_a_file_or_a_str_is_collected(self):
        for base, search in [(io.StringIO, Pattern("b").search_file), (str, Set(["b"]).finditer)]:
            text = type("Owner", (base,), {})("ab")
            text.found = search(text)
            watch = weakref.ref(text)
            del text
            gc.collect()
            self.assertIsNone(watch())

    def test_a_cycle_that_holds_an_older_view_is_collected(self):
        view = memoryview(bytearray(b"ab"))
        cycle, watch = [Pattern(b"b").finditer(view)], weakref.ref(view)
        cycle.append(cycle)
        del view, cycle
        gc.collect()
        self.assertIsNone(watch())

    def test_an_iterator_that_is_revived_refuses(self):
        revived = []

        class Reviver(Owner):
            def __del__(self):
                revived.append(self)

        text = Reviver(b"ab" * 1000)
        text.found = Pattern(b"b").finditer(text)
        del text
        gc.collect()
        revived[0].clear()
        self.assertRaisesRegex(ValueError, "released", next, revived[0].found)

    # Before this version no buffer can run Python code.
    if sys.version_info >= (3, 12):

        def test_a_buffer_that_calls_back(self):
            seen = []

            class Callback:
                def __buffer__(self, flags):
                    seen.append(stream.feed(b"a"))
                    return memoryview(b"b")

                def __release_buffer__(self, view):
                    seen.append(list(found))

            stream, found = Stream(Pattern(b"ab")), []
            self.assertEqual(stream.feed(Callback()), [0])
            found = Pattern(b"b").finditer(Callback())
            self.assertEqual((list(found), seen), ([0], [[], [], [], []]))


class Threads(unittest.TestCase):
    def test_a_large_search_releases_the_gil_and_holds_its_text(self):
        array, mapped = bytearray(1 << 22), mmap.mmap(-1, 1 << 22)
        for text, free in [(array, array.clear), (mapped, mapped.close)]:
            for search in every_search(b"ab"):
                with searching(lambda search=search, text=text: search(text)):
                    self.assertRaises(BufferError, free)
            free()

    def test_a_busy_stream_refuses(self):
        text, stream, set_stream = bytes(1 << 22), Stream(Pattern(b"ab")), SetStream(Set([b"ab"]))
        more = [lambda: stream.feed(b"a"), lambda: stream.resume(0, 0), lambda: stream.position, lambda: stream.pending]
        for busy, calls in [(stream, more), (set_stream, [])]:
            with searching(lambda busy=busy: busy.split(text)):
                for call in [lambda busy=busy: busy.split(b"a"), busy.flush, busy.reset, *calls]:
                    self.assertRaisesRegex(RuntimeError, "in use", call)
        self.assertEqual((stream.position % len(text), stream.pending), (0, 0))

    def test_a_busy_iterator_refuses_and_keeps_its_text(self):
        text, current = bytearray(1 << 22), []

        def search():
            current[:] = [Pattern(b"ab").finditer(text)]
            list(current[0])

        with searching(search):
            self.assertRaisesRegex(RuntimeError, "in use", next, current[0])
            current[0].__del__()
            self.assertRaises(BufferError, text.clear)

    def ever_changing(self, versions):
        draw, stop, text = random.Random(1), threading.Event(), mmap.mmap(-1, len(versions[0]))

        def overwrite():
            while not stop.is_set():
                text[:] = draw.choice(versions)

        writer = threading.Thread(target=overwrite)
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1e-4)
        writer.start()
        self.addCleanup(writer.join)
        self.addCleanup(stop.set)
        return text

    def test_letters_that_change_their_length_during_the_search(self):
        size = 3 << 15
        text = self.ever_changing([b"k" * size, "\u212a".encode() * (size // 3)])
        needles = Set([b"k", b"k" * 300 + b"x", b"kk"], ignore_utf8_case=True)
        stream = SetStream(needles)
        for _ in range(10):
            self.assertLessEqual(needles.count(text), size)
            self.assertLessEqual(len(needles.replace(text, b"")), size)
            self.assertTrue(stream.split(text) + stream.flush())

    def test_a_text_that_is_overwritten_during_the_search(self):
        draw, size = random.Random(1), 1 << 17
        text = self.ever_changing([bytes(draw.choices(b"ab", odds, k=size)) for odds in [(1, 1), (30, 1), (1, 0)]])
        for needle in [b"abbabaab", b"a" * 40 + b"b", b"ab" * 100]:
            for search in every_search(needle) * 3 + every_search(needle, ignore_ascii_case=True) * 3:
                search(text)
            stream = Stream(Pattern(needle))
            self.assertEqual(sum(len(piece.data) for piece in stream.split(text) + stream.flush()), size)

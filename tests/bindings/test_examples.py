"""The Python and Rust examples, against Python's own answers.

The loader and the linker must be able to find librk; packaging/check-install sees to that.
"""
import difflib
import importlib
import os
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

EXAMPLES = Path(__file__).resolve().parents[2] / "examples" / "bindings"
sys.path.insert(0, str(EXAMPLES))
rkdemo = importlib.import_module("rkdemo")


def polynomial(data, base=0x13C6EF372FE94F8E, modulus=2**61 - 1):
    value = 0
    for byte in data:
        value = (value * base + byte) % modulus
    return value


def occurrences(text, patterns):
    return [(start, index) for start in range(len(text))
            for index, pattern in enumerate(patterns) if text.startswith(pattern, start)]


def longest(a, b):
    match = difflib.SequenceMatcher(None, a, b, autojunk=False).find_longest_match()
    return tuple(match) if match.size else None


class Programs(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        rust = cls.folder / "rkdemo"
        subprocess.run(["rustc", "--edition=2021", "-Dwarnings", "rkdemo.rs", "-o", rust],
                       cwd=EXAMPLES, check=True)
        cls.programs = [[sys.executable, EXAMPLES / "rkdemo.py"], [rust]]

    def run_with(self, *arguments, **options):
        return [subprocess.run([*program, *arguments], cwd=self.folder, text=True,
                               capture_output=True, **options) for program in self.programs]

    def run_both(self, a, b, patterns):
        (self.folder / "a").write_bytes(a)
        (self.folder / "b").write_bytes(b)
        return self.run_with("a", "b", *patterns)

    def check_answers(self, a, b, patterns):
        expected = [f"hash {polynomial(a)}"]
        expected += [f"match {start} {index}" for start, index in occurrences(a, patterns)]
        expected += ["longest " + " ".join(map(str, longest(a, b) or ["none"]))]
        for result in self.run_both(a, b, patterns):
            self.assertEqual((result.returncode, result.stderr), (0, ""))
            self.assertTrue(result.stdout.splitlines() == expected, result.args)

    def test_a_stream_of_several_chunks_and_many_batches(self):
        a = bytes(random.Random(1).choices(b"ab\0\xff", k=140_000))
        a = a[:65533] + b"across" + a[65533:] + b"acr"
        self.check_answers(a, a[70_000:70_020], [b"across", b"ab\xff", b"acr", b"a"])

    def test_nothing_in_common(self):
        self.check_answers(b"abc", b"def", [b"x"])
        self.check_answers(b"", b"", [])

    def test_a_pipe_is_read_once(self):
        for result in self.run_with("/dev/stdin", os.devnull, "tide", input="low tide"):
            self.assertEqual(result.stdout,
                             f"hash {polynomial(b'low tide')}\nmatch 4 0\nlongest none\n")

    def test_each_line_is_searched_alone(self):
        for result in self.run_with("--lines", "/dev/stdin", "tide", "low", "b\nc",
                                    input="low tide\r\n\nab\ncd\rthe tide"):
            self.assertEqual((result.returncode, result.stdout), (0, "line 1 0 1\nline 5 4 0\n"))

    def test_another_encoding_gets_one_warning(self):
        for encoding, cause in [("utf-16", "is UTF-16"), ("cp1252", "is not UTF-8")]:
            for result in self.run_both("café".encode(encoding), b"", ["café".encode()]):
                self.assertEqual((result.returncode, result.stderr.count("\n")), (0, 1))
                self.assertIn(cause, result.stderr)

    def test_help_succeeds(self):
        for result in self.run_with("-h") + self.run_with("--help"):
            self.assertEqual((result.returncode, result.stderr), (0, ""))
            self.assertRegex(result.stdout, "^[Uu]sage: rkdemo")

    def test_a_missing_file_is_named(self):
        for result in self.run_with("absent", os.devnull):
            self.assertEqual(result.returncode, 1)
            self.assertIn("absent", result.stderr)

    def test_a_library_that_cannot_be_loaded_is_named(self):
        for source, cause in [(None, "librk.so.0"), ("int old;", "rk_")]:
            with tempfile.TemporaryDirectory() as folder:
                library = Path(folder, "librk.so.0")
                library.touch()
                if source:
                    subprocess.run(["cc", "-shared", "-xc", "-", "-o", library], input=source,
                                   text=True, check=True)
                for result in self.run_with("a", "b", env={"LD_LIBRARY_PATH": folder}):
                    self.assertNotEqual(result.returncode, 0)
                    self.assertIn(cause, result.stderr)
                    self.assertNotIn("Traceback", result.stderr)

    def test_a_status_becomes_a_message(self):
        for result in self.run_both(b"a", b"b", [b""]):
            self.assertEqual(result.returncode, 1)
            self.assertIn("empty pattern", result.stderr)


class PythonClasses(unittest.TestCase):
    def test_longest_agrees_with_difflib_on_ties_too(self):
        generator = random.Random(2)
        for _ in range(300):
            alphabet = generator.choice([b"ab", b"ACGT", bytes(range(256))])
            a, b = (bytes(generator.choices(alphabet, k=generator.randrange(300))) for _ in "ab")
            self.assertEqual(rkdemo.longest_common(a, b), longest(a, b))

    def test_hasher_takes_any_parameters(self):
        for base, modulus in [(256, 983), (31, 2**32), (4294967291, 2**64)]:
            hasher = rkdemo.Hasher(base, modulus)
            hasher.extend(b"hel\0")
            hasher.extend(b"lo")
            self.assertEqual(hasher.value, polynomial(b"hel\0lo", base, modulus))

    def test_bad_parameters_raise(self):
        with self.assertRaisesRegex(rkdemo.Error, "no inverse") as raised:
            rkdemo.Hasher(10, 100)
        self.assertEqual(raised.exception.status, -5)
        self.assertRaises(OverflowError, rkdemo.Hasher, 3, 2**64 + 11)

    def test_everything_is_freed_once_even_if_a_scan_is_abandoned(self):
        names = ["_hasher_free", "_multi_free", "_scan_free"]
        frees = {name: mock.Mock(wraps=getattr(rkdemo, name)) for name in names}
        with mock.patch.multiple(rkdemo, **frees):
            rkdemo.Hasher()
            matches = rkdemo.Multi([b"UP"], rkdemo.IGNORE_CASE).scan([b"u", b"pup"])
            self.assertEqual(next(matches), (0, 0))
            frees["_multi_free"].assert_not_called()
            del matches
        self.assertEqual([free.call_count for free in frees.values()], [1, 1, 1])


if __name__ == "__main__":
    unittest.main()

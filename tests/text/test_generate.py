#!/usr/bin/env python3
"""lib/text/generate.py, run on Unicode's data with rows added that break its assumptions."""
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "lib/text"
DATA = Path("/usr/share/unicode")
FOLDINGS = "CaseFolding.txt"
PROPERTIES = "DerivedCoreProperties.txt"
FILES = [FOLDINGS, PROPERTIES, "PropList.txt", "extracted/DerivedGeneralCategory.txt"]

# The file, the rows to add, and two parts of the message.
CASES = [
    (FOLDINGS, "1DF95; S; 00DF;", "leaves its plane", "U+1DF95 folds to U+00DF"),
    (FOLDINGS, "4E00; C; 0041;", "folds no further", "U+4E00 folds to U+0041"),
    (FOLDINGS, "0031; C; 0032;", "only A-Z fold", "U+0031 folds to U+0032"),
    (FOLDINGS, "2122; C; 0074;", "unmakes a word character", "U+2122 folds to U+0074"),
    (FOLDINGS, "20000; C; 20001;", "length that case.h declares", "2049 entries"),
    (PROPERTIES, "002D ; Alphabetic", "ASCII's word characters", "U+002D differs"),
    (PROPERTIES, "F0000 ; Alphabetic", "length that words.h declares", "3841 entries"),
    (PROPERTIES, "\n".join(f"{0x40000 + 257 * i:X} ; Alphabetic" for i in range(256)),
     "a byte can number the blocks", "there are"),
]


class Assumptions(unittest.TestCase):
    def test_a_broken_one_is_named_and_nothing_is_written(self):
        for file, rows, assumption, exception in CASES:
            with self.subTest(assumption), tempfile.TemporaryDirectory() as work:
                text = Path(shutil.copytree(SOURCE, Path(work, "text"),
                                            ignore=shutil.ignore_patterns("*_table.c")))
                Path(work, "extracted").mkdir()
                for name in FILES:
                    added = f"\n{rows}\n" if name == file else ""
                    Path(work, name).write_bytes((DATA / name).read_bytes() + added.encode())
                result = subprocess.run([sys.executable, text / "generate.py", work],
                                        capture_output=True, text=True)
                self.assertEqual(result.returncode, 1)
                self.assertIn(assumption, result.stderr)
                self.assertIn(exception, result.stderr)
                self.assertEqual(list(text.glob("*_table.c")), [])


if __name__ == "__main__":
    unittest.main()

"""The manual's programs print what it says, and a user's code passes a strict type check."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = re.compile(r"```python\n(.*?)```\n(?:\s*```text\n(.*?)```)?", re.DOTALL)
SAMPLES = [
    pytest.param(*sample, id=f"{page.stem}-{number}")
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")))
    for number, sample in enumerate(SAMPLE.findall(page.read_text(encoding="utf-8")))
]

# Under --strict an ignore that is not needed is an error, so each one asserts a complaint.
TYPED_USE = """
from typing import assert_type
import numpy as np
import librk

words, raw = librk.Matcher(["a"]), librk.Matcher([b"a"], mode="first")
assert_type(words.replace("a", ["b"]), str)
assert_type(raw.replace(bytearray(), b""), bytes)
assert_type(words.find("a"), librk.Match | None)
assert_type(words.find_all("a")[0].index, int)
assert_type(raw.count(np.zeros(3, np.uint8)), int)
assert_type(next(words.replace_stream(open("a"), "")), str)
assert_type(librk.deduplicate(["a"], 1), list[str])
assert_type(librk.Hasher.random().windows(np.zeros(3, np.uint32), 2)[0], int)
assert_type(librk.Chunker(64).ends(open("a", "rb")), list[int])
words.find(b"a")  # type: ignore
raw.find("a")  # type: ignore
librk.Matcher(["a"], mode="all")  # type: ignore
"""


@pytest.mark.parametrize("program, output", SAMPLES)
def test_samples(program, output, capsys):
    for module in re.findall(r"^import (polars|pandas|pyarrow|numpy)", program, re.MULTILINE):
        pytest.importorskip(module)
    exec(program, {"__name__": "__main__"})
    assert capsys.readouterr().out == output != ""


def test_annotations(tmp_path):
    pytest.importorskip("mypy")
    pytest.importorskip("numpy")
    (tmp_path / "use.py").write_text(TYPED_USE)
    for target in ("use.py", ROOT / "python" / "librk"):
        command = [sys.executable, "-m", "mypy", "--strict", target]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout

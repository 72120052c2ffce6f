"""Usage: interface.py RK

What all the subcommands share: help, manual pages, completion, terminals, JSON and failing output.
"""

import json
import os
import pty
import re
import select
import signal
import subprocess
import sys
import tempfile
import unittest
from itertools import product
from pathlib import Path

RK = str(Path(sys.argv.pop(1)).resolve())
CLI = Path(__file__).resolve().parents[2] / "cli"
ENVIRONMENT = dict(os.environ, LC_ALL="C.UTF-8", TERM="xterm", NO_COLOR="")

# Control characters in a byte and in UTF-8, a right-to-left override, quotes and broken UTF-8.
HOSTILE = b'\x1b[2J\x07\x7f\xc2\x9b\x9b\xe2\x80\xae"\\\t\r\n\xed\xa0\x80\xc3\xa9\xff'
# How long to wait for something that is due in a second or two.
PATIENCE = 120


def run(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": ENVIRONMENT, **options}
    return subprocess.run([RK, *arguments], stdin=subprocess.DEVNULL, **options)


def help_of(command):
    return run(command, "--help").stdout.decode()


def read_terminal(terminal, until=None):
    """Reads until the pattern shows, or else until the other side has closed."""
    screen = b""
    while until is None or not re.search(until, screen):
        assert select.select([terminal], [], [], PATIENCE)[0], screen
        try:
            piece = os.read(terminal, 4096)
        except OSError:
            piece = b""
        if not piece:
            break
        screen += piece
    return screen


def on_terminal(*arguments, **environment):
    terminal, device = pty.openpty()
    environment = dict(ENVIRONMENT, **environment)
    with subprocess.Popen([RK, *arguments], stdout=device, stderr=device, env=environment):
        os.close(device)
        screen = read_terminal(terminal)
    os.close(terminal)
    # A slow machine may draw the progress line.
    return re.sub(rb"\r(rk [^\r\n]* s)?\x1b\[K", b"", screen.replace(b"\r\n", b"\n"))


COMMANDS = re.findall(r"^  (\w+) ", run("--help").stdout.decode(), re.MULTILINE)


class Help(unittest.TestCase):
    def test_the_commands_are_listed(self):
        self.assertEqual(" ".join(COMMANDS), "grep find replace copies repeats common chunk roll")

    def test_every_way_to_ask(self):
        for command in COMMANDS:
            expected = help_of(command)
            self.assertTrue(expected.startswith(f"usage: rk {command} "))
            self.assertLessEqual(max(map(len, expected.splitlines())), 80, command)
            for arguments in [["help", command]] + [[command, "-h"]] * (command != "grep"):
                result = run(*arguments)
                self.assertEqual((result.returncode, result.stdout.decode()), (0, expected))
            self.assertEqual(run(command, "--version").stdout, run("--version").stdout)
        self.assertRegex(run("-V").stdout, rb"^rk (\d+\.\d+\.\d+)\nlibrk \1, using \w+\n$")

    def test_misuse(self):
        for arguments in [], ["gerp"], ["--colour"], ["help", "gerp"], ["roll", "--width"]:
            result = run(*arguments)
            self.assertEqual((result.returncode, result.stdout), (2, b""))
            self.assertIn("".join(arguments[-1:]).encode(), result.stderr)
            self.assertIn(b"usage: rk", result.stderr)

    def test_the_manual_pages_have_the_same_options(self):
        for command in COMMANDS:
            page = (CLI / "man" / f"rk-{command}.1").read_text().replace("\\-", "-")
            terms = " ".join(re.findall(r"^\.T[PQ]\n(.*)", page, re.MULTILINE))
            forms = " ".join(re.findall(r"^  +(-.*?)(?:  | [a-z])", help_of(command), re.MULTILINE))
            documented, offered = (set(re.findall(r" (--?\w[\w-]*)", " " + text))
                                   for text in (terms, forms))
            self.assertEqual(documented - {"--colour", "--silent"}, offered)
            self.assertIn(f"rk\\-{command} (1)", (CLI / "man/rk.1").read_text())

    def complete(self, *words):
        script = """. "$1"; shift; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
                    _rk "$1"; echo "${COMPREPLY[@]}" """
        command = ["bash", "-c", script, "bash", CLI / "completion.bash", RK, *words]
        return subprocess.run(command, capture_output=True, check=True, text=True).stdout.split()

    def test_completion(self):
        self.assertEqual(self.complete("co"), ["copies", "common"])
        self.assertEqual(self.complete("help", "g"), ["grep"])
        self.assertEqual(self.complete("grep", "--in"), ["--invert-match", "--include="])
        self.assertEqual(self.complete("copies", "x", "--c"), ["--color"])
        self.assertEqual(self.complete("grep", "--color", "=", "a"), ["always", "auto"])
        self.assertEqual(self.complete("grep", "--binary-files", "=", "t"), ["text"])
        for words in ["grep", "--color", ""], ["grep", "--file", "="], ["grep", "--", "-"]:
            self.assertEqual(self.complete(*words), [])


class Output(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        os.chdir(folder.name)
        Path("tides").write_bytes(b"low tide, low tide\n")
        Path("pairs").write_bytes(b"low\thigh\n")

    def write_hostile_files(self):
        os.mkdir("odd")
        for name in b"1", b"2":
            with open(b"odd/" + name + HOSTILE, "wb") as file:
                file.write(b"x\0" + HOSTILE)

    def test_json_is_valid_whatever_the_bytes(self):
        self.write_hostile_files()
        readable = re.sub("[\udc80-\udcff]", "\ufffd", HOSTILE.decode(errors="surrogateescape"))
        for arguments in ["copies", "-l9"], ["copies", "-sl9"], ["repeats", "-l9"], ["chunk"]:
            output = run(*arguments, "--json", "odd").stdout.decode()
            self.assertNotRegex(output, "[\0-\t\v-\x1f\x7f-\x9f\u202e]")
            row = [row for row in map(json.loads, output.splitlines()) if "file" in row][-1]
            self.assertEqual(row["file"], "odd/2" + readable)
            self.assertEqual(bytes.fromhex(row["file_hex"]), b"odd/2" + HOSTILE)
            if row["type"] in ("copy", "repeat"):
                self.assertEqual(row["excerpt"], "x\0" + readable)
        self.assertEqual(
            list(map(json.loads, run("repeats", "-l8", "--json", "tides").stdout.splitlines())),
            [
                {"type": "repeat", "file": "tides", "offset": 10, "length": 8,
                 "excerpt": "low tide"},
                {"type": "total", "files": 1, "bytes": 19, "repeated": 8},
            ],
        )

    def test_grep_prints_exactly_the_lines_that_are_utf8(self):
        """Sequences of the bytes at UTF-8's limits, at each place in a vector and at both ends."""
        leads = b"\x80\xbf\xc0\xc1\xc2\xdf\xe0\xe1\xed\xef\xf0\xf1\xf4\xf5\xff"
        seconds = b"a\x80\x8f\x90\x9f\xa0\xbf\xc2"
        tails = [b"", b"\x80", b"\xbf\x80", b"a\x80", b"\x80\x80\x80"]
        parts = product(range(21), leads, seconds, tails, [0, 1, 20])
        lines = [b"x" * before + bytes([lead, second]) + tail + b"y" * after + b"\n"
                 for before, lead, second, tail, after in parts]
        Path("lines").write_bytes(b"".join(lines))
        valid = b"".join(line for line in lines if line.decode(errors="ignore").encode() == line)
        self.assertTrue(run("grep", "", "lines").stdout == valid)
        # A pattern has no line end after it, so a sequence can be cut short by its very end.
        for cut in b"\xc3", b"\xe2\x80", b"\xf0\x9f\x8c":
            self.assertEqual(run("grep", "-i", b"x" * 30 + cut, "tides").stderr.count(b"line 1"), 1)

    def test_no_control_character_reaches_a_terminal(self):
        self.write_hostile_files()
        for arguments in ["copies", "-l9"], ["copies", "-sl9"], ["repeats", "-l9"], ["chunk"]:
            screen = on_terminal(*arguments, "odd", "\x1b[2Jabsent", NO_COLOR="1").decode()
            self.assertIn("odd/2\\x1b[2J", screen)
            self.assertIn("?[2Jabsent: No such file", screen)
            self.assertNotRegex(screen, "[\0-\b\v-\x1f\x7f-\x9f\u202e]")

    def test_colour_only_on_a_terminal(self):
        for arguments in ["grep", "tide", "tides"], ["copies", "-l8", "tides"]:
            plain, coloured = run(*arguments).stdout, run(*arguments, "--color=always").stdout
            self.assertNotIn(b"\x1b", plain)
            self.assertIn(b"\x1b", coloured)
            self.assertEqual(on_terminal(*arguments), coloured)
            self.assertEqual(on_terminal(*arguments, "--color=never"), plain)
            self.assertEqual(on_terminal(*arguments, NO_COLOR="1"), plain)
            self.assertEqual(on_terminal(*arguments, TERM="dumb"), plain)

    def test_progress_is_drawn_on_a_terminal_and_erased(self):
        terminal, device = pty.openpty()
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": ENVIRONMENT}
        with subprocess.Popen([RK, "repeats", "-"], stderr=subprocess.PIPE, **pipes) as unseen:
            with subprocess.Popen([RK, "repeats", "-"], stderr=device, **pipes) as seen:
                os.close(device)
                seen.stdin.write(bytes(2_500_000))
                seen.stdin.flush()
                line = rb"\rrk repeats: reading, 2 MB read, \d+ s\x1b\[K"
                self.assertRegex(read_terminal(terminal, until=line), line)
                self.assertIn(b"of 2500000 bytes repeat", seen.communicate()[0])
            self.assertEqual(unseen.communicate()[1], b"")
        self.assertTrue(read_terminal(terminal).endswith(b"\r\x1b[K"))
        os.close(terminal)

    def test_a_closed_pipe_is_no_success(self):
        reader, writer = os.pipe()
        os.close(reader)
        operands = {"grep": ["low"], "find": ["low"], "replace": ["pairs"], "common": ["tides"]}
        for command in COMMANDS:
            arguments = [command, *operands.get(command, []), "tides"]
            self.assertEqual(run(*arguments, stdout=writer).returncode, -signal.SIGPIPE)
            ignoring = run(*arguments, stdout=writer, restore_signals=False)
            self.assertEqual(ignoring.returncode, 2)
            self.assertEqual(ignoring.stderr.decode(), f"rk {command}: output: Broken pipe\n")
        os.close(writer)

    def test_a_file_that_cannot_be_written_whole_is_removed(self):
        Path("large").write_bytes(bytes(range(256)) * 16)
        script = 'trap "" XFSZ; ulimit -f 1; exec "$0" repeats -l 9999 --output clean large tides'
        result = subprocess.run(["sh", "-c", script, RK], capture_output=True, env=ENVIRONMENT)
        self.assertEqual(result.returncode, 2)
        self.assertIn(b"clean/large: File too large", result.stderr)
        self.assertEqual(os.listdir("clean"), ["tides"])

    def test_the_names_of_the_examples(self):
        for name in "rkgrep", "rkreplace", "rkcommon", "rkrepeats", "rkroll":
            os.symlink(RK, name)
            usage = subprocess.run([f"./{name}", "-h"], capture_output=True, check=True).stdout
            self.assertTrue(usage.startswith(f"usage: {name} ".encode()))
        os.rename("tides", "-c")
        result = subprocess.run(["./rkgrep", "-i", "TIDE", "-c"], capture_output=True)
        self.assertEqual(result.stdout, b"4\n14\n")


if __name__ == "__main__":
    unittest.main()

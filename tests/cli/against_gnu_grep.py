"""Usage: against_gnu_grep.py RK [CASES [FIRST_SEED]]

Runs `rk grep` and GNU `grep -F` on random options and inputs, and compares their output, their exit
status, their messages and what they leave of standard input. A case depends only on its seed.
The inputs keep clear of the differences that the manual page lists.
"""

import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SKIPPED = 77
ENVIRONMENT = {name: os.environ[name] for name in os.environ if not re.match("GREP_|POSIXLY", name)}

SWITCHES = {
    "-F": "--fixed-strings", "-i": "--ignore-case", "-w": "--word-regexp", "-x": "--line-regexp",
    "-v": "--invert-match", "-n": "--line-number", "-b": "--byte-offset", "-o": "--only-matching",
    "-s": "--no-messages", "-H": "--with-filename", "-h": "--no-filename", "-a": "--text",
    "-r": "--recursive",
}
RARE_SWITCHES = {
    "-c": "--count", "-l": "--files-with-matches", "-L": "--files-without-match", "-q": "--silent",
    "-I": "--binary-files=without-match", "-z": "--null-data", "-Z": "--null",
    "--color=always": "--colour=always", "--color": "--line-buffered",
}
SHOW_MATCHES = {"-o", "--color=always"}
COUNTS = {"-m": "--max-count", "-A": "--after-context", "-B": "--before-context", "-C": "--context"}
GLOBS = "*.c *.txt a* ?.c [ab].* sub sub/ sub/* * tree/a.c .* deep".split()
FILES = "a.c b.txt tree/a.c tree/.hidden tree/sub/b.txt tree/sub/deep/c.c tree/-".split()
OPERANDS = FILES[:3] * 3 + ["tree", "tree/", "tree/sub//", "./tree", "tree/link", "absent", "-"]
ALPHABETS = ["ab", "ab ", "abAB_ -", "aA1. \t\r\\*[", "aéÉ ßσΣς", "дД ж字—"]


class Case:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.locale = self.random.choice(["C", "C.UTF-8"])
        self.alphabet = self.random.choice(ALPHABETS)
        self.words = [self.word(1, 4) for _ in range(6)]
        self.large = self.chance(0.06)
        self.given = set()
        self.files = {}
        options = self.switches() + self.counts() + self.globs()
        self.random.shuffle(options)
        patterns = self.patterns()
        operands = self.random.choices(OPERANDS, k=self.random.choice([0, 1, 1, 1, 2, 3]))
        flat = [word for option in options for word in option]
        if self.chance(0.8) or "--" in patterns:
            self.arguments = flat + patterns + operands
        else:
            self.arguments = patterns + operands + flat
        self.files.update({name: self.text() for name in FILES + ["input"]})
        self.piped = not self.large and self.chance(0.5)
        self.discarded = self.chance(0.03)

    def chance(self, probability):
        return self.random.random() < probability

    def word(self, least, most):
        length = self.random.randint(least, most)
        return "".join(self.random.choices(self.alphabet, k=length)).encode()

    def switches(self):
        chosen = []
        for table, probability in ((SWITCHES, 0.22), (RARE_SWITCHES, 0.1)):
            for short, long in table.items():
                # Under -w -x, GNU grep 3.8 may take the line end for a part of the match.
                barred = short in SHOW_MATCHES and {"-w", "-x"} <= self.given
                if self.chance(probability) and not barred:
                    self.given.add(short)
                    chosen.append([long if self.chance(0.2) else short])
        return chosen

    def counts(self):
        chosen = []
        for short, long in COUNTS.items():
            if self.chance(0.15):
                self.given.add(short)
                count = self.random.choice([0, 1, 1, 2, 3, 7, 30000 if self.large else 1])
                forms = [[f"{short}{count}"], [short, str(count)], [f"{long}={count}"]]
                chosen.append(self.random.choice(forms))
        return chosen

    def globs(self):
        count = self.random.choice([0] * 6 + [1, 2, 3])
        kinds = self.random.choices(["include", "exclude", "exclude-dir"], k=count)
        return [[f"--{kind}={self.random.choice(GLOBS)}"] for kind in kinds]

    def pattern_lines(self):
        count = self.random.choice([1, 1, 1, 2, 3, 40])
        lines = [self.random.choice(self.words + [self.word(1, 8)] * 3) for _ in range(count)]
        empty_share = 0.07 / count
        if "-w" in self.given and self.given & SHOW_MATCHES:
            # GNU grep may take the end of one match for the edge of a word.
            lines = [line if re.match(rb"\w", line) else b"a" + line for line in lines]
        if "-w" in self.given and "—" in self.alphabet:
            empty_share = 0  # It may find an empty word inside a character.
        return b"\n".join(b"" if self.chance(empty_share) else line for line in lines)

    def patterns(self):
        if self.chance(0.3):
            return ["--", self.pattern_lines()]
        arguments = []
        for index in range(self.random.choice([1, 1, 2])):
            if self.chance(0.5):
                arguments += [self.random.choice(["-e", "--regexp"]), self.pattern_lines()]
            else:
                lines = self.pattern_lines() + self.random.choice([b"", b"\n"])
                self.files[f"list{index}"] = b"" if self.chance(0.05) else lines
                arguments += [self.random.choice(["-f", "--file"]), f"list{index}"]
        return arguments

    def line(self):
        parts = self.words + [b" ", b"-", b"xyz", self.word(0, 5)]
        return b"".join(self.random.choices(parts, k=self.random.choice([0, 1, 1, 2, 3, 6])))

    def text(self):
        lines = [self.line() for _ in range(self.random.choice([0, 1, 3, 8, 20]))]
        has_context = self.given & {"-A", "-B", "-C"}
        if lines and self.chance(0.1):
            strays = [b"\0"] if has_context and self.locale != "C" else [b"\0", b"\xff"]
            lines[self.random.randrange(len(lines))] += self.random.choice(strays) + self.line()
        if self.large and self.chance(0.5):
            # Many reads, with matches far apart or close together, and lines longer than a read.
            for _ in range(4):
                filler = self.random.choice([b"zzz zz", self.line()])
                times = self.random.randrange(25000)
                long_line = (filler + b"z" * 9) * times + self.line()
                lines += [filler] * times if self.chance(0.6) else [long_line]
                lines += [self.line() for _ in range(3)]
        end = b"\0" if "-z" in self.given and self.chance(0.9) else b"\n"
        return end.join(lines) + self.random.choice([end, end, b""])

    def run(self, program, folder):
        """What can be seen of a run."""
        with open(folder / "input", "rb", buffering=0) as standard_input:
            source = {"input": self.files["input"]} if self.piped else {"stdin": standard_input}
            result = subprocess.run(
                program + self.arguments, cwd=folder, env=dict(ENVIRONMENT, LC_ALL=self.locale),
                stdout=subprocess.DEVNULL if self.discarded else subprocess.PIPE,
                stderr=subprocess.PIPE, **source,
            )
            messages = re.sub(rb"(?m)^(rk )?grep: ", b"", result.stderr).splitlines()
            stops_anywhere = self.given & {"-q", "-l", "-L"}
            return {
                "status": result.returncode,
                "output": result.stdout,
                "messages": [line for line in messages if not line.startswith(b"warning: ")],
                "position": None if stops_anywhere else standard_input.tell(),
            }


def has_recent_gnu_grep():
    """Release 3.5 changed the status of -L, and where the note on binary files goes."""
    banner = subprocess.run(["grep", "--version"], capture_output=True, text=True).stdout
    version = re.match(r"grep \(GNU grep\) (\d+)\.(\d+)", banner)
    return version is not None and (int(version[1]), int(version[2])) >= (3, 5)


def agree(rk, seed, folder):
    case = Case(seed)
    for name, contents in case.files.items():
        (folder / name).write_bytes(contents)
    ours, theirs = case.run([rk, "grep"], folder), case.run(["grep", "-F"], folder)
    if ours != theirs:
        print(f"seed {seed}: LC_ALL={case.locale} {case.arguments}")
        for key in ours:
            if ours[key] != theirs[key]:
                print(f"  {key}\n    rk:   {ours[key]!r:.600}\n    grep: {theirs[key]!r:.600}")
    return ours == theirs


def main(rk, cases="600", first="0"):
    if not has_recent_gnu_grep():
        return SKIPPED
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "tree/sub/deep").mkdir(parents=True)
        (folder / "tree/link").symlink_to("sub")
        os.mkfifo(folder / "tree/sub/pipe")
        seeds = range(int(first), int(first) + int(cases))
        failures = sum(not agree(os.path.abspath(rk), seed, folder) for seed in seeds)
    print(f"{failures} of {cases} cases differ")
    return failures != 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

"""Usage: manual.py ROOT LIBRARY_FOLDER RK COMPILER...

Runs the samples in the README and in docs/, and compares what they print with what the page says.

- A ```c block is a whole program, and the next block is a ```text block with its output.
- A ```console block is a session: commands after "$ ", and their output and messages. A page's
  sessions share one folder, which starts empty. They are left out if RK is "-".
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


class Manual:
    def __init__(self, root, library_folder, rk, *compiler):
        self.root = Path(root)
        self.has_rk = rk != "-"
        self.compiler = [*compiler, f"-I{root}/include"]
        self.linking = [f"-L{library_folder}", f"-Wl,-rpath,{library_folder}", "-lrk"]
        path = os.pathsep.join([str(Path(rk).resolve().parent), os.environ["PATH"]])
        self.environment = dict(os.environ, PATH=path, LC_ALL="C.UTF-8")

    def output_of(self, command, folder):
        result = subprocess.run(
            command, cwd=folder, env=self.environment, encoding="utf-8", errors="replace",
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        )
        return result.returncode, result.stdout

    def run_program(self, source, folder):
        (folder / "sample.c").write_text(source, encoding="utf-8")
        build = self.compiler + ["sample.c", "-o", "sample"] + self.linking
        status, output = self.output_of(build, folder)
        if status == 0:
            status, output = self.output_of([folder / "sample"], folder)
        return output if status == 0 else f"{output}(exit status {status})\n"

    def run_session(self, session, folder):
        return "".join(
            f"$ {command}\n" + self.output_of(["sh", "-c", command], folder)[1]
            for command in re.findall(r"^\$ (.*)", session, re.MULTILINE)
        )

    def samples(self, page, folder):
        """Yields each sample's line, what the page promises, and what came."""
        text = page.read_text(encoding="utf-8")
        blocks = list(BLOCK.finditer(text))
        for block, following in zip(blocks, blocks[1:] + [None]):
            line = text.count("\n", 0, block.start()) + 1
            if block[1] == "c":
                promised = following[2] if following and following[1] == "text" else "(no block)\n"
                yield line, promised, self.run_program(block[2], folder)
            elif block[1] == "console" and self.has_rk:
                yield line, block[2], self.run_session(block[2], folder)

    def check(self):
        count = failures = 0
        for page in [self.root / "README.md", *sorted(self.root.glob("docs/**/*.md"))]:
            with tempfile.TemporaryDirectory() as folder:
                for line, promised, printed in self.samples(page, Path(folder)):
                    count += 1
                    if printed != promised:
                        failures += 1
                        print(f"{page}:{line} promises:\n{promised}but prints:\n{printed}")
        print(f"{failures} of {count} samples are wrong")
        return failures == 0 and count > 0


if __name__ == "__main__":
    sys.exit(not Manual(*sys.argv[1:]).check())

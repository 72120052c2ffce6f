#!/usr/bin/env python3
"""Usage: manpages.py FOLDER VERSION HEADER...

Writes a manual page for each function and each header, from the headers' comments. It fails if
a function or a parameter has none. (doxygen2man cuts a parameter's text short at a reference,
and leaves out the constants.)
"""
from __future__ import annotations

import re
import sys
from dataclasses import dataclass
from pathlib import Path

# A comment that starts a line, and the declaration or macro after it, if any.
DOCUMENTED = re.compile(
    r"^/\*\*(?P<comment>(?:(?!\*/).)*)\*/\n(?P<code>#define[^\n]*|\w[^;{]*(?:\{.*?\n\}[^;]*)?;)?",
    re.M | re.S,
)
MEMBER = re.compile(r"^ +(\S.*?)[,;]? +/\*\*<(.*?)\*/", re.M | re.S)
PROTOTYPE = re.compile(r"RK_API (?P<head>[^(]*?(?P<name>\w+))\((?P<parameters>.*)\);")


@dataclass
class Comment:
    brief: str
    paragraphs: list[str]
    parameters: dict[str, str]
    returns: str


def parse_comment(text: str) -> Comment:
    comment = Comment("", [], {}, "")
    for block in re.split(r"\n\n|\n(?=@)", re.sub(r"(?m)^ \* ?", "", text)):
        tag, _, rest = " ".join(block.split()).partition(" ")
        if tag == "@brief":
            comment.brief = rest
        elif tag == "@param":
            name, _, meaning = rest.partition(" ")
            comment.parameters[name] = meaning
        elif tag == "@return":
            comment.returns = rest
        elif tag not in ("", "@file"):
            comment.paragraphs.append(f"{tag} {rest}")
    return comment


def roff(text: str) -> str:
    text = " ".join(text.split()).replace("\\", r"\e").replace("^", r"\(ha")
    text = re.sub(r"(?<![a-z])-|-(?![a-z])", r"\\-", text)
    return r"\&" + re.sub(r"\b(rk|RK)_\w+", r"\\fB\\%\g<0>\\fP", text)


def prose(paragraphs: list[str]) -> list[str]:
    return [f".PP\n{roff(paragraph)}" for paragraph in paragraphs]


def item(term: str, meaning: str) -> str:
    return f".TP\n{roff(term)}\n{roff(meaning)}"


def references(names: list[str]) -> list[str]:
    return [",\n".join(f".BR \\%{name} (3)" for name in dict.fromkeys(names))]


class Manual:
    def __init__(self, folder: Path, version: str) -> None:
        self.folder = folder
        self.version = version

    def write(self, name: str, brief: str, sections: dict[str, list[str]]) -> None:
        # No date, so that builds are reproducible.
        lines = [f'.TH {name} 3 "" "librk {self.version}" "librk Manual"', ".ad l", ".SH NAME"]
        lines.append(f"{name} \\- {brief.rstrip('.')}")
        for title, body in sections.items():
            if body:
                lines += [f".SH {title}", re.sub(r"^\.PP\n", "", "\n".join(body))]
        (self.folder / f"{name}.3").write_text("\n".join(lines) + "\n", encoding="utf-8")

    def add_function(self, header: Path, code: str, comment: Comment) -> str:
        prototype = PROTOTYPE.fullmatch(" ".join(code.split()))
        if prototype is None:
            sys.exit(f"{header}: cannot read {code}")
        name, parameters = prototype["name"], prototype["parameters"]
        if re.findall(r"[ *](\w+)(?:,|$)", parameters) != list(comment.parameters):
            sys.exit(f"{header}: the comment on {name} does not list its parameters")
        declaration = f"{prototype['head']}({parameters});"
        if len(declaration) > 70:
            declaration = declaration.replace("(", "(\n    ").replace(", ", ",\n    ")
        text = " ".join([*comment.paragraphs, *comment.parameters.values(), comment.returns])
        related = [other for other in re.findall(r"(rk_\w+)\(\)", text) if other != name]
        self.write(name, comment.brief, {
            "SYNOPSIS": synopsis(header, declaration),
            "DESCRIPTION": prose([comment.brief, *comment.paragraphs])
            + [item(*parameter) for parameter in comment.parameters.items()],
            "RETURN VALUE": prose([comment.returns] if comment.returns else []),
            "SEE ALSO": references([*related, page_name(header), "rk_core.h", "librk"]),
        })
        return item(f"{name}(3)", comment.brief)

    def add_header(self, header: Path, all_headers: list[Path]) -> None:
        source = header.read_text(encoding="utf-8")
        (overview, _), *entries = [
            (parse_comment(found["comment"]), found["code"] or "")
            for found in DOCUMENTED.finditer(source)
        ]
        functions, definitions = [], []
        for comment, code in entries:
            if code.startswith("RK_API"):
                functions.append(self.add_function(header, code, comment))
            elif code:
                meaning = " ".join([comment.brief, *comment.paragraphs])
                definitions += [item(code.partition("{")[0], meaning), *members(code)]
        if len(functions) != len(re.findall(r"(?m)^RK_API", source)):
            sys.exit(f"{header}: a function has no comment")
        constants = re.findall(r"(?ms)^enum \{.*?^\};", source)
        self.write(page_name(header), overview.brief, {
            "SYNOPSIS": synopsis(header),
            "DESCRIPTION": prose(overview.paragraphs),
            "TYPES AND MACROS": definitions,
            "CONSTANTS": [item(*member) for code in constants for member in MEMBER.findall(code)],
            "FUNCTIONS": functions,
            "SEE ALSO": references([page_name(other) for other in all_headers if other != header]),
        })


def members(code: str) -> list[str]:
    items = [item(*member) for member in MEMBER.findall(code)]
    return [".RS", *items, ".RE"] if items else []


def page_name(header: Path) -> str:
    return "librk" if header.name == "rk.h" else f"rk_{header.name}"


def synopsis(header: Path, declaration: str = "") -> list[str]:
    code = f"#include <rk/{header.name}>\n\n{declaration}".strip()
    return [".nf", code, ".fi", ".PP", r"Link with \fBpkg\-config \-\-libs librk\fP."]


def main(arguments: list[str]) -> None:
    if len(arguments) < 3:
        sys.exit(__doc__)
    manual = Manual(Path(arguments[0]), arguments[1])
    manual.folder.mkdir(parents=True, exist_ok=True)
    for stale in manual.folder.glob("*rk*.3"):
        stale.unlink()
    headers = [Path(argument) for argument in arguments[2:]]
    for header in headers:
        manual.add_header(header, headers)


if __name__ == "__main__":
    main(sys.argv[1:])

#!/usr/bin/env python3
"""Usage: manpages.py FOLDER VERSION HEADER...

Writes a manual page for each function, type and header, and the overview librk(3), from the
headers' comments. A constant's name leads to the page that lists it. It fails if a function or a
parameter has no comment. (doxygen2man cuts a parameter's text short at a reference, and leaves
out the constants.)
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
EXAMPLE = re.compile(r"^@code\n(.*)^@endcode\n", re.M | re.S)
STATUSES = re.compile(r"^enum \{.*?^\};", re.M | re.S)
PROTOTYPE = re.compile(r"RK_API (?P<head>[^(]*?(?P<name>\w+))\((?P<parameters>.*)\);")


@dataclass
class Comment:
    brief: str
    paragraphs: list[str]
    parameters: dict[str, str]
    returns: str
    example: str


def parse_comment(text: str) -> Comment:
    text = re.sub(r"(?m)^ \* ?", "", text)
    comment = Comment("", [], {}, "", "".join(EXAMPLE.findall(text)))
    for block in re.split(r"\n\n|\n(?=@|- )", EXAMPLE.sub("", text)):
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


def parse_header(header: Path) -> list[tuple[Comment, str]]:
    """The file's own comment, then each other one with its code."""
    return [(parse_comment(found["comment"]), found["code"] or "")
            for found in DOCUMENTED.finditer(header.read_text(encoding="utf-8"))]


def roff(text: str) -> str:
    text = " ".join(text.split()).replace("\\", r"\e").replace("^", r"\(ha")
    text = re.sub(r"(?<![a-z])-|-(?![a-z])", r"\\-", text)
    return r"\&" + re.sub(r"\b(rk|RK)_\w+", r"\\fB\\%\g<0>\\fP", text)


def prose(paragraphs: list[str]) -> list[str]:
    return [f".IP \\(bu 2\n{roff(paragraph[2:])}" if paragraph.startswith("- ")
            else f".PP\n{roff(paragraph)}" for paragraph in paragraphs]


def verbatim(code: str) -> list[str]:
    escaped = code.strip().replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    return [".PP", ".EX", escaped, ".EE"]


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

    def add_alias(self, name: str, page: str) -> None:
        (self.folder / f"{name}.3").write_text(f".so man3/{page}.3\n", encoding="utf-8")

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
        related += re.findall(r"\brk_\w+", code.replace(f"{name}(", "("))
        self.write(name, comment.brief, {
            "SYNOPSIS": synopsis(header, declaration),
            "DESCRIPTION": prose([comment.brief, *comment.paragraphs])
            + [item(*parameter) for parameter in comment.parameters.items()],
            "RETURN VALUE": prose([comment.returns] if comment.returns else []),
            "SEE ALSO": references([*related, page_name(header), "rk_core.h", "librk"]),
        })
        return item(f"{name}(3)", comment.brief)

    def add_type(self, header: Path, code: str, comment: Comment) -> str:
        name = code.rstrip(";").split()[-1]
        members = MEMBER.findall(code)
        values = []
        if name == "rk_status":
            values = MEMBER.findall("".join(STATUSES.findall(header.read_text(encoding="utf-8"))))
        for value, _ in values:
            self.add_alias(value.split()[0], name)
        summary = re.split(r"(?<=\.) ", comment.brief or comment.paragraphs[0])[0]
        self.write(name, summary, {
            "SYNOPSIS": synopsis(header, re.sub(r"(?s) +/\*\*<.*?\*/", "", code)),
            "DESCRIPTION": prose([comment.brief] if comment.brief else [])
            + prose(comment.paragraphs) + [item(*member) for member in members],
            "VALUES": [item(*value) for value in values],
            "SEE ALSO": references([page_name(header), "librk"]),
        })
        return item(f"{name}(3)", summary)

    def add_header(self, header: Path) -> None:
        (overview, _), *entries = parse_header(header)
        functions, types, macros = [], [], []
        for comment, code in entries:
            if code.startswith("RK_API"):
                functions.append(self.add_function(header, code, comment))
            elif code.startswith("typedef"):
                types.append(self.add_type(header, code, comment))
            elif code.startswith("#define"):
                macros.append(item(code, " ".join([comment.brief, *comment.paragraphs])))
                self.add_alias(code.split()[1], page_name(header))
        if len(functions) != len(re.findall(r"(?m)^RK_API", header.read_text(encoding="utf-8"))):
            sys.exit(f"{header}: a function has no comment")
        self.write(page_name(header), overview.brief, {
            "SYNOPSIS": synopsis(header),
            "DESCRIPTION": prose(overview.paragraphs),
            "TYPES": types,
            "MACROS": macros,
            "FUNCTIONS": functions,
            "SEE ALSO": references(["librk"]),
        })

    def add_overview(self, umbrella: Path, modules: list[Path]) -> None:
        """The umbrella header's last paragraph introduces its example; core.h has the rules."""
        overview = parse_header(umbrella)[0][0]
        comments = {page_name(header): parse_header(header)[0][0] for header in modules}
        self.write("librk", overview.brief, {
            "SYNOPSIS": synopsis(umbrella),
            "DESCRIPTION": prose(overview.paragraphs[:-1]),
            "MODULES": [item(f"{name}(3)", comment.brief) for name, comment in comments.items()],
            "RULES": prose(comments["rk_core.h"].paragraphs),
            "ENVIRONMENT": [item("RK_ISA", "Caps the instruction set; see rk_isa(3).")],
            "EXAMPLES": prose(overview.paragraphs[-1:]) + verbatim(overview.example),
            "SEE ALSO": references(["rk_status", "rk_match", "rk_hasher_new", "rk_find",
                                    "rk_multi_new", "rk_common_longest", "rk_repeats_new"]),
        })


def page_name(header: Path) -> str:
    return f"rk_{header.name}"


def synopsis(header: Path, declaration: str = "") -> list[str]:
    code = f"#include <rk/{header.name}>\n\n{declaration}".strip()
    return [".nf", code, ".fi", ".PP", r"Link with \fBpkg\-config \-\-libs librk\fP."]


def main(arguments: list[str]) -> None:
    if len(arguments) < 3:
        sys.exit(__doc__)
    manual = Manual(Path(arguments[0]), arguments[1])
    manual.folder.mkdir(parents=True, exist_ok=True)
    for stale in manual.folder.glob("*[rR][kK]*.3"):
        stale.unlink()
    headers = [Path(argument) for argument in arguments[2:]]
    modules = [header for header in headers if header.name != "rk.h"]
    for header in modules:
        manual.add_header(header)
    manual.add_overview(headers[0].with_name("rk.h"), modules)


if __name__ == "__main__":
    main(sys.argv[1:])

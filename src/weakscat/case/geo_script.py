"""This module reads the words of a gmsh .geo script, and finds the files that it draws in.

Nothing is run, so a file's name must be plain from the text.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from weakscat.case.text import read_text
from weakscat.errors import CaseError

MOST_SCRIPT_BYTES = 10_000_000
MOST_FILES = 200

#: gmsh chooses the reader of these files by their suffix. It runs most others as scripts.
SHAPE_SUFFIXES = (
    *(".step", ".stp", ".iges", ".igs", ".brep"),
    *(".stl", ".ply", ".off", ".vtk", ".unv", ".mesh", ".bdf", ".nas"),
)
#: It chooses that of its own meshes and views by their first word.
_MESH_STARTS = (b"$MeshFormat", b"$NOD", b"$Comments", b"$PostFormat")

_MERGING = ("Merge", "MergeWithBoundingBox")
_READING = ("ShapeFromFile", "ListFromFile", "FileExists")
NAMING = ("Include", *_MERGING, *_READING)
"""These words are followed by the name of a file."""

_TOKEN = re.compile(
    r"""//[^\n]* | /\*.*?(?:\*/|\Z) | "[^"]*"? | '[^']*'? | [A-Za-z_]\w*
    | (?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)? | [-+*/=!<>]= | \+\+ | -- | && | \|\| | :: | << | >>
    | \n | [^\s\xa0]""",
    re.ASCII | re.DOTALL | re.VERBOSE,
)
_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")
_LONGEST_NAME = 50  # tokens


class Token(NamedTuple):
    """A Token is a word, a number, a sign or a quoted string of a script."""

    text: str
    line: int

    @property
    def is_string(self) -> bool:
        """Return whether it is in quotes."""
        return self.text[0] in "\"'"


class Reference(NamedTuple):
    """A Reference is a place where a script names a file."""

    path: Path
    span: slice  # the tokens that spell its name
    is_script: bool  # whether gmsh would run the file


class Script(NamedTuple):
    """A Script is a file in gmsh's language, without its comments."""

    path: Path
    tokens: list[Token]
    references: list[Reference]


def files_read_by(path: Path) -> list[Path]:
    """Return the other files that a hull file draws in, at any depth, in the order of reading.

    Only a .geo script has any. A faulty script has none, and is refused when the hull is read.
    """
    if path.suffix.lower() != ".geo":
        return []
    try:
        named = [each.path for script in scripts_of(path) for each in script.references]
    except CaseError:
        return []
    return [each for each in dict.fromkeys(named) if each != path.resolve() and each.is_file()]


def scripts_of(path: Path) -> list[Script]:
    """Return a script, and then all those that it draws in.

    A CaseError starts with the path of the file that is at fault.
    """
    scripts: dict[Path, Script] = {}
    names: dict[str, str | None] = {}
    named: set[Path] = set()

    def read(file: Path) -> None:
        scripts[file] = script = Script(file, _tokens(file), [])
        for reference in _references(script, names):
            script.references.append(reference)
            named.add(reference.path)
            if len(named) > MOST_FILES:
                raise CaseError(f"{path} draws in over {MOST_FILES} files. Join some of them.")
            if reference.is_script and reference.path not in scripts and reference.path.is_file():
                read(reference.path)

    read(path.parent.resolve() / path.name)
    return list(scripts.values())


def _tokens(path: Path) -> list[Token]:
    tokens, line = [], 1
    for text in _TOKEN.findall(read_text(path, MOST_SCRIPT_BYTES)):
        if text[0] in "\"'" and (len(text) == 1 or text[-1] != text[0]):
            raise CaseError(f"{path} opens a quotation on line {line} that never ends. Close it.")
        if not text.startswith(("\n", "//", "/*")):
            tokens.append(Token(text, line))
        line += text.count("\n")
    return tokens


def _references(script: Script, names: dict[str, str | None]) -> Iterator[Reference]:
    """Yield the script's references, while keeping in ``names`` the text that each variable holds.

    A variable that is given two values holds None, since either might be in force.
    """
    words, folder = [token.text for token in script.tokens], script.path.parent
    for at, word in enumerate(words):
        is_field = word == "=" and words[max(at - 3, 0) : at] == ["]", ".", "FileName"]
        if word not in NAMING and word != "=":
            continue
        span = _expression(words, at + 1 + (word in _READING))
        name = _spelt(words[span], names, folder)
        if word == "=" and not is_field:
            names[words[at - 1]] = name if names.get(words[at - 1], name) == name else None
            continue
        where = f"{script.path} has {'FileName' if is_field else word} on line"
        if not name:
            raise CaseError(
                f"{where} {script.tokens[at].line}, with a name that is not known until the "
                "script runs. Write the file's name there, in quotes."
            )
        try:
            path = (folder / name.replace("\\", "/")).resolve()
            is_script = word == "Include" or (word in _MERGING and not _is_data(path))
        except OSError, ValueError:
            raise CaseError(
                f"{where} {script.tokens[at].line}, with a file that cannot be read. Check it."
            ) from None
        yield Reference(path, span, is_script)


def _expression(words: Sequence[str], start: int) -> slice:
    """Return the span of the expression that begins at ``start``."""
    depth = 0
    for end in range(start, min(start + _LONGEST_NAME, len(words))):
        depth += (words[end] in _OPENING) - (words[end] in _CLOSING)
        if depth < 0 or words[end] == ";" or (words[end] == "," and not depth):
            return slice(start, end)
    return slice(start, start)


def _spelt(words: Sequence[str], names: Mapping[str, str | None], folder: Path) -> str | None:
    """Return the text that strings, variables and StrCat spell, or None if there is more to it."""
    parts = []
    for word in words:
        if word[0] in "\"'":
            parts.append(word[1:-1])
        elif word in ("CurrentDirectory", "CurrentDir"):
            parts.append(f"{folder}/")
        elif (text := names.get(word)) is not None:
            parts.append(text)
        elif word not in ("StrCat", "Str", "(", ")", "[", "]", ","):
            return None
    return "".join(parts)[:4096] or None


def _is_data(path: Path) -> bool:
    """Return whether gmsh would merge a file without running it."""
    if path.suffix.lower() in SHAPE_SUFFIXES or not path.is_file():
        return True
    with path.open("rb") as file:
        return file.read(20).startswith(_MESH_STARTS)

"""This module lets gmsh run a .geo script only as data: to make a shape, and nothing else.

gmsh never sees the user's folder. It is given a copy of each script that is written anew from the
words that were checked, and copies of the files that they name. So it cannot read the text in
another way than the check did, nor find a file of options beside one.
"""

import re
import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from weakscat.case.geo_script import NAMING, SHAPE_SUFFIXES, Reference, Script, scripts_of
from weakscat.case.problems import nearest
from weakscat.errors import CaseError
from weakscat.hulls.faults import BadHull
from weakscat.hulls.files.panels import MOST_BYTES

_RUNS, _WRITES = "runs another program", "writes a file"
_FORBIDDEN = {
    **dict.fromkeys(["SystemCall", "System", "NonBlockingSystemCall", "OnelabRun"], _RUNS),
    **dict.fromkeys(["ExternalProcess", "CommandLine"], _RUNS),
    **dict.fromkeys(["Print", "exportPos", "p4estFileToLoad"], _WRITES),
    **dict.fromkeys(["StringToName", "S2N"], "can spell any command"),
    "Plugin": "runs code that may write files",
    "SendToServer": "talks to another program",
    "Exit": "ends gmsh before the hull is read",
}
#: Scripts often end by saving their mesh. In the copy, that only sets a variable to the name.
_DISARMED = {"Save": "name_not_saved ="}
_FORBIDDEN_OPTION = re.compile(r"Solver\..*|General\.(\w*FileName|TextEditor|WatchFilePattern)")
#: gmsh skips a branch or a loop by searching the raw text for these, even within quotes.
_RESUMING = re.compile("ElseIf|Else|EndIf|EndFor|Return")
_CHECKED = "|".join([*_FORBIDDEN, *_DISARMED, *NAMING, "Printf", "General", "Solver", "FileName"])
_HIDING = re.compile(f"({_RESUMING.pattern})({_CHECKED})$")


def checked_copy(path: Path, folder: Path, parameters: Mapping[str, float]) -> Path:
    """Return the copy in ``folder`` of a script and all that it draws in, or raise BadHull."""
    try:
        scripts = scripts_of(path)
        for script in scripts:
            _check_words(script)
    except CaseError as error:
        text, own = str(error), f"{path.parent.resolve() / path.name} "
        is_own = text.startswith((own, f"{path} "))
        text = text.removeprefix(own).removeprefix(f"{path} ")
        raise BadHull(text if is_own else f"draws in a file that is refused: {text}") from None
    _check_parameters(scripts, parameters)

    copies = {(script.path, True): f"{k}-script.geo" for k, script in enumerate(scripts)}
    optional = {r.path for s in scripts for r in s.references if _word_of(s, r) == "FileExists"}
    for script in scripts:
        words = [
            _tamed(token.text) if token.is_string else _DISARMED.get(token.text, token.text)
            for token in script.tokens
        ]
        for reference in script.references:
            key = reference.path, reference.is_script
            if key not in copies:
                copies[key] = _copy_of_data(reference, folder, len(copies), optional)
            words[reference.span] = [""] * len(words[reference.span])
            words[reference.span.start] = f'"{(folder / copies[key]).as_posix()}"'
        text = "".join(_laid_out(words, [token.line for token in script.tokens]))
        (folder / copies[script.path, True]).write_text(text + "\n", "utf-8")
    return folder / copies[scripts[0].path, True]


def _check_words(script: Script) -> None:
    words = [token.text for token in script.tokens]
    for at, token in enumerate(script.tokens):
        if not token.is_string and (fault := _fault(words, at)):
            raise CaseError(
                f"{script.path} has {fault[0]} on line {token.line}, which {fault[1]}. A hull "
                "file may only describe a shape, so remove it."
            )


def _fault(words: Sequence[str], at: int) -> tuple[str, str] | None:
    """Return the name of any forbidden thing that starts at this word, and what it does."""
    word, after = words[at], words[at + 1 : at + 4]
    if word == "Print" and after[:1] == ["."]:  # an option of pictures
        return None
    if word in _FORBIDDEN:
        return word, _FORBIDDEN[word]
    if _HIDING.search(word):
        return word, "hides a command"
    if after[:1] == ["["] and word in ("General", "Solver"):
        return f"{word}[]", "can name a program or a file to write"
    if after[2:] == ["="] and _FORBIDDEN_OPTION.fullmatch(option := "".join([word, *after[:2]])):
        return option, "names a program or a file to write"
    if word == "Printf" and _is_redirected(words, at):
        return "Printf with >", _WRITES
    return None


def _is_redirected(words: Sequence[str], at: int) -> bool:
    """Return whether the Printf at this place sends its text to a file."""
    depth = 0
    for k in range(at + 1, len(words)):
        depth += (words[k] in ("(", "[")) - (words[k] in (")", "]"))
        if words[k] in (";", "Printf") or (depth <= 0 and words[k].startswith(">")):
            return words[k] != ";"
    return False


def _check_parameters(scripts: Sequence[Script], parameters: Mapping[str, float]) -> None:
    text = " ".join(t.text for script in scripts for t in script.tokens if not t.is_string)
    blocks = re.findall(r"DefineConstant ([^;]*)", text)
    names = re.findall(r"\b(\w+) = ", " ".join(blocks))
    for name in parameters:
        if name not in names:
            remedy = nearest(name, names) if names else "Declare it there, or remove it."
            raise BadHull(f"has no {name!r} in a DefineConstant. {remedy}", "parameters")


def _word_of(script: Script, reference: Reference) -> str:
    """Return the word before the bracket that holds a file's name."""
    return script.tokens[reference.span.start - 2].text


def _copy_of_data(reference: Reference, folder: Path, number: int, optional: set[Path]) -> str:
    """Copy a file that gmsh will not run, and return its new name."""
    path, suffix = reference.path, reference.path.suffix.lower()
    name = f"{number}-data{suffix if suffix in SHAPE_SUFFIXES else '.msh'}"
    try:
        if path in optional and not path.exists():
            return name
        if not path.is_file() or path.stat().st_size > MOST_BYTES:
            raise BadHull(
                f"names {path}, which is missing, is no file, or is over the limit of "
                f"{MOST_BYTES / 1e6:g} MB. A name counts from the script's own folder."
            )
        with path.open("rb") as file:
            if file.read(2) == b"\x1f\x8b":  # gmsh would offer to run gunzip
                raise BadHull(f"names {path}, which is compressed. Unpack it.")
        shutil.copyfile(path, folder / name)
    except OSError as error:
        raise BadHull(f"names {path}, which cannot be read: {error.strerror}.") from None
    return name


def _tamed(string: str) -> str:
    """Return a quoted string within which gmsh can neither end it nor resume running."""
    inner = re.sub(r"""["'\\]""", "`", string[1:-1])
    return '"' + _RESUMING.sub(lambda found: found[0].lower(), inner) + '"'


def _laid_out(words: Sequence[str], lines: Sequence[int]) -> Iterator[str]:
    """Yield the words on their own lines, so that gmsh's messages count them as the user does."""
    reached = 1
    for word, line in zip(words, lines, strict=True):
        yield "\n" * (line - reached) + " " + word
        reached = max(line, reached) + word.count("\n")

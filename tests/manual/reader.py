"""Runs a page's code blocks in order, as its reader would."""

import re
import shlex
import subprocess
from contextlib import redirect_stdout
from pathlib import Path
from unittest.mock import patch

from weakscat.case import files
from weakscat.cli import main

ROOT = Path(__file__).parents[2]
PAGES = {path.stem.lower(): path for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}


def blocks_of(page):
    """Each is its language and its text."""
    return re.findall(r"^```(\w*)\n(.*?)^```", PAGES[page].read_text("utf-8"), re.S | re.M)


def shortened(case, periods=3):
    run = {"resolution": "coarse", "periods": periods, "duration": None, "ramp_periods": 1}
    return case.replace(run=case.run.replace(**run))


class Reader:
    """It works in the current folder. ``names`` holds what the page's Python has defined."""

    def __init__(self, page):
        self.text, self.left, self.names = PAGES[page].read_text("utf-8"), blocks_of(page), {}

    def take(self, language):
        assert self.left[0][0] == language, self.left[0]
        return self.left.pop(0)[1]

    def save(self, language, name, before=""):
        Path(name).write_text(before + self.take(language), "utf-8")
        return name

    def python(self):
        exec(self.take("python"), self.names)
        return self.names

    def shell(self, periods=3):
        """Cases that are read from files are shortened, unless ``periods`` is None."""
        parse = files.parse_case

        def parse_short(*arguments, **keys):
            return shortened(parse(*arguments, **keys), periods)

        with patch.object(files, "parse_case", parse_short if periods else parse):
            run_lines(self.take("sh"))


def run_lines(text):
    """weakscat runs in this process, which saves its imports. A comment may give its status."""
    for line in text.replace("\\\n", " ").splitlines():
        program, *words = shlex.split(line, comments=True)
        if program == "make":
            run_lines(recipe(*words))
        elif Path(program).name == "weakscat":
            status = re.search(r"# exits with (\d)", line)
            assert _weakscat(words) == (int(status[1]) if status else 0), line
        elif "pytest" not in words:  # which is this very run
            subprocess.run(line, shell=True, check=True)


def recipe(target):
    """Its commands, once the package is installed."""
    installed = ["--old-file=.venv/installed", "--old-file=.venv/installed-for-tests"]
    command = ["make", "--dry-run", "--no-print-directory", *installed, target]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout


def _weakscat(words):
    if words[-2:-1] != [">"]:
        return main(words)
    with open(words[-1], "w", encoding="utf-8") as file, redirect_stdout(file):
        return main(words[:-2])

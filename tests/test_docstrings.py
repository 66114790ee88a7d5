"""The public interface names every one of its parameters in a docstring."""

import inspect
import re

import pytest

import weakscat as ws
from tests.released.keep import interface

PARAMETERS = {
    name: [each.strip("*?") for each in parameters]
    for name, parameters in interface().items()
    if not name.startswith("weakscat ")
}


@pytest.mark.parametrize("name", PARAMETERS)
def test_a_public_docstring_is_a_sentence_and_lists_the_parameters(name):
    thing = ws
    for part in name.split("."):
        thing = getattr(thing, part)
    text = inspect.cleandoc(thing.__doc__ or "")
    assert re.fullmatch(r"[A-Z].*\.", text.partition("\n\n")[0], re.S)
    listed = ", ".join(re.findall(r"^(\w[\w, ]*) : ", text, re.M)).split(", ")
    assert [each for each in PARAMETERS[name] if each not in listed] == []

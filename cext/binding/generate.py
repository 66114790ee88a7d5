"""This script writes the Python wrappers of the routines in one C file, as `routine.h` describes.

The build runs it as ``python generate.py SOURCE.c WRAPPERS.c``.
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROUTINE = re.compile(
    r"(?:/\*(?P<comment>(?:(?!\*/).)*)\*/\s*)?"
    r"^ROUTINE (?P<returns>\w+) (?P<name>\w+)\((?P<parameters>[^{]*)\)\s*\{",
    re.DOTALL | re.MULTILINE,
)
PARAMETER = re.compile(
    r"(?P<mark>OPTIONAL |IN_PLACE |SCRATCH )?(?P<const>const )?"
    r"(?P<type>double complex|\w+)(?:\((?P<limits>.*)\))? (?P<star>\*)?(?P<name>\w+)"
    r"(?P<shape>(?:\[[^]]+\])*)"
)
TYPES = {
    "double": "FLOAT64",
    "float": "FLOAT32",
    "double complex": "COMPLEX128",
    "int64_t": "INT64",
    "INDEX": "INT64",
    "int32_t": "INT32",
    "bool": "BOOLEAN",
}
BOXES = {
    "double": "PyFloat_FromDouble",
    "int64_t": "PyLong_FromLongLong",
    "bool": "PyBool_FromLong",
}


class Parameter(NamedTuple):
    """A Parameter is one entry of a prototype. Its role says how Python meets it."""

    name: str
    role: str
    type: str
    shape: list[str]
    limit: str | None  # of an index

    @classmethod
    def read(cls, text: str) -> Parameter:
        if not (found := PARAMETER.fullmatch(text)):
            raise SystemExit(f"The parameter '{text}' is of no form that routine.h lists.")
        name, kind, shape = found["name"], found["type"], re.findall(r"\[(.+?)\]", found["shape"])
        if kind == "SPARSE":
            return cls(name, "sparse", kind, found["limits"].split(", "), None)
        if kind == "extent":
            role = "extent"
        elif not shape:
            role = "found" if found["star"] else "value"
        else:
            role = (found["mark"] or ("input" if found["const"] else "output")).strip().lower()
        return cls(name, role, kind, shape, found["limits"])

    @property
    def is_passed(self) -> bool:
        return self.role in ("value", "input", "optional", "in_place", "sparse")


def borrowing(passed: list[Parameter]) -> Iterator[str]:
    """Yield the lines that take each argument from Python."""
    for number, (name, role, kind, shape, _) in enumerate(passed):
        argument = f"arguments_[{number}]"
        if role == "value":
            yield f"const {kind} {name} = as_{kind}({argument});"
        elif role == "sparse":
            yield f'const struct sparse {name} = borrow_sparse(&call_, {argument}, "{name}");'
            yield f"const extent {name}_shape_[] = {{{name}.rows, {name}.columns}};"
        else:
            access = "WRITE" if role == "in_place" else "READ"
            absent = f"{argument} == Py_None ? NULL : " * (role == "optional")
            yield f"extent {name}_shape_[{len(shape)}] = {{0}};"
            yield (
                f'void *{name} = {absent}borrow(&call_, {argument}, "{name}", {TYPES[kind]}, '
                f"{access}, {len(shape)}, {name}_shape_);"
            )


def checking(parameters: list[Parameter], passed: list[Parameter]) -> Iterator[str]:
    """Yield the lines that read the extents, and hold every shape and index to them."""
    arrays = sorted((each for each in passed if each.shape), key=lambda p: p.role == "optional")
    for extent in (each.name for each in parameters if each.role == "extent"):
        if not (array := next((each for each in arrays if extent in each.shape), None)):
            raise SystemExit(f"No input has the extent {extent} as an axis.")
        yield f"const extent {extent} = {array.name}_shape_[{array.shape.index(extent)}];"
    for name, role, _, shape, limit in arrays:
        wanted = f"{len(shape)}, {name}_shape_, (extent[]){{{', '.join(shape)}}}"
        yield f"if ({name}) " * (role == "optional") + f'require_shape("{name}", {wanted});'
        if limit:
            count = " * ".join(f"{name}_shape_[{axis}]" for axis in range(len(shape)))
            yield f'require_indices("{name}", {name}, {count}, {limit});'


def calling(routine: str, returns: str, parameters: list[Parameter]) -> Iterator[str]:
    """Yield the lines that make the outputs, call the routine and return its results."""
    results = [] if returns == "void" else [f"{BOXES[returns]}(value_)"]
    for name, role, kind, shape, _ in parameters:
        if role == "found":
            yield f"{kind} {name}[1] = {{0}};"
            results.append(f"{BOXES[kind]}(*{name})")
        elif role in ("output", "scratch"):
            yield f"PyObject *{name}_array_;"
            yield (
                f"void *{name} = create(&call_, &{name}_array_, {TYPES[kind]}, {len(shape)}, "
                f"(extent[]){{{', '.join(shape)}}});"
            )
            results += [f"Py_NewRef({name}_array_)"] * (role == "output")
    yield "if (PyErr_Occurred()) return end_call(&call_, NULL);"
    names = ", ".join(each.name for each in parameters)
    yield f"const {returns} value_ = " * (returns != "void") + f"{routine}_({names});"
    built = ", ".join([f'"{"N" * len(results)}"', *results])
    yield f"return end_call(&call_, Py_BuildValue({built}));"


def wrappers(source: Path) -> Iterator[str]:
    """Yield the lines of a C file that wraps each routine of a source, and lists them."""
    yield f'#include "arrays.h"\n#include "{source.resolve().as_posix()}"'
    entries = []
    for found in ROUTINE.finditer(source.read_text("utf-8")):
        name, prototype = found["name"], " ".join(found["parameters"].split())
        parameters = [Parameter.read(text) for text in re.split(r", (?![^()]*\))", prototype)]
        passed = [each for each in parameters if each.is_passed]
        body = [
            "struct call call_;",
            "call_.count = 0;",
            f'if (count_ != {len(passed)}) return PyErr_Format(PyExc_TypeError, "{name} takes '
            f'{len(passed)} arguments");',
            *borrowing(passed),
            *checking(parameters, passed),
            *calling(name, found["returns"], parameters),
        ]
        yield f"static __typeof__({name}) *const {name}_ = {name}; /* outputs may hide it */"
        yield f"static PyObject *wrap_{name}(PyObject *Py_UNUSED(module),"
        yield "    PyObject *const *arguments_, Py_ssize_t count_)\n{"
        yield "".join(f"    {line}\n" for line in body) + "}"
        comment = re.sub(r"\n \* ?", "\n", found["comment"] or "").strip()
        docstring = json.dumps(f"{comment}\n\nIn C it takes ({prototype}).")
        function = f"(PyCFunction)(void (*)(void))wrap_{name}"
        entries.append(f'    {{"{name}", {function}, METH_FASTCALL, {docstring}}},')
    yield "\n".join([f"PyMethodDef TABLE({source.stem})[] = {{", *entries, "    {0},\n};"])


if __name__ == "__main__":
    Path(sys.argv[2]).write_text("\n".join(wrappers(Path(sys.argv[1]))) + "\n", "utf-8")

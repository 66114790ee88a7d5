"""Imports go one way, and the package starts without its heavy libraries."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import weakscat

#: A part may import only from the layers before its own.
LAYERS = [
    {"errors", "common"},
    {"case", "checkpoints"},
    {"waves", "hulls", "examples"},
    {"dynamics", "bem"},
    {"remeshing", "planning"},
    {"solver", "linear"},
    {"control", "results"},
    {"runs"},
    {"studies", "sweep"},
    {"cli", "__init__"},
    {"__main__"},
]
RANK = {part: rank for rank, layer in enumerate(LAYERS) for part in layer}
PACKAGE = Path(weakscat.__file__).parent


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        modules = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            modules = [f"{node.module}.{alias.name}" for alias in node.names]
        for package, _, rest in (module.partition(".") for module in modules):
            if package == "weakscat":
                part = rest.partition(".")[0]
                yield part if part in RANK else "__init__"


def test_imports_go_one_way():
    edges = {
        (path.relative_to(PACKAGE).parts[0].removesuffix(".py"), part)
        for path in PACKAGE.rglob("*.py")
        for part in imported_parts(path)
    }
    assert ("runs", "results") in edges
    assert {(a, b) for a, b in edges if a != b and RANK[b] >= RANK[a]} == set()


def test_no_modules_import_one_another_in_a_circle():
    """Imports that wait in a function, or that are only for types, count too.

    The results are left out: their pictures name the type of the Result that calls them.
    """
    paths = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path
        for path in PACKAGE.rglob("*.py")
        if path.stem != "__init__" and path.parent.name != "results"
    }
    graph = {name: set() for name in paths}
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                named = {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
                graph[name] |= named & paths.keys()
    assert "weakscat.solver.limits" in graph["weakscat.solver.plan"]
    TopologicalSorter(graph).prepare()


@pytest.mark.parametrize("arguments", [["--help"], ["example", "ceto"]])
def test_light_commands_import_no_heavy_library(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "weakscat", *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "argparse" in loaded
    assert not loaded & {"numpy", "pydantic", "matplotlib", "xarray"}
    assert not loaded & {"gmsh", "vtk", "vtkmodules", "pyvista"}


def test_no_module_imports_numba():
    """It would compile when a new installation first runs, and write its cache there."""
    source = "\n".join(path.read_text("utf-8") for path in PACKAGE.rglob("*.py"))
    libraries = re.findall(r"^ *(?:lazy )?(?:from|import) (\w+)", source, re.MULTILINE)
    assert "scipy" in libraries
    assert "numba" not in libraries


def test_the_public_names():
    import weakscat.sweep

    assert callable(weakscat.sweep)
    assert [getattr(weakscat, name).__name__ for name in weakscat.__all__] == weakscat.__all__

"""Imports point down the list of layers, and no folders import each other in a circle."""

import ast
import re
from functools import cache
from pathlib import Path

import networkx
import pytest

import netnines

PACKAGE = Path(netnines.__file__).parent
IMPORTING = ("import_module", "__import__")
RENDERERS = ["cli", "app", "reporting"]
LAYERS = [
    *RENDERERS,
    *["views", "planning", "measures", "services", "methods", "engine"],
    *["study", "formats", "results", "graphs", "model"],
]


def imported_names(source, package):
    """The full name of all that a module of that package imports, in any form and anywhere."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package.rsplit(".", node.level - 1)[0] if node.level else None
            module = ".".join(filter(None, [base, node.module]))
            yield from (f"{module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(IMPORTING):
            # Of a name that is put together, the fixed start tells the folder.
            texts = (each for each in ast.walk(node) if isinstance(each, ast.Constant))
            yield from (str(each.value).rstrip(".") for each in texts)


def folder_of(name):
    """The folder that holds a name of the package, such as 'study/layers'. The top's is ''."""
    parts = name.split(".")[1:]
    while not PACKAGE.joinpath(*parts, "__init__.py").exists():
        parts.pop()
    return "/".join(parts)


@cache
def imports():
    """The file, its folder and the folder that it imports, for each import within the package."""
    found = set()
    for file in [*PACKAGE.glob("*/**/*.py"), *PACKAGE.glob("*/**/*.pyi")]:
        path = file.relative_to(PACKAGE)
        package = ".".join(["netnines", *path.parent.parts])
        for name in imported_names(file.read_text(encoding="utf-8"), package):
            if name.partition(".")[0] == "netnines":
                found.add((path.as_posix(), path.parent.as_posix(), folder_of(name)))
    return sorted(found)


def depth(folder):
    """The top package offers the public functions, which only the renderers may call."""
    return LAYERS.index(folder.partition("/")[0]) if folder else len(RENDERERS) - 1


@pytest.mark.parametrize(
    ("source", "folder"),
    [
        ("import netnines", ""),
        ("from netnines import read", ""),
        ("from netnines import study", "study"),
        ("import netnines.study.prepare as steps", "study"),
        ("def late():\n    from netnines.study.layers import paths", "study/layers"),
        ("if TYPE_CHECKING:\n    from netnines.study.prepare import prepare", "study"),
        ("from . import shared", "model/options"),
        ("from ...study import prepare", "study"),
        ("importlib.import_module(f'netnines.methods.{name}')", "methods"),
        ("__import__('netnines.study.prepare')", "study"),
    ],
)
def test_every_form_of_import_is_seen(source, folder):
    assert [*map(folder_of, imported_names(source, "netnines.model.options"))] == [folder]


def test_the_layers_are_the_folders_and_the_page_lists_them():
    page = (Path(__file__).parent.parent / "docs" / "architecture.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| `(\w+)/`", page.partition("| `cpp/`")[0], re.MULTILINE)
    folders = [each.parent.name for each in PACKAGE.glob("*/__init__.py")]
    assert sorted(LAYERS) == sorted(folders)
    assert listed == LAYERS


def test_imports_point_down():
    upwards = [(file, to) for file, folder, to in imports() if depth(to) < depth(folder)]
    assert not upwards


def test_no_folders_import_each_other_in_a_circle():
    """A subfolder counts apart from its parent, so the two may not import each other."""
    graph = networkx.DiGraph((folder, to) for _, folder, to in imports() if to not in ("", folder))
    circles = [each for each in networkx.strongly_connected_components(graph) if len(each) > 1]
    assert not [networkx.find_cycle(graph.subgraph(each)) for each in circles]

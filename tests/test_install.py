"""What a user meets while installing: run.py, the declared libraries, and one that is absent."""

import ast
import runpy
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
REQUIRED = {
    canonicalize_name(each.name): each for each in map(Requirement, PROJECT["dependencies"])
}
RUN = runpy.run_path(str(ROOT / "run.py"))


def imported_libraries():
    modules = set()
    for path in (ROOT / "src").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                modules.update(alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module.partition(".")[0])
    owners = packages_distributions()
    others = modules - sys.stdlib_module_names - {"netnines"}
    return {canonicalize_name(owners.get(module, [module])[0]) for module in others}


def test_the_declared_libraries_are_the_imported_ones():
    imported = imported_libraries()
    assert REQUIRED.keys() - imported == {"tzdata"}  # the data of zoneinfo, on Windows
    optional = {Requirement(each).name for each in RUN["libraries_of"]("cluster", "gis")}
    brought_by_others = {"distributed", "markupsafe"}
    assert imported - REQUIRED.keys() - optional - brought_by_others <= {"pandas"}


@pytest.mark.parametrize(
    ("system", "machine", "wanted"),
    [("win32", "ARM64", False), ("win32", "AMD64", True), ("darwin", "arm64", True)],
)
def test_python_sat_is_left_out_on_windows_for_arm(system, machine, wanted):
    platform = {"sys_platform": system, "platform_machine": machine}
    assert REQUIRED["python-sat"].marker.evaluate(platform) == wanted


def test_without_python_sat_only_its_policy_is_refused(cli, save, monkeypatch):
    monkeypatch.setitem(sys.modules, "pysat", None)
    monkeypatch.setitem(sys.modules, "pysat.solvers", None)
    ring = save("source,target,mtbf_hours\na,b,1000\nb,c,2000\nc,a,3000\n")
    spares = ("spares", ring, "--count", 1, "--simulate", 9)
    assert cli(*spares).status == 0
    for flag in ("--policy", "--compare"):
        run = cli(*spares, flag, "sat")
        assert run.status == 2
        assert "pip install python-sat" in run.err


def test_the_demo_shows_the_customers(cli, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert "customer-minutes a year" in cli(*RUN["DEMO"].split()).out


def test_setup_does_each_step_once_and_again_after_a_change(tmp_path, monkeypatch):
    steps, names = [], RUN["setup"].__globals__
    (tmp_path / "done").touch()
    monkeypatch.setitem(names, "VENV", tmp_path)
    monkeypatch.setitem(names, "python", lambda *arguments: steps.append(arguments[-1]))
    for extras in [(), ("cluster",), ("cluster",), ()]:
        RUN["setup"](*extras)
    assert steps == [".", *PROJECT["optional-dependencies"]["cluster"]]
    monkeypatch.setitem(names, "build_digest", lambda: "changed")
    RUN["setup"]()
    assert steps[2:] == ["."]


def test_the_kernel_avoids_what_libcxx_14_or_msvc_lacks():
    absent = ("std::ranges", "std::views", "std::jthread", "std::format", "__int128", "<unistd.h>")
    sources = {path: path.read_text("utf-8") for path in ROOT.glob("cpp/**/*.?pp")}
    assert sources
    assert [(name, word) for name, text in sources.items() for word in absent if word in text] == []


def test_help_shows_no_markup_as_older_typers_do(cli):
    text = cli("analyze", "--help").out
    assert "[required]" in text
    assert "\\[" not in text

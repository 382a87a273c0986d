"""Every remark can be provoked, and each of its fixes puts an end to it.

The cases are the CASES of the files cases_*.py in this folder.
"""

import ast
import json
import re
import runpy
from pathlib import Path

import pytest

import netnines

PACKAGE = Path(netnines.__file__).parent
WARNING_CODES = (PACKAGE / "model/warning_codes.txt").read_text(encoding="utf-8").split()
CASES = [
    pytest.param(case, id=f"{file.stem} {case.code}")
    for file in sorted(Path(__file__).parent.glob("cases_*.py"))
    for case in runpy.run_path(str(file))["CASES"]
]


def codes_made_by(*makers):
    """The codes that the source hands to functions of these names."""
    trees = (ast.parse(file.read_text(encoding="utf-8")) for file in PACKAGE.rglob("*.py"))
    return {
        literal.value
        for tree in trees
        for call in ast.walk(tree)
        if isinstance(call, ast.Call) and call.args
        if ast.unparse(call.func).rpartition(".")[2].lstrip("_") in makers
        for literal in ast.walk(call.args[0])
        if isinstance(literal, ast.Constant) and re.fullmatch("[a-z0-9-]+", str(literal.value))
    }


def test_every_code_has_a_case():
    made = codes_made_by("warning", "warn", "assumption", "assume", "what_if")
    provoked = {each.values[0].code for each in CASES}
    assert {*made, *WARNING_CODES} - provoked == set()


def test_every_warning_can_be_accepted():
    assert codes_made_by("warning", "warn") - set(WARNING_CODES) == set()
    assert sorted(set(WARNING_CODES)) == WARNING_CODES


@pytest.mark.parametrize("case", CASES)
def test_each_fix_ends_its_remark(case, save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = case.files if isinstance(case.files, dict) else {"links.csv": case.files}
    for name, content in files.items():
        save(content() if callable(content) else content, name)
    function = case.function if callable(case.function) else getattr(netnines, case.function)

    def remarks(**fix):
        return function(next(iter(files)), *case.arguments, **case.options | fix).remarks

    try:
        said = remarks()
    except netnines.InputError as error:
        said = [error]
    found = [each for each in said if each.code == case.code]
    assert found, said
    if getattr(found[0], "level", None) == "warning":
        assert case.code in WARNING_CODES
    for fix in found[0].fixes:
        left = [each for each in remarks(**json.loads(json.dumps(fix))) if each.code == case.code]
        assert len(left) < len(found), (fix, left)

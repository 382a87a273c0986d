"""Every remark can be provoked, and each of its fixes puts an end to it.

The cases are the CASES of the files cases_*.py in this folder.
"""

import json
import runpy
from pathlib import Path

import pytest

import netnines

CASES = [
    pytest.param(case, id=f"{file.stem} {case.code}")
    for file in sorted(Path(__file__).parent.glob("cases_*.py"))
    for case in runpy.run_path(str(file))["CASES"]
]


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
    for fix in found[0].fixes:
        left = [each for each in remarks(**json.loads(json.dumps(fix))) if each.code == case.code]
        assert len(left) < len(found), (fix, left)

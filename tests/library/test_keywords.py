"""Every keyword shows in help, is checked by mypy, and is named as its user spells it."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import netnines
from netnines.cli import COMMANDS
from netnines.model.text import long_flag

FUNCTIONS = [name for name in netnines.__all__ if name.islower()]
PACKAGE = Path(netnines.__file__).parent


@pytest.mark.parametrize("name", FUNCTIONS)
def test_signature_and_docstring_show_every_keyword(name):
    function = getattr(netnines, name)
    parameters = inspect.signature(function).parameters.values()
    assert all(each.kind is not each.VAR_KEYWORD for each in parameters)
    assert [each.name for each in parameters if each.name not in function.__doc__] == []
    with pytest.raises(TypeError, match="Did you mean 'repair_hours'"):
        function("links.csv", repair_hour=4)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_a_keyword(cli, command):
    keywords = inspect.signature(getattr(netnines, command)).parameters
    known = set(map(long_flag, keywords))
    typed = set(re.findall(r"^  (?:-\w, )?(--[a-z-]+)", cli(command, "--help").out, re.MULTILINE))
    assert typed - known <= {"--help", "--json", "--top", "--output"}


def test_mypy_catches_a_misspelled_keyword(tmp_path):
    pytest.importorskip("mypy")
    second = {"convert": ", 'out.csv'"}
    lines = ["import netnines"] + [
        f"netnines.{name}('links.csv'{second.get(name, '')}, {keyword}=4)"
        for name in FUNCTIONS
        for keyword in ("repair_hours", "repair_hour")
    ]
    script = tmp_path / "script.py"
    script.write_text("\n".join(lines))
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", str(script)]
    said = subprocess.run(command, cwd=PACKAGE.parent, capture_output=True, text=True).stdout
    errors = re.findall(r"script.py:(\d+): error: (.*)", said)
    assert [int(line) for line, _ in errors] == list(range(3, len(lines) + 1, 2)), said
    assert all('Unexpected keyword argument "repair_hour"' in text for _, text in errors)


@pytest.mark.parametrize(
    ("keyword", "value"),
    [("time_limit", 0), ("memory_limit", "1k"), ("link_availability", 99.9), ("cut_km", -1)],
)
def test_an_error_names_the_keyword_in_python_and_the_flag_in_the_command(cli, keyword, value):
    with pytest.raises(netnines.InputError, match=f"^{keyword} is"):
        netnines.analyze(nx.path_graph(2), **{keyword: value})
    flag = long_flag(keyword)
    assert f"error: {flag} is" in cli("analyze", "links.csv", flag, value).err


def test_no_flag_is_spelled_outside_the_command_line_and_the_declarations():
    spelled = [
        (str(file.relative_to(PACKAGE)), flag)
        for file in PACKAGE.rglob("*.py")
        if not {"cli", "options", "text.py"} & set(file.relative_to(PACKAGE).parts)
        for flag in re.findall(r"(?<![\w<!-])--[a-z][a-z-]+| -[to] ", file.read_text("utf-8"))
    ]
    assert spelled == []


@pytest.mark.parametrize("write", [netnines.convert, netnines.report])
def test_an_output_must_be_a_path(write):
    with pytest.raises(netnines.InputError, match="Give the path"):
        write(nx.path_graph(2), output=sys.stdout, link_availability=0.9)

"""The manual's commands and examples run, print what it shows, and its links lead somewhere."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from netnines.cli import COMMANDS

ROOT = Path(__file__).parent.parent
PAGES = [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("[be]*/README.md")]
BLOCK = re.compile(r"^```(\w+) ?(.*)\n((?s:.*?))^```$", re.MULTILINE)


def each_page(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


def text_of(page):
    return page.read_text(encoding="utf-8")


@each_page([page for page in PAGES if re.search("```(console|python)", text_of(page))])
def test_examples_run_and_print_what_is_shown(page, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    for language, file, body in BLOCK.findall(text_of(page)):
        if file:
            Path(file).write_text(body, encoding="utf-8")
        elif language == "python":
            exec(compile(body, str(page), "exec"), {})
        elif language == "console":
            for command, *shown in (each.splitlines() for each in body.split("$ netnines ")[1:]):
                run = cli(*shlex.split(command))
                assert run.status == 0, run.err
                printed = iter(run.out.splitlines())
                for line in shown:
                    assert line == "..." or line in printed, f"{command}\n{run.out}"


def lines_of(name, language):
    blocks = BLOCK.findall(text_of(ROOT / name))
    return [line for kind, _, body in blocks if kind == language for line in body.splitlines()]


@pytest.mark.skipif(not shutil.which("git") or sys.platform == "win32", reason="needs git and sh")
def test_the_tutorials_job_refuses_a_harmful_change(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CI_MERGE_REQUEST_DIFF_BASE_SHA", "HEAD")
    fetch, gate = (line.split("- ", 1)[1] for line in lines_of("docs/tutorial.md", "yaml")[-2:])
    isp = Path(shutil.copytree(ROOT / "examples" / "isp", "examples/isp"))
    commit = "git -c user.name=test -c user.email=test@example.org commit -qm first"
    subprocess.run(f"git init -q && git add -f . && {commit} && {fetch}", shell=True, check=True)
    assert cli(*shlex.split(gate)[1:]).status == 0
    (isp / "study.toml").write_text("repair_factor = 2\n" + text_of(isp / "study.toml"))
    assert cli(*shlex.split(gate)[1:]).status == 1


@pytest.mark.skipif(sys.platform == "win32", reason="it ends the app with a signal")
def test_the_apps_example_starts():
    [example] = lines_of("docs/app.md", "sh")
    line = [sys.executable, "-m", *shlex.split(example), "--no-browser"]
    with subprocess.Popen(line, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline().startswith("http://127.0.0.1:")
        finally:
            process.terminate()


@each_page(PAGES)
def test_links_lead_to_files_and_headings(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target).lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


@pytest.mark.parametrize("command", COMMANDS)
def test_help_gives_an_example_and_the_manual_names_every_flag(cli, command):
    text = cli(command, "--help").out
    assert f"Example: netnines {command} " in text
    manual = "".join(map(text_of, PAGES))
    assert [flag for flag in re.findall(r"  (--[a-z-]+)", text) if flag not in manual] == []


def test_the_page_of_keywords_is_current():
    script = runpy.run_path(str(ROOT / "scripts" / "write_keywords.py"))
    assert text_of(script["PAGE"]) == script["page"](), "Run python scripts/write_keywords.py"


def test_the_readme_leads_to_every_page():
    linked = set(re.findall(r"\]\(docs/([\w-]+\.md)", text_of(ROOT / "README.md")))
    assert linked == {page.name for page in ROOT.glob("docs/*.md")}

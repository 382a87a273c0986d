"""Programs written against a release keep working, and the files that it wrote still open.

Each folder here was recorded by surface.py from the release that it is named after. Never record
one again. Later releases may add to what it holds, and reword its sentences.
"""

import json
from pathlib import Path

import pytest
from released import surface

import netnines

RELEASES = {
    file.parent: json.loads(file.read_text(encoding="utf-8"))
    for file in sorted(Path(__file__).parent.glob("*/surface.json"))
}
# Only the type of these is promised.
VARYING = {"seconds", "assumptions", "warnings", "what_if", "files", "output", "file"}


def each_of(part):
    cases = [
        pytest.param(folder, name, released, id=f"{folder.name} {name}")
        for folder, parts in RELEASES.items()
        for name, released in parts.get(part, {}).items()
    ]
    return pytest.mark.parametrize(("folder", "name", "released"), cases)


def assert_holds(now, released, path="result"):
    if isinstance(released, dict):
        for key, value in released.items():
            assert key in now, f"{path}.{key}"
            if key in VARYING:
                assert type(now[key]) is type(value), f"{path}.{key}"
            else:
                assert_holds(now[key], value, f"{path}.{key}")
    elif isinstance(released, list):
        assert len(now) == len(released), path
        for index, (ours, theirs) in enumerate(zip(now, released, strict=True)):
            assert_holds(ours, theirs, f"{path}[{index}]")
    elif isinstance(released, float):
        assert now == pytest.approx(released, rel=1e-9, abs=0), path
    else:
        assert now == released, path


@each_of("parameters")
def test_names_and_keywords_stay(folder, name, released):
    assert name in netnines.__all__
    now = surface.parameters_of(getattr(netnines, name))
    assert now["positional"][: len(released["positional"])] == released["positional"]
    assert set(released["keywords"]) <= set(now["keywords"])


@pytest.fixture(scope="module")
def objects():
    return surface.objects()


@each_of("attributes")
def test_attributes_stay(folder, name, released, objects):
    assert set(released) <= set(surface.attributes_of(objects[name]))


@each_of("flags")
def test_flags_stay(folder, name, released):
    assert set(released) <= set(surface.flags_of(name))


@each_of("json")
def test_json_keeps_its_fields_and_values(folder, name, released, tmp_path):
    assert_holds(surface.json_of(name, tmp_path), released)


@each_of("frames")
def test_data_frames_keep_their_columns(folder, name, released, objects):
    for table, columns in released.items():
        assert set(columns) <= set(objects[name].to_pandas(table).columns), table


@each_of("written")
def test_csv_files_keep_their_columns_in_place(folder, name, released, tmp_path):
    now = surface.headers_of(name, tmp_path)
    for file, header in released.items():
        assert now[file][: len(header)] == header


@each_of("stored")
def test_stored_files_open_whole(folder, name, released):
    assert_holds(surface.reopened(folder / (name if "." in name else f"stored.{name}")), released)

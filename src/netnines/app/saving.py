"""What the app has open, as a study; and a study, as what the app has open."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import netnines
from netnines.app.scenario import Scenario
from netnines.app.start import scenario_of_study
from netnines.app.uploads import own_files
from netnines.formats.files.text import ARCHIVE, Source
from netnines.model.errors import InputError
from netnines.model.network import Network
from netnines.study.record.call import Call
from netnines.study.record.study import Study


def archive_of(scenario: Scenario) -> bytes:
    with as_study(scenario) as study, tempfile.TemporaryDirectory() as folder:
        study.save(path := Path(folder, f"a{ARCHIVE}"))
        return path.read_bytes()


@contextmanager
def as_study(scenario: Scenario) -> Iterator[Study]:
    """The edits are the study's own keys, so that every command gives the figures after them."""
    opened, own = scenario.opened, scenario.as_keys
    edits = [*scenario.settings.get("edits", ()), *opened.planning_edits, *own.get("edits", ())]
    keys = {**scenario.settings, **own, "edits": edits or None}
    study = scenario.saved.rest
    for name, kept in scenario.kept.items():
        study = study.with_scenario(name, **kept)
    with tempfile.TemporaryDirectory() as folder:
        files = {role: _on_disk(file, Path(folder, role)) for role, file in opened.files.items()}
        yield study.with_options(**files, **keys)


def _on_disk(source: Any, stem: Path) -> Any:
    """What came from a pipe or from Python is written out, for the archive to hold."""
    if isinstance(source, list):
        return [_on_disk(each, Path(f"{stem}-{number}")) for number, each in enumerate(source, 1)]
    if isinstance(source, Source):
        (path := stem.with_suffix(source.extension)).write_bytes(source.data)
    elif isinstance(source, Network):
        netnines.convert(replace(source, options={}), path := stem.with_suffix(".xlsx"))
    elif hasattr(source, "to_csv"):
        source.to_csv(path := stem.with_suffix(".csv"), index=False)
    else:
        return source
    return path


def opened_upload(study_file: Path, beside: Sequence[Path]) -> Scenario:
    """The page cannot name a path on the disk, so a TOML file finds only what came with it."""
    study = Study.open(study_file)
    if study_file.suffix.lower() != ARCHIVE:
        by_name = {each.name: str(each) for each in beside}

        def uploaded(path: str) -> str:
            if (name := os.path.basename(path)) not in by_name:
                remedy = f"Drop the study together with its files, or as one {ARCHIVE} file"
                raise InputError(f"the study needs {name}", remedy, code="no-such-file")
            return by_name[name]

        study = study._with_paths(uploaded)
    scenario = scenario_of_study(Call(netnines.serve, study), study_file.name)
    used = {str(study_file), *study._files()}
    if unused := [file for file in own_files(beside) if file not in used]:
        return scenario.with_files(scenario.opened.files, unused)
    return scenario

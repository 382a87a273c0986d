"""``netnines.Study``: open it, change it, save it."""

import io
import os
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from copy import copy
from typing import Any

from netnines.formats.files.text import (
    ARCHIVE,
    Source,
    companions,
    files_opened_once,
    in_archive,
    load,
    stored_bytes,
)
from netnines.formats.writers.write import check_output, output_path, write_atomically
from netnines.model.edits import Edit
from netnines.model.errors import InputError, nearest
from netnines.model.options.keywords import as_stored, option_named, paths_in, plain_value
from netnines.model.options.shared import FilePath
from netnines.study.record import toml_file
from netnines.study.record.keys import (
    BY_NAME,
    check_key,
    key_option,
    names_files,
    overriding,
    with_paths,
)
from netnines.study.record.toml_file import Place

_MEMBER = "study.toml"


def is_study(source: object) -> bool:
    if isinstance(source, str | os.PathLike):
        return str(os.fspath(source)).lower().endswith((".toml", ARCHIVE))
    return isinstance(source, Study)


def opened(source: Any) -> "Study":
    """For whatever ``is_study``."""
    return source if isinstance(source, Study) else Study.open(source)


def files_of(sources: Iterable[Any]) -> list[Any]:
    """The sources, and the files that the studies among them name."""
    files = list(sources)
    return files + [file for each in files if is_study(each) for file in opened(each)._files()]


class Study:
    """A network's files, the options, edits and scenarios. It stands wherever a network does.

    ``options`` are any functions' keywords. A study is immutable: its methods give a new one.

    >>> import netnines, networkx
    >>> study = netnines.Study(networkx.path_graph("abc"), link_availability=0.9)
    >>> study = study.with_scenario("ring", edits=[{"add": ["a", "c"]}])
    >>> round(netnines.analyze(study, scenario="ring").availability.value, 3)
    0.972
    """

    def __init__(self, network: Any = None, **options: Any) -> None:
        self.file: str | None = None
        """The one that it was opened from."""
        self._text = ""
        self._scenarios: dict[str, dict[str, Any]] = {}
        self._options = _known({"network": network, **options})

    @property
    def options(self) -> dict[str, Any]:
        """The keywords, with ``network`` and ``edits``. Paths are from the current folder."""
        return dict(self._options)

    @property
    def scenarios(self) -> dict[str, dict[str, Any]]:
        """Each one's own keywords, by its name."""
        return {name: dict(keys) for name, keys in self._scenarios.items()}

    @classmethod
    def open(cls, path: FilePath) -> "Study":
        """Read a TOML file, or a NAME.netnines. Its network is read by the function that asks."""
        study, file = cls(), os.fspath(path)
        inner = f"{file}/{_MEMBER}" if file.lower().endswith(ARCHIVE) else file
        study.file, study._text = file, toml_file.text_of(_loaded(inner))
        keys = toml_file.keys_in(study._text, file)
        scenarios = keys.pop("scenarios", {})
        study._check(keys, ())
        with study._placing("scenarios"):
            _require_table("scenarios", scenarios)
        for name, own in scenarios.items():
            with study._placing("scenarios", name):
                _require_table(f"the scenario {name!r}", own)
            study._check(own, ("scenarios", name))
        study._options, study._scenarios = keys, scenarios
        return study._with_paths(lambda each: _found(each, inner))

    def with_options(self, **options: Any) -> "Study":
        """With these keywords in place of its own. None takes one away."""
        study = copy(self)
        cleared = {name for name, value in options.items() if value is None or name == "edits"}
        kept = {name: value for name, value in self._options.items() if name not in cleared}
        study._options = overriding(kept, _known(options))
        return study

    def with_edits(self, *edits: Mapping[str, Any]) -> "Study":
        """With these after its own, each a dict such as {'change': 'r4', 'capacity': 100}."""
        return self.with_options(edits=[*self._options.get("edits", ()), *edits])

    def with_scenario(self, name: str, /, **options: Any) -> "Study":
        """With a scenario of these keywords, ``edits`` among them, in place of one so named."""
        study = copy(self)
        study._scenarios = {**self._scenarios, name: _known(options)}
        return study

    def without_scenario(self, name: str) -> "Study":
        self._scenario(name)
        study = copy(self)
        study._scenarios = {key: each for key, each in self._scenarios.items() if key != name}
        return study

    @files_opened_once()
    def save(self, path: FilePath) -> None:
        """Write NAME.toml, or NAME.netnines with the input files in it. All or nothing.

        The comments of the file that it was opened from are kept; failing that, those of the one
        that it replaces.
        """
        file = self._check_saving(path)
        text = self._text
        if not text and os.path.isfile(file):
            with suppress(InputError):
                text = Study.open(file)._text
        is_archive = file.lower().endswith(ARCHIVE)
        write_atomically(file, self._archive(text) if is_archive else self._toml(text, file))

    def __repr__(self) -> str:
        network = plain_value(self._options.get("network"))
        return f"<Study of {network} with scenarios {list(self._scenarios)}>"

    def _with_paths(self, moved: Callable[[str], str]) -> "Study":
        study = copy(self)
        study._options = with_paths(self._options, moved)
        study._scenarios = {name: with_paths(keys, moved) for name, keys in self._scenarios.items()}
        return study

    def _check_saving(self, path: FilePath) -> str:
        file = output_path(path)
        if not is_study(file):
            remedy = f"End it in .toml, or in {ARCHIVE} for one file that holds the inputs too"
            raise InputError("this is no name for a study", remedy, file, code="cannot-write")
        check_output(file, self._files())
        self._stored()
        return file

    def _files(self) -> list[str]:
        """All that it names, in any scenario."""
        named = (
            pair for keys in (self._options, *self._scenarios.values()) for pair in keys.items()
        )
        paths = (path for name, value in named if names_files(name) for path in paths_in(value))
        return list(dict.fromkeys(paths))

    def _stored(self) -> dict[str, Any]:
        scenarios = {name: _storable(keys) for name, keys in self._scenarios.items()}
        return _storable(self._options) | ({"scenarios": scenarios} if scenarios else {})

    def _toml(self, text: str, file: str) -> str:
        def relative(path: str) -> str:
            # '..' leaves the folder that a symbolic link leads to.
            start = os.path.realpath(os.path.dirname(file))
            path = os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))
            with suppress(ValueError):  # on another drive
                path = os.path.relpath(path, start)
            return path.replace(os.sep, "/")

        def is_same(name: str, old: Any, new: Any) -> bool:
            if names_files(name) and paths_in(old):
                return [relative(_found(each, file)) for each in paths_in(old)] == paths_in(new)
            return _is_same(name, old, new)

        return toml_file.with_keys(text, self._with_paths(relative)._stored(), is_same)

    def _archive(self, text: str) -> bytes:
        members: dict[str, str] = {}
        folders: list[str] = []
        names: dict[str, str] = {}
        for path in self._files():
            # Files of one folder stay together, since some are found beside another.
            if (folder := os.path.abspath(os.path.dirname(path))) not in folders:
                folders.append(folder)
            prefix = f"{number + 1}/" if (number := folders.index(folder)) else ""
            names[path] = prefix + os.path.basename(path)
            members |= {prefix + os.path.basename(x): x for x in (path, *companions(path))}
        keys = self._with_paths(names.__getitem__)._stored()
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(_MEMBER, toml_file.with_keys(text, keys, _is_same))
            for name, path in members.items():
                archive.writestr(name, stored_bytes(path))
        return content.getvalue()

    def _scenario(self, name: str) -> dict[str, Any]:
        if name not in self._scenarios:
            with self._placing("scenarios"):
                cause = f"there is no scenario {name!r}"
                raise InputError(cause, nearest(name, self._scenarios), code="unknown-scenario")
        return self._scenarios[name]

    def _check(self, keys: Mapping[str, Any], place: Place) -> None:
        assert self.file is not None
        for name, value in keys.items():
            with self._placing(*place, name):
                if check_key(name, value).metavar == "FILE":
                    for path in paths_in(value):
                        _require_reachable(path, self.file)
            for number, edit in enumerate(value if name == "edits" else ()):
                with self._placing(*place, name, number):
                    Edit.of(edit)

    @contextmanager
    def _placing(self, *place: str | int) -> Iterator[None]:
        """An error in this block is about that place in the study's file."""
        try:
            yield
        except InputError as error:
            if self.file is None:
                raise
            line = toml_file.line_of(self._text, place)
            raise InputError(error._cause, error._remedy, self.file, line, error.code) from None


def _loaded(path: str) -> Source:
    """In an archive, the study is no input of its own."""
    return Source(stored_bytes(path), path, "") if in_archive(path) else load(path)


def _known(options: Mapping[str, Any]) -> dict[str, Any]:
    known = {name: value for name, value in options.items() if value is not None}
    for name, value in known.items():
        key_option(name)
        if name == "edits":
            known[name] = [Edit.of(each).stated for each in value]
    return known


def _require_table(subject: str, value: object) -> None:
    if not isinstance(value, dict):
        remedy = "Start each scenario with a line such as [scenarios.upgrade]"
        raise InputError(f"{subject} is no table", remedy, code="bad-study")


def _require_reachable(path: str, study: str) -> None:
    parts = path.replace("\\", "/").split("/")
    if parts[:2] == ["", ""] or "://" in path:
        cause = f"{path!r} is on another machine, and a study reaches no address"
        raise InputError(cause, "Copy the file, or mount its folder", code="bad-study")
    is_packed = study.lower().endswith(ARCHIVE) or in_archive(study)
    if is_packed and (not parts[0] or ".." in parts or parts[0][1:2] == ":"):
        cause = f"{path!r} is outside the archive"
        raise InputError(cause, "Name a file in it, or save the study again", code="bad-study")


def _found(path: str, study: str) -> str:
    """The path from the current folder. It is never standard input."""
    found = os.path.join(os.path.dirname(study), path.replace("\\", "/"))
    return os.path.join(".", found) if found == "-" else found


def _storable(keys: Mapping[str, Any]) -> dict[str, Any]:
    stored = {}
    for name, value in keys.items():
        option = key_option(name)
        named = paths_in(value) if option.metavar == "FILE" else None
        count = len(value) if isinstance(value, list | tuple) else 1
        if named is not None and (len(named) != count or "-" in named):
            cause = f"a study names files, and its {name} is not in one"
            raise InputError(cause, "Write it to a file, and give that", code="cannot-write")
        is_table = isinstance(value, Mapping) or name == "edits"
        stored[name] = plain_value(value) if is_table else as_stored(option, value)
        if name in BY_NAME and not is_table:
            stored[name] = _as_table(stored[name])
    return stored


def _as_table(entries: list[str]) -> dict[str, Any]:
    table: dict[str, list[str]] = {}
    for name, _, value in (each.partition("=") for each in entries):
        table.setdefault(name.strip(), []).append(value.strip())
    return {name: values[0] if len(values) == 1 else values for name, values in table.items()}


def _is_same(name: str, old: Any, new: Any) -> bool:
    option = option_named(name)
    return bool(old == new or (option and as_stored(option, old) == new))

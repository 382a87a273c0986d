"""A call of a public function: its study, the keywords that come of it, and its provenance."""

import functools
import inspect
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from copy import copy
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from netnines.formats.files.text import companions, digests, exists, files_opened_once, load
from netnines.formats.writers.write import check_output
from netnines.model.errors import InputError
from netnines.model.network import Network
from netnines.model.options.declaration import Option, declared
from netnines.model.options.keywords import as_stored, option_named, paths_in
from netnines.model.remarks import Remark, assumption
from netnines.model.text import joined, option
from netnines.model.version import __version__
from netnines.results.result import Input, Provenance, Result
from netnines.study.record.editor import Editor
from netnines.study.record.keys import NOT_KEYS, as_keyword, names_files, overriding
from netnines.study.record.study import Study, is_study, opened
from netnines.study.record.toml_file import Place

_NETWORK_NAMES = ("network", "old", "path")
"""What the functions call the argument that a study calls network."""
_IDLE = ("idle-option", "missing-input", "needs-shares")


@dataclass(frozen=True)
class Call:
    """``given`` are the call's own keywords, which override those of the study and the scenario."""

    function: Callable[..., Any]
    study: Study = field(default_factory=Study)
    scenario: str | None = None
    given: Mapping[str, Any] = field(default_factory=dict)
    passed_over: tuple[str, ...] = ()

    @property
    def keys(self) -> dict[str, Any]:
        """All that holds for this call, whether the function takes it or not."""
        keys: dict[str, Any] = functools.reduce(overriding, (x for _, x in self._layers()), {})
        return {name: value for name, value in keys.items() if name not in self.passed_over}

    def as_study(self) -> Study:
        """The study that asks the same with no scenario and no keywords."""
        study, keys = copy(self.study), replace(self, passed_over=()).keys
        names = sorted(
            keys.keys() - set(NOT_KEYS), key=lambda x: (x != "network", not names_files(x), x)
        )
        study._options = {name: keys[name] for name in names}
        if self.scenario is not None:  # the others are changes to the study without this one
            study._scenarios = {}
        return study

    def keywords(self) -> dict[str, Any]:
        """What the function is called with."""
        keys, options = self.keys, _options_of(self.function)
        keywords = {}
        for name, value in keys.items():
            if name in self.given:
                keywords[name] = value
            elif name in options:
                with self.study._placing(*self._place(name)):
                    keywords[name] = _checked(name, options[name], value)
        if "edits" in keys and not callable(keys["edits"]):
            keywords["edits"] = Editor(self._edits(), keys)
        return keywords

    def provenance(self, with_others: bool = False) -> Provenance:
        """The files that have been read so far, and the options that differ from the defaults."""
        keys, options = self.keys, _options_of(self.function)
        sources = [keys.get(name) for name in ("old", "network", "over", "new")]
        networks = [each for each in sources if isinstance(each, Network)]
        inputs = [each for network in networks for each in network._inputs]
        inputs += self._inputs(with_others)
        if isinstance(network := keys.get("network"), Network):
            keys = overriding(network._given, keys)
        stored = {
            name: as_stored(options[name], value)
            for name, value in sorted(keys.items())
            if name in options and name not in ("network", "progress", "cancel")
            if value is not False and as_stored(options[name], value) != options[name].default
        }
        if self.scenario is not None:
            stored["scenario"] = self.scenario
        return Provenance(__version__, [Input(*each) for each in dict.fromkeys(inputs)], stored)

    def _inputs(self, with_others: bool) -> list[tuple[str, str, str]]:
        """``with_others`` adds the files that its keys do not name, such as another side's."""
        roles: dict[object, str] = {self.study.file: "study"}
        others = [self.study._options, *self.study._scenarios.values()] if with_others else []
        for name, value in chain(*(keys.items() for keys in (self.keys, *others))):
            if name in ("old", "new") or names_files(name):
                for source in value if type(value) in (list, tuple) else [value]:
                    roles.setdefault(next(iter(paths_in(source)), id(source)), name)
                for path in paths_in(value):
                    roles = dict.fromkeys(companions(path), "companion") | roles
        found = (each for each in digests() if with_others or each[0] in roles)
        return [(roles.get(key, "other"), file, sha) for key, file, sha in found]

    def _layers(self) -> list[tuple[Place | None, Mapping[str, Any]]]:
        layers: list[tuple[Place | None, Mapping[str, Any]]] = [((), self.study._options)]
        if self.scenario is not None:
            layers.append((("scenarios", self.scenario), self.study._scenario(self.scenario)))
        return [*layers, (None, self.given)]

    def _place(self, name: str) -> Place:
        return next(
            (*at, name) for at, keys in self._layers()[::-1] if at is not None and name in keys
        )

    def _edits(self) -> list[tuple[Any, Callable[[], Any]]]:
        """Each edit, and the block in which its errors get their line."""
        placing = self.study._placing
        return [
            (edit, nullcontext if at is None else functools.partial(placing, *at, "edits", number))
            for at, keys in self._layers()
            for number, edit in enumerate(keys.get("edits", ()))
        ]

    @contextmanager
    def placing_names(self) -> Iterator[None]:
        """A name that is not in the network gets the line of the key that gave it."""
        try:
            yield
        except InputError as error:
            for name, value in self.keys.items():
                if error._name is None or name in self.given:
                    continue
                if error._name in map(str, value if isinstance(value, list) else [value]):
                    with self.study._placing(*self._place(name)):
                        raise
            raise


_CALL: ContextVar[Call] = ContextVar("call")


def current_call() -> Call:
    """That of the public function which is running."""
    return _CALL.get()


def with_studies(function: Callable[..., Any]) -> Callable[..., Any]:
    """Let a study stand for a public function's network, and give its result the provenance."""
    leading = _leading(function)

    @functools.wraps(function)
    def calling(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) > len(leading) or not keywords.keys().isdisjoint(
            leading[: len(arguments)]
        ):
            return function(*arguments, **keywords)  # which raises the usual TypeError
        with files_opened_once():
            call = _call(function, dict(zip(leading, arguments, strict=False)) | keywords)
            call, result = _answered(call)
            if isinstance(result, Network):
                return _with_origin(result, call)
            if isinstance(result, Result):
                provenance = call.provenance(with_others=True)
                return replace(result, provenance=provenance, remarks=_remarks(result, call))
            return result

    calling.__module__ = "netnines"  # where pickle finds it
    return calling


def _answered(call: Call) -> tuple[Call, Any]:
    """A key that the function refuses as idle, before any work, is passed over."""
    token = _CALL.set(call)
    try:
        with call.placing_names():
            return call, call.function(**_arguments(call))
    except InputError as error:
        named = (each for part in error._cause.parts for each in getattr(part, "keywords", ()))
        key = next(named, None)
        if error.code not in _IDLE or key in ("service", *call.given) or key not in call.keys:
            raise
    finally:
        _CALL.reset(token)
    return _answered(replace(call, passed_over=(*call.passed_over, key)))


def _call(function: Callable[..., Any], arguments: dict[str, Any]) -> Call:
    first = _leading(function)[0]
    if first == "path" and arguments.get(first) is None:
        arguments[first] = arguments.pop("source", None)
    given = {name: value for name, value in arguments.items() if value is not None}
    for name in arguments.keys() - {*_leading(function), *declared(function)}:
        function(**{first: None, name: None})  # which raises the TypeError that offers a name
    if first in _NETWORK_NAMES and first in given:
        given["network"] = given.pop(first)
    scenario, study = given.pop("scenario", None), Study()
    if at := next((name for name in ("new", "network", first) if is_study(given.get(name))), None):
        source = given.pop(at)
        if at == "new":  # the study is then that of the side after
            given["old"] = given.pop("network", None)
        study = opened(source)
        check_output(given.get("output"), [study.file, *study._files()])
    elif scenario is not None:
        cause = option("scenario", scenario) + " needs a study, and this is a network"
        raise InputError(cause, "Give the study's file", code="unknown-scenario")
    return Call(function, study, scenario, given)


def _arguments(call: Call) -> dict[str, Any]:
    keywords, first = call.keywords(), _leading(call.function)[0]
    if first in _NETWORK_NAMES and "network" in keywords:
        keywords["new" if first in keywords else first] = keywords.pop("network")
    if first not in keywords and (call.study.file or call.study._options):
        key = "network" if first in _NETWORK_NAMES else first
        remedy = f'Add a line such as {key} = "FILE", above any line in brackets'
        raise InputError(f"the study has no {key}", remedy, call.study.file, code="missing-input")
    return {first: None, **keywords}


def _checked(name: str, declaration: Option, value: Any) -> Any:
    value = as_keyword(declaration, value)
    if declaration.check:
        declaration.check(name, value)
    for path in paths_in(value) if declaration.metavar == "FILE" else ():
        if is_study(path):
            raise InputError(
                f"{name} names another study", "Name its file of data", code="bad-study"
            )
        if not exists(path):
            remedy = "Paths are from the study's folder"
            if not os.path.exists(path):  # a pipe or a device would never end
                try:
                    load(path)
                except InputError as error:
                    remedy = f"{remedy}. {error.remedy}"
            raise InputError(f"{name}: there is no file {path}", remedy, code="no-such-file")
    return value


def _remarks(result: Result, call: Call) -> list[Remark]:
    if not call.passed_over:
        return result.remarks
    said = "This question has no use for the study's " + joined(", ", map(option, call.passed_over))
    return [*result.remarks, assumption("key-passed-over", said + ".", call.study.file)]


def _with_origin(network: Network, call: Call) -> Network:
    """A Network remembers where it came from, for the provenance of later results."""
    provenance = call.provenance()
    inputs = tuple((each.role, each.file, each.sha256) for each in provenance.inputs)
    return replace(network, _inputs=inputs, _given=provenance.options)


@functools.cache
def _leading(function: Callable[..., Any]) -> list[str]:
    parameters = inspect.signature(function).parameters.values()
    return [each.name for each in parameters if each.kind is each.POSITIONAL_OR_KEYWORD]


@functools.cache
def _options_of(function: Callable[..., Any]) -> dict[str, Option]:
    """The keys that a function takes, as keywords or as its leading arguments."""
    others = [name for name in _leading(function) if name not in (*_NETWORK_NAMES, "new")]
    names = ["network", *(name for name in others if name not in NOT_KEYS)]
    leading = {name: each for name in names if (each := option_named(name))}
    options = declared(function).items()
    return leading | {name: x for name, x in options if x.flags != () or name == "edits"}

"""How an option is declared, and the signature, docstring and checks that follow from that."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, ParamSpec, TypeVar, get_args, get_origin

from netnines.model.errors import InputError, nearest
from netnines.model.remarks import Remark, accepted, refuse_if_strict
from netnines.model.text import option

_P = ParamSpec("_P")
_R = TypeVar("_R")

Check = Callable[[str, Any], Any]
"""Takes the keyword and a value other than None. Returns the value to use, or raises InputError."""

_NETWORK = (
    "network\n    A Study, a Network, or what ``read`` takes: a path, an open file, a DataFrame "
    "or a NetworkX graph."
)


@dataclass(frozen=True)
class Option:
    """Declares a keyword, as in ``top: Annotated[int, Option("Rows to show.", "N")]``."""

    help: str
    metavar: str | None = None
    """What the flag's value is called. 'FILE' marks an input, which no output may replace."""
    check: Check | None = None
    default: Any = None
    otherwise: str | None = None
    """In words, a default that is settled later, by the network or the machine."""
    flags: tuple[str, ...] | None = None
    """Where the flag is not the keyword with dashes. Empty if only Python has the option."""
    typed_as: Any = None
    """What the command parses, where that is not the first type of the annotation."""
    excludes: str | None = None
    annotation: Any = None

    @property
    def kind(self) -> Any:
        """The type that its flag parses."""
        return self.typed_as or (*get_args(self.annotation), self.annotation)[0]

    @property
    def described(self) -> str:
        default = f"{self.default:g}" if isinstance(self.default, float) else self.default
        shown = self.otherwise if default is None or default is False else default
        return self.help if shown is None else f"{self.help}  [default: {shown}]"


@functools.cache
def declared(owner: Any) -> dict[str, Option]:
    """The options of a TypedDict, or of a function and the TypedDict that it unpacks."""
    found: dict[str, Option] = {}
    owner = inspect.unwrap(owner)
    defaults = getattr(owner, "__kwdefaults__", None) or {}
    for name, hint in owner.__annotations__.items():
        if get_origin(hint) is Annotated:
            annotation, each = get_args(hint)
            default = defaults.get(name, each.default)
            found[name] = replace(each, annotation=annotation, default=default)
        elif name == "options":
            found |= declared(get_args(hint)[0])
    return found


def checked(given: Mapping[str, Any], owner: Any) -> dict[str, Any]:
    """The options of ``owner`` among those given, checked. None stands for the default."""
    options, values = declared(owner), dict(_defaults(owner))
    for name, value in given.items():
        if value is None or (each := options.get(name)) is None:
            continue
        if each.excludes and given.get(each.excludes) is not None:
            cause = "both " + option(name) + " and " + option(each.excludes) + " are given"
            raise InputError(cause, "Give one")
        # A default is valid, and comes back here when one function hands its options to another.
        if value is not each.default:
            values[name] = each.check(name, value) if each.check else value
    return values


@functools.cache
def _defaults(owner: Any) -> dict[str, Any]:
    options = declared(owner).items()
    return {name: each.default for name, each in options if each.default is not None}


def options_for(owner: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the given options that a function or a TypedDict takes."""
    options = declared(owner)
    return {name: value for name, value in given.items() if name in options}


def input_files(owner: Any, given: Mapping[str, Any]) -> list[object]:
    """The tables that the given options name."""
    values = [given.get(name) for name, each in declared(owner).items() if each.metavar == "FILE"]
    lists = (value if isinstance(value, list | tuple | set) else [value] for value in values)
    return [file for files in lists for file in files]


def _settled(remarks: Iterable[Remark], given: Mapping[str, Any]) -> list[Remark]:
    return [
        replace(each, fixes=[_beside(given, fix) for fix in each.fixes]) if each.fixes else each
        for each in accepted(remarks, given.get("accept"))
    ]


def _beside(given: Mapping[str, Any], fix: Mapping[str, Any]) -> dict[str, Any]:
    """A fix that keeps the names given so far, since its keyword takes the place of theirs."""
    merged = dict(fix)
    for keyword, names in fix.items():
        if isinstance(names, Mapping) and (before := given.get(keyword)):
            if not isinstance(before, Mapping):
                pairs = [before] if isinstance(before, str) else before
                before = dict(str(each).partition("=")[::2] for each in pairs)
            merged[keyword] = {**before, **names}
    return merged


def public(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Check a function's options, and show each in its signature and its docstring."""
    options = declared(function)
    signature = inspect.signature(function)
    leading = [p for p in signature.parameters.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
    known = [*(each.name for each in leading), *options]

    @functools.wraps(function)
    def checking(*arguments: _P.args, **given: _P.kwargs) -> _R:
        for name in given:
            if name not in known:
                raise TypeError(
                    f"{function.__name__}() got an unexpected keyword argument {name!r}. "
                    f"{nearest(name, known)}"
                )
        keywords: Any = {name: value for name, value in given.items() if name not in options}
        keywords |= checked(given, function)
        try:
            result: Any = function(*arguments, **keywords)
        except InputError as error:
            error.fixes = [_beside(keywords, each) for each in error.fixes]
            raise
        if remarks := getattr(result, "remarks", None):
            refuse_if_strict(remarks, keywords)
            if (settled := _settled(remarks, keywords)) != list(remarks):
                result = replace(result, remarks=type(remarks)(settled))
        return result  # type: ignore[no-any-return]

    keywords = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=bool(each.default) if each.annotation is bool else each.default,
            annotation=each.annotation,
        )
        for name, each in options.items()
    ]
    parameters = [*leading, *keywords]
    checking.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    checking.__annotations__ = {each.name: each.annotation for each in parameters}
    checking.__annotations__["return"] = signature.return_annotation
    entries = [f"{name}\n    {each.described}" for name, each in options.items()]
    if known[0] == "network":
        entries.insert(0, _NETWORK)
    text = inspect.cleandoc(function.__doc__ or "")
    checking.__doc__ = "\n".join([text, "", "Parameters", "----------", *entries])
    return checking

"""Write docs/keywords.md from the options' declarations."""

import inspect
from collections import defaultdict
from pathlib import Path

import netnines
from netnines.model.options.declaration import Option, declared
from netnines.model.text import long_flag

PAGE = Path(__file__).parent.parent / "docs" / "keywords.md"
INTRODUCTION = """\
# Keywords and flags

Every keyword of the [Python functions](python.md), with its flag in the [command](commands.md) of
the same name. A flag that takes a list is repeated: `terminals=["a", "b"]` is `-t a -t b`. The
commands also have `--json`, and most have `--top` for the rows to show and `-o` for a file.

`scripts/write_keywords.py` writes this page."""


def page() -> str:
    functions = [name for name in netnines.__all__ if inspect.isfunction(getattr(netnines, name))]
    takers: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for function in functions:
        for keyword, option in declared(getattr(netnines, function)).items():
            takers[_cells(keyword, option)].append(function)

    everywhere, shared, own = [], [], []
    for cells, names in sorted(takers.items()):
        others = [name for name in functions if name not in names]
        if not others:
            everywhere.append(cells)
        elif len(others) < len(names):
            shared.append((*cells, _listed(others)))
        else:
            own.append((*cells, _listed(names)))
    header = ("Keyword", "Flag", "Meaning", "Default")
    sections = [
        INTRODUCTION,
        "## In every function\n\nThese say how to read the network, and what if.",
        _table(header, everywhere),
        "## In most functions",
        _table((*header, "Not in"), shared),
        "## In a few",
        _table((*header, "In"), own),
    ]
    return "\n\n".join(sections) + "\n"


def _cells(keyword: str, option: Option) -> tuple[str, ...]:
    flags = (long_flag(keyword),) if option.flags is None else option.flags
    flag = ", ".join(f"`{each}`" for each in flags)
    default = option.described.partition("[default: ")[2].removesuffix("]")
    return f"`{keyword}`", flag, option.help.replace("|", r"\|"), default


def _listed(names: list[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _table(header: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
    lines = [header, ("---",) * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")

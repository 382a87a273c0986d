"""Any result as tables: HTML for a notebook, and pandas."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import is_dataclass
from decimal import Decimal
from html import escape
from typing import Any, get_args, get_origin, get_type_hints

from netnines.model.errors import InputError, nearest, printable, some
from netnines.results import wording
from netnines.results.quantity import Quantity
from netnines.results.result import public_fields

_SUMMARY = "summary"
# The first of these that a result holds is its main table.
_MAIN = ("distribution", "elements", "sites", "pairs", "front", "placement", "counts")
_MOST_ROWS = 10
_MOST_DIGITS = 30


def result_html(result: Any) -> str:
    """A result's single values, the start of each of its tables, and its assumptions."""
    values = "".join(
        f'<tr><th style="text-align:left">{name}</th>{_cell(value)}</tr>'
        for name, value in _shown(result).items()
        if value is not None and value != [] and name not in ("assumptions", "warnings", "remarks")
    )
    parts = [f"<p><b>Warning:</b> {_escaped(each)}</p>" for each in result.warnings]
    parts.append(f"<table>{values}</table>")
    for name, rows in _tables(result).items():
        if rows:
            parts.append(_table_html(name, rows))
    if result.assumptions:
        items = "".join(f"<li>{_escaped(each)}</li>" for each in result.assumptions)
        parts.append(f"<p><b>assumptions</b></p><ul>{items}</ul>")
    # The classes keep a notebook from typesetting names that hold dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def result_frame(result: Any, table: str | None = None) -> Any:
    """The main table, or the one named, as a pandas DataFrame; 'summary' is the single values.

    A quantity ``x`` becomes the columns ``x``, ``x_lower`` and ``x_upper``.
    """
    try:
        import pandas
    except ImportError:
        raise ImportError(
            "to_pandas() needs pandas. Run 'pip install pandas', or use to_dict()"
        ) from None
    tables = {**_tables(result), _SUMMARY: [result]}
    if table is None:
        table = next((name for name in _MAIN if name in tables), _SUMMARY)
    if table not in tables:
        raise InputError(f"this result has no table {table!r}", nearest(str(table), tables))
    rows = [dict(_flattened(row)) for row in tables[table]]
    if not rows:
        return pandas.DataFrame(columns=list(_headers(_row_type(result, table))))
    names = dict.fromkeys(name for row in rows for name in row)
    columns = {name: [row.get(name) for row in rows] for name in names}
    return pandas.DataFrame(
        {
            # Exact counts outgrow 64 bits, and even floats.
            name: pandas.Series(cells, dtype=object if any(map(_is_huge, cells)) else None)
            for name, cells in columns.items()
        }
    )


def _row_type(record: Any, table: str) -> Any:
    """The declared class of a table's rows, or None; an empty list cannot tell it."""
    *owners, name = table.split(".")
    for owner in owners:
        record = getattr(record, owner)
    declared = get_type_hints(type(record))[name]
    for option in (declared, *get_args(declared)):
        if get_origin(option) is list and is_dataclass(row := get_args(option)[0]):
            return row
    return None


def _tables(result: Any) -> dict[str, Sequence[Any]]:
    """Every table by name. Those of a result inside this one are named 'outer.inner'."""
    found: dict[str, Sequence[Any]] = {}
    for name, value in public_fields(result).items():
        if name == "remarks":
            continue
        if isinstance(value, list) and _row_type(result, name):
            found[name] = value
        elif isinstance(value, list) and name == "counts":
            found[name] = [{"links": links, "count": count} for links, count in enumerate(value)]
        elif _is_columns(value):
            columns = public_fields(value)
            cells = zip(*columns.values(), strict=True)
            found[name] = [dict(zip(columns, row, strict=True)) for row in cells]
        elif hasattr(value, "assumptions"):
            found |= {f"{name}.{inner}": rows for inner, rows in _tables(value).items()}
    return found


def _is_columns(value: object) -> bool:
    return is_dataclass(value) and all(
        isinstance(each, list) for each in public_fields(value).values()
    )


def _shown(record: Any) -> dict[str, Any]:
    """The fields that fit in a cell. A number that has an entry in ``bounds`` gives way to it."""
    cells: dict[str, Any] = {}
    values = public_fields(record)
    apart = _tables(record) if "assumptions" in values else {}
    for name, value in {**values, **values.get("bounds", {})}.items():
        if name in apart or isinstance(value, Mapping) or _is_nested(value):
            continue
        if is_dataclass(value) and not isinstance(value, Quantity):
            cells |= {f"{name}_{inner}": each for inner, each in _shown(value).items()}
        else:
            cells[name] = value
    return cells


def _is_nested(value: object) -> bool:
    if isinstance(value, list):
        return bool(value) and is_dataclass(value[0])
    return hasattr(value, "assumptions") or _is_columns(value)


def _flattened(record: Any) -> Iterator[tuple[str, object]]:
    for name, value in _shown(record).items():
        if isinstance(value, Quantity):
            yield from zip(_three(name), (value.value, value.lower, value.upper), strict=True)
        else:
            yield name, value


def _headers(row_type: Any) -> Iterator[str]:
    for name, declared in get_type_hints(row_type).items():
        if Quantity in (declared, *get_args(declared)):
            yield from _three(name) if name != "bounds" else ()
        else:
            yield name


def _three(name: str) -> tuple[str, str, str]:
    return name, f"{name}_lower", f"{name}_upper"


def _is_huge(value: object) -> bool:
    return isinstance(value, int) and abs(value) >= 1 << 63


def _table_html(name: str, rows: Sequence[Any]) -> str:
    shown = [_shown(row) for row in rows[:_MOST_ROWS]]
    filled = dict.fromkeys(key for row in shown for key, cell in row.items() if cell is not None)
    header = "".join(f"<th>{key}</th>" for key in filled)
    body = "".join(f"<tr>{''.join(_cell(row.get(key)) for key in filled)}</tr>" for row in shown)
    cut = ""
    if len(rows) > len(shown):
        cut = f": the first {len(shown)} of {len(rows):,} rows; to_pandas({name!r}) gives all"
    return (
        f'<p><b>{name}</b>{cut}</p><div style="overflow-x:auto"><table>'
        f"<thead><tr>{header}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def _cell(value: object) -> str:
    side = "left" if isinstance(value, str | list) else "right"
    return f'<td style="text-align:{side}">{_escaped(_text(value))}</td>'


def _escaped(text: str) -> str:
    return escape(printable(text))


def _text(value: object) -> str:
    if isinstance(value, Quantity):
        # Near 1 the digits that matter come after the nines.
        return wording.probability(value, 12 if 0.99 < value.value < 1 else 4)
    if isinstance(value, float):
        if 0.5 < value < 1:
            return wording.probability(Quantity.exactly(value), 6)
        return f"{value:,.12g}" if value >= 1e6 else f"{value:,.6g}"
    if isinstance(value, int) and not isinstance(value, bool):
        return f"{value:,}" if abs(value) < 10**_MOST_DIGITS else f"{Decimal(value):.6e}"
    if isinstance(value, list):
        return some([f"({_text(x)})" if isinstance(x, list) else _text(x) for x in value])
    return "" if value is None else str(value)

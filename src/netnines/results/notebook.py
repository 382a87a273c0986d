"""Any result in a notebook: as HTML, and in pandas."""

from html import escape
from typing import Any

from netnines.model.errors import InputError, nearest, printable
from netnines.results.columns import Column
from netnines.results.result import Result
from netnines.results.tables import SUMMARY, Table, summary_of, tables_of

_MOST_ROWS = 10


def result_frame(result: Result, name: str | None = None) -> Any:
    """The main table, or the one named, as a DataFrame. Its ``attrs`` hold titles and units."""
    try:
        import pandas
    except ImportError:
        raise ImportError(
            "to_pandas() needs pandas. Run 'pip install pandas', or use to_dict()"
        ) from None
    tables = {**tables_of(result), SUMMARY: summary_of(result)}
    if name is None:
        name = next((each.name for each in tables.values() if each.main), SUMMARY)
    if name not in tables:
        raise InputError(f"this result has no table {name!r}", nearest(str(name), tables))
    frame = pandas.DataFrame(
        {
            # Exact counts outgrow 64 bits, and even floats.
            header: pandas.Series(cells, dtype=object if any(map(_is_huge, cells)) else None)
            for header, cells in tables[name].flat().items()
        }
    )
    columns = tables[name].columns[::-1]  # so that a field's first column counts
    frame.attrs["titles"] = {each.name: each.title for each in columns if each.title}
    frame.attrs["units"] = {x.name: unit for x in columns if (unit := x.unit or x.kind.unit)}
    return frame


def _is_huge(value: object) -> bool:
    return isinstance(value, int) and abs(value) >= 1 << 63


def result_html(result: Result) -> str:
    """A result's single values, the start of each of its tables, and its assumptions."""
    values = "".join(
        f'<tr><th style="text-align:left">{each.name}</th>{_cell(each, result)}</tr>'
        for each in summary_of(result).columns
        if each.name not in ("assumptions", "warnings") and each.text(result)
    )
    parts = [f"<p><b>Warning:</b> {_escaped(each)}</p>" for each in result.warnings]
    parts.append(f"<table>{values}</table>")
    parts += [_table_html(table) for table in tables_of(result).values() if table.rows]
    if result.assumptions:
        items = "".join(f"<li>{_escaped(each)}</li>" for each in result.assumptions)
        parts.append(f"<p><b>assumptions</b></p><ul>{items}</ul>")
    # The classes keep a notebook from typesetting names that hold dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _table_html(table: Table) -> str:
    rows = table.rows[:_MOST_ROWS]
    columns = [each for each in table.columns if any(map(each.text, rows))]
    names = "".join(f"<th>{each.name}</th>" for each in columns)
    titles = "".join(f"<th>{_escaped(x.heading()) if x.title else ''}</th>" for x in columns)
    body = "".join(f"<tr>{''.join(_cell(each, row) for each in columns)}</tr>" for row in rows)
    caption = f"<b>{table.name}</b>"
    if len(table.rows) > len(rows):
        caption += f": the first {len(rows)} of {len(table.rows):,} rows; "
        caption += f"to_pandas({table.name!r}) gives all"
    return (
        f'<p>{caption}</p><div style="overflow-x:auto"><table>'
        f"<thead><tr>{names}</tr><tr>{titles}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def _cell(column: Column, row: Any) -> str:
    side = "left" if isinstance(column.read(row), str | list) else "right"
    return f'<td style="text-align:{side}">{_escaped(column.text(row))}</td>'


def _escaped(text: str) -> str:
    return escape(printable(text))

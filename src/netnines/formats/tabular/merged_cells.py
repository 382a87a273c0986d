"""Merged cells: a value for several rows, a header on two rows, or a heading across the table."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from netnines.formats.tabular.grid import ROWS_ABOVE_HEADER
from netnines.formats.tabular.synonyms import end_pairs, header_key, meanings
from netnines.model.columns import Kind
from netnines.model.typed import as_number, as_text

Grid = list[list[Any]]


class Merge(NamedTuple):
    """Rows and columns, counted from 0. The value is in the first of each."""

    rows: range
    columns: range


def merges_within(merges: Sequence[Merge], height: int, width: int) -> list[Merge]:
    """The merged ranges, as far as they lie within the cells that hold something."""
    found = (
        Merge(range(rows.start, min(rows.stop, height)), range(at.start, min(at.stop, width)))
        for rows, at in merges
    )
    return [merge for merge in found if merge.rows and merge.columns]


def fill_down(grid: Grid, merges: Sequence[Merge]) -> None:
    """A merged cell speaks for each of its rows that holds anything else."""
    filled = [row.count("") < len(row) for row in grid] if merges else []
    for rows, columns in merges:
        for row in rows[1:]:
            if filled[row]:
                grid[row][columns[0]] = grid[rows[0]][columns[0]]


def header_tops(grid: Grid, merges: Sequence[Merge]) -> list[int]:
    """The rows that may be the upper of a header's two."""
    tops = {rows[0] for rows, _ in merges if rows[0] < min(ROWS_ABOVE_HEADER, len(grid) - 1)}
    return [
        top
        for top in sorted(tops)
        if sum(map(bool, grid[top])) > 1 and not any(map(as_number, grid[top] + grid[top + 1]))
    ]


def joined_header(grid: Grid, merges: Sequence[Merge], top: int, kind: Kind) -> list[str]:
    """'MTTR' over 'min' is 'MTTR min'; 'Ends' over 'From' is 'From'."""
    upper = [as_text(cell) for cell in grid[top]]
    for rows, columns in merges:
        if rows[0] == top:
            upper[columns.start : columns.stop] = [upper[columns[0]]] * len(columns)
    targets = (target for pairs in end_pairs().values() for _, target in pairs)
    known = {*meanings(kind), *end_pairs(), *targets}

    def join(above: str, below: str) -> str:
        both = above if above == below else f"{above} {below}".strip()
        return below if header_key(both) not in known and header_key(below) in known else both

    return list(map(join, upper, map(as_text, grid[top + 1])))

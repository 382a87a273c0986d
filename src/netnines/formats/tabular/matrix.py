"""A traffic matrix: a row for each source, a column for each target."""

from collections.abc import Sequence

from netnines.formats.tabular.cells import is_blank
from netnines.formats.tabular.even_rows import Row
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.totals import is_total_word
from netnines.formats.tabular.units import unit_in
from netnines.model.columns import COLUMNS
from netnines.model.errors import InputError
from netnines.model.remarks import assumption
from netnines.model.typed import as_text


def heads_a_matrix(rows: Sequence[Row]) -> bool:
    """Whether the first row has, after its corner, the names that stand down the first column."""
    across = set(map(as_text, rows[0][1][1:])) - {""}
    down = {as_text(cells[0]) for _, cells in rows[1:] if cells} - {""}
    shared = len(across & down)
    return len(across) > 1 and 2 * shared > min(len(across), len(down))


def table_of_matrix(rows: Sequence[Row], settings: Settings, file: str | None) -> RawTable:
    """One demand for each cell that is filled in, off the diagonal. The corner may name a unit."""
    corner, *targets = map(as_text, rows[0][1])
    body = [(line, as_text(cells[0]), cells[1:]) for line, cells in rows[1:] if cells]
    for names in (targets, [source for _, source, _ in body]):
        if len(set(filter(None, names))) < len(named := [*filter(None, names)]):
            twice = next(name for name in named if named.count(name) > 1)
            raise InputError(f"the matrix lists {twice!r} twice", "Delete one", file, rows[0][0])
    sums = {name for name in (*targets, *(row[1] for row in body)) if is_total_word(name)}
    found = [
        (line, source, target, cell)
        for line, source, cells in body
        for target, cell in zip(targets, cells, strict=False)
        if source != target and not is_blank(cell) and source not in sums and target not in sums
    ]
    lines, sources, ends, amounts = ([row[at] for row in found] for at in range(4))
    unit = unit_in(corner.replace("/", ""), COLUMNS["demands"]["amount"])
    columns = {
        "source": [RawColumn("the row's name", sources)],
        "target": [RawColumn("the column's name", ends)],
        "amount": [RawColumn(corner if unit else "amount", amounts, unit=unit)],
    }
    said = "In the matrix of demands, each row is a source and each column a target."
    remarks = [assumption("demand-matrix", said, file, rows[0][0])]
    return RawTable("demands", columns, lines, file, remarks, settings.decimal)  # type: ignore[arg-type]

"""One sheet of a workbook: its table, and what its looks say against that table."""

from dataclasses import dataclass, field

from netnines.formats.tabular import merged_cells
from netnines.formats.tabular.grid import (
    Header,
    Row,
    find_header,
    table_of_rows,
    with_numbered_header,
)
from netnines.formats.tabular.headers import match_headers
from netnines.formats.tabular.merged_cells import Grid, Merge
from netnines.formats.tabular.raw import RawTable
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.totals import names_a_total
from netnines.model.columns import Kind, required_columns
from netnines.model.errors import InputError, some
from netnines.model.remarks import warning
from netnines.model.typed import as_text

MOST_CELLS = 20_000_000


@dataclass
class Looks:
    """How a sheet differs from what the library reports. Cells are (row, column), from 0."""

    corrections: dict[tuple[int, int], object] = field(default_factory=dict)
    struck: set[tuple[int, int]] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    stale_formulas: bool = False
    has_lines: bool = True
    """False for records, whose rows are only counted."""


def damaged(file: str) -> InputError:
    cause = "this is not a workbook, or it is damaged, or it has a password"
    return InputError(cause, "Save it as xlsx or CSV, without a password", file, code="damaged")


def too_many_cells(sheet: str, file: str) -> InputError:
    cause = f"sheet {sheet!r} spans more than the limit of {MOST_CELLS:,} cells"
    remedy = "Delete the cells far below or beside the table"
    return InputError(cause, remedy, file, code="too-large")


class Sheet:
    def __init__(self, name: str, grid: Grid, looks: Looks, file: str) -> None:
        # The grid may lack the last rows and columns, if they hold only formulas.
        height = max([len(grid), *(row + 1 for row, _ in looks.corrections)])
        width = max([0, *map(len, grid), *(column + 1 for _, column in looks.corrections)])
        grid += ([] for _ in range(height - len(grid)))
        for cells in grid:
            cells += [""] * (width - len(cells))
        for (row, column), seen in looks.corrections.items():
            grid[row][column] = seen
        merges = merged_cells.merges_within(looks.merges, height, width)
        if sum(len(rows) * len(columns) for rows, columns in merges) > MOST_CELLS:
            raise damaged(file)
        merged_cells.fill_down(grid, merges)
        self.name, self.file = name, file
        self._grid, self._looks, self._merges = grid, looks, merges
        self.rows: list[Row] = [
            (line, row) for line, row in enumerate(grid, 1) if row.count("") < len(row)
        ]

    def with_header(self, kind: Kind, settings: Settings) -> tuple[list[Row], Header] | None:
        """The rows, with a header of two rows made one; None if no header fits."""
        if settings.has_no_header(kind):
            numbered = with_numbered_header(self.rows)
            fitting = find_header(numbered[:1], kind, settings)
            return (numbered, fitting) if fitting else None
        rows, header = self.rows, find_header(self.rows, kind, settings)
        for top in merged_cells.header_tops(self._grid, self._merges):
            if header and top >= rows[header.position][0]:
                break
            joined: Row = (top + 2, merged_cells.joined_header(self._grid, self._merges, top, kind))
            above = [row for row in rows if row[0] <= top]
            below = [row for row in rows if row[0] > top + 2]
            found = find_header([joined, *below[:1]], kind, settings)
            # Unless a cell spans both rows, the lower one may be data.
            spanned = any(each.rows[0] == top and len(each.rows) > 1 for each in self._merges)
            if (
                found
                and found.position == 0
                and (not header or found.fields + spanned > header.fields)
            ):
                return [*above, joined, *below], Header(found.fields, len(above))
        return (rows, header) if header else None

    def table(self, kind: Kind, settings: Settings, place: str) -> RawTable | None:
        if not (found := self.with_header(kind, settings)):
            return None
        rows, header = found
        header_line, headers = rows[header.position]
        matches = match_headers(kind, [as_text(cell) for cell in headers], settings)
        if not matches.keys() >= set(required_columns(kind)):  # a matrix of demands
            return table_of_rows(rows, header.position, kind, settings, place)
        read = {match.position for each in matches.values() for match in each}
        naming = [matches[field][0].position for field in required_columns(kind)]
        across = [
            each
            for each in self._merges
            if len(each.columns) > 1 and each.rows[0] >= header_line and self._value(each)
        ]
        headings = {
            each.rows[0] + 1: self._value(each)
            for each in across
            if sum(cell != "" for cell in self._grid[each.rows[0]]) == 1
            and not read.isdisjoint(each.columns[1:])
            and not names_a_total(self._value(each))
        }
        rows = [row for row in rows if row[0] not in headings]
        table = table_of_rows(rows, header.position, kind, settings, place)
        lines = [line for line in table.lines if line]
        if not self._looks.has_lines:
            table.row_numbers, table.lines = [line - 1 for line in lines], [None] * len(lines)
            table.header_line = None

        def warn(code: str, found: list[int], words: str) -> None:
            if found:
                said = f"In sheet {self.name!r}, {words}"
                table.remarks.append(warning(code, said, place, found[0]))

        among = [line for line in headings if lines and line < lines[-1]]
        said = (
            f"headings across the table ({some([repr(headings[line][:40]) for line in among])}) "
            f"were skipped, and the {kind} under them count like any others. Delete the headings, "
            "and any rows that should not count."
        )
        warn("headings-in-table", among, said)
        hidden = [line for line in lines if line - 1 in self._looks.hidden_rows]
        said = f"rows that are hidden or filtered out ({_listed(hidden)}) were counted."
        warn("hidden-rows", hidden, f"{said} Show them, or delete them.")
        struck = [n for n in lines if any((n - 1, at) in self._looks.struck for at in naming)]
        said = f"rows that are struck through ({_listed(struck)}) were counted."
        warn("struck-rows", struck, f"{said} Delete them, or clear the format.")
        cut = {each.rows[0] + 1 for each in across if not read.isdisjoint(each.columns[1:])}
        merged = [line for line in lines if line in cut]
        said = f"a cell merged across columns (row {_listed(merged)}) was read for its first column"
        warn("merged-across", merged, f"{said} only. Unmerge it, and fill in each column.")
        if self._looks.stale_formulas:
            said = "formulas may be out of date, as calculation is manual. Calculate and save."
            table.warn("stale-formulas", f"In sheet {self.name!r}, {said}")
        return table

    def _value(self, merge: Merge) -> str:
        return as_text(self._grid[merge.rows[0]][merge.columns[0]])


def _listed(lines: list[int]) -> str:
    return some([*map(str, lines)])

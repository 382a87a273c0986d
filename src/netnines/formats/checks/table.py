"""All the checks of one table."""

from netnines.formats.checks import defaults, unread_status, values
from netnines.formats.checks.changes import warn_of_changes
from netnines.formats.checks.unread_failure_data import warn_of_failure_data
from netnines.formats.tabular.raw import MOST_JUDGED, RawTable
from netnines.formats.tabular.status import quoted
from netnines.formats.tabular.table import Table, typed
from netnines.model.columns import COLUMNS
from netnines.model.errors import some
from netnines.model.text import option


def checked_table(raw: RawTable, may_lose_rows: bool = True) -> Table:
    """The typed table, with remarks on its values and on the columns that were not read."""
    table = typed(raw, may_lose_rows)
    values.warn_of_noted_units(table)
    values.warn_of_odd_figures(table)
    values.warn_of_extremes(table)
    defaults.note_costs(table)
    if table.kind == "links" and "status" not in table.skipped:
        unread_status.warn_of_zero_capacity(table)
    if not table.unread:
        return table
    headers = [column.header for column in table.unread]
    said = f"These columns of the {table.kind} were not read (" + option("column")
    due = defaults.warnings_if_assumed(table)
    table.assume(
        "unread-columns", said + f"): {some(headers, 8)}.", unread_columns=headers, if_assumed=due
    )
    if unchecked := headers[MOST_JUDGED:]:
        only = f"Only {MOST_JUDGED} of the unread columns were checked, and not {quoted(unchecked)}"
        remedy = ". Name any that counts with " + option("column") + "."
        table.warn("unchecked-columns", only + remedy)
    if "mttr_hours" in COLUMNS[table.kind]:
        warn_of_failure_data(table)
    defaults.warn_of_lengths(table)
    for column in table.unread[:MOST_JUDGED]:
        if not warn_of_changes(table, column):
            unread_status.warn_of_unread_status(table, column)
    return table

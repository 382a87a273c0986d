"""How a table of the Open Fibre Data Standard is recognised, without the libraries for maps."""

import re
from collections.abc import Sequence

from netnines.formats.tabular.grid import Row
from netnines.model.typed import as_text

OFDS_HEADER = re.compile(r"(?i)(?:networks/0/)?(node|span)s/0/(.+)")
_MOST_TITLE_ROWS = 10


def ofds_table(rows: Sequence[Row]) -> Sequence[Row]:
    """The rows from the header on, if that is one of OFDS; else none."""
    for at, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]):
        if any(OFDS_HEADER.fullmatch(as_text(cell)) for cell in cells):
            return rows[at:]
    return ()

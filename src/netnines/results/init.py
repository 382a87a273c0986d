"""What ``init`` returns."""

from dataclasses import dataclass
from typing import Annotated

from netnines.results.columns import AsTable, Column
from netnines.results.measures import NetworkSize
from netnines.results.result import Result


@dataclass(frozen=True, slots=True)
class ReadColumn:
    """``meaning`` is the column's name with its unit; None if it was not read."""

    table: Annotated[str, Column("Table")]
    header: Annotated[str, Column("Header")]
    meaning: str | None

    @property
    def read_as(self) -> Annotated[str, Column("Read as")]:
        return self.meaning or "(not read)"


@dataclass(frozen=True, kw_only=True)
class NewStudy(Result):
    """The study that was written, and what was understood of its files."""

    output: str
    network: NetworkSize
    columns: Annotated[list[ReadColumn], AsTable("Columns", main=True)]

"""The CSV files of ``-o``: the main table in the file named, and each other one beside it."""

import os
from collections.abc import Mapping

from netnines.formats.writers.write import csv_text, write_together
from netnines.results.tables import Table


def beside(output: str, table: str) -> str:
    stem, extension = os.path.splitext(output)
    return f"{stem}.{table}{extension}"


def write_tables(output: str, tables: Mapping[str, Table]) -> list[str]:
    """Write those that have a title or are the main one, and give the files' names."""
    shown = [table for table in tables.values() if table.title or table.main]
    main = next((table for table in shown if table.main), next(iter(shown), None))
    files = {output if table is main else beside(output, table.name): table for table in shown}
    write_together({file: csv_text(*x.for_csv()) for file, x in files.items()})
    return list(files)

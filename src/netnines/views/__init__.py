"""A result as findings and tables, which the terminal, the report and the app each render."""

from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec

from netnines.results.columns import Label, by_id
from netnines.results.result import Result
from netnines.results.tables import tables_of
from netnines.views.view import Draft, View


def view_of(result: Result, label: Label = by_id, top: int = 10) -> View:
    """What ``views/X.py`` makes of a result of ``results/X.py``, and every table that it left.

    A sentence names up to ``top`` elements, each by its ``label``.
    """
    draft = Draft(tables_of(result), label, top)
    view = View("")
    for kind in type(result).__mro__:
        package, _, command = kind.__module__.rpartition(".")
        if package == "netnines.results" and find_spec(f"{__name__}.{command}"):
            view = import_module(f"{__name__}.{command}").view(result, draft)
            break
    left = [table for table in draft.tables.values() if table.title]
    return replace(view, parts=[*view.parts, *left])

"""Which column of a table of nodes holds the names that the links use."""

from collections.abc import Sequence

from netnines.formats.assemble.build import Draft
from netnines.formats.tabular.raw import ROW_LABELS, RawColumn, RawTable
from netnines.model.errors import InputError
from netnines.model.text import option
from netnines.model.typed import as_texts

_POSITIONS = "the order"
_NAMING = option("column", {"nodes.id": "HEADER"})


def settle_node_ids(nodes: RawTable, drafts: Sequence[Draft]) -> None:
    """Take the one column that has all the links' ends, where the usual ones have none of them."""
    usual = [*nodes.columns["id"], *nodes.columns.get("name", ())]
    if not len(nodes) or usual[0].rank < 0 or usual[0].verbatim:
        return
    if _is_repetita(nodes, drafts[0].links):
        _take(nodes, RawColumn(_POSITIONS, range(len(nodes))), usual, is_guess=False)
        return
    index = [RawColumn(ROW_LABELS, nodes.row_labels)] if nodes.row_labels else []
    if not index and not nodes.unread:
        return
    ends = _ends(drafts)
    only_index = usual[0].header == ROW_LABELS
    usual = usual[only_index:]
    # pandapower's lines give the index of a bus, even where its name is another number.
    from_pandapower = "vnkv" in nodes.unread_by_key()
    if index and from_pandapower:
        fitting = [column for column in index if _holds(column, ends)]
    elif all(ends.isdisjoint(as_texts(column.cells)) for column in usual):
        fitting = [column for column in (*nodes.unread, *index) if _holds(column, ends)]
    else:
        return
    if len({tuple(as_texts(column.cells)) for column in fitting}) == 1:
        is_guess = bool(usual) and not from_pandapower and _counts_rows(fitting[0])
        _take(nodes, fitting[0], usual, is_guess)
    elif only_index and (
        nodes.unread or _counts_rows(index[0]) or not ends.issuperset(as_texts(nodes.row_labels))
    ):
        raise InputError(
            "a table of nodes needs 'id' in its header, as its index does not tell the links' ends",
            "Name the index 'id', or give " + _NAMING,
            nodes.file,
        )


def _is_repetita(nodes: RawTable, links: RawTable) -> bool:
    """Its links give their ends by position, even where the nodes' labels are other numbers."""
    return links.tool == "REPETITA" and nodes.column("id").header == "label"


def _ends(drafts: Sequence[Draft]) -> set[str]:
    columns = [end for each in drafts for end in each.links.ends]
    return {name for column in columns for name in as_texts(column.cells)} - {""}


def _holds(column: RawColumn, ends: set[str]) -> bool:
    if len(column.cells) < len(ends) or not ends:
        return False
    names = set(as_texts(column.cells)) - {""}
    return len(names) == len(column.cells) and ends <= names


def _counts_rows(column: RawColumn) -> bool:
    names = list(as_texts(column.cells))
    return column.header == ROW_LABELS and names == [*map(str, range(len(names)))]


def _take(nodes: RawTable, column: RawColumn, others: list[RawColumn], is_guess: bool) -> None:
    nodes.columns["id"] = [column]
    if others:
        nodes.columns["name"] = others
    nodes.mark_read(column)
    where = column.header if column.header in (ROW_LABELS, _POSITIONS) else repr(column.header)
    said = f"The links' ends were found in {where} of the table of nodes"
    if is_guess:
        said += ", which may only count its rows. If it holds them, name it 'id'."
        nodes.warn("guessed-node-ids", said)
    else:
        nodes.assume("node-ids", f"{said} (" + _NAMING + " names another column).")

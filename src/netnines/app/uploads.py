"""The files that the page sends, and the examples."""

import os
import re
import tempfile
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from netnines.formats.files.document import Document
from netnines.formats.files.text import load
from netnines.formats.recognise import reader_of, table_format
from netnines.formats.sources import as_network, read_table
from netnines.formats.tabular.seen import headers_seen
from netnines.formats.tabular.settings import Settings
from netnines.model.columns import Kind, required_columns
from netnines.model.errors import InputError

FOLDER_PREFIX = "netnines-uploads-"
_MOST_FILES = 40
_LONGEST_NAME = 150
_PARTS_OF_A_SHAPEFILE = (".dbf", ".shx", ".prj", ".cpg", ".qmd", ".qix", ".sbn", ".sbx")
_NAMES = {
    "links": {"links"},
    "nodes": {"nodes", "sites"},
    "groups": {"groups", "risks", "srlg", "srlgs"},
    "demands": {"demands"},
    "outages": {"outages"},
}
_TOLD_BY_HEADER: tuple[Kind, ...] = ("links", "outages", "routes", "nodes")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


class Example(NamedTuple):
    title: str
    about: str
    source: tuple[str, ...] = ()


EXAMPLES = {
    "isp": Example("A regional ISP", "Customers, a shared duct and planned links", ("Hub",)),
    "europe": Example("A European backbone", "37 cities and 57 links"),
    "traffic": Example("A backbone with traffic", "Capacities and demands"),
}


def _examples() -> Path:
    here = Path(__file__).parent
    shipped = here / "examples"  # by the build; a checkout has them at its top
    return shipped if shipped.is_dir() else here.parents[2] / "examples"


def example_files(name: str) -> dict[str, Any]:
    tables = {"network": "links", "nodes": "nodes", "groups": "groups", "demands": "demands"}
    paths = {role: _examples() / name / f"{table}.csv" for role, table in tables.items()}
    return {role: str(path) for role, path in paths.items() if path.exists()}


def example_of(file: str) -> str | None:
    return next((name for name in EXAMPLES if Path(file).parent == _examples() / name), None)


def stored(files: Sequence[tuple[str, bytes]], within: Path) -> list[Path]:
    """Write the files into a new folder, so that a reader finds nothing else beside them."""
    if len(files) > _MOST_FILES:
        raise InputError(f"these are more than {_MOST_FILES} files", "Drop only the network's")
    paths = []
    try:
        folder = Path(tempfile.mkdtemp(dir=within))
        for name, data in files:
            paths.append(path := folder / _harmless(name))
            with path.open("xb") as stream:
                stream.write(data)
    except OSError as error:
        raise InputError(f"the upload cannot be kept: {error.strerror}", "Try again") from None
    return paths


def _harmless(name: str) -> str:
    """As near to the user's own as every system allows, since the command names it.

    >>> _harmless("../../etc/links.csv"), _harmless("C:nul"), _harmless("..")
    ('links.csv', 'C_nul', 'upload')
    """
    name = re.split(r"[/\\]", name)[-1]
    name = "".join(x if x.isprintable() and x not in '<>:"|?*' else "_" for x in name)
    name = name.encode()[-_LONGEST_NAME:].decode(errors="ignore").strip(" .")
    return f"_{name}" if _DEVICE.match(name) else name or "upload"


def own_files(paths: Sequence[Path]) -> list[str]:
    """Without the parts of a shapefile, which its reader finds beside it."""
    stems = {path.stem for path in paths if path.suffix.lower() == ".shp"}
    parts = [x for x in paths if x.suffix.lower() in _PARTS_OF_A_SHAPEFILE and x.stem in stems]
    return [str(path) for path in paths if path not in parts]


def guessed_roles(files: Sequence[str], taken: Collection[str] = ()) -> list[tuple[str, str]]:
    """A file that cannot be told, or whose role is ``taken``, gets none. Some file is links."""
    if len(files) == 1 and not taken:
        return [("links", files[0])]
    roles: list[str] = []
    for file in files:
        role = _role_by_name(file) or _role_by_content(file)
        roles.append(role if role == "links" or role not in (*taken, *roles) else "")
    if "links" not in (*taken, *roles):
        roles[roles.index("") if "" in roles else 0] = "links"
    return list(zip(roles, files, strict=True))


def _role_by_name(file: str) -> str | None:
    words = set(re.findall(r"[a-z]+", Path(file).stem.lower()))
    return next((role for role, names in _NAMES.items() if words & names), None)


def _role_by_content(file: str) -> str:
    """A map or a graph is links. A table is whatever its header fits."""
    try:
        document = Document(load(file), Settings())
        format = table_format(document)
        reader_of(format, file)  # it refuses what is no table and no network
    except InputError:
        return ""
    for kind in _TOLD_BY_HEADER:
        with headers_seen() as seen, suppress(InputError):
            if kind == "links":
                as_network(file)
            else:
                read_table(file, kind, Settings())
            return kind
        fields = {each.field for (name, _), x in seen.items() if name == kind for each in x}
        if format.is_map or fields >= set(required_columns(kind)):  # it may have a bad row
            return kind
    return ""


def is_upload(file: "str | os.PathLike[str]") -> bool:
    return Path(file).parent.parent.name.startswith(FOLDER_PREFIX)

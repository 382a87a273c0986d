"""The files that the page sends, and the examples."""

import os
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from netnines.model.errors import InputError

FOLDER_PREFIX = "netnines-uploads-"
_MOST_FILES = 40
_LONGEST_NAME = 150
_PARTS_OF_A_SHAPEFILE = (".dbf", ".shx", ".prj", ".cpg", ".qmd", ".qix", ".sbn", ".sbx")
ROLES = {
    "nodes": {"nodes", "sites"},
    "groups": {"groups", "risks", "srlg", "srlgs"},
    "demands": {"demands"},
}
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
    return by_role(sorted((_examples() / name).glob("*.csv")))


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


def by_role(paths: Sequence[Path]) -> dict[str, Any]:
    """The network, and the tables that their names tell. Any other file is more links."""
    paths = [x for x in paths if x.suffix.lower() not in _PARTS_OF_A_SHAPEFILE] or paths[:1]
    roles: dict[str, Any] = {}
    others = []
    for path in paths:
        words = set(re.findall(r"[a-z]+", path.stem.lower()))
        role = next((role for role, names in ROLES.items() if words & names), None)
        if role is None or role in roles or "links" in words:
            others.append(str(path))
        else:
            roles[role] = str(path)
    network, *more = others or [roles.pop(next(iter(roles)))]
    return {"network": network, **roles, **({"links": more} if more else {})}


def is_upload(file: "str | os.PathLike[str]") -> bool:
    return Path(file).parent.parent.name.startswith(FOLDER_PREFIX)

"""The names that people give columns."""

import re
import unicodedata
from collections.abc import Container, Iterable
from functools import cache, lru_cache
from itertools import chain

from netnines.formats.profiles import profile
from netnines.formats.tabular.status_words import status_headers
from netnines.model.columns import COLUMNS, Kind
from netnines.model.units import KM

_LATIN_ACCENT = re.compile("(?<=[a-z])[\u0300-\u036f]+")


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """A header without its case, spaces and punctuation.

    >>> header_key(" Availability (%) "), header_key("A-End")
    ('availabilitypercent', 'aend')
    """
    spelled = folded_header(header).replace("%", "percent").replace("‰", "permille")
    return re.sub(r"[\W_]+", "", spelled)


def folded_header(header: str) -> str:
    """In lower case, with no accents on Latin letters."""
    text = _LATIN_ACCENT.sub("", unicodedata.normalize("NFKD", header).casefold())
    return unicodedata.normalize("NFC", text)


def header_words(header: str) -> list[str]:
    """The words of a header, however they are joined.

    >>> header_words("linkSLA_target (%)")
    ['link', 'sla', 'target', 'percent']
    """
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", header).replace("%", " percent ")
    return re.findall(r"[^\W_]+", folded_header(spaced))


def best_end_pair(
    sources: Iterable[str], targets: Container[str] | None
) -> tuple[int, str, str] | None:
    """The rank and the keys of the likeliest two headers of ends. With None, any target fits."""
    pairs = ((rank, one, other) for one in sources for rank, other in end_pairs().get(one, ()))
    return min((pair for pair in pairs if targets is None or pair[2] in targets), default=None)


@cache
def end_pairs() -> dict[str, list[tuple[int, str]]]:
    """For each name of a source column: its rank, and the name of the target that goes with it."""
    pairs: dict[str, list[tuple[int, str]]] = {}
    known = profile("headers")
    nouns = known["end_nouns"]
    shapes = ["{}", *("{}" + noun for noun in nouns), *(noun + "{}" for noun in nouns)]
    shapes += [*known["device_shapes"], *(noun + "id{}" for noun in ("v", *nouns))]
    spelled = (
        (shape.format(source) + suffix, shape.format(target) + suffix)
        for suffix in ("", "id", "name")
        for source, target in known["end_words"]
        for shape in shapes
        if not (shape == "{}" and source.isdigit())
    )
    for rank, (source, target) in enumerate(chain(spelled, known["other_ends"])):
        pairs.setdefault(source, []).append((rank, target))
    return pairs


@cache
def meanings(kind: Kind) -> dict[str, tuple[str, int, float | None]]:
    """For each header key: its field, its rank (0 for the documented name) and its unit."""
    known: dict[str, tuple[str, int, float | None]] = {}
    for field, column in COLUMNS[kind].items():
        synonyms = status_headers() if field == "status" else column.synonyms.split()
        for rank, synonym in enumerate(synonyms, 1):
            stem = synonym.rstrip("+")
            if stem == synonym:
                known.setdefault(stem, (field, rank, None))
            for unit, factor in column.units.items():
                known[stem + unit] = known[f"{stem}in{unit}"] = (field, rank, factor)
        # Ends are matched in pairs, and a node's name is its id where it has no other.
        if field not in ("source", "target", "name"):
            known[header_key(field)] = (field, 0, 1.0 if column.usual_unit else None)
    if kind == "links":
        known |= {unit: ("length_km", 99, KM[unit]) for unit in ("km", "miles")}
    return known

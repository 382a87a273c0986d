"""From a file's coordinates to checked degrees of longitude and latitude."""

import re
from importlib import import_module
from typing import Any

import numpy as np

from netnines.formats.maps.drawing import Drawing
from netnines.formats.maps.sphere import Floats
from netnines.formats.tabular.settings import Settings
from netnines.model.errors import InputError
from netnines.model.text import Words, fix

MOST_VERTICES = 5_000_000
EXPORT_IN_DEGREES = "Export the layer in WGS 84 (EPSG:4326), longitude first"
_DEGREES = re.compile(r"(?i)(?:.*\W)?(?:CRS:?84|EPSG\W+(?:[\d.]+\W)?(?:4326|4979))|WGS ?84")
_LATITUDE_FIRST = {"latitude": "#1", "longitude": "#2"}
_LONGEST_STRAIGHT_METRES = 5000
_MOST_ADDED_VERTICES = 1_000_000


def gis_library(name: str, purpose: str, file: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        cause = f"{purpose} needs {name}, which is not installed"
        remedy = (
            "Run: pip install pyogrio pyproj (the libraries of netnines[gis]), or export the layer "
            "as GeoJSON in WGS 84"
        )
        raise InputError(cause, remedy, file, code="missing-library") from None


def require_few_vertices(count: int, file: str) -> None:
    """A small archive can hold more of them than memory does."""
    if count > MOST_VERTICES:
        cause = f"the map has more vertices than the limit of {MOST_VERTICES:,}"
        remedy = "Simplify its lines, or remove what is not the network"
        raise InputError(cause, remedy, file, code="too-large")


def to_degrees(drawing: Drawing, crs: str | None = None, settings: Settings | None = None) -> None:
    """Change the features' parts in place. Without a ``crs`` they must be degrees already.

    With ``settings``, the user may say that the latitude comes first.
    """
    features, file = [*drawing.lines, *drawing.points, *drawing.groups], drawing.file
    is_swapped = settings is not None and _has_latitude_first(settings)
    for feature in features if is_swapped else ():
        feature.parts = [part[:, [1, 0]] for part in feature.parts]
    parts = [part for feature in features for part in feature.parts]
    if not parts:
        return
    if crs and not _DEGREES.fullmatch(crs[:200]):
        parts = _unprojected(parts, crs, file)
        taken = iter(parts)
        for feature in features:
            feature.parts = [next(taken) for _ in feature.parts]
    if not _are_degrees(np.concatenate(parts)).all():
        feature, part = next(
            (each, part) for each in features for part in each.parts if not _are_degrees(part).all()
        )
        x, y = part[np.argmin(_are_degrees(part))]
        cause = f"({x:.10g}, {y:.10g}) is not a longitude and a latitude"
        remedy: Words = EXPORT_IN_DEGREES
        if settings and not is_swapped and _are_degrees(np.concatenate(parts)[:, ::-1]).all():
            remedy += "; or, if the latitude comes first, give " + fix(column=_LATITUDE_FIRST)
        if not crs and max(abs(x), abs(y)) > 360:
            cause += ", and the file names no projection"
            remedy += "; a shapefile needs its .prj file beside it"
        raise InputError(cause, remedy, file, feature.line, "not-degrees")


def _has_latitude_first(settings: Settings) -> bool:
    is_said = _LATITUDE_FIRST.items() <= settings.named_headers("nodes").items()
    if is_said:
        settings.note_headers("nodes", (), _LATITUDE_FIRST)
    return is_said


def _are_degrees(vertices: Floats) -> Any:
    return (np.abs(vertices) <= (360, 90)).all(axis=1)


def _unprojected(parts: list[Floats], crs: str, file: str) -> list[Floats]:
    pyproj = gis_library("pyproj", "a map in a projection", file)
    was_online = pyproj.network.is_network_enabled()
    pyproj.network.set_network_enabled(False)  # a projection may name a grid by its address
    try:
        system = pyproj.CRS.from_user_input(crs)
        transformer = pyproj.Transformer.from_crs(system, "OGC:CRS84", always_xy=True)
        if system.is_projected:
            unit = system.axis_info[0].unit_conversion_factor
            parts = _with_short_segments(parts, _LONGEST_STRAIGHT_METRES / unit)
        degrees = np.column_stack(transformer.transform(*np.concatenate(parts).T))
    except pyproj.exceptions.ProjError:
        cause = f"the projection {crs[:60]!r} is not known, or is not tied to the Earth"
        raise InputError(cause, EXPORT_IN_DEGREES, file) from None
    finally:
        pyproj.network.set_network_enabled(was_online)
    return np.split(degrees, np.cumsum([len(part) for part in parts])[:-1])


def _with_short_segments(parts: list[Floats], longest: float) -> list[Floats]:
    """What is straight in the projection is a curve in degrees, and branches end on that curve."""
    room, shortened = _MOST_ADDED_VERTICES, []
    for part in parts:
        counts = np.maximum(np.ceil(np.hypot(*np.diff(part, axis=0).T) / longest), 1)
        if 0 < (added := counts.sum() - len(counts)) < room:
            room -= added
            at = np.concatenate([[0], np.cumsum(counts)])
            part = np.column_stack([np.interp(np.arange(at[-1] + 1), at, x) for x in part.T])
        shortened.append(part)
    return shortened

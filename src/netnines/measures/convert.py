"""``netnines.convert``: write what was understood, and if asked what each element costs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Unpack

from netnines.formats.files.registry import WRITABLE
from netnines.formats.maps.drawing import FIGURES
from netnines.model.demands import TrafficDemand
from netnines.model.errors import InputError
from netnines.model.network import Network
from netnines.model.options.declaration import Option, input_files, options_for, public
from netnines.model.options.sections import CustomerOptions
from netnines.model.options.shared import (
    FilePath,
    NetworkOptions,
    Options,
    ReadingOptions,
    TableSource,
)
from netnines.model.options.single import Shares
from netnines.model.options.traffic import DEMANDS
from netnines.model.remarks import Remark, warning
from netnines.model.text import fix, option
from netnines.study.convert import Conversion, Figures, write_network
from netnines.study.traffic.demands import read_demands

_QUESTION = ("terminals", "perfect_terminals", "source", "from_source", "affecting")


class _Options(CustomerOptions, Options, total=False):
    demands: Annotated[TableSource | None, DEMANDS]


@public
def convert(
    network: object,
    output: FilePath,
    *,
    to: Annotated[
        str | None, Option(f"{', '.join(WRITABLE)}.", "FORMAT", otherwise="by the output's name")
    ] = None,
    shares: Shares = False,
    **options: Unpack[_Options],
) -> Conversion:
    """Write a network, its failure data resolved, as a table, as GraphML or as a map.

    The extension of ``output`` picks the format, unless ``to`` names it; '-' is standard output.
    Reading the file gives the same results as the network, with no options. Time is linear. With
    ``shares`` it is that of ``weakpoints``, to which the terminals, sources and limits then apply.

    >>> import netnines, networkx
    >>> pair = networkx.Graph([("a", "b")])
    >>> _ = netnines.convert(pair, "-", link_availability=0.999, repair_hours=4)
    id,source,target,unavailability,mttr_hours
    a-b,a,b,0.001,4.0
    """
    given: dict[str, Any] = dict(options)
    if not shares and (idle := [name for name in _QUESTION if given.get(name)]):
        cause = option(idle[0]) + " changes only the shares of the downtime"
        raise InputError(
            cause, "Give " + fix(shares=True) + ", or leave it out", code="needs-shares"
        )
    found = []

    def figures(whole: Network) -> Figures:
        from netnines.measures.weakpoints import weakpoints

        idle = {"demands", *options_for(ReadingOptions, given)}
        found.append(weakpoints(whole, cuts=0, **{k: given[k] for k in given.keys() - idle}))
        cells = {}
        for point in found[0].elements:
            share, saved = point.bounds["criticality"], point.downtime_saved_minutes_per_year
            values = share.value, share.lower, share.upper, saved
            cells[f"{point.kind}s", point.id] = dict(zip(FIGURES, map(float, values), strict=True))
        return cells

    inputs = input_files(convert, given)
    reading, demands = options_for(NetworkOptions, given), partial(_demands, given)
    written = write_network(
        network, output, to, reading, inputs, demands, figures if shares else None
    )
    for result in found:
        written = replace(
            written,
            guarantee=result.guarantee,
            converged=result.converged,
            stopped_by=result.stopped_by,
            service=result.service,
            remarks=[*written.remarks, *result.remarks],
        )
    return written


def _demands(
    options: Mapping[str, Any], network: Network, remarks: list[Remark]
) -> Sequence[TrafficDemand]:
    """Those given, or else the network's own. A fault in its own stops no question but traffic."""
    if "demands" in options:
        return read_demands(network, options["demands"], options, remarks)[0]
    try:
        return read_demands(network, None, options, [])[0]
    except InputError as error:
        if error.code != "no-demands":
            why = "The demands are not written. " + error._text
            remarks.append(warning("demands-not-written", why, error.file, error.line))
        return ()

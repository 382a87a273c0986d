"""The foot of the page: how sure the figures are, and what was assumed."""

from collections.abc import Iterable, Iterator, Mapping

from netnines.model.remarks import Remark
from netnines.reporting.findings import Findings
from netnines.results import wording
from netnines.results.design import Design
from netnines.results.result import Result


def further_assumptions(
    parts: Mapping[str, Result], said: Iterable[Remark]
) -> dict[str, list[Remark]]:
    """What is not yet said, once, under the names of the parts that assume it.

    A design's default that merely covers the candidates too is not said again.
    """
    known = set(said)
    codes = {each.code for each in known}
    makers: dict[Remark, list[str]] = {}
    for name, part in parts.items():
        for each in part.remarks:
            is_known = each in known or (isinstance(part, Design) and each.code in codes)
            if each.level == "assumption" and not is_known:
                makers.setdefault(each, []).append(name)
    together: dict[str, list[Remark]] = {}
    for each, names in makers.items():
        together.setdefault(f"For {', '.join(names)}: ", []).append(each)
    return together


def definitions(findings: Findings) -> Iterator[str]:
    """The headline's figures in an engineer's terms."""
    analysis, plain = findings.analyze, findings.analyses.get("connectivity")
    if analysis.sources and analysis.affecting is None:
        yield (
            "The average customer's downtime, outages and outage length are also known as SAIDI, "
            "SAIFI and CAIDI."
        )
    if plain and plain is not analysis:
        which = "All sites" if plain.terminals is None else "The terminals"
        share = wording.percentage(plain.availability, plain.unavailability)
        yield f"{which} at once are up and connected {share} of the time."

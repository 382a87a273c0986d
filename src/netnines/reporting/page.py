"""Findings as one HTML page that holds its own styles, scripts and data."""

import datetime
import json
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import jinja2
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from netnines import __version__
from netnines.model.budget import Budget
from netnines.model.collector import collector_paused
from netnines.model.errors import counted, printable
from netnines.model.remarks import Level, Remark
from netnines.reporting import charts, methods, summary
from netnines.reporting.findings import Findings
from netnines.reporting.map import map_data
from netnines.reporting.plain_words import plain
from netnines.reporting.section import GUARANTEES, section
from netnines.reporting.sections import SECTIONS
from netnines.results import wording
from netnines.results.result import Result
from netnines.study.record.call import current_call
from netnines.study.record.keys import names_files
from netnines.views.doubt import could_be_sentence

_FIRST_ROWS = 10
_WIDE = 1.9
FEWEST_ROWS = 500
_MOST_ROWS = 20_000
_SECONDS_A_ROW = 5e-4  # one in each of the long tables
_WHY_STOPPED = {
    "time-limit": "The time limit came first; a higher limit gives a closer answer.",
    "memory-limit": "The memory limit came first; a higher limit gives a closer answer.",
    "interrupt": "The work was interrupted; this is the best answer until then.",
    "method": "The method can get no closer.",
    "overload": "Demand is unmet with everything up, so the search was cut short.",
}


@collector_paused()
def render(findings: Findings, title: str | None, budget: Budget) -> str:
    analysis, file = findings.analyze._leading, findings.study.network.file
    most_rows = min(max(int(budget.remaining / _SECONDS_A_ROW), FEWEST_ROWS), _MOST_ROWS)
    shown = _sections(findings, most_rows)
    drawing = map_data(findings, budget)
    size, harms = analysis.network, list(summary.harms(findings.weakpoints, findings.names))
    parts = {each["title"].lower(): each["result"] for each in shown}
    further = methods.further_assumptions(parts, analysis.remarks)
    provenance = current_call().provenance(with_others=True)
    return _template().render(
        title=title or (os.path.basename(file) if file else "Network"),
        size=f"{counted(size.nodes, 'site')}, {counted(size.links, 'link')}",
        date=datetime.date.today().isoformat(),
        version=__version__,
        inputs=[(x.role, os.path.basename(x.file), x.sha256) for x in provenance.inputs],
        options=_options(provenance.options),
        analysis=analysis,
        warnings=_in_words(findings.warnings, "warning"),
        what_ifs=_in_words(analysis.remarks, "what-if"),
        unfinished=[name for name, part in parts.items() if not part.converged],
        verdict=summary.verdict(analysis),
        could_be=could_be_sentence(analysis._leading),
        scope=" ".join(summary.scope(findings)),
        service=summary.service(analysis),
        service_of_tiles=summary.service_of_tiles(analysis),
        other_services=list(summary.other_services(findings)),
        headlines=[each for each in shown if SECTIONS[each["id"]].is_headline],
        to_build_for=summary.service_of(findings.design or analysis, findings),
        tiles=list(summary.tiles(analysis)),
        harms=harms,
        overlap=sum(each.share for each in harms) > 1.001,
        single_points=next(x["paragraphs"][0] for x in shown if x["id"] == "weakpoints"),
        was_built=summary.was_built(findings),
        to_build=summary.to_build(findings),
        definitions=" ".join(methods.definitions(findings)),
        assumptions=[
            *_in_words(analysis.remarks, "what-if"),
            *_in_words(analysis.remarks, "assumption"),
            *(whose + " ".join(_in_words(each, "assumption")) for whose, each in further.items()),
        ],
        bounds=wording.bounds(analysis.unavailability),
        estimate=analysis.estimate and wording.bounds(analysis.estimate, 3),
        sections=shown,
        wide=drawing["width"] > _WIDE * drawing["height"] and bool(drawing["land"]),
        first_rows=_FIRST_ROWS,
        data={
            "map": drawing,
            "tables": [table for each in shown for table in each["tables"]],
            "charts": {each["id"]: each["chart"] for each in shown if each["chart"]},
        },
        plotly=Markup(get_plotlyjs()),
    )


def _sections(findings: Findings, most_rows: int) -> list[dict[str, Any]]:
    shown, taken = [], set()
    for name, result in findings.sections.items():
        each = section(result, findings.names, most_rows)
        for table in each["tables"]:
            if table["id"] in taken:  # another result has a table of that name
                table["id"] = f"{name}-{table['id']}"
            taken.add(table["id"])
        if name == "scenarios":  # the figures without a scenario head the page
            each["facts"] = []
        each["service"] = summary.service_of(result, findings)
        shown.append(each | {"id": name, "result": result, "chart": charts.chart(result)})
    return shown


def _options(given: Mapping[str, Any]) -> list[str]:
    """Without any path: a page is sent on, and its reader has no use for the sender's folders."""
    shown = (name for name in given if name != "output" and not names_files(name))
    return [f"{name} = {json.dumps(given[name], ensure_ascii=False)}" for name in shown]


def _in_words(remarks: Iterable[Remark], level: Level) -> list[str]:
    return list(dict.fromkeys(plain(x._text) for x in remarks if x.level == level and x._text))


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("netnines.reporting", "assets"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.globals |= {"guarantee": lambda r: GUARANTEES[r.guarantee], "warning": _warning}
    environment.filters |= {"unbroken": _unbroken}
    return environment.get_template("page.html")


def _unbroken(sentence: str) -> Markup:
    """A sentence whose numbers, such as 1e-6, do not break at their hyphens."""
    parts = re.split(r"([\d.]{1,16}e-\d{1,3})", printable(sentence))
    whole = Markup('<span class="whole">{}</span>')
    return Markup().join(whole.format(part) if i % 2 else part for i, part in enumerate(parts))


def _warning(result: Result) -> str:
    return "" if result.converged else _WHY_STOPPED[result.stopped_by or "time-limit"]

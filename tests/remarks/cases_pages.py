"""The remarks and refusals of the report and the app."""

import threading

from remark_case import Case

from netnines.app import downloads
from netnines.app.edits import edited
from netnines.app.scenario import Scenario

WITH_CANDIDATE = "source,target,availability,candidate\na,b,0.9,no\n{},0.8,yes\n"


def opened_in_the_app(file):
    return Scenario.of({"network": file}, {}).network


def changed_in_the_app(file):
    change = {"action": "change", "mark": "link:a-b", "columns": {"availability": "0.5"}}
    return downloads.report(edited(Scenario.of({"network": file}, {}), change), threading.Event())


def lacking_a_section(file):
    return downloads.report(Scenario.of({"network": file}, {"growth": 2}), threading.Event())


LINK = "source,target,mtbf_hours,mttr_hours\na,b,1000,4\n"
SITES_BELOW = """{"nodes": [{"id": "a"}, {"id": "b", "customers": 5}],
"links": [{"source": "a", "target": "b", "length_km": 3}]}"""
TRAFFIC = {"demands": {"a": {"b": 1}}, "link_capacity": 1}
ROUTE = {"capacity": 1, "path": "a|b"}

CASES = [
    Case("unbuilt-left-out", WITH_CANDIDATE.format("a,b"), function="report"),
    Case("candidates-counted", WITH_CANDIDATE.format("b,c"), function="report"),
    Case("sla-for-other-service", LINK, {**TRAFFIC, "target": 0.9}, "report"),
    Case("routes-without-need", LINK, {"routes": [ROUTE], "require": 0.9}, "report"),
    Case("unanswered-service", LINK, {**TRAFFIC, "target": 0.9, "source": "a"}, "sla"),
    Case("target-above-long-run", LINK, {"target": 0.9, "period": 1}, "sla"),
    Case("idle-option", "source,target,availability\na,b,0.9\n", {"need": 1}, "report"),
    Case("candidates-as-planned", WITH_CANDIDATE.format("a,b"), function=opened_in_the_app),
    Case("section-left-out", LINK, function=lacking_a_section),
    Case(
        "customers-from-below",
        {"links.csv": LINK, "map.json": SITES_BELOW},
        {"over": "map.json", "source": "a"},
    ),
    Case("changed-data", "source,target,availability\na,b,0.9\n", function=changed_in_the_app),
]

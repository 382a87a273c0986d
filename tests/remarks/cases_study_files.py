"""The remarks of studies and their scenarios."""

from remark_case import Case

LINKS = "source,target,availability,capacity\na,b,0.9,10\n"
WITH_DEMANDS = {
    "study.toml": 'network = "links.csv"\n[scenarios.busy]\ndemands = "demands.csv"\n',
    "links.csv": LINKS,
    "demands.csv": "source,target,amount\na,b,1\n",
}
CONVERTED = "source,target,unavailability,mttr_hours,mtbf_hours,as_converted\n"
RENAMED = {"old.csv": LINKS, "new.csv": LINKS.replace("availability", "Grade")}

CASES = [
    Case("layer-written-as-risks", LINKS, {"over": "links.csv"}, "convert", ("out.graphml",)),
    Case("edited-after-convert", CONVERTED + "a,b,0.1,1,99,0.1"),
    Case("column-of-words", "source,target,availability,error_factor\na,b,0.9,high\n"),
    Case("edits-disagree", CONVERTED + "a,b,0.2,1,99,0.1"),
    Case("key-passed-over", {"a.toml": 'network = "links.csv"\ngrowth = 2', "links.csv": LINKS}),
    Case("edited", LINKS, {"edits": [{"change": "a-b", "availability": 0.5}]}),
    Case("change-ignored", LINKS, {"edits": [{"change": "a-b", "capacity": 5}]}, "compare"),
    Case("scenario-left-out", WITH_DEMANDS, function="compare"),
    Case(
        "column-on-one-side",
        RENAMED,
        {"column": {"availability": "Grade"}},
        "compare",
        ("new.csv",),
    ),
]

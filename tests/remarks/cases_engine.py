"""The remarks and refusals of the methods."""

from contextlib import nullcontext
from itertools import combinations
from unittest.mock import patch

from remark_case import Case

import netnines

SQUARE = "source,target,mtbf_hours,mttr_hours\na,b,900,4\nb,c,900,4\nc,d,900,4\nd,a,900,4\n"
ONE_WAY = "source,target,unavailability,directed\na,b,0.1,yes\nb,c,0.1,yes\nc,a,0.1,yes\n"
NOT_PLANAR = "source,target,unavailability\n" + "".join(
    f"{u},{v},0.1\n" for u, v in combinations("abcde", 2)
)
FAILING_NODE = {
    "links.csv": SQUARE,
    "nodes.csv": "id,mtbf_hours,mttr_hours\na,900,4\nb,900,4\nc,900,4\nd,900,4\n",
}


def with_threads_for_a_cluster(file, **options):
    with (
        patch("netnines.engine.parallel.cluster.connect.connected", lambda _, x: nullcontext(x)),
        patch("netnines.engine.parallel.executor.workers_of", return_value=1),
    ):
        return netnines.analyze(file, cluster="local", **options)


CASES = [
    Case("unsuited-method", ONE_WAY, {"method": "quad-star", "terminals": ["a", "c"]}),
    Case("unsuited-method", NOT_PLANAR, {"method": "reduction"}),
    Case("unsuited-method", SQUARE, {"method": "reduction", "terminals": ["a", "c"]}),
    Case("unsuited-method", SQUARE, {"method": "packing", "terminals": ["a", "b", "c"]}),
    Case(
        "unsuited-method",
        FAILING_NODE,
        {"method": "quad-star", "terminals": ["a", "c"], "nodes": "nodes.csv"},
    ),
    Case("outages-not-counted", SQUARE, {"method": "sampling"}),
    Case("seed-may-not-repeat", NOT_PLANAR, {"method": "sampling", "time_limit": 1e-9}),
    Case("stars-used", SQUARE, {"method": "quad-star"}),
    Case("cluster-not-needed", SQUARE, function=with_threads_for_a_cluster),
]

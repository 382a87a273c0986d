"""Two terminals and failing nodes, on every real network of topohub, beside RePyability."""

import math

from benchmarks import corpus, tools
from benchmarks.harness import GB, Case, run_once
from benchmarks.tables import Target, duration, required, table, time_of

TITLE = "Real networks: two terminals"
FLAGS = ("--reference", "--time-limit")
CONVERGED = Target("Pairs that converge", at_least=343)


def run(options):
    from netnines.model.budget import DEFAULT_NEGLIGIBLE
    from netnines.model.options.shared import DEFAULT_TIME_LIMIT

    limit = options.time_limit or (2 if options.quick else DEFAULT_TIME_LIMIT)
    ours = run_once(
        Case(
            corpus.analyze_all,
            options,
            True,
            time_limit=limit,
            cap_seconds=math.inf,
            cap_bytes=64 * GB,
        )
    )
    answers = required(ours)
    peer = Case(corpus.first_answer, options, True, "repyability", cap_seconds=1800)
    theirs = required(run_once(peer))
    yield (
        f"One pair of nodes in each of the same {len(answers)} networks, "
        f"{'as the reference names it' if options.reference else 'drawn with a fixed seed'}. Every "
        f"other node has unavailability 1e-5. With a time limit of {limit:g} s a pair, netnines "
        f"takes {time_of(ours)} for them all."
    )
    yield table(
        ["Tool", f"Pairs answered, each within {corpus.CAPS}", "How"],
        [
            [
                "netnines",
                corpus.promptly_answered(answers),
                "certified to 1e-6, or to 1e-15 absolute",
            ],
            [tools.named("RePyability"), len(theirs), "exact"],
            [tools.named("Graphillion"), "none", "its `reliability` takes no failing nodes"],
        ],
    )
    if hard := [a for a in answers if a.seconds > corpus.ANSWER_SECONDS or not a.converged]:
        yield "The pairs that take netnines longer:"
        yield table(
            ["Network", "Time", "Lower U", "Upper U", "Converged"],
            [
                [
                    f"`{a.name}`",
                    duration(a.seconds),
                    f"{a.lower:.6e}",
                    f"{a.upper:.6e}",
                    "yes" if a.converged else "no",
                ]
                for a in sorted(hard, key=lambda answer: answer.seconds)
            ],
        )
    yield CONVERGED.judge(sum(each.converged for each in answers), f"of {len(answers)}")
    yield corpus.every(
        "Every pair is certified to 1%, or to 1e-15 absolute",
        {a.name: a.upper - a.lower <= max(0.01 * a.lower, DEFAULT_NEGLIGIBLE) for a in answers},
    )
    yield from corpus.agreement(answers, "RePyability", theirs)

"""The public function."""

from dataclasses import replace
from typing import Any, Unpack

from netnines.formats.sources import as_network
from netnines.model.budget import Budget
from netnines.model.errors import InputError, counted
from netnines.model.options.declaration import public
from netnines.model.options.limits import start_budget
from netnines.model.options.sections import POLICIES, SpareOptions
from netnines.model.options.shared import ClusterOptions
from netnines.model.options.single import LostLinkOptions
from netnines.model.remarks import assumption
from netnines.model.text import fix, option
from netnines.planning.spares._spares import OPTIMAL_UP_TO
from netnines.planning.spares.advice import advise
from netnines.planning.spares.sat import require_solver
from netnines.planning.spares.situation import Situation, situation_of
from netnines.results.spares import SparePlan
from netnines.study.bundles import refuse_minimums
from netnines.study.prepare import prepare


class _Options(SpareOptions, ClusterOptions, LostLinkOptions):
    pass


@public
def spares(network: Any, **options: Unpack[_Options]) -> SparePlan:
    """Where to put movable backup links while links fail and are not repaired.

    Each failure is a round. A spare backs one link and can move before every round, until that
    link fails: then it is fixed there for good. ``count`` is all the spares, ``failed`` names the
    links lost so far, and ``fixed`` those that a spare has replaced. ``simulate`` plays that many
    events under ``policy``, 'none' and each policy in ``compare``, all on the same failures.

    >>> import networkx as nx
    >>> ring = nx.Graph()
    >>> for u, v, hours in [("a", "b", 10), ("b", "c", 50), ("c", "d", 20), ("d", "a", 80)]:
    ...     ring.add_edge(u, v, id=u + v, mtbf_hours=hours)
    >>> plan = spares(ring, count=1, failed=["ab"])
    >>> plan.placement[0].link, plan.unprotected
    ('cd', ['bc', 'da'])
    >>> spares(ring, count=1, simulate=1000).mean_rounds.lower > 2
    True

    'best' is optimal for up to 10 links that can still fail. Beyond, it plays sampled futures,
    each in time near linear in the links, for a few links a spare. 'sat' is the method of "Network
    connectivity maintenance algorism that takes into account the vulnerability of links", and may
    take time exponential in the number of spares.
    """
    network = as_network(network, options)
    policy, compare = options.get("policy") or POLICIES[0], options.get("compare") or ()
    others = [name for name in POLICIES if name != policy and name in (*compare, "none")]
    runs, failed, fixed = options.get("simulate"), options.get("failed"), options.get("fixed")
    if compare and not runs:
        remedy = "Add " + fix(simulate=1000)
        raise InputError(option("compare") + " has no runs to compare", remedy, code="no-runs")
    if "sat" in (policy, *others):
        require_solver()
    with start_budget(options) as budget:
        study = prepare(network, options)
        refuse_minimums(study, "spares")
        situation, links, remarks = situation_of(study, options.get("count"), failed, fixed)
        advice = advise(situation, links, policy, budget)
        plan = SparePlan(
            policy=policy,
            placement=advice.placement,
            unprotected=advice.unprotected,
            optimal=policy == "best" and advice.finished and situation.live_count <= OPTIMAL_UP_TO,
            guarantee="exact" if advice.finished else "approximate",
            converged=advice.finished,
            seconds=0.0,
            remarks=remarks,
        )
        if runs:
            plan = _with_runs(plan, situation, [policy, *others], runs, budget)
        return replace(plan, seconds=budget.elapsed, stopped_by=budget.stopped_by(plan.converged))


def _with_runs(
    plan: SparePlan, situation: Situation, policies: list[str], runs: int, budget: Budget
) -> SparePlan:
    from netnines.planning.spares.simulation import simulate
    from netnines.planning.spares.summary import summarize

    outcomes = simulate(situation, policies, runs, budget)
    if not len(outcomes):
        return replace(plan, converged=False)
    performances = summarize(situation, policies, outcomes)
    own = performances[0]
    notes = []
    if any(each.never_disconnected.value for each in performances):
        said = (
            "Some runs never disconnect, because spares and links that cannot fail hold the "
            f"network together. Each counts as {counted(situation.live_count, 'round')}, one for "
            "every link that can fail, and makes the mean time infinite."
        )
        notes.append(assumption("never-disconnected", said))
    return replace(
        plan,
        runs=len(outcomes),
        mean_rounds=own.mean_rounds,
        mean_hours=own.mean_hours,
        mean_fixed=own.mean_fixed,
        efficiency=own.efficiency,
        survival=own.survival,
        survival_by_round=own.survival_by_round,
        policies=performances,
        guarantee="statistical",
        converged=plan.converged and len(outcomes) == runs,
        remarks=[*plan.remarks, *notes],
    )

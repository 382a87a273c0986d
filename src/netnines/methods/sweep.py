"""The capped sweep: any system, with certified bounds."""

from dataclasses import replace

from netnines.engine.connectivity import solve as engine
from netnines.model.budget import Budget
from netnines.model.remarks import assumption
from netnines.model.system import System
from netnines.results.answer import Answer


def solve(system: System, budget: Budget) -> Answer:
    if budget.cluster is not None:
        return _solve_on_cluster(system, budget)
    return answer_from(engine.solve(system, budget, importance=system.has_rates), budget)


def _solve_on_cluster(system: System, budget: Budget) -> Answer:
    from netnines.engine.parallel.executor import executor_for, workers_of
    from netnines.engine.slicing.slices import solve_in_slices

    with executor_for(budget) as executor:
        workers = workers_of(executor)
        if not workers:
            return solve(system, replace(budget, cluster=None))
        solution, slices = solve_in_slices(system, executor, budget, workers, system.has_rates)
    answer = replace(answer_from(solution, budget), details={"workers": workers, "slices": slices})
    if slices:
        return answer
    words = "The sweep took too little time to be worth sending to the cluster."
    return replace(answer, remarks=[assumption("cluster-not-needed", words)])


def answer_from(solution: engine.Solution, budget: Budget) -> Answer:
    bounds = solution.bounds
    return Answer(
        availability=bounds.availability,
        unavailability=bounds.unavailability,
        guarantee="exact" if solution.exact else "certified",
        converged=solution.converged(budget),
        outages_per_hour=solution.outages_per_hour,
        method="sweep",
        birnbaum=solution.birnbaum,
    )

"""The reliability polynomial's coefficients."""

from dataclasses import replace
from typing import Any, Unpack

from netnines.engine.connectivity.counts import working_set_counts
from netnines.formats.sources import as_network
from netnines.model.options.declaration import public
from netnines.model.options.limits import start_budget
from netnines.model.options.shared import Options
from netnines.model.remarks import assumption
from netnines.results.measures import NetworkSize
from netnines.results.polynomial import Polynomial
from netnines.services.notes import disconnection_notes, separate_parts
from netnines.study.prepare import prepare, require_terminals_if_directed


@public
def polynomial(network: Any, **options: Unpack[Options]) -> Polynomial:
    """For k = 0..m, the exact number of sets of k links that connect the terminals.

    With every link at availability p, the network's is the sum of counts[k] p^k (1-p)^(m-k). This
    takes an exact sweep, so its cost is exponential in the network's width.

    >>> import networkx as nx
    >>> polynomial(nx.complete_graph(4)).counts
    [0, 0, 0, 16, 15, 6, 1]
    """
    network = as_network(network, options)
    with start_budget(options) as budget:
        study = prepare(network, options, need_failure_data=False)
        require_terminals_if_directed(study, options)
        system = study.system
        counts = working_set_counts(system, replace(budget, tolerance=0.0))
        is_named = options.get("terminals") is not None
        notes = disconnection_notes(study, separate_parts(study), is_named)
        if any(failure.down for failure in system.failures[system.link_count :]):
            said = "Only links are counted: nodes and shared-risk groups are taken to be up."
            notes.append(assumption("only-links-fail", said))
        return Polynomial(
            network=NetworkSize(system.node_count, system.link_count),
            counts=counts,
            guarantee="approximate" if counts is None else "exact",
            **budget.outcome(counts is not None),
            remarks=[*study.remarks, *notes],
        )

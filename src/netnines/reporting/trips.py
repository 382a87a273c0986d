"""What the map shows of a network's devices: what each fault trips."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from netnines.engine.switching.stage import Stage
from netnines.engine.switching.zones import BEFORE_SWITCHING, Zones
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.network import elements_in
from netnines.model.supply import Supply
from netnines.model.system import Study
from netnines.reporting.names import mark

_MOST_MARKS = 300_000


def trips(study: Study, sources: Sequence[str], budget: Budget) -> dict[str, Any]:
    """``trip_of`` gives an element's place among the ``trips``: all that is dead before switching.

    With no sources, that is where the fault spreads.
    """
    assert study.devices
    system, ids = study.system, [node.id for node in study.network.nodes]
    feeding = tuple(node for node, name in enumerate(ids) if name in sources)
    fed = replace(system, terminals=feeding or system.terminals[:1])
    zones = Zones(Supply(fed, (1.0,) * len(ids)), study.devices, bool(feeding))
    stage = Stage(zones, BEFORE_SWITCHING)
    marks = [mark(system.kind(n), each.id) for n, each in enumerate(elements_in(study.network))]
    vertex_of, is_served = stage.vertex[zones.of], zones.is_served[zones.of]
    places: dict[frozenset[int], int] = {}
    found: dict[str, Any] = {"trip_of": {}, "trips": []}
    room = _MOST_MARKS
    with suppress(OutOfBudget):
        for element in np.flatnonzero(zones.frequency).tolist():
            if (struck := stage.struck_by([element])) not in places:
                is_dead = np.isin(vertex_of, list(struck))
                if feeding:
                    is_dead |= is_served & (stage.after(struck, budget)[0][vertex_of] > 0)
                if (room := room - is_dead.sum()) < 0 or budget.expired():
                    break
                places[struck] = len(places)
                found["trips"].append([marks[each] for each in np.flatnonzero(is_dead).tolist()])
            found["trip_of"][marks[element]] = places[struck]
    return found

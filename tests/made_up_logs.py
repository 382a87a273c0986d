"""Outage logs drawn from known failure data, and a replay that shares nothing with netnines."""

import datetime
import random
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

FIRST_DAY = datetime.datetime(2021, 1, 1)
YEAR = 8760


def ring_with_spurs(ring=8, spurs=4):
    graph = nx.cycle_graph(f"n{at}" for at in range(ring))
    graph.add_edges_from((f"n{2 * at % ring}", f"s{at}") for at in range(spurs))
    for at, (u, v) in enumerate(graph.edges):
        graph.edges[u, v].update(id=f"L{at}", length_km=10 + 37 * at % 90)
    return graph


def ticket(element, start_hours, hours, **more):
    start = FIRST_DAY + datetime.timedelta(minutes=round(60 * start_hours))
    end = start + datetime.timedelta(minutes=max(round(60 * hours), 1))
    return {"element": element, "start": str(start), "end": str(end), **more}


@dataclass
class World:
    """``sigma`` is that of lognormal repairs, else they are exponential. Rates are a year."""

    years: int = 3
    cuts_per_km: float = 0.01
    repair_hours: float = 8.0
    sigma: float | None = None
    storm_share: float = 0.0
    storms: float = 3.0
    unevenness: float = 0.0
    """The coefficient of variation of the links' rates, about what their lengths give."""
    duct: tuple[str, ...] = ()
    duct_rate: float = 1.5

    @property
    def period(self):
        last = FIRST_DAY + datetime.timedelta(hours=self.years * YEAR - 24)
        return {"log_from": str(FIRST_DAY.date()), "log_to": str(last.date())}

    def drawn(self, graph, seed):
        """The graph with its true failure data, and the tickets."""
        luck, true, hours = random.Random(seed), graph.copy(), self.years * YEAR

        def arrivals(yearly):
            at = 0.0
            while yearly and (at := at + luck.expovariate(yearly / YEAR)) < hours:
                yield at

        def repair():
            if self.sigma is None:
                return luck.expovariate(1 / self.repair_hours)
            return self.repair_hours * luck.lognormvariate(-(self.sigma**2) / 2, self.sigma)

        storms, tickets = list(arrivals(self.storms)), []
        for *_, link in true.edges(data=True):
            rate = self.cuts_per_km * link["length_km"]
            if self.unevenness:
                rate *= luck.gammavariate(self.unevenness**-2, self.unevenness**2)
            link.update(failures_per_year=rate, mttr_hours=self.repair_hours)
            starts = list(arrivals(rate * (1 - self.storm_share)))
            for storm in storms:
                hits = arrivals(rate * self.storm_share / self.storms / self.years)
                starts += [storm + 12 * at / hours for at in hits]
            tickets += [ticket(link["id"], at, repair()) for at in starts]
        for at in arrivals(self.duct_rate if self.duct else 0):
            length = repair()
            tickets += [ticket(link, at + luck.random() / 30, length) for link in self.duct]
        return true, tickets


def replayed(tickets, cut_off, first, last):
    """The hours and the outages for each site, where ``cut_off(down ids)`` gives a set of sites."""
    spans = [
        (each["element"], *(datetime.datetime.fromisoformat(each[x]) for x in ("start", "end")))
        for each in tickets
    ]
    times = sorted({first, last, *(t for _, *ends in spans for t in ends if first < t < last)})
    before = cut_off({name for name, start, end in spans if start < first < end})
    hours = outages = 0
    for now, then in pairwise(times):
        sites = cut_off({name for name, start, end in spans if start <= now < end})
        hours += len(sites) * (then - now).total_seconds() / 3600
        outages += len(sites - before)
        before = sites
    return hours, outages

"""Networks with devices, and slow, plain ways to their figures that share no code with netnines."""

import csv
import heapq
import io
import itertools
import math
import random
from dataclasses import dataclass, field

import netnines

YEAR = 8760


def as_file(rows):
    file = io.StringIO()
    writer = csv.DictWriter(file, list({name: None for row in rows for name in row}))
    writer.writeheader()
    writer.writerows(rows)
    file.seek(0)
    return file


@dataclass
class Feeder:
    """Rows as in the files. With no ``sources``, the ``terminals`` must be connected."""

    links: list
    nodes: list
    sources: list
    groups: list = field(default_factory=list)
    terminals: list = field(default_factory=list)

    def network(self):
        return netnines.read(
            as_file(self.links), nodes=self.nodes, groups=self.groups or None, keep_twins=True
        )

    @property
    def failing(self):
        rows = (*self.links, *self.nodes, *self.groups)
        return {row["id"]: row for row in rows if row.get("failures_per_year")}

    @property
    def ties(self):
        return [link for link in self.links if link.get("standby")]

    def served(self, ages, stuck=()):
        """The nodes that are served, given the hours since each fault. ``stuck`` ties stay open."""
        dead = set().union(*(self._spread(name, age) for name, age in ages.items()))
        oldest = max(ages.values(), default=-1)
        reached = set(self.sources or self.terminals[:1]) - dead
        arcs = []
        for link in self.links:
            is_open = link.get("standby") and (link["id"] in stuck or link["switch_hours"] > oldest)
            if link["id"] not in dead and not is_open:
                arcs.append((link["source"], link["target"]))
                if not link.get("directed"):
                    arcs.append((link["target"], link["source"]))
        while more := {head for tail, head in arcs if tail in reached} - dead - reached:
            reached |= more
        return reached

    def _spread(self, name, age):
        members = [row["id"] for row in (*self.links, *self.nodes) if row.get("groups") == name]
        dead = {name, *members}
        if not any(link.get("breaker") or link.get("disconnector") for link in self.links):
            return dead
        while True:
            before = len(dead)
            for link, end in itertools.product(self.links, ("source", "target")):
                is_open = link.get("disconnector") in (end, "both") and link["switch_hours"] <= age
                if not (is_open or link.get("standby") or link.get("breaker") in (end, "both")):
                    if link[end] in dead:
                        dead.add(link["id"])
                    if link["id"] in dead and link[end] not in self.sources:
                        dead.add(link[end])
            if len(dead) == before:
                return dead

    def outcomes_of_ties(self):
        """Each set of ties that do not close, with its chance."""
        doubtful = [tie for tie in self.ties if tie.get("switch_success", 1) < 1]
        for closing in itertools.product((True, False), repeat=len(doubtful)):
            pairs = list(zip(doubtful, closing, strict=True))
            chances = (x["switch_success"] if ok else 1 - x["switch_success"] for x, ok in pairs)
            yield {tie["id"] for tie, ok in pairs if not ok}, math.prod(chances)


def failure_modes(feeder, is_down, momentary=5 / 60):
    """The textbook's sums over single faults: outages, hours and momentary interruptions a year.

    ``is_down`` judges the set of the nodes that are served.
    """
    times = sorted({link["switch_hours"] for link in feeder.links if "switch_hours" in link})
    outages = hours = blinks = 0.0
    for (name, row), (stuck, chance) in itertools.product(
        feeder.failing.items(), feeder.outcomes_of_ties()
    ):
        if is_down(feeder.served({name: -1}, stuck)):
            back = next(
                (t for t in times if not is_down(feeder.served({name: t}, stuck))), math.inf
            )
            rate = chance * row["failures_per_year"]
            if back <= momentary:
                blinks += rate
            else:
                outages += rate
                hours += rate * min(back, row["mttr_hours"])
    return outages, hours, blinks


def until_repair(feeder, is_down):
    """The chance to be down once all switching is done, by truth table."""
    odds = {
        name: x["failures_per_year"] * x["mttr_hours"] / YEAR for name, x in feeder.failing.items()
    }
    all_up, total = math.prod(1 / (1 + each) for each in odds.values()), 0.0
    for count in range(len(odds) + 1):
        for failed in itertools.combinations(odds, count):
            for stuck, chance in feeder.outcomes_of_ties():
                if is_down(feeder.served(dict.fromkeys(failed, math.inf), stuck)):
                    total += chance * all_up * math.prod(odds[name] for name in failed)
    return total


def simulated(feeder, years, seed):
    """Each node's outages and hours a year, over one history with overlapping faults.

    Repairs take their mean time. Whether a tie closes is drawn anew when all has been repaired.
    """
    rng, failing = random.Random(seed), feeder.failing
    times = sorted({link["switch_hours"] for link in feeder.links if "switch_hours" in link})

    def next_fault(name, now):
        return now + rng.expovariate(failing[name]["failures_per_year"] / YEAR), "fault", name

    events = sorted(next_fault(name, 0) for name in failing)
    ids = {node["id"] for node in feeder.nodes}
    outages, hours = dict.fromkeys(ids, 0.0), dict.fromkeys(ids, 0.0)
    since, cut_off, stuck, before, known = {}, set(), (), 0.0, {}
    while (event := heapq.heappop(events))[0] < years * YEAR:
        now, kind, name = event
        if kind == "fault":
            if not since:
                ties = feeder.ties
                stuck = tuple(x["id"] for x in ties if rng.random() > x.get("switch_success", 1))
            since[name] = now
            heapq.heappush(events, (now + failing[name]["mttr_hours"], "repair", name))
            for time in times:
                heapq.heappush(events, (now + time + 1e-6, "switch", name))
        elif kind == "repair":
            del since[name]
            heapq.heappush(events, next_fault(name, now))
        ages = {x: max([-1, *(t for t in times if t <= now - at)]) for x, at in since.items()}
        if (state := (frozenset(ages.items()), stuck)) not in known:
            known[state] = ids - feeder.served(ages, stuck)
        for node in cut_off:
            hours[node] += (now - before) / years
        for node in known[state] - cut_off:
            outages[node] += 1 / years
        cut_off, before = known[state], now
    return outages, hours


def random_feeder(
    seed, rate=1e-6, size=8, spreads=True, directed=False, times=(0, 0.05, 0.5, 1, 3)
):
    """Trees from one or two sources, with loops, ties, a shared risk and mixed times."""
    rng = random.Random(seed)

    def failure(share):
        if rng.random() > share:
            return {"failures_per_year": 0, "mttr_hours": 1}
        return {
            "failures_per_year": rate * rng.uniform(0.2, 1),
            "mttr_hours": rng.choice([2, 8, 20]),
        }

    nodes = [{"id": f"n{n}", "customers": rng.randint(0, 9), **failure(0.4)} for n in range(size)]
    nodes[-1]["customers"] += 1
    sources = rng.choice([1, 1, 2])
    ends = [(rng.randrange(n), n) for n in range(sources, size)]
    live = len(ends) + rng.choice([0, 0, 1, 2])
    ends += [rng.sample(range(size), 2) for _ in range(live - len(ends) + rng.randint(1, 4))]
    links = []
    for number, (a, b) in enumerate(ends):
        link = {"id": f"l{number}", "source": f"n{a}", "target": f"n{b}", **failure(0.8)}
        link |= {"switch_hours": rng.choice(times), "directed": directed and rng.random() < 0.5}
        if number >= live:
            link |= {"standby": True, "switch_success": rng.choice([1, 1, 0.9, 0.5])}
        if spreads:
            link["breaker"] = rng.choice(["source", "target", "both", *[None] * 6])
            link["disconnector"] = rng.choice(["source", "target", "both", None, None])
        links.append(link)
    if spreads:
        links[0]["disconnector"] = "source"
    groups = [{"id": "duct", **failure(1)}] if rng.random() < 0.5 else []
    for member in rng.sample([*links, *nodes], 3 * len(groups)):
        member["groups"] = "duct"
    return Feeder(links, nodes, [f"n{n}" for n in range(sources)], groups)


# Bus 2 of the Roy Billinton Test System: Allan, Billinton, Sjarief, Goel and So, "A reliability
# test system for educational purposes: basic distribution system data and results". A feeder is a
# list of sections: the km of the main line, then the km, customers and average MW of each load.
_HOMES, _FLATS, _OFFICE, _SHOPS = (210, 0.535), (200, 0.45), (1, 0.566), (10, 0.454)
_BUS_2 = {
    "A": [
        (0.75, (0.6, *_HOMES), (0.8, *_HOMES)),
        (0.75, (0.8, *_HOMES), (0.6, *_OFFICE)),
        (0.75, (0.8, *_OFFICE), (0.75, *_SHOPS)),
        (0.6, (0.8, *_SHOPS)),
    ],
    "B": [(0.75, (0.8, 1, 1.0)), (0.6, (0.8, 1, 1.15))],
    "C": [
        (0.75, (0.6, *_HOMES)),
        (0.8, (0.75, *_HOMES), (0.8, *_FLATS)),
        (0.6, (0.75, *_OFFICE), (0.8, *_OFFICE)),
        (0.75, (0.6, *_SHOPS)),
    ],
    "D": [
        (0.8, (0.75, *_SHOPS), (0.6, *_FLATS)),
        (0.75, (0.6, *_FLATS), (0.8, *_FLATS)),
        (0.75, (0.8, *_OFFICE)),
        (0.6, (0.75, *_OFFICE), (0.8, *_SHOPS)),
    ],
}


def bus_2(disconnectors=True, fuses=True, ties=True, transformer_hours=200, by_energy=False):
    links, nodes = [], [{"id": "bus", "customers": 0}]

    def line(source, target, km, **devices):
        ends = {"id": f"to {target}", "source": source, "target": target}
        links.append(ends | {"failures_per_year": 0.065 * km, "mttr_hours": 5, **devices})

    for name, sections in _BUS_2.items():
        for number, (km, *loads) in enumerate(sections):
            joint = f"{name}{number}"
            nodes.append({"id": joint, "customers": 0})
            if number:
                line(
                    f"{name}{number - 1}", joint, km, disconnector="source" if disconnectors else ""
                )
            else:
                line("bus", joint, km, breaker="source")
            for side, (km, customers, megawatts) in zip("ab", loads, strict=False):
                line(joint, joint + side, km, breaker="source" if fuses else "")
                nodes.append(
                    {"id": joint + side, "customers": megawatts if by_energy else customers}
                )
                if name != "B":  # its two customers have their own transformers
                    nodes[-1] |= {"failures_per_year": 0.015, "mttr_hours": transformer_hours}
    for source, target in [("A3", "B1"), ("C3", "D3")] if ties else []:
        line(source, target, 0, standby=True, id=f"tie {source}")
    return Feeder(links, nodes, ["bus"])

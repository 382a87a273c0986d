"""Design with breakers, disconnectors and standby links, against hand sums and every set."""

import csv
import itertools
import random

import pytest

import netnines

COLUMNS = "id source target mtbf_hours mttr_hours breaker disconnector standby switch_hours cost"


def written(file, links):
    with open(file, "w", newline="") as opened:
        writer = csv.DictWriter(opened, [*COLUMNS.split(), "status"])
        writer.writeheader()
        writer.writerows(links)
    return file


def line(name, mtbf_hours=990, **cells):
    ends = {"id": name, "source": name[0], "target": name[1]}
    return {**ends, "mtbf_hours": mtbf_hours, "mttr_hours": 10, **cells}


def two_feeders(seed):
    """The planned links are two standby ties, a closed tie and a third feeder."""
    draw = random.Random(seed)
    devices = {"Sa": "breaker", "ab": "disconnector", "Sc": "breaker", "cd": "disconnector"}
    existing = [line(name, draw.randint(500, 5000), **{x: "source"}) for name, x in devices.items()]
    planned = [
        line("bd", standby="yes", switch_hours=draw.choice([0.05, 0.5, 2])),
        line("bc", standby="yes"),
        line("ad"),
        line("Sd", breaker="both"),
    ]
    return existing, [link | {"cost": draw.randint(1, 9)} for link in planned]


@pytest.mark.parametrize("seed", range(3))
def test_the_front_and_the_saved_advice_match_every_set_of_ties(tmp_path, seed):
    existing, planned = two_feeders(seed)
    every_set = []
    for size in range(len(planned) + 1):
        for built in itertools.combinations(planned, size):
            result = netnines.analyze(
                written(tmp_path / "set.csv", [*existing, *built]), source="S"
            )
            every_set.append((sum(link["cost"] for link in built), result.unavailability.value))
    front = []
    for cost, down in sorted(every_set):
        if not front or down < front[-1][1] * (1 - 1e-9):
            front.append((cost, down))

    offered = [link | {"status": "planned"} for link in planned]
    file = written(tmp_path / "links.csv", existing + offered)
    whole = netnines.design(file, source="S")
    assert whole.optimal
    assert [point.cost for point in whole.front] == [cost for cost, _ in front]
    assert [x.unavailability.value for x in whole.front] == pytest.approx([u for _, u in front])

    (cost, down), study = front[-1], tmp_path / "plan.toml"
    picked = netnines.design(file, source="S", target_availability=1 - 1.0001 * down, save_as=study)
    assert picked.front[0].cost == picked.least_cost == cost
    assert netnines.analyze(study, scenario="advised").unavailability.value == pytest.approx(down)


def test_a_cold_backup_leaves_the_wait_for_its_switch(tmp_path):
    backup = line("Sa", id="radio", standby="yes", switch_hours=0.5, cost=5, status="planned")
    file = written(tmp_path / "links.csv", [line("Sa"), backup])
    today, built = netnines.design(file, source="S").front
    assert today.unavailability.value == pytest.approx(0.01)
    # Half an hour in every thousand, and both down together. A hot backup would give 0.0001.
    assert built.unavailability.value == pytest.approx(0.5 / 1000 + 0.01**2, rel=0.05)


def test_a_closed_tie_that_spreads_faults_is_not_bought(tmp_path):
    feeders = [line("Sa", breaker="source"), line("Sb", breaker="source")]
    file = written(tmp_path / "links.csv", [*feeders, line("ab", cost=1, status="planned")])
    result = netnines.design(file, source="S", budget=100)
    assert result.optimal
    assert result.front[0].links == []
    with_tie = netnines.analyze(file, source="S", include_planned=True)
    assert with_tie.unavailability.lower > 2 * result.front[0].unavailability.upper


def test_a_suggested_tie_is_standby_in_the_saved_advice(tmp_path):
    links = [line("Sa", breaker="source"), line("Sb", breaker="source")]
    links += [line("ac", 200, disconnector="both")]
    (tmp_path / "sites.csv").write_text("id,lat,lon\nS,50,8\na,50.1,8\nb,50.1,8.1\nc,50.11,8.1\n")
    file, study = written(tmp_path / "links.csv", links), tmp_path / "plan.toml"
    asked = {"nodes": tmp_path / "sites.csv", "source": "S", "suggest": 2, "budget": 1000}
    [point] = netnines.design(file, **asked, save_as=study).front
    assert study.read_text().count("standby = true") == len(point.links) > 0
    after = netnines.analyze(study, scenario="advised")
    assert after.unavailability.value == pytest.approx(point.unavailability.value)

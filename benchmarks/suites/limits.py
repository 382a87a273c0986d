"""Every command on shapes that are hard on it, under tight limits on time and memory."""

import csv
import math
import os
import random
import tempfile
import time
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import NamedTuple

import networkx as nx

from benchmarks.harness import MB, Case, run_once
from benchmarks.tables import Target, number, required, table

TITLE = "Time and memory limits"
TIME_LIMIT, MEMORY_LIMIT_MB = 1.0, 400

# The words after the network's file. {first} and {last} are nodes; {folder} has the other files.
COMMANDS = [
    "analyze",
    "analyze --json -t {first} -t {last}",
    "analyze --method sampling",
    "analyze --source {first} --affecting 10%",
    "analyze --over {folder}/ducts.csv",
    "weakpoints --json",
    "weakpoints --source {first} --json",
    "sites --source {first} --sizes --json",
    "sla --target 0.999",
    "sla --target 0.999 --source {first} --json",
    "compare --down {last} --source {first} --json",
    "pairs --json",
    "polynomial",
    "polynomial --json -t {first} -t {last}",
    "protect -t {first} -t {last}",
    "capacity --need 50%",
    "traffic --demands {folder}/demands.csv --link-capacity 1000 --json",
    "traffic --demands {folder}/demands.csv --link-capacity 1000 --routing optimal",
    "design",
    "design --suggest 30 --budget 2000",
    "design --suggest 30 --source {first}",
    "spares --count 3 --simulate 100000000",
    "report --source {first} -o {folder}/page.html",
]
# Name: the graph, and how many shared-risk groups of two links it has.
SHAPES = {
    "Star, 20,000 links": (lambda: nx.star_graph(20_000), 0),
    "Chain, 20,000 links": (lambda: nx.path_graph(20_001), 0),
    "Fabric, 16 x 32": (lambda: nx.complete_bipartite_graph(16, 32), 0),
    "Complete, 150 nodes": (lambda: nx.complete_graph(150), 0),
    "30x30 grid, 20,000 groups": (lambda: nx.grid_2d_graph(30, 30), 20_000),
}
_ROUTES = _DEMANDS = 200
_TARGETS = [
    (Target("Longest time beyond reading", at_most=TIME_LIMIT + 2, unit="s"), "seconds"),
    (Target("The same in processor time", at_most=TIME_LIMIT + 2, unit="s"), "processor"),
    (Target("Most memory", at_most=MEMORY_LIMIT_MB, unit="MB"), "megabytes"),
]


class Cell(NamedTuple):
    seconds: float
    processor: float
    megabytes: float
    text: str


def write_files(folder, shape):
    """The shape as the tables that the commands take; returns its first and last node."""
    make, group_count = SHAPES[shape]
    graph, rng = nx.convert_node_labels_to_integers(make()), random.Random(0)
    links = range(graph.number_of_edges())
    groups = [[] for _ in links]
    for group in range(group_count):
        for link in rng.sample(links, 2):
            groups[link].append(f"g{group}")
    tables = {
        "links": [("id", "source", "target", "mtbf_hours", "mttr_hours", "groups")]
        + [
            (f"l{link}", f"n{u}", f"n{v}", rng.randint(10_000, 20_000), 12, "|".join(groups[link]))
            for link, (u, v) in enumerate(graph.edges)
        ],
        "nodes": [("id", "latitude", "longitude")]
        + [(f"n{node}", rng.uniform(45, 55), rng.uniform(0, 20)) for node in graph],
        "groups": [("id", "mtbf_hours", "mttr_hours")]
        + [(f"g{group}", 1_000_000, 12) for group in range(group_count)],
        "routes": [("id", "capacity", "elements")]
        + [
            (f"r{route}", rng.randint(1, 100), "|".join(f"l{x}" for x in rng.sample(links, 5)))
            for route in range(_ROUTES)
        ],
        "demands": [("source", "target", "amount")]
        + [
            (*(f"n{node}" for node in rng.sample(range(len(graph)), 2)), rng.randint(1, 9))
            for _ in range(_DEMANDS)
        ],
        "ducts": [("id", "source", "target", "length_km")]
        + [(f"d{node}", f"n{(node - 1) // 2}", f"n{node}", 10) for node in range(1, len(graph))],
    }
    for name, rows in tables.items():
        if len(rows) > 1:
            with Path(folder, f"{name}.csv").open("w", newline="") as file:
                csv.writer(file).writerows(rows)
    return {"first": "n1", "last": f"n{len(graph) - 1}"}


def limited(meter, folder, words):
    """The seconds that reading takes alone, the processor's for the rest, and the status."""
    import netnines
    from netnines.cli import main

    links = f"{folder}/links.csv"
    files = {name: f"{folder}/{name}.csv" for name in ("nodes", "groups")}
    files = {name: path for name, path in files.items() if os.path.exists(path)}
    below = {"over": words[words.index("--over") + 1]} if "--over" in words else {}
    started, used = time.perf_counter(), time.process_time()
    netnines.read(links, **files, **below)
    reading = time.perf_counter() - started
    used += 2 * (time.process_time() - used)  # the command reads again
    name, *flags = words
    inputs = [f"{folder}/routes.csv", "--network", links] if name == "capacity" else [links]
    flags += [f"--{keyword}={path}" for keyword, path in files.items()]
    flags += [f"--time-limit={TIME_LIMIT}", f"--memory-limit={MEMORY_LIMIT_MB}M"]
    with (
        open(os.devnull, "w") as nowhere,
        redirect_stdout(nowhere),
        redirect_stderr(nowhere),
        meter,
    ):
        try:
            main([name, *inputs, *flags])
        except SystemExit as stop:
            return reading, time.process_time() - used, stop.code or 0


def start_up():
    """Load every command, as its first use would."""
    from netnines.cli import main

    with open(os.devnull, "w") as nowhere, redirect_stdout(nowhere), suppress(SystemExit):
        main(["--version"])


def start_up_seconds(meter):
    with meter:
        start_up()
    return time.process_time()


def measured(command, folder, ends):
    words = [word.format(folder=folder, **ends) for word in command.split()]
    run = run_once(Case(limited, folder, words, cap_seconds=30 * TIME_LIMIT), fork=True)
    if run.failure:
        return Cell(math.inf, math.inf, run.total_bytes / MB, run.failure)
    reading, processor, status = run.value
    seconds, megabytes = run.seconds - reading, run.total_bytes / MB
    text = f"{seconds:.1f} s ({processor:.1f}), {number(megabytes)} MB"
    return Cell(seconds, processor, megabytes, text + ", refused" * (status == 2))


def run(options):
    starting = required(run_once(Case(start_up_seconds)))
    start_up()  # once, for all the processes
    cells = {}
    for shape in list(SHAPES)[2:3] if options.quick else SHAPES:
        with tempfile.TemporaryDirectory() as folder:
            ends = write_files(folder, shape)
            cells[shape] = [measured(command, folder, ends) for command in COMMANDS]
    yield (
        f"Each command once, with `--time-limit {TIME_LIMIT:g} --memory-limit {MEMORY_LIMIT_MB}M`. "
        "The time is that of the whole command, printing included, less that of reading the "
        "network; in brackets is the processor time of all its threads, to which waiting for a "
        "busy machine does not add. The memory is the whole process's peak. A refused command says "
        f"which limit to raise. `capacity` has {_ROUTES} random routes of five links, `traffic` "
        f"{_DEMANDS} random demands, each group two random links, and the ducts are a binary "
        "tree. Starting Python and loading all the commands is left out: it takes "
        f"{starting:.1f} s of processor time."
    )
    names = [f"`{each.format(first='A', last='B', folder='.')}`" for each in COMMANDS]
    texts = ([cell.text for cell in column] for column in cells.values())
    yield table(["Command", *cells], zip(names, *texts, strict=True))
    for target, figure in _TARGETS:
        worst, where = max(
            (getattr(cell, figure), f"{name} on {shape}")
            for shape, column in cells.items()
            for name, cell in zip(names, column, strict=True)
        )
        yield target.judge(worst, where)

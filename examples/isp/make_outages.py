"""Writes outages.csv: five made-up years of tickets, with a bad spur, a storm and a hidden duct."""

import csv
import datetime
import random
from pathlib import Path

HERE, FIRST_DAY, HOURS = Path(__file__).parent, datetime.datetime(2021, 1, 1), 5 * 8760
luck = random.Random(7)
tickets = []


def times(per_year):
    at = 0.0
    while (at := at + luck.expovariate(per_year / 8760)) < HOURS:
        yield at


def add(elements, at, mean_hours, cause, planned="no"):
    start = FIRST_DAY + datetime.timedelta(hours=at)
    end = start + datetime.timedelta(hours=mean_hours * luck.lognormvariate(-0.32, 0.8))
    for element in elements:
        tickets.append(
            [element, f"{start:%Y-%m-%d %H:%M}", f"{end:%Y-%m-%d %H:%M}", planned, cause]
        )


with (HERE / "links.csv").open(encoding="utf-8") as file:
    links = [row for row in csv.DictReader(file) if row["status"] == "live"]
for link in links:
    hours = float(link["mttr_hours"])
    for at in times(float(link["length_km"]) / 120):
        add([link["id"]], at, hours, luck.choice(["digging", "digging", "rodents", "vehicle"]))
    for at in times(0.1):
        add([link["id"]], at, 3, "splicing", planned="yes")
for at in times(2.5):
    add(["lakeside-spa"], at, 12, "tree")
for at in times(0.8):
    add(["crossing-bridgend", "harbour-quarry"], at, 10, "digging")
for link in luck.sample(links, 5):
    add([link["id"]], 770 * 24 + luck.uniform(2, 20), 30, "wind")

with (HERE / "outages.csv").open("w", encoding="utf-8", newline="") as file:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(["element", "start", "end", "planned", "cause"])
    writer.writerows(sorted(tickets, key=lambda row: row[1]))

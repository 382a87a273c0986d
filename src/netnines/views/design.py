import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_FLOOR, Context

from netnines.model.errors import counted, some
from netnines.model.text import Words, option
from netnines.results import wording
from netnines.results.columns import Label
from netnines.results.design import Design, Point
from netnines.results.quantity import Quantity, quotient
from netnines.results.tables import Table
from netnines.views.doubt import span
from netnines.views.view import Draft, Facts, Part, View

_ROUNDED_DOWN = Context(prec=6, rounding=ROUND_FLOOR)


def view(result: Design, draft: Draft) -> View:
    front, candidates = _front(result, draft.take("front")), draft.take("candidates")
    draft.take("alternatives")
    purchases, obstacles = draft.take("purchases"), draft.take("obstacles")
    offered = result._offered or f"{len(result.candidates):,} optional"
    subject = f"{offered}; {result._subject}"
    if not front.rows and not result._offered:
        return View("What to build", subject, [_no_design(result)], advice(result, draft.label))
    parts: list[Part] = []
    if _works_today(result):
        parts.append([f"Today: {_standing(result.existing)}."])
    elif result._offered:
        parts.append(["Today: down even when nothing has failed."])
    if result._budget is None and result._target is None:
        hint = option("budget") + " or " + option("target_availability")
        parts += [front, [hint + " gives one list in full."]]
    elif result.front:
        parts += [*_pick(result, candidates, purchases), replace(front, only="page")]
    else:
        parts.append(replace(front, only="page"))
    if not result.front:
        parts += [list(_miss(result)), obstacles]
    verdict = [*_for_single_failures(result), _proof(result)]
    summary = [*advice(result, draft.label), *verdict]
    return View("What to build", subject, [*parts, list[Words](verdict)], summary)


def _proof(result: Design) -> str:
    plan = "plan from these options" if result._offered else "set of these candidates"
    if result.optimal and result.least_cost == math.inf:
        return f"Proved: no {plan} reaches the target."
    if result.optimal and result.least_cost and result._offered:
        least = _price(result.least_cost, result)
        return f"Proved: no {plan} reaches the target for less than {least}."
    if result.optimal and not result.front:
        return f"Proved: no {plan} will do."
    if result.optimal:
        return f"Proved: no other {plan} is better for the money."
    why = "a search found these" if result.converged else "a limit came first"
    proof = f"Not proved: {why}, so a better {_noun(result)} may exist. "
    if result.least_cost:
        proof += f"None reaches the target for less than {_least_cost(result)}. "
    return proof + "The figures for each hold all the same."


def _least_cost(result: Design) -> str:
    """Rounded down, as it is a bound."""
    least = result.least_cost or 0.0
    words = _price(float(_ROUNDED_DOWN.create_decimal(least)), result)
    if result.front:
        words += f", which is {math.ceil(1000 * (1 - least / result.front[0].cost)) / 10}% less"
    return words


def _for_single_failures(result: Design) -> list[str]:
    if result.single_failures is None:
        return []
    sized = "Modules to survive every single failure that capacity can mend would cost"
    return [f"{sized} {_offer(result.single_failures, result)}."]


def recommended(result: Design) -> Point | None:
    """The design that a budget or a target picked, or else the one that saves most for its cost."""

    def saved_for_its_cost(point: Point) -> tuple[float, float]:
        return quotient(point.minutes_saved_per_year.lower, point.cost), -point.cost

    return max(result.front, key=saved_for_its_cost, default=None)


def advice(result: Design, label: Label) -> list[str]:
    """What to build, what it saves, and why that one."""
    if result._offered and not result.front:
        return list(_miss(result))
    if not (result.front or result.alternatives):
        return ["No set of the candidate links connects the network, not even all together."]
    if (pick := recommended(result)) is None:
        return ["No design meets the budget and the target that were given."]
    if result.alternatives or result._budget is not None or result._target is not None:
        why = "It is the design that best fits the budget or the target that was given."
    elif len(result.front) > 1:
        why = f"Of {counted(len(result.front), 'design')}, it saves most for its cost."
    else:
        why = "No other design was found that does better."
    if not (steps := _steps(pick, label)):
        return ["Build nothing.", why]
    build = steps[0].upper() + steps[1:]
    if result.cost_unit is None:
        build += f", at a cost of {_price(pick.cost, result)}"
    elif result.cost_unit != "links":
        build += f": {_price(pick.cost, result)} of new route"
    left = wording.minutes(pick.downtime_minutes_per_year)
    gain = f"That connects the network, which is then down {left} a year."
    if _works_today(result):
        whom = " the average customer" if result.sources and result.affecting is None else ""
        saved = wording.minutes(pick.minutes_saved_per_year)
        gain = f"That saves{whom} {saved} of downtime a year, and leaves {left}."
        if (could := pick.plausible_minutes_saved_per_year) and could.lower > 0:
            gain += f" The saving could be {span(could)} (90% range)."
    elif result._offered:
        gain = f"The service is then down {left} a year."
    return [f"{build}.", gain, why]


def _steps(point: Point, label: Label) -> str:
    steps = []
    if point.spans:
        steps.append(f"lay {some(point.spans, 6)}")
    if point.links:
        steps.append(f"build {some([label('link', link) for link in point.links], 6)}")
    if point.moves:
        steps.append(f"move {some([label('link', link) for link in point.moved], 6)}")
    if point.modules:
        links = counted(len(point.upgrades), "link")
        steps.append(f"add {counted(point.modules, 'module')} to {links}")
    return "; ".join(steps)


def _front(result: Design, table: Table) -> Table:
    pick = recommended(result)
    if _works_today(result):
        table = table.retitled(customer_minutes_per_year="")
    else:
        table = table.retitled(minutes_saved_per_year="", customer_minutes_saved_per_year="")
    if result._offered:
        table = table.retitled(changed="On the links", links="Add" if result.candidates else "")
    return replace(
        table.with_last("links"),
        rows=sorted(result.front + result.alternatives, key=lambda point: point.cost),
        tag=lambda point: "recommended" if point is pick else "",
        is_curve=True,
    )


def _no_design(result: Design) -> list[Words]:
    if not result.optimal:
        return ["A limit came before links were found that connect them."]
    if result.sources:
        return ["No set of these links serves enough customers, not even all together."]
    remedy = "Offer more candidates, or name the sites that matter with " + option("terminals")
    if result.terminals is None:
        remedy += " or " + option("largest_part", True)
    return ["No set of these links connects them, not even all together.", remedy + "."]


def _pick(result: Design, candidates: Table, purchases: Table) -> list[Part]:
    [point], goal = result.front, _goal(result)
    parts: list[Part]
    purchases = purchases.with_last("cost", "needed_for")
    if result.purchases:
        if result.cost_unit == "links":
            candidates = candidates.retitled(cost="")
        verb = "keep" if result._links_exist else "add"
        title = f"{goal.capitalize()}, {verb} {counted(len(point.links), 'link')}"
        chosen = [link for link in result.candidates if link.id in point.links]
        rows = [("Pay", _price(point.cost, result)), ("Get", _standing(point))]
        if _works_today(result):
            saved = f"{wording.minutes(point.minutes_saved_per_year)} a year"
            rows.insert(1, ("Save", saved + _in_all(point.customer_minutes_saved_per_year)))
        links = replace(candidates, title=title, rows=chosen, is_whole=True, only="terminal")
        parts = [links, Facts(rows), replace(purchases, only="page")]
        if result._offered or point.spans:
            listed = replace(purchases, title=f"{goal.capitalize()}, buy", is_whole=True)
            parts = [replace(listed.brief(), only="terminal"), *parts[1:]]
    elif result._target is not None:
        parts = [[f"Add nothing {goal}: the network does already."]]
    elif result.optimal:
        parts = [[f"Add nothing {goal}: no such {_noun(result)} is any better."]]
    else:
        parts = [[f"No advice {goal}: the search found no {_noun(result)} that is surely better."]]
    if dearer := next((each for each in result.alternatives if each.cost > point.cost), None):
        parts.append([f"The next step up costs {_offer(dearer, result)}."])
    return parts


def _miss(result: Design) -> Iterator[str]:
    points, budget = result.alternatives, result._budget
    found = "" if result.optimal else " found"
    there_is_no = "There is no" if result.optimal else "The search found no"
    yield f"{there_is_no} working {_noun(result)} {_goal(result)}."
    if result._offered and (up := result.best_possible) is not None:
        most = wording.percentage(up, 1 - up)
        yield f"The best{found}, with no limit on the cost, is {most} available."
    if missed := result._missed_targets:
        yield f"It misses the sla_target of {counted(len(missed), 'demand')}: {some(missed)}."
    if within := [point for point in points if budget is None or point.cost <= budget]:
        best = f"The best{found}" if budget is None else f"The best{found} within the budget"
        yield f"{best} costs {_offer(within[-1], result)}."
    if enough := [point for point in points if point.availability.lower >= (result._target or 0)]:
        yield f"The cheapest{found} that would do costs {_offer(enough[0], result)}."


def _noun(result: Design) -> str:
    return "plan" if result._offered else "set"


def _goal(result: Design) -> str:
    asked = [] if result._target is None else [f"to reach {100 * result._target:.13g}%"]
    if result._budget is not None and result._budget < math.inf:
        asked.append(f"for at most {_price(result._budget, result)}")
    return " ".join(asked) or "at any price"


def _works_today(result: Design) -> bool:
    return result.existing.availability.upper > 0


def _standing(point: Point) -> str:
    down = point.unavailability
    available = f"{wording.percentage(point.availability, down)} available ({wording.nines(down)})"
    if not down.upper:
        return available
    minutes = wording.minutes(point.downtime_minutes_per_year)
    return f"{available}, down {minutes} a year{_in_all(point.customer_minutes_per_year)}"


def _in_all(minutes: Quantity | None) -> str:
    return "" if minutes is None else f" ({wording.figure(minutes)} customer-minutes)"


def _price(cost: float, result: Design) -> str:
    if result.cost_unit == "links" and cost == int(cost):
        return counted(int(cost), "link")
    return f"{wording.amount(cost)} {result.cost_unit or ''}".rstrip()


def _offer(point: Point, result: Design) -> str:
    return f"{_price(point.cost, result)}: {_standing(point)}"

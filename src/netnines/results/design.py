"""What ``design`` returns."""

from dataclasses import dataclass, field
from typing import Annotated, Any

from netnines.results import kinds
from netnines.results.columns import AsTable, Column
from netnines.results.kinds import CHANCE
from netnines.results.measures import ForCustomers, NetworkSize
from netnines.results.plausible import Uncertain
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated

_FIRST_TWO = kinds.TEXT._replace(words=lambda failures: "; ".join(failures[:2]))


@dataclass(frozen=True, slots=True)
class CandidateLink:
    """An optional link. ``suggested`` tells that netnines proposed it."""

    id: Annotated[str, Column("Link", kinds.LINK)]
    source: Annotated[str, Column("From")]
    target: Annotated[str, Column("To")]
    cost: Annotated[float, Column("Pay", kinds.AMOUNT, unit_field="cost_unit")]
    length_km: float | None
    suggested: bool


@dataclass(frozen=True, slots=True)
class Upgrade:
    """Modules to add to a link. ``capacity`` is what it then has, in its lesser direction."""

    id: str
    modules: int
    capacity: float


@dataclass(frozen=True, slots=True)
class Move:
    """A link, and the spans that it is to ride."""

    id: str
    spans: list[str]


@dataclass(frozen=True, slots=True)
class Purchase:
    """One line of the shopping list. ``kind`` is 'span', 'link', 'move' or 'modules'."""

    kind: Annotated[str, Column("Buy")]
    id: Annotated[str, Column("Link")]
    source: Annotated[str, Column("From", is_detail=True)]
    target: Annotated[str, Column("To", is_detail=True)]
    cost: Annotated[float, Column("Pay", kinds.AMOUNT, unit_field="cost_unit")]
    needed_for: Annotated[list[str], Column("There for the failure of", _FIRST_TWO)]
    """The likeliest sets of failures that would do more harm without it."""
    modules: Annotated[int | None, Column("Modules", kinds.AMOUNT)] = None
    capacity: Annotated[
        float | None, Column("New capacity", kinds.AMOUNT, unit_field="capacity_unit")
    ] = None
    spans: Annotated[list[str], Column("On spans")] = field(default_factory=list)

    @property
    def link(self) -> Annotated[str | None, Column("", kinds.LINK)]:
        """None for a span."""
        return None if self.kind == "span" else self.id


@dataclass(frozen=True, slots=True)
class Obstacle:
    """A cut that stands in the way of the target, whatever is bought."""

    elements: Annotated[list[str], Column("Down together", kinds.ELEMENT, kind_field="kinds")]
    kinds: list[str]
    probability: Annotated[float, Column("Chance", CHANCE)]


@dataclass(frozen=True, slots=True)
class Point:
    """What to buy, and the network that results."""

    cost: Annotated[float, Column("Pay", kinds.AMOUNT, unit_field="cost_unit")]
    links: Annotated[list[str], Column("Add", kinds.LINKS_TO_BUILD)]
    unavailability: Quantity
    availability: Annotated[Quantity, Column("Availability", kinds.AVAILABILITY)]
    downtime_minutes_per_year: Annotated[Quantity, Column("Down a year", kinds.MINUTES)]
    minutes_saved_per_year: Annotated[Quantity, Column("Saves a year", kinds.MINUTES)]
    """Against building nothing."""
    customer_minutes_per_year: Annotated[
        Quantity | None, Column("Customer-minutes", kinds.LONG_FIGURE, is_detail=True)
    ] = None
    """With sources, where the figures are the average customer's; so is the next."""
    customer_minutes_saved_per_year: Annotated[
        Quantity | None, Column("Customer-minutes saved", kinds.LONG_FIGURE, is_detail=True)
    ] = None
    upgrades: list[Upgrade] = field(default_factory=list)
    spans: Annotated[list[str], Column("Spans to lay")] = field(default_factory=list)
    """The planned spans that its links ride."""
    moves: list[Move] = field(default_factory=list)
    plausible_minutes_saved_per_year: Annotated[
        Quantity | None, Column("Could save", kinds.MINUTES)
    ] = None
    """With ``uncertainty``, for the front: the median, and the 90% range."""

    @property
    def modules(self) -> Annotated[int | None, Column("Modules", kinds.AMOUNT)]:
        return sum(upgrade.modules for upgrade in self.upgrades) or None

    @property
    def moved(self) -> Annotated[list[str], Column("Move")]:
        return [move.id for move in self.moves]

    @property
    def changed(self) -> Annotated[list[str], Column("", kinds.LINK)]:
        """The links that are built, moved or given modules."""
        return list(dict.fromkeys([*self.links, *self.moved, *(x.id for x in self.upgrades)]))


@dataclass(frozen=True, kw_only=True)
class Design(Uncertain, ForCustomers, Gated):
    """The result of ``design``. ``plausible`` is the change that the one point picked makes."""

    front: Annotated[list[Point], AsTable("The best for each price", main=True)]
    """Cheapest first. A budget or a target narrows it to the one picked, or to none."""
    optimal: bool
    """Whether it is proved that no set of candidates beats a point, and none is missing."""
    alternatives: Annotated[list[Point], AsTable("The other designs")]
    """The points of the front that a budget or a target did not pick."""
    existing: Point
    """The network with nothing built."""
    candidates: list[CandidateLink]
    cost_unit: str | None
    """'km' or 'links' where the costs are lengths or counts; None where they are the user's."""
    network: NetworkSize
    terminals: list[str] | None
    """None where every node must be connected."""
    least_cost: float | None = None
    """With a target: no plan from these options reaches it for less. Infinite if none does."""
    single_failures: Point | None = None
    """With modules: the cheapest that survive every single failure that any could."""
    purchases: Annotated[list[Purchase] | None, AsTable("Shopping list")] = None
    """For the point that a budget or a target picked."""
    best_possible: Quantity | None = None
    """Where no plan will do: the availability that the best would have, at any price."""
    obstacles: Annotated[list[Obstacle] | None, AsTable("What stands in the way")] = None
    """The likeliest cuts of that best plan."""
    capacity_unit: str | None = None
    _offered: str = field(default="", repr=False)
    """What there was to choose from, in words; empty if it was only links."""
    _links_exist: bool = field(default=False, repr=False)
    """Whether the candidates are all the links there are, as none was marked."""
    _missed_targets: list[str] = field(default_factory=list, repr=False)
    _edits: list[list[dict[str, Any]]] = field(default_factory=list, repr=False, compare=False)
    """For each point of the front, the edits that build it."""
    _budget: float | None = field(default=None, repr=False)
    _target: float | None = field(default=None, repr=False)

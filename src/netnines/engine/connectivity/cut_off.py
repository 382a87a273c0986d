"""A site's chance to be cut off, together with its outages."""

from typing import NamedTuple

from netnines.results.quantity import Quantity

_NONE = Quantity.exactly(0.0)


class CutOff(NamedTuple):
    """The chance that a node is cut off, and how often that begins an hour, if that is counted."""

    chance: Quantity
    outages: Quantity = _NONE

    def intersect(self, other: "CutOff") -> "CutOff":
        outages = self.outages.intersect(other.outages) if self.outages.upper else _NONE
        return CutOff(self.chance.intersect(other.chance), outages)

    def either(self, other: "CutOff") -> "CutOff":
        """That at least one of two independent things is down."""
        (a, f), (b, g) = self, other
        lower, upper = a.lower + (1 - a.lower) * b.lower, a.upper + (1 - a.upper) * b.upper
        if not (f.upper or g.upper):
            return CutOff(Quantity.between(lower, upper))
        least = f.lower * (1 - b.upper) + g.lower * (1 - a.upper)
        most = f.upper * (1 - b.lower) + g.upper * (1 - a.lower)
        return CutOff(Quantity.between(lower, upper), Quantity.between(least, most))

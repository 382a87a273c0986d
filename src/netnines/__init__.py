"""How many nines a network has, what will take it down, and what to build next.

The names in ``__all__`` are the public interface. The subpackages are private.
"""

from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from netnines.model.options import keywords as _keywords
from netnines.model.version import __version__ as __version__

if TYPE_CHECKING:
    from netnines.app.serve import serve as serve
    from netnines.measures.analyze import analyze as analyze
    from netnines.measures.capacity.function import capacity as capacity
    from netnines.measures.compare.function import compare as compare
    from netnines.measures.convert import convert as convert
    from netnines.measures.dual import cycle_probability as cycle_probability
    from netnines.measures.dual import planar_dual as planar_dual
    from netnines.measures.fit.function import fit as fit
    from netnines.measures.init import init as init
    from netnines.measures.pairs import pairs as pairs
    from netnines.measures.polynomial import polynomial as polynomial
    from netnines.measures.sites import sites as sites
    from netnines.measures.sla.function import sla as sla
    from netnines.measures.traffic.function import traffic as traffic
    from netnines.measures.weakpoints import weakpoints as weakpoints
    from netnines.model.errors import InputError as InputError
    from netnines.planning.design.plan import design as design
    from netnines.planning.protect.function import protect as protect
    from netnines.planning.spares import spares as spares
    from netnines.planning.subnetworks import subnetworks as subnetworks
    from netnines.reporting.report import report as report
    from netnines.results.quantity import Quantity as Quantity
    from netnines.study.network import Network as Network
    from netnines.study.network import read as read
    from netnines.study.record.study import Study as Study

# Each name loads on first use, so that no command pays for another's libraries.
_MODULE_OF = {
    "InputError": "model.errors",
    "Network": "study.network",
    "Quantity": "results.quantity",
    "Study": "study.record.study",
    "analyze": "measures.analyze",
    "capacity": "measures.capacity.function",
    "compare": "measures.compare.function",
    "convert": "measures.convert",
    "cycle_probability": "measures.dual",
    "design": "planning.design.plan",
    "init": "measures.init",
    "fit": "measures.fit.function",
    "pairs": "measures.pairs",
    "planar_dual": "measures.dual",
    "polynomial": "measures.polynomial",
    "protect": "planning.protect.function",
    "read": "study.network",
    "report": "reporting.report",
    "serve": "app.serve",
    "sites": "measures.sites",
    "sla": "measures.sla.function",
    "spares": "planning.spares",
    "subnetworks": "planning.subnetworks",
    "traffic": "measures.traffic.function",
    "weakpoints": "measures.weakpoints",
}

if not TYPE_CHECKING:
    __all__ = list(_MODULE_OF)

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'netnines' has no attribute {name!r}")
        value = getattr(import_module(f"netnines.{_MODULE_OF[name]}"), name)
        if name.islower():
            value = import_module("netnines.study.record.call").with_studies(value)
        return globals().setdefault(name, value)

    _keywords.FUNCTIONS += [partial(__getattr__, name) for name in __all__ if name.islower()]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

"""How many nines a network has, what will take it down, and what to build next.

The names in ``__all__`` are the public interface. The subpackages are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from netnines.model.version import __version__ as __version__

if TYPE_CHECKING:
    from netnines.app.serve import serve
    from netnines.measures.analyze import analyze
    from netnines.measures.capacity.function import capacity
    from netnines.measures.compare.function import compare
    from netnines.measures.convert import convert
    from netnines.measures.dual import cycle_probability, planar_dual
    from netnines.measures.pairs import pairs
    from netnines.measures.polynomial import polynomial
    from netnines.measures.sites import sites
    from netnines.measures.sla.function import sla
    from netnines.measures.traffic.function import traffic
    from netnines.measures.weakpoints import weakpoints
    from netnines.model.errors import InputError
    from netnines.planning.design import design
    from netnines.planning.spares import spares
    from netnines.planning.subnetworks import subnetworks
    from netnines.reporting.report import report
    from netnines.results.quantity import Quantity
    from netnines.study.network import Network, read

__all__ = [
    "InputError",
    "Network",
    "Quantity",
    "analyze",
    "capacity",
    "compare",
    "convert",
    "cycle_probability",
    "design",
    "pairs",
    "planar_dual",
    "polynomial",
    "read",
    "report",
    "serve",
    "sites",
    "sla",
    "spares",
    "subnetworks",
    "traffic",
    "weakpoints",
]

# Each name loads on first use, so that no command pays for another's libraries.
_MODULE_OF = {
    "InputError": "model.errors",
    "Network": "study.network",
    "Quantity": "results.quantity",
    "analyze": "measures.analyze",
    "capacity": "measures.capacity.function",
    "compare": "measures.compare.function",
    "convert": "measures.convert",
    "cycle_probability": "measures.dual",
    "design": "planning.design",
    "pairs": "measures.pairs",
    "planar_dual": "measures.dual",
    "polynomial": "measures.polynomial",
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

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'netnines' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"netnines.{_MODULE_OF[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

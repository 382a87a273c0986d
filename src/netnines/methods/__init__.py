"""The ways to a number. Each is a module or a package with ``solve(system, budget) -> Answer``."""

from collections.abc import Callable
from importlib import import_module

from netnines.model.budget import Budget
from netnines.model.errors import InputError, nearest
from netnines.model.system import System
from netnines.model.text import option
from netnines.results.answer import Answer

METHODS = ("auto", "sweep", "reduction", "decomposition", "packing", "quad-star", "sampling")
CLUSTER_METHODS = ("auto", "sweep", "sampling")

Method = Callable[[System, Budget], Answer]


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(option("method", name) + " is unknown", nearest(str(name), METHODS))
    solve: Method = import_module(f"netnines.methods.{name.replace('-', '_')}").solve
    return solve

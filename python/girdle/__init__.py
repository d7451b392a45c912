"""Finds the best circle for weighted places on a sphere, and proves that it is the best.

    fit = girdle.solve(lat, lon, weight=population)
    fit.center, fit.radius, fit.status

`solve` finds a circle, `evaluate` scores one that you have, `solve_groups` finds one for each group of
a table, and `sweep` finds one for each value of a list. `Options` lists their keywords.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from girdle._native import VERSION

__version__ = VERSION

if TYPE_CHECKING:
    from girdle._api import *
else:
    # The command is in this package too, and should not wait for NumPy and its threads.
    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            api = import_module("girdle._api")
            globals().update({each: getattr(api, each) for each in ["__all__", *api.__all__]})
        if name not in globals():
            raise AttributeError(f"module 'girdle' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]

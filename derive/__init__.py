"""Derivations you can trust: prove the steps, certify the digits, typeset the sheet."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from derive.api.batches import evaluate_all, verify_all
    from derive.api.checks import check, check_files
    from derive.api.derivations import Derivation, derivation, load
    from derive.errors import DeriveError
    from derive.model.formulas.literals import exact
    from derive.model.records import Family
    from derive.numeric.nodes import BesselPrimeZero, BesselZero

__all__ = [
    "BesselPrimeZero",
    "BesselZero",
    "Derivation",
    "DeriveError",
    "Family",
    "check",
    "check_files",
    "derivation",
    "evaluate_all",
    "exact",
    "load",
    "verify_all",
]

# Each name is imported on first use, so that `derive --help` does not wait for sympy.
_HOMES = {
    "api.derivations": ("Derivation", "derivation", "load"),
    "errors": ("DeriveError",),
    "api.batches": ("evaluate_all", "verify_all"),
    "model.formulas.literals": ("exact",),
    "model.records": ("Family",),
    "numeric.nodes": ("BesselPrimeZero", "BesselZero"),
    "api.checks": ("check", "check_files"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module 'derive' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__

"""The public calls."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["Derivation", "derivation", "load"]

if TYPE_CHECKING:
    from derive.api.derivations import Derivation, derivation, load
else:

    def __getattr__(name: str) -> object:
        """These are imported on first use, so that `derive check` does not wait for the model."""
        if name in __all__:
            return getattr(import_module(f"{__name__}.derivations"), name)
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")

"""What a reader may choose about a sheet."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Options:
    """`settings` are inputs as typed. A `fragment` has no preamble, and goes into the user's own document."""

    digits: int = 5
    settings: Mapping[str, object] = field(default_factory=dict)
    constants: str | None = None
    decimal_comma: bool = False
    fragment: bool = False

"""The transforms that are read, and the letters of their two domains."""

from dataclasses import dataclass

from derive.language import Reason
from derive.notation.tree import Expr, Opaque


@dataclass(frozen=True)
class Transform:
    """It is written with its `letter`. The likeliest variables come first."""

    letter: str
    times: tuple[str, ...]
    frequencies: tuple[str, ...]

    def mark(self, *, is_inverse: bool) -> Reason:
        """What the `Opaque` node that applies it stands for."""
        return Reason("opaque.transform", sign=self.letter + "⁻¹" * is_inverse)


LAPLACE = Transform("L", ("t", "x"), ("s", "p"))
FOURIER = Transform("F", ("t", "x"), ("ω", "Ω", "w", "f", "ν", "ξ", "k"))
Z = Transform("Z", ("n", "k"), ("z",))
TRANSFORMS = {each.letter: each for each in (LAPLACE, FOURIER, Z)}
_MARKS = {each.mark(is_inverse=way): (each, way) for each in TRANSFORMS.values() for way in (False, True)}


def transform_of(node: Expr) -> tuple[Transform, bool] | None:
    """The transform that a node applies, and whether it is the inverse."""
    return _MARKS.get(node.what) if isinstance(node, Opaque) else None

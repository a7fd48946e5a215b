"""The system of coordinates that a claim is written in, as its unit vectors and the letters of its fields tell."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from derive.language import Reason
from derive.notation.choices import Reading, Said
from derive.notation.letters import ANGLES, CARTESIAN, CONSTANT_OR_COORDINATE, RADII
from derive.notation.meaning.operations import NoValue
from derive.notation.tree import Apply, Axis, Call, Expr, Matrix, Name, Vector, name_of
from derive.notation.vocabulary import FIELD_OPERATORS
from derive.quantities.coordinates import Shape

_CURVED = RADII | ANGLES
_NUMBERED = re.compile(r"x_[1-9]")


@dataclass(frozen=True)
class Frame:
    """`coordinates` are in right-handed order."""

    shape: Shape
    coordinates: tuple[str, ...]

    @property
    def way(self) -> Reason:
        if self.shape is Shape.CARTESIAN:
            return Reason("frames.cartesian")
        if self.shape is Shape.CYLINDRICAL:
            return Reason("frames.cylindrical", names=self.coordinates)
        return Reason("frames.spherical", names=self.coordinates, polar=self.coordinates[1])


_CARTESIAN_FRAME = Frame(Shape.CARTESIAN, ("x", "y", "z"))
# The likelier first. In the last two, as in books of calculus, φ is the polar angle.
_CURVED_FRAMES = (
    *(Frame(Shape.CYLINDRICAL, tuple(letters)) for letters in ("ρφz", "sφz")),
    *(Frame(Shape.SPHERICAL, tuple(letters)) for letters in ("rθφ", "Rθφ")),
    *(Frame(Shape.CYLINDRICAL, tuple(letters)) for letters in ("rφz", "rθz", "ρθz")),
    *(Frame(Shape.SPHERICAL, tuple(letters)) for letters in ("ρφθ", "rφθ")),
)


@dataclass
class Survey:
    """What some trees hold, with all that they are defined by."""

    axes: set[str] = field(default_factory=set)  # the coordinates of their unit vectors
    variables: set[str] = field(default_factory=set)  # the names under ∇ that may be coordinates
    data: set[str] = field(default_factory=set)  # those of them that have a value
    lengths: set[int] = field(default_factory=set)  # of their tuples and columns

    @classmethod
    def of(cls, trees: Iterable[Expr], defining: Callable[[Expr], Expr | None]) -> "Survey":
        survey, seen = cls(), set()
        pending = [(tree, False) for tree in trees]
        while pending:
            if (item := pending.pop()) in seen:
                continue
            seen.add(item)
            node, is_field = item
            name = name_of(node)
            definition = (
                (defining(node) or defining(Apply(name.rstrip("'"), ()))) if isinstance(node, Name | Apply) else None
            )
            if is_field and isinstance(node, Name) and _is_variable(name, definition):
                survey.variables.add(name)
                survey.data.update([name] if definition else [])
                continue
            if isinstance(node, Axis):
                survey.axes.add(node.coordinate)
            elif isinstance(node, Vector) or (isinstance(node, Matrix) and not isinstance(node.children[0], Axis)):
                survey.lengths.add(len(node.rows) if isinstance(node, Matrix) and node.rows[1:] else len(node.children))
            is_field |= isinstance(node, Call) and node.function in FIELD_OPERATORS
            pending += [(each, is_field) for each in (*node.children, definition) if each]
        return survey

    def frame(self, reading: Reading, parameters: tuple[str, ...] = ()) -> Frame:
        """Where two systems fit the letters, the reading chooses. A curved one is always named.

        The gradient of f(u, v) or L(x, y, λ) is taken in those `parameters`.
        """
        letters = self.axes | self.variables
        is_own = (
            len(parameters) > 1
            and parameters != _CARTESIAN_FRAME.coordinates[: len(parameters)]
            and "t" not in parameters
        )
        if is_own and not self.axes and letters <= set(parameters) - _CURVED:
            return Frame(Shape.CARTESIAN, parameters)
        if numbered := sorted(filter(_NUMBERED.fullmatch, letters)):
            count = max(int(numbered[-1][-1]), *self.lengths, 0)
            if letters == set(numbered):
                return Frame(Shape.CARTESIAN, tuple(f"x_{index + 1}" for index in range(count)))
        frames = self._fitting()
        if not frames or (self.lengths and frames[0].shape is not Shape.CARTESIAN):
            raise NoValue(Reason("meaning.which_coordinates"))
        if frames[0].shape is Shape.CARTESIAN:
            return Frame(Shape.CARTESIAN, ("x", "y")) if self.lengths == {2} and "z" not in letters else frames[0]
        other = next((each for each in frames if _kind(each) != _kind(frames[0])), frames[0])
        return frames[0] if reading.choose(frames[0].way, other.way, said=Said.ALWAYS) else other

    def _fitting(self) -> list[Frame]:
        letters = self.axes | self.variables
        constants = (self.variables & CONSTANT_OR_COORDINATE | self.data & _CURVED) - self.axes
        sure = letters - constants
        if sure & {"x", "y"} or not letters - CARTESIAN:  # Beside x and y, ρ and θ may be their functions.
            return [_CARTESIAN_FRAME] if letters - self.data - (constants & {"R", "s"}) <= CARTESIAN else []
        spelling = {"θ": "ϑ" if "ϑ" in letters else "θ", "φ": "ϕ" if "ϕ" in letters else "φ"}
        curved = [Frame(each.shape, tuple(spelling.get(q, q) for q in each.coordinates)) for each in _CURVED_FRAMES]
        fitting = [
            each
            for each in curved
            if sure | (letters - RADII) <= set(each.coordinates)
            and (each.coordinates[0] in letters or not letters & RADII)
        ]
        fitting.sort(key=lambda each: max(index for index, q in enumerate(each.coordinates) if q in letters))
        return [*fitting[:1], _CARTESIAN_FRAME] if sure == {"z"} else fitting


def _is_variable(name: str, definition: Expr | None) -> bool:
    """A radius or an angle that is a formula in other coordinates is none itself."""
    if name in CARTESIAN or _NUMBERED.fullmatch(name):
        return True
    return name in _CURVED and not (definition and any(isinstance(node, Name | Vector) for node in definition.walk()))


def _kind(frame: Frame) -> tuple[Shape, str]:
    return frame.shape, frame.coordinates[1] if frame.shape is Shape.SPHERICAL else ""

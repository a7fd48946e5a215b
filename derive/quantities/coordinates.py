"""Systems of orthogonal coordinates, and the gradient, divergence, curl and Laplacian in each.

A vector is a column of its components along the unit vectors of the system, which are in right-handed order.
"""

from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

_CYCLES = ((1, 2), (2, 0), (0, 1))


class Shape(Enum):
    CARTESIAN = auto()  # any number of lengths
    CYLINDRICAL = auto()  # radius, azimuth, height
    SPHERICAL = auto()  # radius, polar angle, azimuth


@dataclass(frozen=True)
class System:
    shape: Shape
    coordinates: tuple[sp.Symbol, ...]

    @property
    def scales(self) -> tuple[sp.Expr, ...]:
        """The length of a unit step in each coordinate."""
        if self.shape is Shape.CARTESIAN:
            return (sp.S.One,) * len(self.coordinates)
        radius, angle, _ = self.coordinates
        return sp.S.One, radius, radius * sp.sin(angle) if self.shape is Shape.SPHERICAL else sp.S.One

    def gradient(self, field: sp.Expr) -> sp.ImmutableMatrix:
        return sp.ImmutableMatrix([field.diff(q) / h for q, h in zip(self.coordinates, self.scales, strict=True)])

    def divergence(self, field: sp.ImmutableMatrix) -> sp.Expr:
        volume = sp.Mul(*self.scales)
        parts = zip(field, self.coordinates, self.scales, strict=True)
        return sp.Add(*((component * volume / h).diff(q) / volume for component, q, h in parts))

    def curl(self, field: sp.ImmutableMatrix) -> sp.ImmutableMatrix:
        q, h = self.coordinates, self.scales
        return sp.ImmutableMatrix(
            [((h[k] * field[k]).diff(q[j]) - (h[j] * field[j]).diff(q[k])) / (h[j] * h[k]) for j, k in _CYCLES]
        )

    def laplacian(self, field: sp.Expr) -> sp.Expr:
        """Of a scalar or a vector. Curved unit vectors turn from point to point, so a vector needs the identity."""
        if not field.is_Matrix:
            return self.divergence(self.gradient(field))
        if self.shape is Shape.CARTESIAN:
            return field.applyfunc(self.laplacian)
        return self.gradient(self.divergence(field)) - self.curl(self.curl(field))

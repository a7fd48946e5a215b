"""The search for a second solution, where a step puts one forward as the answer."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import ClassVar

from flint import acb_mat
from sympy import (
    And,
    Eq,
    Expr,
    Function,
    Ge,
    Gt,
    I,
    Le,
    Lt,
    Matrix,
    Rational,
    S,
    Symbol,
    Tuple,
    exp,
    false,
    im,
    log,
    re,
    solve,
)
from sympy.solvers.solvers import unrad

from derive.errors import DeriveError
from derive.language import Reason
from derive.model.formulas.conditions import Branch, at_values
from derive.model.formulas.symbolic import carry_out, opened
from derive.model.judging.claims import PASSED, Claim
from derive.model.records import Bounds
from derive.model.values.points import decide
from derive.model.values.roots import first_roots
from derive.numeric.balls.enclosures import enclose, enclose_all, precision
from derive.numeric.named import substitute
from derive.numeric.nodes import Root
from derive.proof.domain import Domain, within
from derive.proof.verdict import Judgement, Proof, Verdict, proved
from derive.runtime.budget import Deadline

_MOST_ROOTS = 4
_BITS = 100
_STEPS = 50_000  # of z3
_MIXTURE = Rational(37, 53)
MAY_HAVE_RIVAL = Reason("step_claims.may_have_rival")
_UNSEARCHED = Judgement(Verdict.UNDECIDED, MAY_HAVE_RIVAL)


@dataclass(frozen=True)
class Unrivalled(Claim):
    """No other solution lies on the `branch`: for all data where z3 can show that, and else at the given ones.

    A search that fails does not show it.
    """

    guard: ClassVar[bool] = True
    residuals: Tuple
    branch: Branch
    stated: Tuple
    is_authors: bool = True

    @property
    def unknowns(self) -> tuple[Symbol, ...]:
        return self.branch.unknowns

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        at_data = self.at_data(domain, seconds)
        if at_data in (PASSED, _UNSEARCHED) and self._is_sole(domain, Deadline(seconds / 4)):
            return proved(Proof.SOLVER)
        data = {x: value for x, value in domain.typical.items() if x not in self.unknowns}
        return PASSED if at_data is _UNSEARCHED and self._is_sole(domain, Deadline(seconds / 4), data) else at_data

    def _is_sole(self, domain: Domain, deadline: Deadline, data: Mapping[Symbol, Expr] | None = None) -> bool:
        """Whether z3 shows that every solution on the branch is the stated one. A linear system needs no solver."""
        from derive.proof.solver.reals import is_algebraic, relation
        from derive.proof.solver.throughout import exception_to, is_fit

        is_stated = And(*(relation(x, "==", value) for x, value in zip(self.unknowns, self.stated, strict=True)))
        equations = [relation(each, "==", S.Zero) for each in self.residuals]
        if not all(map(is_fit, (is_stated, *equations))):
            return False
        residuals = opened(self.residuals, self.unknowns)
        numerators = Matrix([each.as_numer_denom()[0] for each in residuals])
        if not is_algebraic(residuals) or not (data or numerators.jacobian(self.unknowns).has(*self.unknowns)):
            return False
        values = (relation(x, "==", value) for x, value in (data or {}).items())
        asked = within(domain, *equations, *self.branch.conditions(self.unknowns), *values)
        return exception_to(is_stated, asked, deadline, _STEPS).is_none

    def at_data(self, domain: Domain, seconds: float) -> Judgement:
        deadline = Deadline(seconds / 2)
        if not (self.residuals.free_symbols | set(self.unknowns)) <= domain.typical.keys():
            return _UNSEARCHED
        candidates, is_complete = self._candidates(domain, deadline)
        # An equation that holds everywhere has no root that could be isolated.
        for values in ([domain.typical[x] for x in self.unknowns], *candidates):
            with suppress(DeriveError):
                balls = enclose_all([*values, *self.stated], domain.typical, _BITS, deadline)
                theirs, ours = balls[: len(values)], balls[len(values) :]
                differs = not all(a.overlaps(b) for a, b in zip(theirs, ours, strict=True))
                if differs and all(ball.is_finite() for ball in balls) and self._fits(values, domain):
                    texts = (ball.str(6, radius=False) for ball in theirs)
                    rival = tuple(f"{x} = {text}" for x, text in zip(self.unknowns, texts, strict=True))
                    return Judgement(Verdict.UNDECIDED, Reason("step_claims.rival", solution=rival))
        return PASSED if is_complete else _UNSEARCHED

    def _candidates(self, domain: Domain, deadline: Deadline) -> tuple[list[Sequence[Expr]], bool]:
        """Values that may be solutions, and whether every solution is among them."""
        found: list[Sequence[Expr]] = []
        numerators = Tuple(*(each.as_numer_denom()[0] for each in opened(self.residuals, self.unknowns)))
        if all(each.is_polynomial(*self.unknowns) for each in numerators) and self._is_regular_and_linear(
            numerators, domain
        ):
            return found, True
        if len(self.unknowns) == 1 and self.unknowns[0].is_real:
            (x,), residual, bounds = self.unknowns, self.residuals[0], self._narrowed(domain)
            if _is_monotonic(opened(residual, [x]), x):
                return found, True
            if self._is_complex(residual, domain):  # Its zeros are among those of any mixture of its parts.
                residual = re(residual, evaluate=False) + _MIXTURE * im(residual, evaluate=False)
            roots, is_complete = first_roots(residual, x, bounds, domain.typical, _MOST_ROOTS, deadline.share(0.6))
            found += [[value] for value in (*bounds.closed_ends, S.Zero, *roots)]
            if is_complete:
                return found, True
        here = substitute(numerators, {x: value for x, value in domain.typical.items() if x not in self.unknowns})
        answer = carry_out(_families, here, Tuple(*self.unknowns), seconds=deadline.left)
        families, are_all = answer or (Tuple(), false)
        for family in families:
            found += (
                [substitute(family, free) for free in self._samples(domain)] if family.has(*self.unknowns) else [family]
            )
        return found, bool(are_all and families) and not families.has(*self.unknowns)

    def _narrowed(self, domain: Domain) -> Bounds:
        """The range of the one unknown, cut down by the conditions that are linear in it."""
        (x,), (bounds,) = self.unknowns, self.branch.ranges
        for each in (part for condition in self.branch.where for part in And.make_args(condition)):
            if not isinstance(each, Ge | Gt | Le | Lt):
                continue
            excess = opened(each.gts - each.lts, [x])
            if not excess.is_polynomial(x) or (slope := excess.diff(x)).has(x) or slope == 0:
                continue
            end = -substitute(excess, {x: S.Zero}) / slope
            if decide(And(Gt(slope, 0, evaluate=False), Gt(end, bounds.low, evaluate=False)), domain.typical):
                bounds = replace(bounds, low=end, has_low=True)
            elif decide(And(Lt(slope, 0, evaluate=False), Lt(end, bounds.high, evaluate=False)), domain.typical):
                bounds = replace(bounds, high=end, has_high=True)
        return bounds

    def _is_complex(self, residual: Expr, domain: Domain) -> bool:
        with suppress(DeriveError):
            return opened(residual, self.unknowns).has(I) or not enclose(residual, domain.typical).imag.contains(0)
        return False

    def _is_regular_and_linear(self, polynomials: Tuple, domain: Domain) -> bool:
        slopes = Matrix(polynomials).jacobian(self.unknowns)
        if slopes.has(*self.unknowns):
            return False
        with suppress(DeriveError), precision(_BITS):
            matrix = acb_mat(*slopes.shape, enclose_all(slopes, domain.typical, _BITS))
            return not (matrix if slopes.is_square else matrix.conjugate().transpose() * matrix).det().contains(0)
        return False

    def _samples(self, domain: Domain) -> list[dict[Symbol, Expr]]:
        """Values for the unknowns that a family of solutions leaves free."""
        pairs = list(zip(self.unknowns, self.stated, strict=True))
        return [{x: own + (domain.typical[x] - own) * share for x, own in pairs} for share in (1, S.One / 1000)]

    def _fits(self, values: Sequence[Expr], domain: Domain) -> bool:
        here = dict(zip(self.unknowns, values, strict=True))
        residuals = substitute(self.residuals, here)
        if not all(ball.is_finite() and ball.contains(0) for ball in enclose_all(residuals, domain.typical, _BITS)):
            return False
        unsolved = self.residuals[1:] if isinstance(values[0], Root) else self.residuals
        limits = [each for each in domain.conditions if each.has(*self.unknowns)]
        needed = [at_values(each, here) for each in (*limits, *(Eq(part, 0, evaluate=False) for part in unsolved))]
        return all(decide(each, domain.typical) for each in (*self.branch.conditions(values), *needed))


def _is_monotonic(residual: Expr, x: Symbol) -> bool:
    """Whether the signs of its symbols show it, for a formula of powers and logarithms, which has no jump."""
    is_smooth = all(isinstance(each, exp | log) for each in residual.atoms(Function) if each.has(x))
    return is_smooth and bool((slope := residual.diff(x)).is_positive or slope.is_negative)


def _families(equations: Tuple, unknowns: Tuple) -> Tuple:
    """Solutions, also those that leave some unknowns free; and whether they include all, as with polynomials."""
    cleared = [_without_radicals(each, unknowns) for each in equations]
    found = solve(cleared, list(unknowns), dict=True, incomplete=False)
    families = Tuple(*(Tuple(*(each.get(x, x) for x in unknowns)) for each in found))
    return Tuple(families, all(each.is_polynomial(*unknowns) for each in cleared))


def _without_radicals(equation: Expr, unknowns: Tuple) -> Expr:
    """An equation that has at least the same solutions."""
    polynomial, changes = unrad(equation, *unknowns) or (equation, None)
    return equation if changes else polynomial.as_numer_denom()[0]

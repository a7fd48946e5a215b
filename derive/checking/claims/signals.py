"""A link with transforms, carried into one domain, where its sides are plain formulas."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.checking.claims.claim import Claim
from derive.language import Reason
from derive.notation.choices import Said
from derive.notation.letters import SIGNALS, STEPS
from derive.notation.meaning.operations import NoValue, Quantity, listed, scalar
from derive.notation.meaning.values import Meaning
from derive.notation.rebuilding import with_children
from derive.notation.transforms import FOURIER, LAPLACE, Transform, transform_of
from derive.notation.tree import Apply, Brackets, Exact, Expr, Name, Number, Product, product
from derive.proof.transforms.rules import divergence, fourier, has_a_past, laplace, z_transform
from derive.proof.transforms.signals import IMPULSE, STEP, NoRule

_FORWARD, _INVERSE = sp.Function("transform"), sp.Function("inverse transform")
_DELAYED_STEP = re.compile(r"[uH]_(\d+|[a-dπ]|\dπ|π/\d)")
_UNIT_STEP = "1"
_LONE_CONSTANTS = ("a", "c", "C", "k", "K")
_JUMPS = (STEP, IMPULSE, sp.Piecewise)


@dataclass(frozen=True)
class Transformed(Claim):
    """Its values are functions of the `frequency`, unless only those of `time` can be had."""

    kind: Transform = field(kw_only=True)
    time: str = field(kw_only=True)
    frequency: str = field(kw_only=True)
    _signals: list[tuple[sp.Expr, bool]] = field(default_factory=list, init=False)  # each with whether it is two-sided

    @property
    def divergences(self) -> list[sp.Expr]:
        """One of the transforms that its values took diverges where one of these is positive."""
        time, at, is_discrete = self._posed(self.time), sp.Symbol(self.frequency), self.kind != LAPLACE
        found = (
            each
            for signal, is_two_sided in self._signals
            for each in divergence(signal, time, at, is_discrete=is_discrete, is_two_sided=is_two_sided)
        )
        return [each.xreplace({x: sp.Symbol(x.name) for x in each.free_symbols}) for each in found]

    def _values(self, meaning: Meaning) -> tuple[Quantity, Quantity]:
        sides = sp.Tuple(*(self._value(side, meaning) for side in (self.left, self.right)))
        if any(self.frequency in re.findall("[a-z]+", text) for text in meaning.units.values()):
            raise NoValue(Reason("transforms.no_rule"))  # Its variable was read as a unit.
        posed = {each: self._posed(each.name) for each in sides.free_symbols}
        try:
            found = sp.Tuple(*self._in_one_domain(*sides.xreplace(posed).replace(lambda part: True, self._known)))
        except NoRule:
            raise NoValue(Reason("transforms.no_rule")) from None
        left, right = found.xreplace({each: sp.Symbol(each.name) for each in found.free_symbols})
        return Quantity(left, loose=True), Quantity(right, loose=True)

    def _value(self, tree: Expr, meaning: Meaning) -> sp.Expr:
        def marked(node: Expr) -> Expr:
            if not (applied := transform_of(node)):
                return with_children(self._with_unit_steps(node), marked)
            if applied[0] != self.kind or len(node.children) != 1:
                raise NoValue(Reason("transforms.no_rule"))
            inside = node.children[0]
            if isinstance(inside, Name) and Apply(inside.text, ()) in self.facts:  # ℒ{f}
                inside = Apply(inside.text, (Name(self.frequency if applied[1] else self.time),))
            value = self._value(inside, meaning)
            return Exact(_INVERSE(value) if applied[1] else _FORWARD(value, sp.Symbol(self.frequency)))

        return scalar(meaning.value(marked(tree)))

    def _with_unit_steps(self, node: Expr) -> Expr:
        """Control engineers write the step as 1(t), and nobody so writes a product."""
        factors = list(node.factors) if isinstance(node, Product) else []
        for at, (one, inside) in reversed(list(enumerate(pairwise(factors)))):
            if (
                isinstance(one, Number)
                and one.text == "1"
                and isinstance(inside, Brackets)
                and self.time in inside.names
            ):
                factors[at : at + 2] = [Apply(_UNIT_STEP, (inside.inner,))]
        return product(factors) if factors and len(factors) < len(node.children) else node

    def _posed(self, name: str) -> sp.Expr:
        if name == "i" and self.kind == FOURIER:
            return sp.I
        return sp.Symbol(name, real=True) if name in (self.time, self.frequency) else sp.Symbol(name, positive=True)

    def _known(self, part: sp.Basic) -> sp.Basic:
        """The functions that signals are built of, where the document gives their names no other meaning."""
        if not isinstance(part, AppliedUndef) or len(part.args) != 1:
            return part
        name, (at,) = part.func.__name__, part.args
        if name == "δ":
            return IMPULSE(at)
        if name in ("rect", "Π") and self.kind == FOURIER:
            return STEP(at + sp.S.Half) - STEP(at - sp.S.Half)
        if not at.has(self._posed(self.time)):
            return part
        if name in STEPS or name == _UNIT_STEP:
            self.reading.assume(Reason("transforms.step", name=name))
            return STEP(at)
        if found := _DELAYED_STEP.fullmatch(name):
            self.reading.assume(Reason("transforms.delayed_step", name=name, delay=found[1]))
            above, _, below = found[1].partition("/")
            factors = re.findall(r"\d+|.", above)
            values = (
                sp.Integer(each) if each.isdigit() else sp.pi if each == "π" else self._posed(each) for each in factors
            )
            return STEP(at - sp.Mul(*values) / int(below or 1))
        return part

    def _in_one_domain(self, left: sp.Expr, right: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        if left.has(_INVERSE) or right.has(_INVERSE):
            left, right = (self._without_inverses(side) for side in (left, right))
        if self.kind == FOURIER and (left.has(*_JUMPS), right.has(*_JUMPS)) != (False, False):
            for signal, image in ((left, right), (right, left)):
                if signal.func == _FORWARD and not signal.has(*_JUMPS) and not image.has(_FORWARD):
                    left, right = (signal.args[0] if side is signal else self._back(image) for side in (left, right))
        left, right = (side.replace(_FORWARD, self._forward_at) for side in (left, right))
        if sp.Tuple(left, right).has(STEP, IMPULSE, _INVERSE):
            raise NoRule
        return left, right

    def _without_inverses(self, side: sp.Expr) -> sp.Expr:
        """The transform of a function of time. Those of its terms that are inverses just lose their mark."""
        time, frequency = map(self._posed, (self.time, self.frequency))
        marks = {each: sp.Dummy() for each in side.atoms(_INVERSE)}
        marked, images = side.xreplace(marks), []
        for inverse, mark in marks.items():
            size, shape = marked.diff(mark).as_independent(time, as_Add=False)
            rate = sp.simplify(shape.diff(time) / shape)
            if size.has(frequency, *marks.values()) or rate.has(time) or (rate != 0 and self.kind != LAPLACE):
                raise NoRule
            images.append(size * shape.subs(time, 0) * inverse.args[0].xreplace({frequency: frequency - rate}))
        rest = marked.xreplace(dict.fromkeys(marks.values(), sp.S.Zero))
        return sp.Add(*images, _FORWARD(rest, frequency) if rest != 0 else 0)

    def _forward_at(self, signal: sp.Expr, point: sp.Expr) -> sp.Expr:
        return self._forward(signal).xreplace({self._posed(self.frequency): point})

    def _forward(self, signal: sp.Expr) -> sp.Expr:
        time, frequency = map(self._posed, (self.time, self.frequency))
        constants = {each.name for each in signal.free_symbols - {time}}
        if self.frequency in constants or any(name in SIGNALS or "'" in name for name in constants):
            raise NoRule
        if signal.is_Symbol and signal != time and signal.name not in _LONE_CONSTANTS:
            raise NoRule
        if constants and (self.kind == FOURIER or any(step.free_symbols - {time} for step in signal.atoms(*_JUMPS))):
            self.reading.assume(Reason("assumes.positive", names=listed(frozenset(constants))))
        if self.kind == FOURIER:
            size, turn = self._convention()
            return size * fourier(signal, time, turn * frequency)
        is_discrete = self.kind != LAPLACE
        is_two_sided = has_a_past(signal, time, is_discrete=is_discrete) and self.reading.choose(
            Reason("transforms.two_sided"), Reason("transforms.one_sided"), said=Said.ALWAYS
        )
        self._signals.append((signal, is_two_sided))
        return (z_transform if is_discrete else laplace)(signal, time, frequency, is_two_sided=is_two_sided)

    def _back(self, image: sp.Expr) -> sp.Expr:
        """The signal of a spectrum, whose own rule is that of a signal with the roles exchanged."""
        time, frequency = map(self._posed, (self.time, self.frequency))
        size, turn = self._convention()
        if constants := frozenset(each.name for each in image.free_symbols - {frequency}):
            self.reading.assume(Reason("assumes.positive", names=listed(constants)))
        return abs(turn) / (2 * sp.pi * size) * fourier(image, frequency, -turn * time)

    def _convention(self) -> tuple[sp.Expr, sp.Expr]:
        """The factor before the integral, and that of the frequency in its kernel."""
        choose = self.reading.choose
        cycles, radians = Reason("transforms.in_cycles"), Reason("transforms.in_radians")
        if self.frequency in ("f", "ν") or (
            self.frequency in ("ξ", "k") and choose(cycles, radians, first=self.frequency == "ξ")
        ):
            self.reading.assume(cycles)
            return sp.S.One, 2 * sp.pi
        if choose(Reason("transforms.plain"), Reason("transforms.unitary"), said=Said.ALWAYS):
            return sp.S.One, sp.S.One
        is_negative = choose(Reason("transforms.negative_kernel"), Reason("transforms.positive_kernel"))
        return 1 / sp.sqrt(2 * sp.pi), sp.S.One if is_negative else -sp.S.One

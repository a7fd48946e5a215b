"""Formulas with their derivatives worked out. Each derivative of an unknown quantity is a symbol of its own."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.checking.claims.differential.history import COORDINATES, History, Written
from derive.checking.claims.differential.spelling import side_spelt_out
from derive.checking.claims.outcome import Held
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.meaning.operations import NoValue, scalar
from derive.notation.meaning.values import Meaning
from derive.notation.tree import ANY, Constant, Derivative, Exact, Expr, Integral, Limit, Number, Series, name_of
from derive.working.forms import names_in
from derive.working.indexing import index_of, is_indexed
from derive.working.rates import DIFFERENTIAL, UNSAID, Mention, mention_of, rewritten

_HIGHEST_ORDER = 9
_NOT_SMOOTH = (sp.Piecewise, sp.sign, sp.floor, sp.ceiling, sp.Mod, sp.Max, sp.Min, sp.Heaviside, sp.re, sp.im, sp.arg)
_MOST_OPERATIONS = 3000


@dataclass(frozen=True)
class Total:
    """A sum of one `shape`, such as x_i², over `count` values of an `index`, if that number is known."""

    shape: sp.Expr
    index: str
    count: sp.Expr | None

    @property
    def names(self) -> set[str]:
        """Those that it depends on, also without their indices."""
        names = {each.name for each in sp.Tuple(self.shape, self.count or 0).free_symbols}
        return names | {name.partition("_")[0] for name in names}


@dataclass
class Jets:
    """Evaluates sides in which a prime means d/d`variable`, and the `unknowns` depend on every variable.

    A name stands for its formula in `chosen`, or else for its definition, unless it is an unknown or is `held`.
    `used` collects the lines that were needed, and `steady` the letters that were held constant for each variable.
    """

    history: History
    reading: Reading
    variable: str
    unknowns: frozenset[str] = frozenset()
    chosen: Mapping[str, Written] = field(default_factory=dict)
    held: frozenset[str] = frozenset()
    upper_signs: bool = True
    used: list[Written] = field(default_factory=list)
    steady: dict[str, set[str]] = field(default_factory=dict)
    rates: dict[sp.Symbol, tuple[str, tuple[str, ...]]] = field(default_factory=dict)
    integrals: dict[sp.Symbol, tuple[sp.Expr, sp.Expr]] = field(default_factory=dict)
    totals: dict[sp.Symbol, Total] = field(default_factory=dict)
    _values: dict[tuple[Mention, frozenset[str]], sp.Expr] = field(default_factory=dict, init=False)

    @property
    def constants(self) -> frozenset[Held]:
        """A letter whose value was put in is held as well."""
        heads = (each.head for each in self.used if each.head and not each.right_names)
        data = {each.name for each in heads if each == Mention(each.name)} - {*self.unknowns, *self.chosen}
        return frozenset(Held(name, by) for by, names in self.steady.items() for name in (names | data) - {by})

    @property
    def variables(self) -> set[str]:
        """Those that an unknown was differentiated by."""
        return {name for _, by in self.rates.values() for name in by}

    def sides(self, written: Written) -> tuple[sp.Expr, sp.Expr]:
        return self.side(written, 0), self.side(written, 1)

    def residual(self, written: Written) -> sp.Expr:
        return self.side(written, 0) - self.side(written, 1)

    def side(self, written: Written, index: int) -> sp.Expr:
        self.used.append(written)
        return self.value(side_spelt_out(written.sides[index], written.chain, self.history.usage, self.reading))

    def value(self, tree: Expr) -> sp.Expr:
        meaning = Meaning(self.reading, upper_signs=self.upper_signs)
        value = scalar(meaning.value(rewritten(tree, self._worked_out)))
        if value.has(AppliedUndef, sp.zoo, sp.nan, *_NOT_SMOOTH) or sp.count_ops(value) > _MOST_OPERATIONS:
            raise _no_value()
        # The root of a square has a derivative for any symbol, and |x| only for a real one.
        return value.replace(sp.Abs, lambda inner: sp.sqrt(inner**2) if inner.free_symbols else abs(inner))

    def symbol(self, name: str, by: Iterable[str] = ()) -> sp.Symbol:
        variables = tuple(sorted(each or self.variable for each in by))
        is_primed = set(variables) <= {self.variable}
        symbol = sp.Symbol(name + "'" * len(variables) if is_primed else f"{name}_{''.join(variables)}")
        self.rates[symbol] = name, variables
        return symbol

    def rates_of(self, name: str, expression: sp.Expr) -> list[sp.Symbol]:
        """The symbols of a quantity and its derivatives that occur, the lowest order first."""
        found = (each for each in expression.free_symbols if self.rates.get(each, (each.name,))[0] == name)
        return sorted(found, key=lambda each: (self.order(each), each.name))

    def stems(self, *expressions: sp.Expr) -> set[str]:
        """The names in them, whether differentiated or not."""
        symbols = sp.Tuple(*expressions).free_symbols - self.integrals.keys()
        return {self.rates.get(each, (each.name,))[0] for each in symbols}

    def order(self, symbol: sp.Symbol) -> int:
        return len(self.rates.get(symbol, ("", ()))[1])

    def slope(self, expression: sp.Expr, *variables: str) -> sp.Expr:
        """The total derivative by each variable in turn."""
        for each in variables:
            variable = each or self.variable
            self._note_steady(expression, variable)
            terms = (expression.diff(one) * self._rate(one, variable) for one in sp.ordered(expression.free_symbols))
            expression = sp.Add(*terms)
            if sp.count_ops(expression) > _MOST_OPERATIONS:
                raise _no_value()
        return expression

    def put(self, expression: sp.Expr, name: str, formula: sp.Expr, by: Sequence[str] = ()) -> sp.Expr:
        """With a formula in the place of a quantity, or of its derivative `by` some variables."""
        found = {each: self._beyond(self.rates.get(each, ("", ()))[1], by) for each in self.rates_of(name, expression)}
        return expression.xreplace(
            {each: self.slope(formula, *more) for each, more in found.items() if more is not None}
        )

    def _note_steady(self, expression: sp.Expr, variable: str) -> None:
        self.steady.setdefault(variable, set()).update(self.stems(expression) - self.unknowns)

    def _beyond(self, wanted: Sequence[str], known: Sequence[str]) -> list[str] | None:
        more, less = (Counter(each or self.variable for each in variables) for variables in (wanted, known))
        return list((more - less).elements()) if less <= more else None

    def _rate(self, symbol: sp.Symbol, variable: str) -> sp.Expr:
        if symbol in self.integrals:
            integrand, along = self.integrals[symbol]
            return integrand * self.slope(along, variable)
        if symbol in self.totals:
            moving = {variable.partition("_")[0], *self.unknowns}
            if variable == "t" or moving & self.totals[symbol].names:
                raise _no_value()
            return sp.S.Zero
        name, by = self.rates.get(symbol, (symbol.name, ()))
        if symbol.name == variable:
            return sp.S.One
        return self.symbol(name, (*by, variable)) if name in self.unknowns else sp.S.Zero

    def _worked_out(self, node: Expr) -> Expr | None:
        named = mention_of(node)
        if named and (node != Constant("i") or "i" in (*self.unknowns, *self.chosen)):
            if (key := (named, self.held)) not in self._values:
                self._values[key] = self._mentioned(named)
            return Exact(self._values[key])
        if index := index_of(node):
            return Exact(self._summed(node, index))
        match node:
            case Derivative(body, variable, Number(value=order)) if order in range(_HIGHEST_ORDER) and name_of(
                variable
            ):
                name = UNSAID if variable in (ANY, DIFFERENTIAL) else name_of(variable)
                with self._holding(name):
                    return Exact(self.slope(self.value(body), *[name] * int(order)))
            case Integral(body, variable, ()) if name_of(variable):
                symbol = sp.Symbol(f"∫{len(self.integrals)}")
                self.integrals[symbol] = sp.S.Zero, sp.S.Zero  # The body may hold further integrals.
                self.integrals[symbol] = self.value(body), self.value(variable)
                return Exact(symbol)
            case Integral(body, variable, bounds) if name_of(variable):
                with self._holding(name_of(variable)):
                    integrand = self.value(body)
                if any(self.rates_of(name, integrand) for name in self.unknowns - {name_of(variable)}):
                    raise _no_value()
                self._note_steady(integrand, name_of(variable))
                dummy = sp.Dummy(name_of(variable))
                integrand = integrand.xreplace({sp.Symbol(dummy.name): dummy})
                return Exact(sp.Integral(integrand, (dummy, *map(self.value, bounds))))
            case Derivative() | Integral() | Series() | Limit():
                raise _no_value()
        return None

    def _summed(self, node: Expr, index: str) -> sp.Expr:
        """As a linear combination of totals, each a symbol of its own."""
        body, ends = node.children[0], list(map(self.value, node.children[2:]))
        if sp.Tuple(*ends).has(sp.oo, -sp.oo) or any(name_of(each) == index for each in body.walk()):
            raise _no_value()
        with self._holding(*(name for name in names_in(body) if is_indexed(name, index))):
            term = sp.expand(self.value(body))
        indexed = [each for each in term.free_symbols if index in each.name.partition("_")[2]]
        count, parts = ends[1] - ends[0] + 1 if ends else None, []
        if not all(is_indexed(each.name, index) for each in indexed):
            raise _no_value()
        for size, shape in (each.as_independent(*indexed, as_Add=False) for each in sp.Add.make_args(term)):
            if not indexed or shape == 1:
                size, shape = size * shape, sp.S.One
            if not shape.free_symbols <= set(indexed) or (shape == 1 and count is None):
                raise _no_value()
            symbol = sp.Symbol(f"∑({', '.join(map(str, (shape, *ends)))})".replace("**", "^"))
            self.totals[symbol] = Total(shape, index, count)
            parts.append(size * (count if shape == 1 else symbol))
        return sp.Add(*parts)

    def _mentioned(self, named: Mention) -> sp.Expr:
        by = tuple(each or self.variable for each in named.by)
        formula = self._formula(named.name)
        if formula is None or formula.head is None:
            is_whole = all(name_of(each) in (self.variable, *by, *COORDINATES) for each in named.arguments)
            if named.at or not is_whole or (named.arguments and named.name not in self.unknowns):
                raise _no_value()
            if named.name == self.variable and by:
                return self.slope(sp.Symbol(named.name), *by)
            is_free = named.name in (self.variable, *self.held, *self.unknowns)
            if not is_free and (square := self.history.square(named.name)):
                with self._holding(named.name):
                    return sp.sqrt(self.side(square, 1))
            return self.symbol(named.name, by)
        parameters = formula.parameters or ((named.at or self.variable,) if named.arguments else ())
        if len(named.arguments) > 1 and not formula.parameters:
            parameters = tuple(sorted(formula.right_names & set("xyz")))
        parameters = (named.at,) if named.at in parameters else parameters
        if len(parameters) == 1 and formula.parameters:
            by = tuple(each or parameters[0] for each in named.by)
            known = tuple(each or parameters[0] for each in formula.head.by)
        else:
            known = formula.head.by
        more = self._beyond(by, known)
        if more is None or (named.arguments and len(named.arguments) != len(parameters)):
            raise _no_value()
        with self._holding(named.name, *more, *(parameters if named.arguments else ())):
            body = self.side(formula, 1)
            value = self.slope(body, *more)
        is_unseen = any(self.slope(body, each) == 0 for each in set(more) - set(formula.parameters))
        if is_unseen and not {each.name for each in body.free_symbols} >= {"x", "y"}:
            raise _no_value()  # It depends on the variable through names that nothing explains.
        points = dict(zip(parameters, map(self.value, named.arguments), strict=False))
        moved = {name for name, point in points.items() if point != sp.Symbol(name)}
        if any(moved & total.names for symbol, total in self.totals.items() if value.has(symbol)):
            raise _no_value()
        points |= {each: self._mentioned(Mention(each)) for each in set(more) - points.keys() - self.held}
        return at_point(value, {sp.Symbol(name): point for name, point in points.items()})

    def _formula(self, name: str) -> Written | None:
        if name in self.held or name == self.variable:
            return None
        if name in self.chosen or name in self.unknowns:
            return self.chosen.get(name)
        return self.history.definition(name)

    @contextmanager
    def _holding(self, *names: str) -> Iterator[None]:
        outer, self.held = self.held, self.held | set(names)
        try:
            yield
        finally:
            self.held = outer


def at_point(expression: sp.Expr, point: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """Its value there. Where only a limit could give one, there is none, but for the end of a transient."""
    value = expression.xreplace(dict(point))
    if list(point.values()) == [sp.oo] and expression.free_symbols == point.keys() and expression.has(sp.exp):
        value = sp.limit(expression, *point, sp.oo)
    if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds):
        raise _no_value()
    return value


def _no_value() -> NoValue:
    return NoValue(Reason("calculus.no_value"))

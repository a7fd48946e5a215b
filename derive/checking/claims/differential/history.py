"""The earlier lines as calculus sees them: formulas, differential equations, conditions and relations."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from derive.checking.claims.differential.spelling import UNREAD, Usage, spelt_out
from derive.checking.rulings import Ruling
from derive.documents.leads import Lead
from derive.notation.chains import Side
from derive.notation.tree import Apply, Evaluated, Expr, Name, Number, Power, name_of
from derive.notation.vocabulary import CLAIMS, words
from derive.proof.verdict import Verdict
from derive.working.chains import Chain
from derive.working.forms import has_two_signs, is_number, names_in, nodes_of
from derive.working.premises import Declaration, Facts, Premises
from derive.working.rates import UNSAID, Mention, as_value, has_rates, is_label_prime, mention_of, mentions_in
from derive.working.remembering import asks_for_zeros

COORDINATES = words("x y z t")
_PLACES = (Name("t"), Name("x"))
_NEAR = 36  # characters
_FIELDS = words("f g h u w z φ L M N P Q")
_SECOND_PARTIAL = re.compile(r"([^_]+)_(?:xx|yy|tt)")


@dataclass(frozen=True, eq=False)
class Written:
    """Two sides that a chain makes equal, with their `trees` spelt out. `at` is the offset of the sign.

    It `is_former` if it stands in a section or a lettered part that has ended.
    """

    chain: Chain
    sides: tuple[Side, Side]
    trees: tuple[Expr, Expr]
    at: int
    ruling: Ruling | None = None
    is_firm: bool = True
    is_former: bool = False

    @cached_property
    def head(self) -> Mention | None:
        return mention_of(self.trees[0])

    @cached_property
    def mentions(self) -> list[Mention]:
        return mentions_in(*self.trees)

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(each.name for each in self.mentions)

    @cached_property
    def right_names(self) -> frozenset[str]:
        return frozenset(each.name for each in mentions_in(self.trees[1]))

    @cached_property
    def varying(self) -> frozenset[str]:
        """The names that it differentiates."""
        return frozenset(each.name for each in self.mentions if each.by)

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return tuple(map(name_of, self.head.arguments)) if self.head and self.is_general else ()

    @cached_property
    def is_general(self) -> bool:
        """Whether its left side names a quantity as a whole, and not its value at a point."""
        variables = COORDINATES | {name for name in self.right_names if "_" not in name}
        return self.head is not None and all(
            isinstance(each, Name) and each.text in variables and not self.head.at for each in self.head.arguments
        )

    @cached_property
    def is_formula(self) -> bool:
        return self.head is not None and self.is_general and self.head.name not in self.right_names

    @property
    def is_condition(self) -> bool:
        return self.head is not None and not self.is_general

    @property
    def is_zero(self) -> bool:
        return any(isinstance(each, Number) and each.value == 0 for each in self.trees)

    @property
    def is_refuted(self) -> bool:
        return self.ruling is not None and self.ruling.judgement.verdict is Verdict.REFUTED

    @property
    def is_derived(self) -> bool:
        """Whether it was judged against earlier lines."""
        return self.ruling is not None and bool(self.ruling.uses) and (self.ruling.stands or self.is_refuted)

    def rests_on(self, others: "Iterable[Written]") -> bool:
        uses = self.ruling.uses if self.ruling else ()
        return any(sign.start in uses for each in others for sign in each.chain.signs)

    def defines(self, name: str) -> bool:
        return self.head is not None and self.is_formula and self.head.name == name and not self.varying


@dataclass
class History:
    """`written` has the latest first. `slips` holds the offsets of the signs that were refuted."""

    usage: Usage
    facts: Facts
    former: Facts
    written: list[Written] = field(default_factory=list)
    slips: list[int] = field(default_factory=list)
    declarations: tuple[Declaration, ...] = ()

    @classmethod
    def of(cls, chains: Sequence[Chain], own: Chain, premises: Premises, rulings: Mapping[int, Ruling]) -> "History":
        functions: Facts = {key: fact for key, fact in premises.former.items() if isinstance(key, Apply)}
        history = cls(_usage([*chains, own], {**functions, **premises.facts}), premises.facts, premises.former)
        history.declarations = premises.declarations
        for chain in reversed(chains):
            ruled = [rulings.get(number) if number is not None else None for number in chain.numbers]
            if not chain.cues.is_rejected:
                history.written += _written(chain, spelt_out(chain, history.usage), ruled)
            history.slips += [
                sign.start
                for sign, ruling in zip(chain.signs, ruled, strict=True)
                if ruling and ruling.judgement.verdict is Verdict.REFUTED
            ]
        places = [each for each in history.written if each.trees[0] in _PLACES and not each.right_names]
        history.written = [_placed(each, places) for each in history.written] if places else history.written
        return history

    def formulas(self, name: str) -> list[Written]:
        """Those of a quantity itself, the latest first. A bare value, such as y = 4, is none."""
        found = [
            each
            for each in self.written
            if each.defines(name) and (each.right_names or each.parameters or UNREAD in each.trees)
        ]
        return [each for each in found if not asks_for_zeros(each.chain)] or list(self._remembered(name))

    def definition(self, name: str) -> Written | None:
        """What a name in a formula stands for. The value of a coordinate holds at one point only."""
        if name not in COORDINATES and (fact := self.facts.get(Name(name))) and fact.is_datum:
            return next(self._remembered(name, data=True), None)
        return next((each for each in self.formulas(name) if each.parameters or self.is_in_scope(each)), None)

    def is_in_scope(self, formula: Written) -> bool:
        return not formula.is_former or any(fact.at == formula.at for fact in self.facts.values())

    def was_differentiated(self, name: str) -> bool:
        """Whether a former formula has had its derivative, so that a further one may be another exercise's."""
        return not self.former.keys().isdisjoint((Apply(name + "'", ()), Name(name + "'")))

    def square(self, name: str) -> Written | None:
        """`ω² = k/m`."""
        for each in self.written:
            match each.trees[0]:
                case Power(Name(text), Number("2")) if text == name:
                    return None if name in each.right_names or name in COORDINATES else each
        return None

    @cached_property
    def equations(self) -> list[Written]:
        """The differential equations. A derivative that was worked out from a formula is none, nor is f'(x) = 0."""
        found: list[Written] = []
        relations = [each for each in self.written if not (each.varying or each.head)]
        for each in reversed(self.written):
            if not _is_differential(each) or self.is_level(each):
                continue
            is_identity = each.ruling is not None and each.ruling.stands and not each.ruling.uses
            is_worked_out = each.is_derived and (each.is_formula or each.rests_on(relations))
            if not is_identity and (each.rests_on(found) or not is_worked_out):
                found.append(each)
            elif is_worked_out:
                relations.append(each)
        return found[::-1]

    def is_level(self, equation: Written) -> bool:
        """Whether it asks where a known derivative has a value."""
        head = equation.head
        if not (head and head.by and is_number(equation.trees[1])) or equation.is_derived:
            return False
        return any(
            each.head and each.head.name == head.name and each.is_formula and each.right_names and each.at < equation.at
            for each in (*self.written, *self.formulas(head.name))
        )

    def has_slip_since(self, offset: int) -> bool:
        return any(at >= offset for at in self.slips)

    def _remembered(self, name: str, *, data: bool = False) -> Iterator[Written]:
        """From a line that is no longer at hand."""
        keys = (Name(name),) if data else (Apply(name, ()), Name(name))
        facts = self.former if self.facts.keys().isdisjoint(keys) else self.facts
        for key in keys:
            fact = facts.get(key)
            if fact and fact.side.usual and (data or not fact.is_datum) and name not in names_in(fact.side.usual):
                chain = Chain((fact.side, fact.side))
                head = Apply(name, tuple(map(Name, fact.parameters))) if fact.parameters else key
                tree = spelt_out(chain, self.usage)[0]
                if not has_rates(tree) and not isinstance(as_value(tree), Apply):
                    is_firm = fact.firm and facts is self.facts
                    is_former = not is_firm and key in self.former and self.former[key].at == fact.at
                    is_firm |= is_former and self._bears_out(fact.at)
                    sides = fact.side, fact.side
                    yield Written(chain, sides, (head, tree), fact.at, None, is_firm, is_former and not is_firm)

    def _bears_out(self, at: int) -> bool:
        """Whether a line at hand was shown to follow from the one at this offset."""
        return any(each.ruling and each.ruling.stands and at in each.ruling.uses for each in self.written)


def _is_differential(equation: Written) -> bool:
    """With primes on bare letters only, it must have a variable or the unknown itself too."""
    rates = [each for each in equation.mentions if each.by]
    if not rates or any(map(_is_at_a_point, rates)):
        return False
    is_bare = all(set(each.by) == {UNSAID} and not (each.arguments or each.is_differential) for each in rates)
    plain = {each.name for each in equation.mentions if not each.by}
    has_orders = len({each.order for each in rates}) > 1 and not any(map(is_label_prime, rates))
    return not is_bare or has_orders or "y" in equation.varying or bool(plain & (COORDINATES | equation.varying))


def _is_at_a_point(mention: Mention) -> bool:
    return not all(isinstance(each, Name) and not mention.at for each in mention.arguments)


def _written(chain: Chain, trees: Sequence[Expr], rulings: Sequence[Ruling | None]) -> Iterator[Written]:
    """Each side that names something is equal to each that does not. Without any, the two ends are equal."""
    count = next((index for index, sign in enumerate(chain.signs) if sign.text not in CLAIMS), len(chain.signs))
    read = list(enumerate(trees[: count + 1]))
    heads = [(index, tree) for index, tree in read if _is_head(tree, is_last=0 < index == count)]
    values = [each for each in read if each not in heads]
    pairs = [(head, value) for value in reversed(values) for head in heads]
    pairs += [(heads[0], other) for other in heads[1:]]
    if len(read) > 1 and read[0] in values and read[-1] in values:
        pairs.append((read[0], read[-1]))
    is_firm = not (chain.doubtful or has_two_signs(*trees) or (chain.qualified and not chain.has_range_only))
    for (one, left), (other, right) in pairs:
        link = min(one, other)
        if chain.signs[link].text != "=" and names_in(right) & COORDINATES:
            continue  # An approximation does not take the place of its formula.
        # In f'(x) = 2x - 4 = 0 the first link is worked out, and the second is asked.
        is_asked = abs(one - other) > 1 and is_number(right) and bool(names_in(trees[other - 1] if other else None))
        ruling = rulings[other - 1 if is_asked else link]
        sides = chain.sides[one], chain.sides[other]
        yield Written(chain, sides, (left, right), chain.signs[link].start, ruling, is_firm)


def _placed(value: Written, places: Sequence[Written]) -> Written:
    """`y = 2 when x = 0` is a condition."""
    head = value.head
    if not head or head.arguments or head.name == "t" or value.right_names:
        return value
    for each in places:
        is_said = each.chain.lead is Lead.OTHER_CASE or value.chain.cues.conditional
        if each.head != head and is_said and abs(each.at - value.at) < _NEAR and each.chain.is_lone:
            at_point = Evaluated(value.trees[0], each.trees[0], (each.trees[1],))
            return replace(value, trees=(at_point, value.trees[1]), is_firm=not value.chain.doubtful)
    return value


def _is_head(tree: Expr, *, is_last: bool) -> bool:
    """The x of `f(x) = x` names nothing."""
    named = mention_of(tree)
    return named is not None and (bool(named.by or named.arguments) or not is_last)


@lru_cache(maxsize=256)
def _fields(chain: Chain) -> frozenset[str]:
    """The names that it shows to have several variables."""
    applied = {node.name for node in nodes_of(*chain.trees) if isinstance(node, Apply) and len(node.arguments) > 1}
    return frozenset(applied | {found[1] for found in map(_SECOND_PARTIAL.fullmatch, names_in(*chain.trees)) if found})


def _usage(chains: Sequence[Chain], facts: Facts) -> Usage:
    functions = {key.name.rstrip("'") for key in facts if isinstance(key, Apply)}
    fields = {name for chain in chains for name in _fields(chain)}
    for key, fact in facts.items():
        is_field = name_of(key) in _FIELDS and len(names_in(fact.side.usual) & COORDINATES) > 1
        if is_field or len(fact.parameters) > 1:
            fields.add(name_of(key))
    confusable = (key for key in facts if name_of(key) in ("D", "d") or name_of(key)[1:2].isalpha())
    names = frozenset(name_of(key) for key in confusable if not has_rates(facts[key].side.usual))
    primed = {name + "'" * count for name in functions for count in range(4)}
    return Usage(names, frozenset(primed), frozenset(fields), Name("D") in facts and "D" not in names)

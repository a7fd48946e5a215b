"""What later lines may use of a chain: the values and definitions that it states."""

import re
from collections.abc import Sequence
from dataclasses import replace

from derive.language import cue_words
from derive.notation.chains import Side
from derive.notation.letters import ANGLES, COORDINATES, RADII, UNCERTAINTIES
from derive.notation.ranges.conditions import AllOf, Not
from derive.notation.tree import Apply, Call, Expr, Measure, Name, Number, Opaque, Quotient, name_of
from derive.notation.vocabulary import CLAIMS
from derive.working.chains import Chain
from derive.working.components import is_spelt_out
from derive.working.forms import has_two_signs, is_label, is_result, key_of, names_in, nodes_of, parameters_of
from derive.working.premises import Fact, Range
from derive.working.printed import printed
from derive.working.scope import Scope

_CONSTANT = cue_words("constant")
_ARBITRARY = re.compile(r"[CK](_\d)?")


def remember(chain: Chain, scope: Scope, *, solved: bool, word: str) -> None:
    """A `word` is a name that its first side may spell."""
    stop = next((index for index, sign in enumerate(chain.signs) if sign.text not in (*CLAIMS, "≔")), len(chain.signs))
    if not stop or "".join(token.text for token in chain.sides[stop].tokens).lower().rstrip(".") in _CONSTANT:
        return
    scope.advance()
    sides = chain.sides[: stop + 1]
    labels: dict[Side, Expr] = {side: key for side in sides if (key := key_of(side.usual))}
    if any(side.error for side in sides[1:]) and not is_result(sides[-1].usual):
        scope.doubt(*labels.values())
        return
    head = sides[0].usual
    if word:
        labels[sides[0]] = Name(word)
    elif (isinstance(head, Apply) and _is_uncertainty(head, sides[-1].usual)) or (
        not labels and isinstance(head, Call | Apply | Quotient) and is_label(head) and is_result(sides[-1].usual)
    ):
        labels[sides[0]] = head
    values = [side for side in sides if side.usual and side not in labels] or sides[-1:]
    for side, label in labels.items():
        if side is not values[-1] and (side is sides[0] or label not in scope.facts):
            _define(
                chain, scope, label, () if label == side.usual else parameters_of(side.usual), values, solved=solved
            )


def _is_uncertainty(head: Apply, value: Expr | None) -> bool:
    """`u(m) = 0.01 g` says nothing of u(I), as the definition of a function would."""
    names = set(parameters_of(head))
    is_of_quantity = len(names) == 1 and (names.isdisjoint(COORDINATES | RADII | ANGLES) or not names_in(value))
    return head.name.partition("_")[0] in UNCERTAINTIES and is_of_quantity


def _define(
    chain: Chain, scope: Scope, key: Expr, parameters: tuple[str, ...], values: Sequence[Side], *, solved: bool
) -> None:
    value = values[-1]
    names, old = names_in(value.usual), scope.facts.get(key)
    index = max(chain.sides.index(value), 1) - 1
    if any("_" in each for each in parameters) and names.isdisjoint(parameters):
        return  # f(x_1) = 5 is the value at one point.
    if old and not old.is_datum and asks_for_zeros(chain):
        return
    if name_of(key) in names:
        scope.doubt(key)
    elif old and not names_in(old.side.usual) and names - set(map(name_of, scope.facts)):
        scope.doubt(key)  # A general law does not unsay a datum.
    else:
        earlier = [side for side in values[:-1] if not printed(side.usual)] or values[:-1][:1]
        working = tuple(dict.fromkeys([*earlier[-1:], *earlier[:1]]))
        is_zero = isinstance(value.usual, Number) and value.usual.value == 0
        is_diagonal = all(isinstance(each, Name) and each.text in ("x", "y") for each in (key, value.usual))
        is_special_case = chain.inline and (is_zero or is_diagonal)  # "for α = 0", "along y = x"
        firm = _is_firm(chain, value.usual, parameters, is_new=old is None) and not is_special_case
        firm &= not (names and key == chain.trees[-1] and _ARBITRARY.fullmatch(name_of(key)))  # pV = C
        is_in_decibels = isinstance(value.usual, Measure) and value.usual.unit and value.usual.unit.kind
        may_be_product = isinstance(key, Name) and key not in chain.trees and not is_in_decibels
        at = chain.signs[index].start
        ranges = scope.cases_of(names | set(parameters), at) or (_otherwise(old) if old and parameters else ())
        fact = Fact(value, at, parameters, working, firm, solved, may_be_product, ranges)
        (scope.suppose if is_special_case else scope.define)(key, fact)


def asks_for_zeros(chain: Chain) -> bool:
    """`f(x) = 0` is an equation for x and no new formula for f, unless it is supposed or is one of several cases."""
    head, value = chain.trees[0], chain.trees[-1]
    is_zero = chain.is_lone and bool(parameters_of(head)) and isinstance(value, Number) and value.value == 0
    return is_zero and not (chain.qualified or chain.cues.conditional or chain.lead.is_apart)


def _otherwise(piece: Fact) -> tuple[Range, ...]:
    """A second formula for a function may be meant for the values that the first one left out."""
    if not (conditions := tuple(each.condition for each in piece.ranges if each.condition)):
        return ()
    return (replace(piece.ranges[0], condition=Not(AllOf(conditions))),)


def _is_firm(chain: Chain, value: Expr | None, parameters: tuple[str, ...], *, is_new: bool) -> bool:
    """Whether it is the quantity's one value from here on, and not one among several or an example."""
    is_second_value = chain.is_further_root and not is_new
    is_several = chain.qualified or chain.cues.is_alternative or has_two_signs(value) or is_second_value
    is_unclear = (chain.doubtful and not is_spelt_out(value)) or any(
        isinstance(node, Opaque) for node in nodes_of(value)
    )
    is_example = chain.inline and isinstance(value, Number) and not is_new
    is_constant = not set(parameters) <= names_in(value)
    return not (is_several or is_unclear or is_example or is_constant)

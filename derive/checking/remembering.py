"""What later lines may use of a chain: the values and the relations that it states."""

from itertools import pairwise

from derive.checking.chain import Chain
from derive.checking.links import GIVEN
from derive.checking.roles import is_label, is_printed, is_result, key_of, names_in, parameters_of
from derive.checking.scope import Fact
from derive.notation.chains import Side
from derive.notation.tree import Number
from derive.notation.vocabulary import CLAIMS
from derive.proof.verdict import Verdict

_USUAL_UNKNOWNS = ("x", "y", "t", "z", "n")


def remember(chain: Chain) -> None:
    scope = chain.scope
    stop = next((index for index, sign in enumerate(chain.signs) if sign.text not in (*CLAIMS, "≔")), len(chain.signs))
    if chain.identities or not stop:
        return
    scope.advance()
    sides = chain.sides[: stop + 1]
    labels = {side: key for side in sides if (key := key_of(side.usual))}
    if any(side.error for side in sides[1:]):
        for key in labels.values():
            scope.doubt(key)
        return
    values = [side for side in sides if side.usual and side not in labels] or sides[-1:]
    for side, key in labels.items():
        if side is not values[-1] and (side is sides[0] or key not in scope.facts):
            _define(chain, side, values)
    head = sides[0].usual
    if head and not labels and head.kind in ("call", "apply", "/") and is_label(head) and is_result(sides[-1].usual):
        _define(chain, sides[0], values[1:])
    for index, (left, right) in enumerate(pairwise(sides)):
        outcome = chain.outcomes.get(index)
        if outcome and outcome.judgement.verdict in (Verdict.GIVEN, Verdict.UNDECIDED) and left not in labels:
            scope.relate(names_in(left.usual, right.usual))


def _define(chain: Chain, label: Side, values: list[Side]) -> None:
    assert label.usual is not None
    scope, key, value = chain.scope, key_of(label.usual) or label.usual, values[-1]
    names, old = names_in(value.usual), scope.facts.get(key)
    if key.text in names and key.kind in ("name", "apply"):
        scope.doubt(key)
    elif old and not names_in(old.side.usual) and names - {each.text for each in scope.facts}:
        scope.doubt(key)  # A general law does not unsay a datum.
        scope.relate(names | {key.text})
    else:
        earlier = [side for side in values[:-1] if not is_printed(side.usual)] or values[:-1][:1]
        line = chain.lines[min(chain.sides.index(value), len(chain.lines)) - 1]
        working = tuple(dict.fromkeys([*earlier[-1:], *earlier[:1]]))
        firm = _is_firm(chain, label, value, is_new=old is None)
        is_special_case = chain.inline and isinstance(value.usual, Number) and value.usual.value == 0
        fact = Fact(value, line, parameters_of(label.usual), working, firm and not is_special_case)
        (scope.suppose if is_special_case else scope.define)(key, fact)


def _is_firm(chain: Chain, label: Side, value: Side, *, is_new: bool) -> bool:
    """Whether it is the quantity's one value from here on, and not a root among several or an example."""
    assert label.usual is not None and value.usual is not None
    has_signs = any(node.kind in ("±", "∓", "opaque") for node in value.usual.walk())
    is_derived = chain.outcomes.get(0, GIVEN).judgement.message.startswith(("it follows", "it satisfies"))
    is_root = (is_derived or chain.arrow not in ("", "→")) and label.usual.text in _USUAL_UNKNOWNS
    is_example = chain.inline and isinstance(value.usual, Number) and not is_new
    is_constant = not set(parameters_of(label.usual)) <= names_in(value.usual)
    return not (chain.qualified or chain.doubtful or has_signs or is_root or is_example or is_constant)

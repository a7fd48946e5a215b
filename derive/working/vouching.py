"""A line of inequalities among its words: whether they vouch for it, and how they excuse a mismatch."""

from collections.abc import Iterator
from dataclasses import dataclass

from derive.documents.leads import Lead
from derive.documents.stances import Framing, Stance
from derive.language import Reason
from derive.notation.letters import COORDINATES
from derive.notation.tree import Apply, Call, Expr, Number
from derive.notation.vocabulary import CLAIMS
from derive.working.chains import Chain
from derive.working.comparing import (
    compared_sides,
    has_functions,
    is_bound,
    is_range,
    is_solved,
    names_of,
    sides_of,
)
from derive.working.forms import is_label, names_in, nodes_of, shape_of
from derive.working.lines import Line
from derive.working.premises import Premises
from derive.working.printed import printed
from derive.working.rates import as_value, mentions_in
from derive.working.roles import Excuse, When

_UNLISTED = Excuse(When.ALWAYS)
_CONDITION, _NEW_INEQUALITY = Reason("excuses.condition"), Reason("inequalities.may_be_new")


@dataclass(eq=False)
class Placed:
    """A line with what leads to it. `distance` counts the relations between it and the line `above`."""

    line: Line
    framing: Framing
    lead: Lead
    number: int
    above: "Placed | None" = None
    distance: int = 0
    solves: bool = False
    opens_item: bool = False  # The line above is in an earlier item of a list.

    @property
    def is_aside(self) -> bool:
        return self.framing.stance in (Stance.SUPPOSED, Stance.AFFIRMED) and is_solved(self.line)


def is_of_values(chain: Chain) -> bool:
    return all(isinstance(tree, Apply) for tree in chain.trees)


def is_inferred(placed: Placed, chain: Chain, index: int) -> bool:
    is_worked = any(sign.text in CLAIMS for sign in chain.signs[:index])
    return is_worked or placed.framing.stance is Stance.AFFIRMED or placed.lead in (Lead.ASSERTED, Lead.CONCLUDED)


def bounds_formula(placed: Placed, chain: Chain, index: int) -> bool:
    """Whether it looks like an estimate: of a sequence, of a modulus, or of a formula in a range just stated."""
    trees = [side.usual for side in compared_sides(chain, index)]
    if not all(map(names_in, trees)) or is_bound(*compared_sides(chain, index)) or placed.framing.leads_on:
        return False
    has_size = all(any(isinstance(x, Call) and x.function in ("abs", "norm") for x in nodes_of(each)) for each in trees)
    is_ranged = placed.above is not None and placed.above.is_aside and not placed.distance
    return is_ranged or names_in(*trees) == {"n"} or (has_size and len(names_in(*trees)) > 1)


def is_vouched_for(placed: Placed, chain: Chain, index: int, *, is_ranged: bool) -> bool:
    """A bare `f(x) < 0` may be a problem, and `(a - b)² ≤ 0` may be drawn in order to show that a = b."""
    words, sides = placed.framing, compared_sides(chain, index)
    if not has_functions(*sides):
        is_strict = chain.signs[index].text in "<>"
        is_inference = is_strict and is_inferred(placed, chain, index)
        return words.stance is Stance.AFFIRMED or is_inference or bounds_formula(placed, chain, index)
    has_point = COORDINATES.isdisjoint(names_in(*(each for side in sides for each in _arguments(side.usual))))
    is_observed = has_point and any(_arguments(side.usual) for side in sides) and (words.has_words or not chain.inline)
    is_general = is_ranged or words.for_all is not None
    return is_inferred(placed, chain, index) or words.leads_on or is_general or is_observed


def _arguments(tree: Expr | None) -> list[Expr]:
    return [each for named in mentions_in(tree and as_value(tree)) for each in named.arguments]


def excuses_of_claim(placed: Placed, chain: Chain, index: int, identities: bool) -> Iterator[Excuse]:
    words, sides = placed.framing, compared_sides(chain, index)
    is_affirmed = words.stance is Stance.AFFIRMED
    is_evaluated = any(sign.text in CLAIMS for sign in chain.signs)
    if words.stance in (Stance.DENIED, Stance.SUPPOSED) or (chain.cues.is_rejected and not is_evaluated):
        yield _UNLISTED
    if words.stance in (Stance.REQUIRED, Stance.ASKED) and not identities:
        yield Excuse(When.ALWAYS, None if names_in(*(side.usual for side in sides)) else _CONDITION)
    # In plain text, the 3 of "the sum of 2 and 3 > 4" is no side.
    is_sign = isinstance(sides[1].usual, Number) and not sides[1].usual.value
    is_half_read = chain.doubtful and not (is_sign and is_evaluated)
    if is_half_read or (words.follows_word and index == 0 and printed(chain.trees[0]) and not is_affirmed):
        yield Excuse(When.ALWAYS, Reason("excuses.half_read"))
    if index and chain.signs[index - 1].text == chain.signs[index].text and is_bound(*chain.sides[:2]):
        yield Excuse(When.NEAR)  # In `x < 8/2 < 4` the sign is only repeated, row by row.
    yield Excuse(When.SOLUTION)
    if is_affirmed:
        return
    is_beside_unknown = placed.above is not None and len(names_of(placed.above.line)) == 1 and not chain.units
    is_test = words.may_be_test and not (
        is_sign and is_evaluated and is_label(chain.trees[0]) and not is_beside_unknown
    )
    if words.may_be_denied or is_test or (is_beside_unknown and not names_in(*chain.trees) and not is_evaluated):
        yield Excuse(When.ALWAYS, Reason("inequalities.may_be_test"))
    if (
        chain.cues.supposes
        or chain.cues.conditional
        or chain.cues.value
        or (words.has_proviso and words.for_all is None)
    ):
        yield Excuse(When.DATA, Reason("excuses.changed_data"))
    is_drawn = placed.lead in (Lead.ASSERTED, Lead.CONCLUDED) or (words.leads_on and words.stance is Stance.STATED)
    if not (is_drawn or is_evaluated) and (is_range(*sides) or chain.inline or len(chain.signs) > 1):
        yield Excuse(When.DATA, _CONDITION)
    if not is_drawn and is_bound(*chain.sides[:2]) and index == 0:
        yield Excuse(When.DATA, _CONDITION)


def excuses_of_step(placed: Placed, above: Placed, premises: Premises) -> Iterator[Excuse]:
    line, lead, chains = placed.line, placed.lead, (*above.line.chains, *placed.line.chains)
    is_answer, names = is_solved(line), names_of(line)
    is_said = lead in (Lead.ASSERTED, Lead.WORKED) and not placed.distance
    if placed.opens_item and not (is_said or (is_answer and lead is Lead.CONCLUDED)):
        yield _UNLISTED
    if lead.is_apart or not names or any(chain.doubtful for chain in chains):
        yield _UNLISTED
    if line.chains[0].cues.is_rejected or (is_solved(above.line) and not is_said):
        yield _UNLISTED
    is_drawn = lead.is_drawn or (placed.solves and not line.chains[0].inline)
    if placed.distance and not (is_answer and len(names) == 1):
        yield _UNLISTED
    if placed.framing.stance is Stance.REQUIRED or not (is_drawn or (lead is Lead.ADJACENT and not placed.distance)):
        is_set_apart = not line.chains[0].inline and len(names) == 1
        yield Excuse(When.ALWAYS, _NEW_INEQUALITY if is_answer or is_set_apart else None)
    ties = (names_in(*chain.trees) for each in premises.lines for chain in each.chains if not chain.is_datum)
    is_rearranged = is_said and names == names_of(above.line) and not is_solved(above.line)
    if (
        (len(names) > 1 or is_solved(above.line))
        and not is_rearranged
        and any(tie and tie <= names | names_of(above.line) for tie in ties)
    ):
        yield Excuse(When.ALWAYS, Reason("excuses.earlier_equation"))
    if not is_said:
        yield Excuse(
            When.INDEPENDENT, _NEW_INEQUALITY if is_drawn or (is_answer and names == names_of(above.line)) else None
        )
        yield Excuse(When.LINEAR, _NEW_INEQUALITY)
        shapes = [[shape_of(side.usual) for sides in sides_of(each) for side in sides] for each in (above.line, line)]
        if shapes[0] == shapes[1] and not is_drawn:
            yield Excuse(When.ALWAYS, _NEW_INEQUALITY)  # One form with other numbers is another exercise.

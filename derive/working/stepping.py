"""When a line stands where a step stands, so that a conflict with the lines above it is a slip."""

from collections.abc import Iterator
from dataclasses import replace

from derive.documents.leads import Lead
from derive.language import Reason
from derive.notation.tree import Name
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words
from derive.working.forms import names_in, shape_of
from derive.working.lines import Line
from derive.working.premises import Facts
from derive.working.printed import printed
from derive.working.roles import UNLESS_NEAR_MISS, Consequence, Excuse, When
from derive.working.variants import can_be_simplified

NEW_EQUATION = Reason("excuses.new_equation")
_MANY_NAMES = 3  # So many make a near miss unlikely to be one by chance.
_MAY_USE_MORE = Reason("excuses.earlier_equation")


def consequence(chain: Chain, line: Line, above: Line | None, facts: Facts) -> Consequence | None:
    if above is None and not (line.before(chain) or len(names_in(*chain.trees[:2])) > 1):
        return None
    if not names_in(*chain.trees[:2]) and not (chain.is_lone and chain.lead in (Lead.ASSERTED, Lead.ADJACENT)):
        return None
    excuses = (*excuses_in_words(chain), *_excuses(chain, above, facts))
    return Consequence(line, above, chain.lead is Lead.ASSERTED, chain.arrow == "⇔", excuses)


def consequence_within(chain: Chain, index: int, line: Line, above: Line | None) -> Consequence | None:
    """A later link of a chain may use earlier equations. It is no law of its own, but they may not be all it uses."""
    if above is None or not names_in(*chain.trees[index : index + 2]):
        return None
    is_clear = chain.lead is not Lead.OTHER_CASE and not (chain.doubtful or chain.qualified or chain.cues.conditional)
    doubts = (
        Excuse(When.DATA),
        Excuse(When.ALWAYS, is_distant=True, is_weak=True),
        Excuse(When.FORMULAS, _MAY_USE_MORE, is_weak=True),
    )
    excuses = (*excuses_in_words(chain), *(doubts if is_clear else [Excuse(When.ALWAYS)]))
    return Consequence(line, above, asserted=False, both_ways=False, excuses=excuses)


def _excuses(chain: Chain, above: Line | None, facts: Facts) -> Iterator[Excuse]:
    left, right = chain.trees[:2]
    before = above.chains[-1] if above else None
    count = len(names_in(left, right))
    is_rich, is_other_case = count >= _MANY_NAMES, chain.lead is Lead.OTHER_CASE or chain.cues.conditional
    if chain.doubtful or (is_other_case and not is_rich):
        yield Excuse(When.ALWAYS)
        return
    is_solved = isinstance(left, Name) and left.text not in names_in(right)
    is_value = is_solved and not names_in(right)
    if is_other_case or (chain.lead is Lead.QUALIFIED and (chain.inline or not is_value) and count < _MANY_NAMES + 2):
        yield Excuse(When.ALWAYS, NEW_EQUATION)
    if not before or is_other_case:
        yield UNLESS_NEAR_MISS
        return
    if before.doubtful or (before.qualified and not before.listed):
        yield UNLESS_NEAR_MISS
    if before.doubtful or (before.qualified and not (before.listed or is_rich)):
        yield Excuse(When.ALWAYS, is_local=True)
    if before.is_datum and left == before.trees[0] and printed(right):
        yield Excuse(When.ALWAYS, Reason("excuses.chosen_value") if chain.arrow else None)
    if is_value and left and left in facts and facts[left].is_datum:
        yield Excuse(When.ALWAYS, is_distant=True)  # The equations for it have had their answer.
    if any(Name(name) in facts for name in names_in(*before.trees) - names_in(left, right)) or (
        left == before.trees[0] and not chain.arrow
    ):
        yield Excuse(When.DROPPED)
    for excuse in _unless_near_miss(chain, before, is_solved=is_solved, is_value=is_value):
        yield replace(excuse, is_weak=True)


def _unless_near_miss(chain: Chain, before: Chain, *, is_solved: bool, is_value: bool) -> Iterator[Excuse]:
    if chain.lead is Lead.QUALIFIED or (chain.lead is Lead.NEUTRAL and not is_value):
        yield Excuse(When.ALWAYS)
    elif chain.lead is Lead.NEUTRAL:
        yield Excuse(When.CONTRADICTION, None if chain.inline else NEW_EQUATION)
        yield from (Excuse(when) for when in (When.DEGENERATE, When.DROPPED, When.INDEPENDENT, When.LINEAR))
    elif chain.lead in (Lead.ADJACENT, Lead.CONCLUDED):
        yield from _without_words(chain, before, is_solved=is_solved, is_value=is_value)
    if not is_value and chain.lead not in (Lead.ASSERTED, Lead.WORKED):
        yield Excuse(When.ALWAYS, NEW_EQUATION, is_distant=True)


def _without_words(chain: Chain, before: Chain, *, is_solved: bool, is_value: bool) -> Iterator[Excuse]:
    """Nothing says that it was worked out from the lines above, so its form must."""
    is_concluded = chain.lead is Lead.CONCLUDED
    yield Excuse(When.LINEAR)
    yield Excuse(When.DROPPED, Reason("excuses.special_case"))
    if not (is_value or is_concluded):
        yield Excuse(When.ALWAYS, is_distant=True)
    yield Excuse(When.INDEPENDENT, NEW_EQUATION if is_solved else None, is_distant=True)
    ends = [(each.trees[0], each.trees[-1]) for each in (before, chain)]
    if [list(map(shape_of, pair)) for pair in ends[:1]] == [list(map(shape_of, ends[1]))] and not is_value:
        yield Excuse(When.CONTRADICTION, NEW_EQUATION)  # One law with other numbers is another exercise.
        yield Excuse(When.DEGENERATE, NEW_EQUATION)
        yield Excuse(When.INDEPENDENT)
    keeps_a_side = any(one == other and names_in(one) for one, other in zip(*ends, strict=True))
    keeps_a_side &= any(map(can_be_simplified, ends[0]))  # y = x² and then y = 2x + 1 are two curves.
    names = names_in(*chain.trees[:2])
    if not (is_solved or keeps_a_side):
        yield Excuse(When.DEGENERATE, NEW_EQUATION)
    if not (keeps_a_side or (is_solved and len(names) > 2)):
        yield Excuse(When.INDEPENDENT, NEW_EQUATION if len(names) > 2 else None)
    if keeps_a_side and names != names_in(*before.trees):
        yield from (Excuse(when, NEW_EQUATION) for when in (When.DEGENERATE, When.INDEPENDENT))

"""Why a line that does not follow may be no slip, from the lines around it."""

from collections.abc import Mapping
from itertools import pairwise

from derive.checking.claims.outcome import Outcome
from derive.checking.gathering import opening_of
from derive.checking.rulings import Ruling
from derive.documents.leads import Lead
from derive.language import Reason
from derive.notation.tree import Power
from derive.proof.verdict import Verdict
from derive.working.forms import names_in, nodes_of
from derive.working.roles import Consequence
from derive.working.statements import Statement
from derive.working.stepping import NEW_EQUATION
from derive.working.variants import is_variant


def doubt_of_list(
    statement: Statement, role: Consequence, mismatch: Outcome, rulings: Mapping[int, Ruling]
) -> Reason | None:
    """It may only be the next in a list: of data, of exercises, or of the equations of a system."""
    if role.asserted or role.above is None or statement.index:
        return None
    ruling = opening_of(role.above.chains[-1], rulings)
    verdict = ruling.judgement.verdict if ruling else None
    sides = statement.chain.trees[:2]
    if statement.chain.is_datum:
        is_among_data = role.above.is_data and verdict is Verdict.GIVEN and statement.chain.cues.follows
        is_among_data &= role.above.chains[-1].is_lone
        return Reason("excuses.one_of_the_data") if is_among_data and mismatch.is_distant else None
    if len(names_in(*sides)) < 2 or statement.chain.lead is Lead.WORKED:
        return None
    earlier = (chain for line in statement.premises.lines[-4:] if line is not role.above for chain in line.chains)
    laws = (chain for chain in earlier if (own := opening_of(chain, rulings)) and not own.stands)
    is_sibling = any(is_variant(sides, chain.trees[:2]) for chain in laws if chain.is_lone)
    is_second_slip = verdict is Verdict.REFUTED and not mismatch.is_near_miss
    return NEW_EQUATION if is_sibling or is_second_slip else None


def doubt_of_segment(statement: Statement, role: Consequence) -> Reason | None:
    """`AB` after `AB^2` shows that the square was that of a length, and not of B alone."""
    word, *rest = (token.text for token in statement.left.tokens)
    tokens = [
        token.text
        for chain in (role.above.chains if role.above else ())
        for side in chain.sides
        for token in side.tokens
    ]
    is_segment = not rest and len(word) == 2 and word.isupper() and (word, "^") in pairwise(tokens)
    return Reason("excuses.segment", name=word) if is_segment else None


def doubt_of_power(statement: Statement) -> Reason | None:
    """After `w^7 = 1`, a rewriting that gets rid of w⁷ holds for those w alone."""
    chains = (chain for line in statement.premises.lines for chain in line.chains if chain.is_lone)
    lost = set(nodes_of(statement.left.usual)) - set(nodes_of(statement.right.usual))
    is_replaced = any(
        isinstance(chain.trees[0], Power) and chain.trees[0] in lost - {statement.left.usual} for chain in chains
    )
    return Reason("excuses.earlier_equation") if is_replaced else None

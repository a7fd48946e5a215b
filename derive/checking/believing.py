"""Whether a mismatch that nothing excuses can be believed, or more likely shows that we misread.

A slip leaves a line close to a right one, among lines that agree with each other. A misreading, or a name that is used
afresh, gives a line that has nothing to do with what it is held against, and often several such lines.
"""

import re
from collections.abc import Iterator, Mapping, Sequence

from derive.checking.claims.outcome import Outcome
from derive.checking.grounds import Grounds
from derive.checking.rulings import Ruling
from derive.documents.leads import Lead
from derive.language import Reason
from derive.notation.letters import ANGLES
from derive.notation.tree import Apply, Call, Constant, Expr, Integral, Measure, Name, Number, Power, Sum, name_of
from derive.proof.verdict import Verdict
from derive.working.chains import Chain
from derive.working.forms import is_number, is_result, key_of, names_in, nodes_of, parameters_of, shape_of
from derive.working.misreading import COUNTERS, misreadings
from derive.working.printed import printed
from derive.working.roles import (
    Calculation,
    ClaimingRole,
    Consequence,
    Evaluation,
    InequalityStep,
    Restatement,
    Rewriting,
    Solves,
    Tabulated,
    When,
)
from derive.working.statements import Statement
from derive.working.stepping import NEW_EQUATION
from derive.working.variants import can_be_simplified

_ORDER = re.compile(r"10\^\{?-?\d+\}?\D*")
_FAR = 1500  # characters
_FEW_WORDS = 12  # characters
_SENTENCE = 60  # characters
_WIDE_GAP = 0.3
_WIDEST_ORDER = 0.8  # the gap that "about 10⁻⁵" leaves
_RECENT = 6  # chains
_EARLIER_EQUATION = Reason("excuses.earlier_equation")


def doubts(
    statement: Statement, role: ClaimingRole, mismatch: Outcome, rulings: Mapping[int, Ruling]
) -> Iterator[Reason]:
    if isinstance(role, Tabulated) or not (statement.left.tokens and statement.right.tokens):
        return  # The other rows of its table vouch for a column.
    if mismatch.is_near_miss and is_result(statement.right.usual) and key_of(statement.left.usual):
        return  # No misreading gives the very digits of a result.
    grounds = Grounds(statement, mismatch, rulings)
    yield from misreadings([statement.left, statement.right], grounds.sides)
    yield from (each.cues.doubt for each in (statement.chain, *grounds.used) if each.cues.doubt)
    yield from _of_link(statement, mismatch, grounds.earlier)
    if grounds.offsets:
        yield from _of_premises(statement, role, mismatch, grounds)
    match role:
        case Rewriting():
            yield from _of_rewriting(statement, grounds.earlier)
        case Consequence() | Restatement() | Calculation() if grounds.used:
            yield from _of_step(statement, grounds, is_algebra=isinstance(role, Consequence))
            yield from _of_list(statement, mismatch, grounds, is_calculus=isinstance(role, Calculation))
        case InequalityStep():
            yield from _of_inequality(statement, role)
        case Evaluation() if not grounds.offsets and not any(map(_is_physical, nodes_of(*statement.chain.trees))):
            yield Reason("doubts.no_physics")


def _is_physical(node: Expr) -> bool:
    return isinstance(node, Measure) or is_result(node)


def _of_premises(statement: Statement, role: ClaimingRole, mismatch: Outcome, grounds: Grounds) -> Iterator[Reason]:
    # A wrong result was tried both as printed and as worked out, so what fits neither is a slip of its own.
    results = {fact.at for fact in mismatch.facts if fact.is_datum and fact.working}
    whole = {sign.start for each in grounds.used for sign in each.signs if not each.is_datum}
    if any(grounds.has_verdict(at, Verdict.REFUTED) for at in (grounds.offsets | whole) - results):
        yield Reason("doubts.mends_slip")
    for each in grounds.used:
        if any(side.error for side in each.sides[1:-1]) or "≡" in (sign.text for sign in each.signs[1:]):
            yield Reason("doubts.partly_read")
    latest, right = max(grounds.offsets), statement.right
    if mismatch.is_near_miss and (len(right.tokens) > 1 or is_result(right.usual)):
        return
    if not grounds.for_it(latest) and grounds.against(latest) > is_number(right.usual):
        yield Reason("doubts.contradicted_before")
    is_step = isinstance(role, Consequence | Calculation | Solves) or not is_number(right.usual)
    is_wild = not mismatch.judgement.slip and mismatch.gap > _WIDE_GAP
    if (is_step and grounds.silence(latest) > _FAR) or (is_wild and max(map(grounds.silence, grounds.offsets)) > _FAR):
        yield Reason("doubts.far_back")


def _of_link(statement: Statement, mismatch: Outcome, earlier: Sequence[Chain]) -> Iterator[Reason]:
    chain, left, right = statement.chain, statement.left.usual, statement.right.usual
    is_taken_up = not chain.cues.follows and statement.sign.start - statement.left.span.end > _FEW_WORDS
    is_taken_up &= not statement.is_implied
    is_after_result = is_number(left) and names_in(right) and statement.sign.start - statement.left.span.end > _SENTENCE
    if is_after_result or (is_taken_up and ((chain.inline and printed(left)) or (chain.is_lone and mismatch.facts))):
        yield Reason("doubts.other_start")
    values = {key for key, fact in statement.premises.facts.items() if fact.is_datum and fact in mismatch.facts}
    for integral in (node for node in nodes_of(left, right) if isinstance(node, Integral)):
        if Name("x") in values and Name("x") in integral.body.walk():  # The value was that of one of its limits.
            yield Reason("excuses.dependence", formula="x", name=name_of(integral.variable))
    is_bare_log = any(token.text == "log" for side in (statement.left, statement.right) for token in side.tokens)
    if is_bare_log and mismatch.judgement.witness and mismatch.judgement.slip == Reason("slip.natural_logarithm"):
        yield Reason("doubts.natural_log")
    is_order = _ORDER.fullmatch("".join(token.text for token in statement.right.tokens))
    if statement.sign.text != "=" and is_order and mismatch.gap < _WIDEST_ORDER:
        yield Reason("excuses.rough")
    if Constant("j") in nodes_of(left, right) and any(map(_gives_j, earlier)):
        yield Reason("doubts.own_j")
    own, key = set(parameters_of(left)), key_of(left)
    fact = statement.premises.facts.get(key) if key else None
    if fact and len(own) > 1 and own & ANGLES and own.isdisjoint(fact.parameters):
        yield Reason("doubts.other_coordinates")


def _gives_j(chain: Chain) -> bool:
    return [token.text for token in chain.sides[0].tokens] == ["j"] and bool(names_in(chain.trees[-1]))


def _of_rewriting(statement: Statement, earlier: Sequence[Chain]) -> Iterator[Reason]:
    """Its sides may be those of an equation."""
    left, right = statement.left.usual, statement.right.usual
    equations = [each for each in earlier if each.is_lone and not key_of(each.trees[0])]
    if isinstance(left, Power) and isinstance(left.base, Name) and any(_is_lower(each, left) for each in equations):
        yield _EARLIER_EQUATION  # α⁴ = 3α³ + α after α³ = 3α² + 1
    is_put_in = any(each.trees[-1] == right and len(names_in(each.trees[0])) > 1 for each in equations)
    if statement.chain.is_lone and names_in(left) and printed(right) and is_put_in:
        yield NEW_EQUATION  # The unknown cancels, as where a line misses a plane.
    if isinstance(left, Sum) and names_in(left) and shape_of(left) == shape_of(right) and not can_be_simplified(left):
        numbers = ([node for node in nodes_of(side) if isinstance(node, Number)] for side in (left, right))
        if len(names_in(left)) == 1 and all(one != other for one, other in zip(*numbers, strict=True)):
            yield NEW_EQUATION  # y = 2x - 1 = 5x + 3 is where two lines meet.


def _is_lower(equation: Chain, power: Power) -> bool:
    head = equation.trees[0]
    is_alike = isinstance(head, Power) and head.base == power.base and head != power
    return is_alike and names_in(equation.trees[-1]) == names_in(power)


def _of_step(statement: Statement, grounds: Grounds, *, is_algebra: bool) -> Iterator[Reason]:
    """It may rest on something else than the lines that it was held against."""
    chain, used, above = statement.chain, grounds.used, grounds.earlier[-1]
    left, right = statement.left.usual, statement.right.usual
    names = names_in(left, right)
    known = names_in(*(side.usual for side in grounds.sides), *(tree for each in used for tree in each.trees))
    if is_algebra and any(isinstance(node, Apply) and node.name not in known for node in nodes_of(left, right)):
        yield NEW_EQUATION
    passed_by = (each for each in grounds.earlier[-_RECENT:] if (each.qualified or each.doubtful) and each not in used)
    if is_algebra and len(used) > 1 and len(names) > 1 and any(names_in(*each.trees) == names for each in passed_by):
        yield _EARLIER_EQUATION
    is_other_case = chain.arrow and above.is_datum and names_in(above.trees[0]).isdisjoint(names)
    if is_other_case and any(each.is_datum and each.trees[0] == left for each in used):
        yield Reason("excuses.other_datum")  # n = 0 ⇒ k = 1, and then n = 1 ⇒ k = 2
    if chain.inline and chain.lead is Lead.NEUTRAL and isinstance(left, Name) and isinstance(right, Name):
        yield NEW_EQUATION  # One small change turns almost anything into y = x.


def _of_list(statement: Statement, mismatch: Outcome, grounds: Grounds, *, is_calculus: bool) -> Iterator[Reason]:
    """It may be the next of several examples."""
    chain, above = statement.chain, grounds.earlier[-1]
    if chain.listed and above.listed and above.trees[:2] == chain.trees[:2]:
        yield Reason("excuses.one_of_the_data")  # n = 0, ±1, ±2 is a range.
    if statement.index or chain.lead in (Lead.ASSERTED, Lead.WORKED, Lead.CONCLUDED):
        return
    head = name_of(chain.trees[0])
    if is_calculus and chain.is_lone and head.endswith("'") and head.rstrip("'") in names_in(chain.trees[1]):
        yield NEW_EQUATION  # It is a differential equation.
    if (
        mismatch.conflict is When.INDEPENDENT
        and all(map(_is_condition, (chain, above)))
        and chain.trees[1] != above.trees[1]
    ):
        yield NEW_EQUATION  # Two conditions on two unknowns.
    if mismatch.is_near_miss:
        return
    if (
        above.arrow
        and any(each.trees[0] == chain.trees[0] != above.trees[0] for each in grounds.earlier[-2:] if not each.arrow)
        and is_calculus
    ):
        yield NEW_EQUATION  # Each row has its own ⇒.
    for each in grounds.earlier[-3:]:
        is_sibling = (
            each.trees[0] == chain.trees[0] and not each.is_datum and grounds.has_verdict(each.at, Verdict.GIVEN)
        )
        is_unlike = _is_periodic(each.trees[1]) != _is_periodic(chain.trees[1]) and not is_number(chain.trees[1])
        if is_sibling and each in grounds.used and (is_unlike or (is_calculus and each is not above)):
            yield NEW_EQUATION
    if is_calculus and chain.lead is Lead.OTHER_CASE and above not in grounds.used:
        yield NEW_EQUATION


def _is_condition(chain: Chain) -> bool:
    return chain.is_lone and len(names_in(chain.trees[0])) > 1 and is_result(chain.trees[-1])


def _is_periodic(tree: Expr | None) -> bool:
    calls = (node for node in nodes_of(tree) if isinstance(node, Call) and names_in(node) & {"x", "t"})
    return any(each.function in ("sin", "cos", "tan") for each in calls)


def _of_inequality(statement: Statement, role: InequalityStep) -> Iterator[Reason]:
    before, chain = role.above.chains[-1], statement.chain
    names = names_in(*chain.trees, *before.trees)
    if names <= COUNTERS and before.signs[-1].text + statement.sign.text in ("<≤", ">≥"):
        yield Reason("doubts.whole_numbers")
    is_bound = len(before.sides) == 2 and key_of(before.trees[0]) and printed(before.trees[1])
    if is_bound and not chain.arrow and all(map(names_in, chain.trees)):
        yield Reason("excuses.condition")  # a > 0 is the range of a, and no step towards a² + 2a ≥ a³.
    if len(names) > 2 and len(chain.sides) > 2 and not chain.arrow:
        yield _EARLIER_EQUATION  # An estimate draws on several earlier ones.

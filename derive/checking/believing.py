"""Whether a mismatch that nothing excuses can be believed, or more likely shows that we misread.

A slip leaves a line close to a right one, among lines that agree with each other. A misreading, or a name that is used
afresh, gives a line that has nothing to do with what it is held against, and often several such lines.
"""

import re
from collections.abc import Iterator, Mapping, Sequence

from derive.checking.claims.outcome import Outcome
from derive.checking.grounds import Grounds
from derive.checking.new_starts import doubts_of_inequality, doubts_of_list, doubts_of_rewriting, doubts_of_step
from derive.checking.rulings import Ruling
from derive.language import Reason
from derive.notation.letters import ANGLES, INTEGRATION_CONSTANTS
from derive.notation.tree import Constant, Expr, Integral, Measure, Name, Power, Product, Sum, name_of
from derive.proof.verdict import Verdict
from derive.working.chains import Chain
from derive.working.forms import is_number, is_result, key_of, names_in, nodes_of, parameters_of
from derive.working.misreading import misreadings
from derive.working.printed import printed
from derive.working.roles import (
    Calculation,
    ClaimingRole,
    Consequence,
    Eigenvalue,
    Evaluation,
    InequalityStep,
    Restatement,
    Rewriting,
    Solves,
    Tabulated,
)
from derive.working.statements import Statement

_ORDER = re.compile(r"10\^\{?-?\d+\}?\D*")
_FAR = 1500  # characters
_FEW_WORDS = 12  # characters
_SENTENCE = 60  # characters
_WIDE_GAP = 0.3
_WIDEST_ORDER = 0.8  # the gap that "about 10⁻⁵" leaves


def doubts(
    statement: Statement, role: ClaimingRole, mismatch: Outcome, rulings: Mapping[int, Ruling]
) -> Iterator[Reason]:
    if isinstance(role, Tabulated) or not (statement.left.tokens and statement.right.tokens):
        return  # The other rows of its table vouch for a column.
    if mismatch.is_near_miss and is_result(statement.right.usual) and key_of(statement.left.usual):
        return  # No misreading gives the very digits of a result.
    grounds = Grounds(statement, mismatch, rulings)
    misread = misreadings([statement.left, statement.right], grounds.sides)
    knows_dependence = isinstance(role, Calculation)  # It takes no y for a constant beside a y'.
    yield from (each for each in misread if not (knows_dependence and each.key == "excuses.dependence"))
    yield from (each.cues.doubt for each in (statement.chain, *grounds.used) if each.cues.doubt)
    if _goes_on_from_afar(statement, mismatch):
        yield Reason("doubts.other_start")
    yield from _of_letters(statement, mismatch, grounds.earlier)
    yield from _of_gap(statement, mismatch)
    yield from _of_repeats(statement, grounds)
    if grounds.offsets:
        yield from _of_premises(statement, role, mismatch, grounds)
    match role:
        case Rewriting():
            yield from doubts_of_rewriting(statement, grounds.earlier)
        case Consequence() | Restatement() | Calculation() if grounds.used:
            yield from doubts_of_step(statement, grounds, is_algebra=isinstance(role, Consequence))
            yield from doubts_of_list(statement, mismatch, grounds, is_calculus=isinstance(role, Calculation))
        case Eigenvalue() if _is_numbered_again(statement) and not mismatch.judgement.slip:
            yield Reason("excuses.other_datum")  # It had its value, so this may be that of another matrix.
        case InequalityStep():
            yield from doubts_of_inequality(statement, role)
        case Evaluation() if not grounds.offsets and not any(map(_is_physical, nodes_of(*statement.chain.trees))):
            yield Reason("doubts.no_physics")


def _of_repeats(statement: Statement, grounds: Grounds) -> Iterator[Reason]:
    """What was refuted once is not refuted again."""
    chain, left = statement.chain, statement.left.usual
    is_formula = names_in(left) and not key_of(left)
    if is_formula and not grounds.offsets and any(each.usual == left for each in grounds.refuted_sides):
        yield Reason("doubts.contradicted_before")
    is_absurd = chain.arrow and chain.is_lone and all(map(printed, chain.trees))
    if is_absurd and any(grounds.has_verdict(each.at, Verdict.REFUTED) for each in grounds.earlier[-1:]):
        yield Reason("excuses.earlier_slip")


def _is_numbered_again(statement: Statement) -> bool:
    name = statement.left.usual
    return isinstance(name, Name) and "_" in name.text and name in statement.premises.facts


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
    lost = (
        names_in(statement.left.usual) - names_in(statement.right.usual) - set(map(name_of, statement.premises.facts))
    )
    is_integral = all(
        any(isinstance(node, Integral) for node in nodes_of(x.usual)) for x in (statement.left, statement.right)
    )
    if isinstance(role, Calculation) and statement.index and is_integral and any(map(str.isupper, lost)):
        yield Reason("excuses.given_values")  # A value that was never stated may have been put in for a capital.
    latest, right = max(grounds.offsets), statement.right
    if mismatch.is_near_miss and (len(right.tokens) > 1 or is_result(right.usual)):
        return
    if not grounds.for_it(latest) and grounds.against(latest) > is_number(right.usual):
        yield Reason("doubts.contradicted_before")
    is_step = isinstance(role, Consequence | Calculation | Solves) or not is_number(right.usual)
    is_wild = not mismatch.judgement.slip and mismatch.gap > _WIDE_GAP
    if (is_step and grounds.silence(latest) > _FAR) or (is_wild and max(map(grounds.silence, grounds.offsets)) > _FAR):
        yield Reason("doubts.far_back")


def _goes_on_from_afar(statement: Statement, mismatch: Outcome) -> bool:
    """Its sign opens a formula, and words part that from its left side."""
    chain, left = statement.chain, statement.left.usual
    distance = statement.sign.start - statement.left.span.end
    if distance > _SENTENCE and is_number(left) and names_in(statement.right.usual):
        return True
    is_taken_up = distance > _FEW_WORDS and not (chain.cues.follows or statement.is_implied)
    return is_taken_up and bool((chain.inline and printed(left)) or (chain.is_lone and mismatch.facts))


def _of_gap(statement: Statement, mismatch: Outcome) -> Iterator[Reason]:
    """The sides differ by just what a common way of writing would explain."""
    is_bare_log = any(token.text == "log" for side in (statement.left, statement.right) for token in side.tokens)
    if is_bare_log and mismatch.judgement.witness and mismatch.judgement.slip == Reason("slip.natural_logarithm"):
        yield Reason("doubts.natural_log")
    is_order = _ORDER.fullmatch("".join(token.text for token in statement.right.tokens))
    if statement.sign.text != "=" and is_order and mismatch.gap < _WIDEST_ORDER:
        yield Reason("excuses.rough")


def _of_letters(statement: Statement, mismatch: Outcome, earlier: Sequence[Chain]) -> Iterator[Reason]:
    """A letter may stand for something else than it did before."""
    left, right = statement.left.usual, statement.right.usual
    place = statement.premises.facts.get(Name("x"))
    for integral in (node for node in nodes_of(left, right) if isinstance(node, Integral)):
        if place and place.is_datum and place in mismatch.facts and Name("x") in integral.body.walk():
            yield Reason("excuses.dependence", formula="x", name=name_of(integral.variable))  # It was a limit.
    if Constant("j") in nodes_of(left, right) and any(map(_gives_j, earlier)):
        yield Reason("doubts.own_j")
    raised = [_raises_constant(side, statement) for side in (left, right)]
    is_renamed = any(
        name_of(factor) in INTEGRATION_CONSTANTS
        for node in nodes_of(right)
        if isinstance(node, Product)
        for factor in node.factors
    )
    if not mismatch.is_near_miss and ((raised[0] and is_renamed) or (raised[1] and mismatch.equations)):
        yield Reason("doubts.constant_absorbs")
    own, key = set(parameters_of(left)), key_of(left)
    fact = statement.premises.facts.get(key) if key else None
    if fact and len(own) > 1 and own & ANGLES and own.isdisjoint(fact.parameters):
        yield Reason("doubts.other_coordinates")


def _raises_constant(side: Expr | None, statement: Statement) -> bool:
    """The C of e^(kt + C) may take up a factor, or become one, and keep its name."""
    exponents = (node.exponent.bare for node in nodes_of(side) if isinstance(node, Power))
    terms = (term for each in exponents if isinstance(each, Sum) for term in each.terms)
    return any(name_of(each) in INTEGRATION_CONSTANTS and each not in statement.premises.facts for each in terms)


def _gives_j(chain: Chain) -> bool:
    return [token.text for token in chain.sides[0].tokens] == ["j"] and bool(names_in(chain.trees[-1]))

"""Why a proof may not give a letter the sign that it needs."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from derive.checking.claims.outcome import Outcome
from derive.checking.claims.steps.relations import is_never_positive
from derive.checking.gathering import equations_of
from derive.checking.rulings import Ruling
from derive.checking.trying import Trier
from derive.language import Reason, cue_pattern
from derive.notation.ranges.conditions import Among, Numbers
from derive.notation.tree import NOWHERE, Call, Derivative, Expr, Integral, Name, Number, Signed, Sum
from derive.proof.verdict import Verdict
from derive.working.forms import names_in, nodes_of
from derive.working.premises import Declaration, Nature, Range
from derive.working.rates import mention_of
from derive.working.roles import ClaimingRole, InequalityStep
from derive.working.statements import Statement

_Earlier = Mapping[int, Ruling]
_LAST_LAWS = 3
_POSITIVE, _REAL = Reason("assumes.positive", names=()).key, Reason("assumes.real", names=()).key
_ONE_ROOT = Reason("claims.has_another_root", name="", roots=()).key, Reason("claims.loses_root", name="", roots=()).key
_JUMPING = ("floor", "ceil", "ceiling", "sign", "sgn")


def doubts_of_sign(statement: Statement, role: ClaimingRole, outcome: Outcome, earlier: _Earlier) -> Iterator[Reason]:
    for said in (each for each in statement.premises.declarations if each.nature is Nature.UNSIGNED):
        yield from _narrower(said, statement, role, outcome, earlier)
        yield from _between_jumps(said, statement, outcome)
    yield from _other_sign(statement, outcome, earlier)
    yield from _other_branch(statement, outcome)
    yield from _logarithm_of_negative(statement)


def _narrower(
    said: Declaration, statement: Statement, role: ClaimingRole, outcome: Outcome, earlier: _Earlier
) -> Iterator[Reason]:
    """The words claim more than was proved. In p/q > 1, the sign of one letter settles that of the other."""
    for assumed in (each for each in outcome.judgement.assumptions if each.key in said.excluded):
        names = said.names.intersection(names_assumed(assumed))
        if isinstance(role, InequalityStep):
            is_needed = bool(names or said.names & names_in(*statement.chain.trees))
        else:
            numbers = Numbers.COMPLEX if _REAL in said.excluded else Numbers.REAL
            is_needed = bool(names) and not _holds_among(numbers, names, statement, role, earlier)
        if is_needed:
            yield Reason("claims.ruled_out", assumption=assumed, words=said.words)


def _holds_among(
    numbers: Numbers, names: frozenset[str], statement: Statement, role: ClaimingRole, earlier: _Earlier
) -> bool:
    wider = (Range(frozenset([name]), Among(Name(name), numbers), NOWHERE.start) for name in sorted(names))
    premises = replace(statement.premises, ranges=(*statement.premises.ranges, *wider))
    outcome = Trier(replace(statement, premises=premises), earlier).outcome(role)
    assumed = (each for each in outcome.judgement.assumptions if each.key in (_POSITIVE, _REAL))
    return outcome.stands and all(names.isdisjoint(names_assumed(each)) for each in assumed)


def _between_jumps(said: Declaration, statement: Statement, outcome: Outcome) -> Iterator[Reason]:
    """Samples miss the points at which ⌊x⌋ has no derivative."""
    rates = (x for x in nodes_of(statement.left.usual, statement.right.usual) if isinstance(x, Derivative))
    jumps = (x for x in nodes_of(*rates) if isinstance(x, Call) and x.function in _JUMPING)
    if outcome.judgement.verdict is Verdict.CONFIRMED and said.names & names_in(*jumps):
        yield Reason("claims.between_jumps", words=said.words)


def _other_sign(statement: Statement, outcome: Outcome, earlier: _Earlier) -> Iterator[Reason]:
    """After x + 5 = 2, or after a = -g, the letter may not be taken for positive."""
    premises = statement.premises
    assumed = (each for each in outcome.judgement.assumptions if each.key == _POSITIVE)
    for name in (name for each in assumed for name in names_assumed(each)):
        chains = (chain for line in premises.lines if len(line.cases) == 1 for chain in line.chains)
        about = [each for each in chains if each.at < statement.chain.at and name in names_in(*each.trees)]
        stated = [one for each in about if not each.cues.is_rejected for one in equations_of(each, earlier)]
        laws = [each for each in stated if each.is_law and not each.is_approximate]
        if any(is_never_positive(name, each.left, each.right, premises) for each in laws[-_LAST_LAWS:]):
            yield Reason("claims.not_positive", name=name)


def names_assumed(assumed: Reason) -> tuple[str, ...]:
    details = dict(assumed.details)
    names = details.get("names", details.get("name"))
    return tuple(each for each in (names if isinstance(names, tuple) else [names]) if isinstance(each, str))


def _other_branch(statement: Statement, outcome: Outcome) -> Iterator[Reason]:
    """One of two roots is not borne out where "the lower half" or y(0) = -2 picks the other."""
    left, right, reason = statement.left.usual, statement.right.usual, outcome.judgement.reason
    if not (reason and reason.key in _ONE_ROOT and isinstance(left, Name) and right):
        return
    is_lower = statement.right.tokens[0].text == "-"
    if not _is_root(right.bare.children[-1] if isinstance(right.bare, Signed) else right):
        return
    other = cue_pattern("upper_branch") if is_lower else cue_pattern("lower_branch")
    said = [each.words for each in statement.premises.declarations if each.nature is Nature.BRANCH]
    starts = set(_negative_at_points(left.text, statement))
    if (said and all(re.fullmatch(other, words) for words in said)) or starts == {not is_lower}:
        yield Reason("claims.other_branch", name=left.text)


def _is_root(tree: Expr) -> bool:
    has_root = any(isinstance(node, Call) and node.function == "sqrt" for node in tree.walk())
    return has_root and not isinstance(tree.bare, Sum)


def _logarithm_of_negative(statement: Statement) -> Iterator[Reason]:
    """After y(0) = -2, the integral of 1/y is not ln y."""
    nodes = list(nodes_of(statement.left.usual, statement.right.usual))
    if any(isinstance(node, Integral) for node in nodes):
        logs = (node.arguments[0].bare for node in nodes if isinstance(node, Call) and node.function in ("ln", "log"))
        for name in (each.text for each in logs if isinstance(each, Name)):
            if any(_negative_at_points(name, statement)):
                yield Reason("claims.other_branch", name=name)


def _negative_at_points(name: str, statement: Statement) -> Iterator[bool]:
    """For each stated value such as y(0) = -2, but for a zero."""
    for chain in (chain for line in statement.premises.lines for chain in line.chains):
        head, value = chain.trees[0], chain.trees[-1]
        named = head and mention_of(head)
        is_start = named and named.name == name and named.arguments and not named.by and not names_in(value)
        if is_start and any(isinstance(node, Number) and node.value for node in nodes_of(value)):
            yield chain.sides[-1].tokens[0].text == "-"

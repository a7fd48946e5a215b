"""Why the reading under which a link holds may not be the writer's."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise, product

from derive.checking.bare_numbers import doubts_of_unit
from derive.checking.claims.claim import LEFT, RIGHT, Claim
from derive.checking.claims.decibels import AMPLITUDE, POWER, degree_of
from derive.checking.claims.outcome import Outcome
from derive.checking.rulings import Ruling
from derive.checking.sign_reservations import doubts_of_sign, names_assumed
from derive.checking.trying import Trier
from derive.language import Reason, cue_pattern
from derive.notation.tree import Call, Constant, Expr, Measure, Name, Number, Power, Product, Quotient
from derive.proof.verdict import Judgement, Verdict
from derive.quantities.dimensions import NAMED
from derive.quantities.units import is_hertz
from derive.working.forms import names_in, nodes_of
from derive.working.premises import Declaration, Nature
from derive.working.roles import ClaimingRole, Tabulated
from derive.working.statements import Statement

_Earlier = Mapping[int, Ruling]
_LOGS = Reason("ways.common_log"), Reason("ways.natural_log")
_PAIRS = (
    _LOGS,
    (Reason("ways.degrees"), Reason("ways.radians")),
    (Reason("ways.comma_groups"), Reason("ways.decimal_comma")),
    (Reason("transforms.plain"), Reason("transforms.unitary")),
)
_OF_POWERS = Reason("assumes.ratio_of_powers")
_RATIOS = {_OF_POWERS: POWER, Reason("assumes.ratio_of_amplitudes"): AMPLITUDE}
_TIED = Reason("transforms.counterpart", sign="")
_AUDIBLE = (60, 20_000)  # hertz, above those of the mains
_PI = Constant("π")
_OF_ANGLES = ("sin", "cos", "tan", "arcsin", "arccos", "arctan", "asin", "acos", "atan")
_OPPOSITES = {one: other for pair in _PAIRS for one, other in (pair, pair[::-1])}


def doubts_of_reading(
    statement: Statement, role: ClaimingRole, outcome: Outcome, earlier: _Earlier
) -> Iterator[Reason]:
    if not outcome.stands:
        return
    for said, assumed in product(statement.premises.declarations, _ways_of(outcome)):
        if assumed.key in said.excluded and said.nature is Nature.AGREED:
            is_meant = not said.names or not said.names.isdisjoint(names_assumed(assumed))
            if is_meant and (assumed not in _OPPOSITES or _needs(assumed, statement, role, earlier)):
                yield Reason("claims.ruled_out", assumption=assumed, words=said.words)
    for assumed in outcome.judgement.assumptions:
        if _is_far_fetched(assumed, statement, outcome):
            yield Reason("claims.far_fetched", assumption=assumed)
    if claim := outcome.claim:
        yield from _other_ratio(statement, outcome, replace(claim, facts=statement.premises.facts))
        yield from _other_count(claim)
        yield from doubts_of_unit(statement, claim, outcome.judgement.assumptions)
    yield from doubts_of_sign(statement, role, outcome, earlier)


def _other_ratio(statement: Statement, outcome: Outcome, claim: Claim) -> Iterator[Reason]:
    """The data of a chain, or else its names, settle whether its decibels are 10 or 20 times a logarithm."""
    trees = [each for each in statement.chain.trees[: statement.index + 2] if each]
    taken = next((each for each in outcome.judgement.assumptions if each in _RATIOS), None)
    if not (taken or _is_bare_level(claim)):
        return
    # Words that call it a ratio of the one kind count for more than a name.
    is_called_so = not statement.premises.excluded.isdisjoint(each.key for each in _RATIOS)
    ways = (False, True) if taken and not is_called_so else (False,)
    degree = next(filter(None, (degree_of(claim, tree, by_name=way) for way in ways for tree in trees)), None)
    taken = taken or _OF_POWERS  # as in 10 = 10 dB
    if degree in _RATIOS.values() and degree != _RATIOS[taken]:
        yield Reason("claims.other_ratio", assumption=taken)


def _is_bare_level(claim: Claim) -> bool:
    """As 10 = 10 dB is. 1 = 0 dB holds of any ratio."""
    left, right = claim.left, claim.right
    return isinstance(left, Number) and left.value != 1 and isinstance(right, Measure) and right.text == "dB"


def _other_count(claim: Claim) -> Iterator[Reason]:
    """A frequency that is divided by 2π is no longer in rad/s, and one that is multiplied by it is not in hertz."""
    left, right = claim.left.bare, claim.right
    if not (isinstance(right, Measure) and right.unit and right.unit.dimension == NAMED["Hz"]):
        return
    divisors = [node.below for node in left.walk() if isinstance(node, Quotient)]
    if right.unit.kind == "angle" and any(map(_has_turn, divisors)) and list(left.walk()).count(_PI) == 1:
        yield Reason("claims.counts_turns")
    elif is_hertz(right.text) and _has_turn(left) and len(left.children) == 3 and not divisors:
        yield Reason("claims.counts_radians")


def _has_turn(tree: Expr) -> bool:
    factors = tree.bare.factors if isinstance(tree.bare, Product) else ()
    return any(isinstance(one, Number) and one.value == 2 and other == _PI for one, other in pairwise(factors))


def _ways_of(outcome: Outcome) -> Iterator[Reason]:
    """Also the usual ones, which go without saying."""
    assumptions, claim = outcome.judgement.assumptions, outcome.claim
    yield from assumptions
    keys = {each.key for each in assumptions}
    if _TIED.key in keys and Reason("transforms.two_sided") not in assumptions:
        yield Reason("transforms.causal")
    if claim:
        yield from claim.reading.forks
        if _is_bare_level(claim) and _RATIOS.keys().isdisjoint(assumptions):
            yield _OF_POWERS
        nodes = list(nodes_of(claim.left, claim.right))
        is_bare = not any(isinstance(node, Name | Measure | Constant) for node in nodes)
        has_angle = any(isinstance(node, Call) and node.function in _OF_ANGLES for node in nodes)
        if is_bare and has_angle and {Reason("ways.degrees"), Reason("assumes.in_degrees")}.isdisjoint(assumptions):
            yield Reason("assumes.bare_radians")


def _needs(way: Reason, statement: Statement, role: ClaimingRole, earlier: _Earlier) -> bool:
    """log 8 / log 2 = 3 holds in every base."""
    shunned = Declaration(frozenset(), Nature.AGREED, range(0), excluded=frozenset([way.key]))
    premises = replace(statement.premises, declarations=(shunned,))
    outcome = Trier(replace(statement, premises=premises), earlier).outcome(role)
    return not outcome.stands or way in outcome.judgement.assumptions


def _is_far_fetched(assumed: Reason, statement: Statement, outcome: Outcome) -> bool:
    """Whether the form of the chain speaks against a lenient reading."""
    chain, left = statement.chain, statement.left.usual
    if assumed.key == "assumes.constant" and names_assumed(assumed) == ("c",):
        said = (each.words for each in statement.premises.declarations)
        return _is_audible(statement) and not any(re.fullmatch(cue_pattern("light"), x.lower()) for x in said)
    if assumed == Reason("ways.number_times_fraction"):
        return not names_in(*chain.trees) and all(token.kind != "word" for token in statement.left.tokens)
    if assumed == Reason("ways.zero_is_degree"):  # 5^0 = 5
        return isinstance(left, Power | Measure) and isinstance(statement.right.usual, Number) and not chain.sides[2:]
    if assumed == Reason("assumes.in_unit", side=RIGHT, unit="%"):  # 80 + 25 % = 105
        return Reason("ways.terms_share_unit") in outcome.judgement.assumptions
    if assumed == Reason("assumes.in_unit", side=LEFT, unit="%"):  # 0.15 × 80 = 12 %
        numbers = [node.value for node in nodes_of(left) if isinstance(node, Number)]
        return (
            isinstance(left, Product)
            and not names_in(*chain.trees)
            and 100 not in numbers
            and min(numbers, default=1) < 1
        )
    signs = [sign.text for sign in chain.signs]  # Who writes a = b ≡ c tells the two signs apart.
    return (
        assumed.key == Reason("congruences.sign", modulus="").key
        and "≡" in signs
        and signs.index("≡") > statement.index
    )


def _is_audible(statement: Statement) -> bool:
    """Whether the link uses the frequency of a tone, which is far more often that of a sound than of light."""
    facts, trees = statement.premises.facts, (statement.left.usual, statement.right.usual)
    values = (facts[node].side.usual for node in nodes_of(*trees) if node in facts)
    return any(
        _AUDIBLE[0] < node.value.value * node.unit.scale < _AUDIBLE[1]
        for node in nodes_of(*trees, *values)
        if isinstance(node, Measure) and node.unit and is_hertz(node.text) and isinstance(node.value, Number)
    )


def conventions_needed(
    statement: Statement, role: ClaimingRole, outcome: Outcome, earlier: _Earlier
) -> tuple[Reason, ...]:
    """Those that no words have settled. Calculus may have its natural log beside the numbers' common one."""
    if isinstance(role, Tabulated):
        return ()
    is_formal = bool(names_in(statement.left.usual, statement.right.usual)) and not outcome.facts
    ways = (each for each in outcome.judgement.assumptions if each in _OPPOSITES.keys() - (_LOGS * is_formal))
    unsettled = (each for each in ways if _OPPOSITES[each].key not in statement.premises.excluded)
    return tuple(each for each in unsettled if _needs(each, statement, role, earlier))


def in_one_convention(rulings: Iterable[Ruling]) -> Iterator[Ruling]:
    """Those of a section. Where its links need opposite conventions, only those of a majority stand."""
    held: list[Ruling] = []
    for ruling in rulings:
        if held or ruling.conventions:
            held.append(ruling)
        else:
            yield ruling
    counts = Counter(way for each in held for way in each.conventions)
    for ruling in held:
        way = next((each for each in ruling.conventions if counts[each] <= counts[_OPPOSITES[each]]), None)
        doubt = way and Reason("claims.other_convention", assumption=way, other=_OPPOSITES[way])
        yield replace(ruling, judgement=Judgement(Verdict.UNDECIDED, doubt)) if doubt else ruling

"""Why the reading under which a link holds may not be the writer's."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import product

from derive.checking.claims.claim import LEFT, RIGHT
from derive.checking.claims.outcome import Outcome
from derive.checking.rulings import Ruling
from derive.checking.trying import Trier
from derive.language import Reason
from derive.notation.tree import Call, Constant, Measure, Name, Number, Product
from derive.proof.verdict import Judgement, Verdict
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
_OF_ANGLES = ("sin", "cos", "tan", "arcsin", "arccos", "arctan", "asin", "acos", "atan")
_OPPOSITES = {one: other for pair in _PAIRS for one, other in (pair, pair[::-1])}


def doubts_of_reading(
    statement: Statement, role: ClaimingRole, outcome: Outcome, earlier: _Earlier
) -> Iterator[Reason]:
    if not outcome.stands:
        return
    for said, assumed in product(statement.premises.declarations, _ways_of(outcome)):
        if assumed.key in said.excluded:
            details = dict(assumed.details)
            names = details.get("names", details.get("name"))
            is_meant = not said.names or not said.names.isdisjoint(names if isinstance(names, tuple) else [names])
            if is_meant and (assumed not in _OPPOSITES or _needs(assumed, statement, role, earlier)):
                yield Reason("claims.ruled_out", assumption=assumed, words=said.words)
    for assumed in outcome.judgement.assumptions:
        if _is_far_fetched(assumed, statement, outcome):
            yield Reason("claims.far_fetched", assumption=assumed)


def _ways_of(outcome: Outcome) -> Iterator[Reason]:
    """Also the usual ones, which go without saying."""
    assumptions, claim = outcome.judgement.assumptions, outcome.claim
    yield from assumptions
    if claim:
        yield from claim.reading.forks
        nodes = list(nodes_of(claim.left, claim.right))
        is_bare = not any(isinstance(node, Name | Measure | Constant) for node in nodes)
        has_angle = any(isinstance(node, Call) and node.function in _OF_ANGLES for node in nodes)
        if is_bare and has_angle and {Reason("ways.degrees"), Reason("assumes.in_degrees")}.isdisjoint(assumptions):
            yield Reason("ways.bare_radians")


def _needs(way: Reason, statement: Statement, role: ClaimingRole, earlier: _Earlier) -> bool:
    """log 8 / log 2 = 3 holds in every base."""
    shunned = Declaration(frozenset(), Nature.AGREED, range(0), excluded=frozenset([way.key]))
    premises = replace(statement.premises, declarations=(shunned,))
    outcome = Trier(replace(statement, premises=premises), earlier).outcome(role)
    return not outcome.stands or way in outcome.judgement.assumptions


def _is_far_fetched(assumed: Reason, statement: Statement, outcome: Outcome) -> bool:
    """Whether the form of the chain speaks against a lenient reading."""
    chain, left = statement.chain, statement.left.usual
    if assumed == Reason("ways.number_times_fraction"):
        return not names_in(*chain.trees) and all(token.kind != "word" for token in statement.left.tokens)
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

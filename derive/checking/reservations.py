"""Why a link that holds by itself may not hold in its place: a judge takes each letter for an independent number."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain, pairwise

from derive.checking.claims.claim import Claim
from derive.checking.claims.data.spreads import doubts_of_spread
from derive.checking.claims.order import heeding_order
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.convolutions import heeding_convolution
from derive.checking.holding import heeding_dependence
from derive.checking.line_reservations import doubts_of_step
from derive.checking.reading_reservations import doubts_of_reading
from derive.checking.rulings import Ruling
from derive.checking.trying import Trier
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.letters import CHANGES, TEMPERATURES, UNKNOWN_FUNCTIONS
from derive.notation.meaning.operations import CELSIUS_IS_DIFFERENCE, listed
from derive.notation.tree import (
    Brackets,
    Call,
    Constant,
    Expr,
    Measure,
    Name,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    name_of,
)
from derive.notation.vocabulary import MARKS
from derive.proof.verdict import Judgement, Verdict
from derive.working.forms import names_in, nodes_of, root_name
from derive.working.premises import Fact, Nature
from derive.working.printed import printed
from derive.working.roles import ClaimingRole, Consequence, Restatement, Rewriting
from derive.working.statements import Statement
from derive.working.uncertainties import spread_of

_FRAMES = {Nature.CYLINDRICAL: "frames.cylindrical", Nature.SPHERICAL: "frames.spherical"}
_COMPLEX_PARTS = ("Re", "Im", "arg", "conj")
_HAT = MARKS["\\hat"]


def reserved(outcome: Outcome, statement: Statement, role: ClaimingRole, earlier: Mapping[int, Ruling]) -> Outcome:
    outcome = heeding_order(outcome, statement)
    outcome = outcome.withheld(next(doubts_of_reading(statement, role, outcome, earlier), None))
    outcome = heeding_convolution(outcome, statement, role)
    outcome = heeding_dependence(outcome, statement, role, earlier)
    if not outcome.holds:
        return outcome
    if isinstance(role, Rewriting) and _cancels_differential(statement):
        return replace(left_open(Reason("excuses.differential")), is_final=True)
    of_step = doubts_of_step(statement, role, outcome, earlier) if isinstance(role, Consequence) else ()
    if finding := next(chain(_other_spread(statement), of_step), None):
        return replace(outcome, judgement=finding)
    doubts = [
        _other_coordinates(statement, outcome),
        _other_limit(statement, outcome),
        _at_values(statement, outcome, role, earlier),
        _altered(statement, outcome),
        _other_arithmetic(statement, role),
        _cut_short(statement, outcome, role),
    ]
    # The other roles know of matrices and functions themselves.
    if outcome.claim and isinstance(role, Rewriting | Restatement | Consequence):
        claims = (outcome.claim, *(each for solution in outcome.solutions for each in solution.premises))
        nodes = list(nodes_of(*(side for each in claims for side in (each.left, each.right))))
        doubts += [
            _no_numbers(nodes, statement, outcome),
            _function(nodes, statement),
            _complex(nodes, statement, outcome),
            _difference(statement, outcome),
        ]
    if isinstance(role, Consequence) and outcome.judgement.verdict is Verdict.CONFIRMED:
        doubts.append(_same_root(statement, role))
    reason = next(chain(*doubts), None)
    return replace(outcome, judgement=Judgement(Verdict.UNDECIDED, reason), is_open=True) if reason else outcome


def _other_coordinates(statement: Statement, outcome: Outcome) -> Iterator[Reason]:
    named = {_FRAMES[each.nature] for each in statement.premises.declarations if each.nature in _FRAMES}
    if named and any(each.key in set(_FRAMES.values()) - named for each in outcome.judgement.assumptions):
        yield Reason("claims.other_coordinates")


def _other_limit(statement: Statement, outcome: Outcome) -> Iterator[Reason]:
    for nature, point in ((Nature.SMALL, "∞"), (Nature.LARGE, "0")):
        names, own = _declared(statement, nature), names_in(*statement.chain.trees)
        sizes = [each for each in statement.premises.declarations if each.nature in (Nature.SMALL, Nature.LARGE)]
        if sizes and len(own) == 1 and all(each.nature is nature and not each.names for each in sizes):
            names = frozenset(own)  # as "near the origin"
        opposite = (Reason("assumes.tends_to", name=name, point=point) for name in names)
        if any(each in outcome.judgement.assumptions for each in opposite):
            yield Reason("claims.other_limit")


def _other_spread(statement: Statement) -> Iterator[Judgement]:
    """A judge sees only the central value of a measurement."""
    left, right = statement.left.usual, statement.right.usual
    if left and right and (written := spread_of(statement.right)):
        yield from doubts_of_spread(Claim(left, right, Reading(), facts=statement.premises.facts), written)


def _complex(nodes: list[Expr], statement: Statement, outcome: Outcome) -> Iterator[Reason]:
    """Nobody takes the real part of z, or has z = x + iy, and means z to be real."""
    keys = {each.key for each in outcome.judgement.assumptions}
    if keys.isdisjoint(("assumes.positive", "assumes.real")):
        return
    facts = statement.premises.facts
    for node in nodes:
        if isinstance(node, Call) and node.function in _COMPLEX_PARTS and not _has_imaginary_unit(node):
            if names := frozenset(name for name in names_in(node) if Name(name) not in facts):
                yield Reason("claims.may_be_complex", names=listed(names))
        elif isinstance(node, Name) and node in facts and isinstance(value := facts[node].side.usual, Sum):
            names = frozenset([node.text])
            if _has_imaginary_unit(value) and not outcome.facts:
                yield Reason("claims.may_be_complex", names=listed(names))


def _has_imaginary_unit(tree: Expr) -> bool:
    return any(isinstance(node, Name | Constant) and node.text in ("i", "j") for node in tree.walk())


def _difference(statement: Statement, outcome: Outcome) -> Iterator[Reason]:
    """ΔT = 15 °C is no 288 K."""
    head, pair = statement.chain.trees[0], (statement.left.usual, statement.right.usual)
    offsets = {each.unit.offset for each in pair if isinstance(each, Measure) and each.unit and printed(each)}
    is_change = head is not None and name_of(head).startswith(CHANGES)
    is_change |= not names_in(head) and statement.premises.is_of_difference
    is_misread = (is_change and len(offsets) > 1) or _multiplies_by_difference(statement)
    if is_misread and CELSIUS_IS_DIFFERENCE not in outcome.judgement.assumptions:
        yield Reason("claims.difference_has_no_zero")


def _multiplies_by_difference(statement: Statement) -> bool:
    """Whether a factor in °C stands for the ΔT of a formula that has no other temperature."""
    names = names_in(*statement.chain.trees[: statement.index + 1])
    temperatures = {name for name in names if name.partition("_")[0].endswith(TEMPERATURES)}
    if not temperatures or not all(name.startswith(CHANGES) for name in temperatures):
        return False
    factors = (x.bare for node in nodes_of(statement.left.usual) if isinstance(node, Product) for x in node.factors)
    is_of_numbers = printed(statement.right.usual) is not None
    return is_of_numbers and any(isinstance(each, Measure) and each.unit and each.unit.offset for each in factors)


def _at_values(
    statement: Statement, outcome: Outcome, role: ClaimingRole, earlier: Mapping[int, Ruling]
) -> Iterator[Reason]:
    """What was assumed may be false at a value that comes after the formula, as |r| < 1 is "where r = 2"."""
    premises = statement.premises
    values = {
        name: Fact(each.value, each.reach.stop) for each in premises.declarations if each.value for name in each.names
    }
    if values and outcome.judgement.assumptions and isinstance(role, Rewriting):
        facts = dict(premises.facts)
        facts.update((Name(name), fact) for name, fact in values.items())
        if not Trier(replace(statement, premises=replace(premises, facts=facts)), earlier).outcome(role).stands:
            yield Reason("claims.not_at_value", names=listed(frozenset(values)))


def _altered(statement: Statement, outcome: Outcome) -> Iterator[Reason]:
    """After "x is now 5", an earlier x = 3 proves nothing."""
    data = {key.text: x for key, x in statement.premises.facts.items() if isinstance(key, Name) and x.is_datum}
    used = {fact.at for fact in outcome.facts}
    for said in (each for each in statement.premises.declarations if each.nature is Nature.ALTERED):
        old = {name: fact for name, fact in data.items() if fact.at < said.reach.start}
        # Words that name no letter are taken to mean the one that has had a new value since.
        for name in sorted(said.names & old.keys() if said.names or old != data else old):
            is_same = "".join(token.text for token in old[name].side.tokens).startswith(said.words or "=")
            if old[name].at in used and not is_same:
                yield Reason("claims.value_may_have_changed", name=name)


def _other_arithmetic(statement: Statement, role: ClaimingRole) -> Iterator[Reason]:
    """In base 8, 7 + 1 is not 8."""
    if isinstance(role, Rewriting) and statement.chain.cues.is_convention:
        leaves = (node for node in nodes_of(*statement.chain.trees) if not node.children or isinstance(node, Measure))
        if all(isinstance(node, Number) for node in leaves):
            yield Reason("claims.other_arithmetic")


def _cut_short(statement: Statement, outcome: Outcome, role: ClaimingRole) -> Iterator[Reason]:
    """1 - 0.999… is exactly 0.001 only without its dots."""
    if isinstance(role, Rewriting) and outcome.judgement.verdict is Verdict.PROVED:
        sides = (nodes_of(each.usual) for each in (statement.left, statement.right))
        left, right = (any(isinstance(node, Number) and node.goes_on for node in side) for side in sides)
        yield from [Reason("claims.digits_go_on")] * (left and not right)


def _same_root(statement: Statement, role: Consequence) -> Iterator[Reason]:
    """A rounded x₁ = 3.73, x₂ = 3.73 has lost a root."""
    own = statement.chain
    for other in role.line.chains:
        is_sibling = other.at < own.at and root_name(other.trees[0]) == root_name(own.trees[0])
        if is_sibling and own.is_datum and other.trees[-1] == own.trees[-1]:
            yield Reason("claims.same_root")


def _declared(statement: Statement, nature: Nature) -> frozenset[str]:
    """Those that have no value."""
    premises = statement.premises
    found = (each for each in premises.declarations if each.nature is nature)
    return frozenset(name for each in found for name in each.names if Name(name) not in premises.facts)


def _no_numbers(nodes: list[Expr], statement: Statement, outcome: Outcome) -> Iterator[Reason]:
    """Matrices and vectors add as numbers do, but do not multiply so. Nor need letters with hats."""
    declared = _declared(statement, Nature.NO_NUMBER)
    for node in nodes:
        if isinstance(node, Product):
            names = [
                {name for name in names_in(each) if name in declared or (_HAT in name and not outcome.facts)}
                for each in node.factors
            ]
            found = set().union(*names) if sum(map(bool, names)) > 1 else set()
        elif declared and isinstance(node, Power | Call | Quotient):
            found = set(declared & names_in(node.children[-1] if isinstance(node, Quotient) else node))
        else:
            continue
        if found:
            yield Reason("claims.may_be_no_numbers", names=listed(frozenset(found)))


def _before_brackets(nodes: Iterable[Expr], statement: Statement) -> Iterator[tuple[Name, Expr]]:
    """Each letter without a value that multiplies a bracket, with what is inside that."""
    for letter, bracket in (pair for node in nodes if isinstance(node, Product) for pair in pairwise(node.factors)):
        if isinstance(letter, Name) and isinstance(bracket, Brackets) and letter not in statement.premises.facts:
            yield letter, bracket.bare


def _function(nodes: list[Expr], statement: Statement) -> Iterator[Reason]:
    """As a factor, the V of V(X) would make V(2X) into 2V(X)."""
    for letter, inner in _before_brackets(nodes, statement):
        said = (each for each in statement.premises.declarations if letter.text in each.names)
        is_argument = any(name[0] in each.by for each in said for name in names_in(inner))
        if is_argument or (isinstance(inner, Name) and inner not in statement.premises.facts):
            yield Reason("excuses.function_meant", names=listed(frozenset([letter.text])))


def _cancels_differential(statement: Statement) -> bool:
    """As a factor, d would make d(uv) into du·v."""
    pairs = _before_brackets(nodes_of(statement.left.usual, statement.right.usual), statement)
    products = (inner for letter, inner in pairs if letter.text == "d" and isinstance(inner, Product))
    return any(len(names_in(each) & UNKNOWN_FUNCTIONS) > 1 for each in products)

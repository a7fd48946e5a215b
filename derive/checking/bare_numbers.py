"""Why numbers without units may not be in the unit that is printed after their result."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import log10

from derive.checking.claims.claim import LEFT, Claim
from derive.checking.claims.conversions import are_unlike
from derive.checking.claims.numbers import is_standard, judge_numbers
from derive.checking.readings import under
from derive.language import Reason
from derive.notation.tree import Expr, Measure, Number, Power
from derive.quantities.nature import STANDARDS
from derive.working.forms import names_in, nodes_of
from derive.working.printed import printed
from derive.working.rates import rewritten
from derive.working.statements import Statement

_ONLY_IN_SI = 5  # decades from 1, beyond which a number is no chance likeness of a constant
_LARGEST_COEFFICIENT = 9  # A larger number may convert a unit.


def doubts_of_unit(statement: Statement, claim: Claim, assumptions: Iterable[Reason]) -> Iterator[Reason]:
    left, right = claim.left, claim.right
    if not (isinstance(right, Measure) and right.unit and not right.unit.kind and printed(right)) or printed(left):
        return
    if names_in(left) or any(isinstance(node, Measure) for node in left.walk()):
        return
    takes_unit = Reason("assumes.in_unit", side=LEFT, unit=right.text) in assumptions
    if takes_unit and _is_in_si(left, float(right.unit.scale)):
        yield Reason("claims.constant_in_si", unit=right.text)
    elif _fails_with_units(statement, claim):
        yield Reason("claims.data_in_other_units", unit=right.text)


def _is_in_si(tree: Expr, scale: float) -> bool:
    """3e8/100e6 is in metres, as no number in it makes up for a prefix."""
    numbers = [node for node in tree.walk() if isinstance(node, Number) and node.value]
    extreme = [each for each in numbers if abs(log10(each.value)) > _ONLY_IN_SI]
    has_prefix = scale != 1 and log10(scale).is_integer()
    are_plain = all(each in extreme or each.value <= _LARGEST_COEFFICIENT for each in numbers)
    may_convert = any(abs(abs(log10(each.value)) - abs(log10(scale))) < 1e-9 for each in numbers)
    has_constant = any(is_standard(each, standard) for each in extreme for standard in STANDARDS)
    return has_prefix and has_constant and are_plain and not may_convert and len(extreme) > 1


def _fails_with_units(statement: Statement, claim: Claim) -> bool:
    """After r = 2.5 mm, π·2.5² is in mm². The units of the data count only if they make up the dimension."""
    stated = [chain.trees[-1] for line in statement.premises.lines for chain in line.chains]
    stated += [fact.side.usual for fact in statement.premises.facts.values() if fact.firm]
    data = [each for each in stated if isinstance(each, Measure) and each.unit and isinstance(each.value, Number)]
    bare: list[Number] = []

    def measured(node: Expr) -> Expr | None:
        if isinstance(node, Power):
            return replace(node, base=rewritten(node.base, measured))
        if not isinstance(node, Number):
            return None
        found = [each for each in data if each.value == node]
        is_datum = len({each.unit for each in found}) == 1
        bare.extend([] if is_datum else [node])
        return found[0] if is_datum else node

    left = rewritten(claim.left, measured)
    units = [node.unit for node in nodes_of(left) if isinstance(node, Measure)]
    if not units or any(each.value > _LARGEST_COEFFICIENT or each.value < 0.1 for each in bare):
        return False
    if any(unit and (unit.kind or unit.offset or unit.turns) for unit in units):
        return False
    with_units = replace(claim, left=left)
    outcome = under(claim.reading, lambda _: judge_numbers(with_units))
    return outcome.is_mismatch and outcome.gap < float("inf") and not are_unlike(*with_units.values)

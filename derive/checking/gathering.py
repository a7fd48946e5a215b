"""The earlier equations that a step may rest on, given the rulings on them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import dropwhile, islice, pairwise, takewhile

from derive.checking.rulings import Ruling
from derive.documents.leads import Lead
from derive.notation.chains import Side
from derive.notation.tree import Cases, Expr, Name
from derive.notation.vocabulary import CLAIMS
from derive.proof.verdict import Verdict
from derive.working.chains import Chain
from derive.working.forms import has_two_signs, key_of, names_in, root_name
from derive.working.premises import Premises
from derive.working.roles import Consequence

_MOST_EQUATIONS = 14
_MOST_AROUND = 40
_MOST_FORMS = 3
_EQUATING = (*CLAIMS, "≡", "≔")
_CASE_LENGTH = 3


@dataclass(frozen=True)
class Stated:
    """Two sides that the sign at the offset `at` makes equal. A law follows from no line before it."""

    left: Side
    right: Side
    at: int
    is_approximate: bool
    is_law: bool


@dataclass(frozen=True)
class Recalled:
    """An equation of a `chain`. It `is_own` if it is of the same problem, and `is_sure` if it still holds."""

    stated: Stated
    chain: Chain
    is_own: bool
    is_sure: bool

    @property
    def trees(self) -> tuple[Expr, ...]:
        return tuple(filter(None, (self.stated.left.usual, self.stated.right.usual)))


def equations_above(role: Consequence, rulings: Mapping[int, Ruling]) -> list[list[Stated]]:
    """Those of each case of the line above. Its values are data, unless the writer says that the step follows."""
    if role.above is None or (role.above.is_data and not role.asserted):
        return []
    cases = [[each for chain in case for each in equations_of(chain, rulings)] for case in role.above.cases]
    return cases if all(cases) else []


def earlier_equations(premises: Premises, beside: list[Chain], rulings: Mapping[int, Ruling]) -> list[Stated]:
    """The latest first. A line replaces the last one that it follows from, since that says no more.

    So does a refuted line replace the last one that it contradicts, and one slip is reported once.
    """
    lines = (line for line in reversed(premises.lines) if len(line.cases) == 1)
    chains = [*reversed(beside), *(each for line in lines for each in line.chains[::-1])]
    signs = {sign.start for chain in chains if not chain.is_datum for sign in chain.signs}

    def in_force() -> Iterator[Stated]:
        replaced: set[int] = set()
        defined = set()
        for distance, chain in enumerate(chains):
            key = key_of(chain.trees[0])
            is_ended = key in defined and not _are_two_laws(chain, chains[distance - 1], rulings)
            is_ended |= any(sign.start in replaced for sign in chain.signs)
            is_ended |= distance >= _CASE_LENGTH and _is_special_case(chain)
            defined |= {key} if key else set()
            if (ruling := opening_of(chain, rulings)) and ruling.judgement.verdict is Verdict.REFUTED and ruling.uses:
                replaced.add(max(ruling.uses))
            elif ruling and ruling.stands and chain.is_lone and not chain.is_datum and set(ruling.uses) <= signs:
                replaced.update(sorted(ruling.uses)[-1:])
            if not (is_ended or chain.is_datum or chain.qualified or chain.doubtful or chain.cues.is_rejected):
                yield from equations_of(chain, rulings)

    return list(islice(in_force(), _MOST_EQUATIONS))


def equations_before_slip(premises: Premises, rulings: Mapping[int, Ruling]) -> list[Stated]:
    """Those in force before the line above, if that is refuted. After a misprint the working goes on from them."""
    ruling = opening_of(premises.lines[-1].chains[-1], rulings) if premises.lines else None
    if not (ruling and ruling.judgement.verdict is Verdict.REFUTED and ruling.uses):
        return []
    return earlier_equations(replace(premises, lines=premises.lines[:-1]), [], rulings)


def equations_around(premises: Premises, beside: list[Chain]) -> list[Recalled]:
    """Those that are cited, then all that are not far back, the latest first, whatever section they are in."""
    own = {each.at for line in premises.lines for each in line.chains}
    lines = (line for line in {*premises.lines, *premises.past} if len(line.cases) == 1)
    chains = sorted((*beside, *(each for line in lines for each in line.chains)), key=lambda each: -each.at)
    found = [
        Recalled(each, chain, is_own=True, is_sure=True)
        for chain in premises.cited
        if not chain.doubtful
        for each in _pairs_of(chain)
    ]
    defined = set()
    for chain in (each for each in chains if not (each.doubtful or each.cues.is_rejected)):
        key = key_of(chain.trees[0])
        is_sure = not (key in defined or chain.qualified or chain.cues.conditional)
        defined |= {key} if key else set()
        is_own = chain.at in own or chain in beside
        found += [Recalled(each, chain, is_own, is_sure) for each in _pairs_of(chain)]
    firsts = {frozenset(each.trees): each for each in reversed(found)}
    return [each for each in found if firsts[frozenset(each.trees)] is each][:_MOST_AROUND]


@lru_cache(maxsize=256)
def _pairs_of(chain: Chain) -> list[Stated]:
    """The equations between its ends, its first formula and its last one."""
    count = next((index for index, sign in enumerate(chain.signs) if sign.text not in _EQUATING), len(chain.signs))
    usable = [
        index
        for index, side in enumerate(chain.sides[: count + 1])
        if side.usual and not side.hides_vector and not isinstance(side.usual, Cases)
    ]
    formulas = [index for index in usable if names_in(chain.trees[index])]
    if not formulas:
        return []
    first, last, end = formulas[0], formulas[-1], usable[-1]
    pairs = [(first, last), (last, end), (first, end), *pairwise(formulas[:2]), *pairwise(formulas[-2:])]
    found = []
    for one, other in dict.fromkeys(pair for pair in pairs if pair[0] < pair[1]):
        is_approximate = any(sign.text in "≈≅" for sign in chain.signs[one:other])
        if len(names_in(chain.trees[one], chain.trees[other])) > 1:
            at = chain.signs[other - 1].start
            found.append(Stated(chain.sides[one], chain.sides[other], at, is_approximate, is_law=True))
    return found


def posed_equations(premises: Premises, answer: Chain, rulings: Mapping[int, Ruling]) -> list[Stated]:
    """The latest equations that follow from no other, as far back as they are in the unknown of the answer alone."""
    lines = (line for line in reversed(premises.lines) if len(line.cases) == 1)  # A root solves one case only.
    stated = (each for line in lines for each in line.chains if not has_two_signs(*each.trees))
    chains = takewhile(lambda each: not each.is_datum, dropwhile(lambda each: each.is_datum, stated))
    posed = (each for chain in chains for each in equations_of(chain, rulings) if each.is_law)
    unknowns = names_in(answer.trees[0]), {root_name(answer.trees[0])}
    return list(takewhile(lambda each: names_in(each.left.usual, each.right.usual) in unknowns, posed))


def values_beside(role: Consequence, chain: Chain, premises: Premises) -> list[Chain]:
    """The `x = 4` of `x = 4, y = 3`, which chooses among the solutions of a system. So does a first value above."""
    given = [each.trees[0] for line in premises.lines for each in line.chains if each.is_datum]
    above = role.above.chains if role.above and chain.trees[0] not in given else []
    chains = [*role.line.before(chain), *(each for each in above if given.count(each.trees[0]) == 1)]
    values = (each for each in chains if each.is_datum and root_name(each.trees[0]) != root_name(chain.trees[0]))
    return [each for each in values if not (each.listed or has_two_signs(*each.trees))]


def values_around(role: Consequence, chain: Chain) -> list[Chain]:
    """Those of other unknowns that are stated with a value: in its line, or in the row above or below."""
    above = role.above.chains if role.above and chain.lead is Lead.ADJACENT else []
    chains = (*role.line.chains, *above, *role.line.below)
    return [each for each in chains if each.is_datum and all(each.trees) and each.trees[0] != chain.trees[0]][:2]


def is_model(earlier: Chain, chain: Chain, rulings: Mapping[int, Ruling]) -> bool:
    """Whether a line in its form may be another case of it. Amid working, that takes a law and not a worked line."""
    ruling = opening_of(earlier, rulings)
    is_worked = ruling is not None and ruling.stands and bool(ruling.uses)
    return not (is_worked and chain.lead in (Lead.ADJACENT, Lead.WORKED, Lead.ASSERTED))


def _is_special_case(chain: Chain) -> bool:
    """The `x = l` of a sentence about one place, which holds for a few formulas only."""
    return chain.inline and all(isinstance(tree, Name) for tree in chain.trees)


def _are_two_laws(first: Chain, second: Chain, rulings: Mapping[int, Ruling]) -> bool:
    """`E = mgh` and then `E = mv²/2` hold together. `y = 2x` and then `y = 3x + 1` are two cases."""
    one, other = (names_in(each.trees[-1]) for each in (first, second))
    ruling = opening_of(second, rulings)
    is_law = ruling is not None and ruling.judgement.verdict is Verdict.GIVEN
    return is_law and first.trees[0] == second.trees[0] and not (one <= other or other <= one)


def equations_of(chain: Chain, rulings: Mapping[int, Ruling]) -> list[Stated]:
    """Each side in names is equal to the last one. A side that the chain has shown to be so by itself says nothing."""
    count = next((index for index, sign in enumerate(chain.signs) if sign.text not in CLAIMS), len(chain.signs))
    found: list[Stated] = []
    is_approximate = False
    for index in reversed(range(count)):
        left, last, number = chain.sides[index], chain.sides[count], chain.numbers[index]
        ruling = rulings.get(number) if number is not None else None
        if index and ruling and ruling.judgement.verdict is Verdict.REFUTED and not key_of(chain.trees[0]):
            break  # A slip between two forms makes no equation of them.
        is_approximate |= chain.signs[index].text != "="
        is_rewriting = (
            ruling is not None
            and (ruling.judgement.verdict is Verdict.REFUTED or ruling.stands)
            and (not ruling.uses or not chain.is_lone)
            and index > 0
        )
        is_identity = ruling is not None and ruling.stands and not ruling.uses
        if (
            left.usual
            and last.usual
            and not isinstance(last.usual, Cases)  # A later line may speak of one case only.
            and (
                names_in(left.usual, last.usual)
                or (chain.is_lone and ruling and ruling.judgement.verdict is Verdict.REFUTED)
            )
            and not (is_rewriting or is_identity or left.hides_vector or last.hides_vector)
        ):
            is_law = ruling is not None and ruling.judgement.verdict in (Verdict.GIVEN, Verdict.UNDECIDED)
            found.append(Stated(left, last, chain.signs[count - 1].start, is_approximate, is_law))
    return found[:_MOST_FORMS]


def opening_of(chain: Chain, rulings: Mapping[int, Ruling]) -> Ruling | None:
    return rulings.get(number) if chain.numbers and (number := chain.numbers[0]) is not None else None

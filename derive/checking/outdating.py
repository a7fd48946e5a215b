"""What was worked out from a value or a formula goes out of date when that is replaced."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from derive.checking.gathering import opening_of
from derive.checking.rulings import Ruling
from derive.proof.verdict import Verdict
from derive.working.chains import Chain
from derive.working.forms import key_of, names_in
from derive.working.premises import Premises
from derive.working.roles import ClaimingRole, InequalityStep
from derive.working.statements import Statement


def outdated(premises: Premises, rulings: Mapping[int, Ruling]) -> frozenset[int]:
    """The offsets of the signs that rest, at any remove, on a line which a later one has replaced."""
    chains = [chain for line in premises.lines for chain in line.chains if chain.signs]
    found: set[int] = set()
    for old, new in _replacements(chains, rulings):
        fallen = {sign.start for sign in chains[old].signs}
        found.update(_contradicted(chains[old], chains[:old], rulings))
        for chain in chains[old + 1 : new]:
            # An equation beside a matrix is about it, though it may not have been shown to be.
            has_fallen = chains[old].sides[-1].is_vector and not key_of(chain.trees[0])
            for sign, number in zip(chain.signs, chain.numbers, strict=False):
                ruling = rulings.get(number) if number is not None else None
                if has_fallen := has_fallen or bool(ruling and not fallen.isdisjoint(ruling.uses)):
                    fallen.add(sign.start)
                    found.add(sign.start)
    return frozenset(found)


def _contradicted(old: Chain, before: Sequence[Chain], rulings: Mapping[int, Ruling]) -> Iterator[int]:
    """`x + y = 7` leaves no room for `x + y = 5`, nor does `x = 4` for the `2x = 6` that gave `x = 3`."""
    if not key_of(old.trees[0]):
        yield from (sign.start for sign in old.signs if old.is_lone)
    elif old.is_datum and (ruling := opening_of(old, rulings)) and ruling.stands:
        sources = (each for each in before if each.at in ruling.uses)
        yield from (each.at for each in sources if names_in(*each.trees) == names_in(*old.trees))


def only_repeats(
    statement: Statement, role: ClaimingRole, uses: Collection[int], rulings: Mapping[int, Ruling]
) -> bool:
    """Whether it copies an earlier line after something new, and stands only on that line or on what led to it.

    It may then be meant as the answer to what is new.
    """
    chain = statement.chain
    lines = role.lines if isinstance(role, InequalityStep) else statement.premises.lines
    earlier = [each for line in lines for each in line.chains if each.signs and each.at < chain.at]
    twin = next((each for each in reversed(earlier) if _is_copy(chain, each)), None)
    if not twin or all(at > twin.signs[-1].start for at in uses):
        return False
    if isinstance(role, InequalityStep):
        return role.above.chains[-1].at not in uses
    later = (each for line in lines if line.chains[0].signs and line.chains[0].at > twin.at for each in line.chains)
    between = filter(None, (opening_of(each, rulings) for each in later))
    return any(each.judgement.verdict is Verdict.GIVEN for each in between)


def _is_copy(chain: Chain, other: Chain) -> bool:
    return chain.trees == other.trees and [x.text for x in chain.signs] == [x.text for x in other.signs]


def without(premises: Premises, offsets: frozenset[int]) -> Premises:
    facts = {key: fact for key, fact in premises.facts.items() if fact.at not in offsets}
    lines = (line for line in premises.lines if not all(each.signs and each.at in offsets for each in line.chains))
    return replace(premises, facts=facts, lines=tuple(lines))


def _replacements(chains: Sequence[Chain], rulings: Mapping[int, Ruling]) -> Iterator[tuple[int, int]]:
    """By index, each chain with a later one that follows from nothing and takes its place."""
    heads = [key_of(chain.trees[0]) or chain.trees[0] for chain in chains]
    for index, new in enumerate(chains):
        if new.cues.is_posed or heads[index] in heads[:index]:
            ruling = opening_of(new, rulings)
            if ruling and ruling.judgement.verdict in (Verdict.GIVEN, Verdict.UNDECIDED) and not new.cues.is_rejected:
                for earlier, old in enumerate(chains[:index]):
                    is_redefined = heads[earlier] == heads[index] and _redefines(new, old)
                    if is_redefined or (new.cues.is_posed and _poses_anew(new, old)):
                        yield earlier, index


def _redefines(new: Chain, old: Chain) -> bool:
    """A law and a value of one name hold together, and so do two laws in other names."""
    one, other = (names_in(each.trees[-1]) for each in (new, old))
    is_alike = bool(one) == bool(other) and (one <= other or other <= one)
    return is_alike and new.trees[-1] != old.trees[-1] and new.trees[-1] is not None


def _poses_anew(new: Chain, old: Chain) -> bool:
    return names_in(*new.trees) == names_in(*old.trees) and new.trees != old.trees

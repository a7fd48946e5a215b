"""Congruences between numbers and as steps, remainders, and division with a remainder."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

import sympy as sp

from derive.checking.claims.outcome import Outcome, left_open
from derive.documents.leads import Lead
from derive.errors import DeriveError
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.meaning.operations import NoValue, listed
from derive.notation.meaning.residues import Residues, modulus_of
from derive.notation.meaning.values import Meaning
from derive.notation.tree import Expr, Name, Number, Quotient
from derive.proof.congruences import Multiple, TooMany, solutions
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved
from derive.working.chains import Chain
from derive.working.congruences import modular_side
from derive.working.forms import has_two_signs, is_number, names_in
from derive.working.printed import printed
from derive.working.roles import Congruence
from derive.working.statements import Statement

_MOST_PREMISES = 8
_MOST_SHOWN = 6
_NEW_EQUATION = Reason("excuses.new_equation")


@dataclass(frozen=True)
class _Premise:
    multiple: Multiple
    chain: Chain


def judge_division(statement: Statement, reading: Reading) -> Outcome:
    """`17 ÷ 5 = 3 remainder 2`."""
    left, residues = statement.left.tree(reading).bare, Residues(Meaning(reading))
    if not isinstance(left, Quotient):
        return left_open()
    above, below, *written = map(residues.whole, (*left.children, *statement.right.tree(reading).children))
    if above < 0 or below <= 0:
        return left_open()
    if list(true := divmod(above, below)) == written:
        return Outcome(proved(Proof.PROVER))
    return _refuted(Reason("congruences.division", quotient=true[0], remainder=true[1]), true, tuple(written))


def judge_congruence(statement: Statement, role: Congruence, reading: Reading) -> Outcome:
    """The answer of an earlier exercise is no value for the unknown of this one."""
    is_in_one_name = len(names := names_in(*statement.chain.trees)) == 1 and len(statement.chain.signs) == 1
    stale = {
        Name(name)
        for name in names
        if is_in_one_name and (fact := statement.premises.facts.get(Name(name))) and not fact.firm
    }
    meaning = Meaning(reading, {key: fact for key, fact in statement.premises.facts.items() if key not in stale})
    try:
        outcome = _Judge(statement, role, Residues(meaning)).outcome()
    except TooMany:
        return left_open(Reason("congruences.too_many"))
    facts = tuple(statement.premises.facts[key] for key in meaning.used)
    is_stale = not all(fact.firm and not fact.solved for fact in facts)
    return replace(outcome, facts=facts).excused(Reason("excuses.stale_values") if is_stale else None)


def _refuted(reason: Reason, *values: object) -> Outcome:
    return Outcome(Judgement(Verdict.REFUTED, reason, values=tuple(map(str, values)), evidence=Observation.WITNESS))


def _is_solved(chain: Chain) -> bool:
    last = chain.trees[-1]
    value = last.bare.children[0] if last and modulus_of(last) else last
    return isinstance(chain.trees[0], Name) and is_number(value)


def _is_reduced(chain: Chain) -> bool:
    """`x ≡ 3 (mod 13)` is an answer, while `x ≡ 55 (mod 13)` is yet to be reduced."""
    last = chain.trees[-1]
    value, modulus = (each.bare for each in last.bare.children) if last and modulus_of(last) else (last, None)
    is_large = isinstance(value, Number) and isinstance(modulus, Number) and value.value >= modulus.value
    return _is_solved(chain) and bool(printed(value)) and not is_large


class _Judge:
    def __init__(self, statement: Statement, role: Congruence, residues: Residues) -> None:
        self._statement, self._chain, self._role, self._residues = statement, statement.chain, role, residues
        self._left, self._right = (self._tree(side) for side in (statement.left, statement.right))

    def outcome(self) -> Outcome:
        modulus = self._modulus(self._role.modular, self._residues)
        left, right = (self._residues.of(tree, modulus) for tree in (self._left, self._right))
        is_equal = self._statement.sign.text != "≡"
        if has_two_signs(self._left, self._right):
            lower = Residues(replace(self._residues.meaning, upper_signs=False))
            other = Multiple(lower.of(self._left, modulus) - lower.of(self._right, modulus), modulus)
            return self._step(Multiple(left - right, modulus), other) if other.unknowns else left_open()
        if is_equal and self._role.modular is self._statement.left:
            return self._remainder(left, modulus)
        if left.is_Integer and right.is_Integer:
            outcome = self._numbers(left, right, modulus)
        else:
            outcome = self._step(Multiple(left - right, modulus))
        is_loose = is_equal and not (modulus_of(self._left) and modulus_of(self._right))
        return outcome.assuming(Reason("congruences.sign", modulus=modulus)) if is_loose else outcome

    def _tree(self, side: Side) -> Expr:
        return side.tree(self._residues.meaning.reading)

    def _modulus(self, side: Side | None, residues: Residues) -> int:
        tree = side and modulus_of(self._tree(side))
        if not tree or (size := residues.whole(tree)) < 1:
            raise NoValue(Reason("congruences.needs_whole_numbers"))
        return size

    def _remainder(self, true: sp.Expr, modulus: int) -> Outcome:
        """`a mod n = r` asks for the least residue."""
        if not true.is_Integer:
            return left_open()
        if (written := self._residues.whole(self._right)) == true:
            return Outcome(proved(Proof.PROVER))
        outcome = _refuted(Reason("congruences.remainder", true=int(true), written=written), true, written)
        if (written - true) % modulus == 0 and not printed(self._right):
            return outcome.excused(Reason("excuses.congruence"))
        return outcome.excused(self._condition())

    def _numbers(self, left: sp.Integer, right: sp.Integer, modulus: int) -> Outcome:
        if left == right:
            return Outcome(proved(Proof.PROVER))
        reason = Reason("congruences.residues_differ", modulus=modulus, left=int(left), right=int(right))
        return _refuted(reason, left, right).excused(self._condition())

    def _condition(self) -> Reason | None:
        """With one name in it, a lone link may be an equation that uses the letter afresh."""
        sides = (tree.bare.children[0] if modulus_of(tree) else tree for tree in (self._left, self._right))
        return _NEW_EQUATION if len(self._chain.signs) == 1 and len(names_in(*sides)) == 1 else None

    def _step(self, claim: Multiple, *alternatives: Multiple) -> Outcome:
        with suppress(TooMany):
            if not claim.terms or all(map(claim.holds_at, solutions([], [claim]))):
                names = listed(frozenset(map(str, claim.unknowns)))
                return Outcome(proved(Proof.PROVER, *[Reason("assumes.integer", names=names)] * bool(names)))
        cases = [claim, *alternatives, *self._other_cases()]
        system: list[_Premise] = []
        partial: Outcome | None = None
        for premise in islice(self._premises(claim), _MOST_PREMISES):
            points = list(solutions([each.multiple for each in (*system, premise)], cases))
            if not points:
                break  # It belongs to another exercise, or a slip has been made since.
            system.append(premise)
            uses = tuple(each.chain.at for each in system)
            lost = [point for point in points if not any(each.holds_at(point) for each in cases)]
            if not any(each.holds_at(point) for each in (claim, *alternatives) for point in points):
                return replace(self._conflict(claim, system), equations=uses)
            if not lost:
                return Outcome(proved(Proof.PROVER, reason=Reason("congruences.follows")), equations=uses)
            if self._chain.lead is Lead.ASSERTED and len(claim.unknowns) == 1 and len(system) == 1:
                partial = replace(self._against(claim, system), equations=uses)
        return partial.excused(Reason("congruences.one_of_several")) if partial else left_open()

    def _other_cases(self) -> Iterator[Multiple]:
        """The other roots of `x ≡ 2 or x ≡ 5`."""
        for case in self._role.line.cases:
            for chain in case[:1] if all(each.at != self._chain.at for each in case) else ():
                yield from self._multiples(chain)

    def _multiples(self, chain: Chain) -> Iterator[Multiple]:
        """What a chain of congruences says of its ends."""
        signs = {sign.text for sign in chain.signs}
        is_sure = all(chain.trees) and not has_two_signs(*chain.trees)
        if "≡" in signs and signs <= {"≡", "="} and is_sure:
            residues = Residues(self._residues.meaning)
            with suppress(DeriveError):
                modulus = self._modulus(modular_side(chain, len(chain.signs) - 1), residues)
                first, last = (residues.of(self._tree(chain.sides[end]), modulus) for end in (0, -1))
                yield Multiple(first - last, modulus)

    def _premises(self, claim: Multiple) -> Iterator[_Premise]:
        """The earlier congruences in its unknowns, the latest first."""
        chains = self._role.line.before(self._chain)[::-1]
        unknowns = set(claim.unknowns)
        for line in (None, *reversed(self._statement.premises.lines)):
            if line and len(line.cases) > 1:
                return
            for chain in line.chains[::-1] if line else chains:
                for multiple in self._multiples(chain):
                    if unknowns & set(multiple.unknowns):
                        unknowns |= set(multiple.unknowns)
                        yield _Premise(multiple, chain)

    def _against(self, claim: Multiple, system: list[_Premise]) -> Outcome:
        if {unknown for each in system for unknown in each.multiple.unknowns} != set(claim.unknowns[:1]):
            return _refuted(Reason("congruences.contradicts"), claim.polynomial, 0)
        premises, unknown = [each.multiple for each in system], claim.unknowns[0]
        roots = tuple(str(point[unknown]) for point in islice(solutions(premises), _MOST_SHOWN))
        modulus = int(sp.ilcm(1, *(each.modulus for each in premises)))
        return _refuted(Reason("congruences.gives", name=unknown.name, roots=roots, modulus=modulus), *roots)

    def _conflict(self, claim: Multiple, system: list[_Premise]) -> Outcome:
        """No solution of the earlier lines solves this one. That is a slip only where a step stands."""
        chain, last, lead = self._chain, system[0].chain, self._chain.lead
        is_next = self._role.above is not None and last in self._role.above.chains
        mismatch = self._against(claim, system)
        if self._statement.index:
            return mismatch
        is_same_modulus = claim.modulus == system[0].multiple.modulus and not chain.cues.is_premise
        if is_next and is_same_modulus and _is_solved(chain) and not _is_solved(last):
            return mismatch  # The words for such a step speak of the modulus, as those for another case do.
        if lead.is_apart or last in self._role.line.chains:
            return left_open()
        if lead.is_drawn and is_next:
            return mismatch
        if _is_reduced(last) and len(system) == 1:
            return left_open()  # That exercise has had its answer.
        is_answer = _is_solved(chain) and is_next and lead is Lead.ADJACENT
        return mismatch if is_answer else mismatch.excused(_NEW_EQUATION)

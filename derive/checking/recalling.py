"""A step that the equations in force do not settle, tried on a few of all those around it."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.steps.relations import Conclusion, Premise, relations_of
from derive.checking.claims.steps.searching import Outline, small_sets
from derive.checking.claims.steps.solutions import judge_at_solutions
from derive.checking.gathering import Recalled, equations_around, is_model, opening_of
from derive.checking.readings import best_reading
from derive.checking.rulings import Ruling
from derive.documents.leads import Lead
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.tree import Apply, Expr, Name, name_of
from derive.proof.elimination import is_linear
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.atoms import factors_in, with_atoms, with_products
from derive.working.forms import names_in, nodes_of
from derive.working.premises import Facts
from derive.working.roles import Consequence
from derive.working.statements import Statement

ClaimOf = Callable[[Side, Side, Reading], Claim]

_RECENT = 8  # equations
_FITS = Outcome(Judgement(Verdict.CONFIRMED, evidence=Observation.SAMPLES))  # equations that may not be meant
COPYING = (Lead.WORKED, Lead.CONCLUDED, Lead.NEUTRAL)  # Words that may bring an earlier formula back.


@dataclass(frozen=True)
class Recaller:
    """`found` is the outcome on the equations in force."""

    statement: Statement
    role: Consequence
    rulings: Mapping[int, Ruling]
    claim_of: ClaimOf
    found: Outcome

    def outcome(self) -> Outcome | None:
        """What replaces that: the line follows after all, or it is a near miss."""
        statement, role, found = self.statement, self.role, self.found
        loses_root = found.holds and bool(found.judgement.values)
        if not (found.is_open or found.is_mismatch or loses_root):
            return None
        is_worth_trying = role.is_expected or statement.chain.lead.is_drawn
        trees = statement.left.usual, statement.right.usual
        is_worth_trying &= not statement.index or all(map(names_in, trees))  # Else values were put in.
        if not is_worth_trying or role.line.cases[1:] or len(names_in(*trees)) < 2 or not self._around:
            return None
        outcome = best_reading(self._judged, persists=False, shunned=statement.premises.excluded)
        if outcome.stands and not loses_root:
            return outcome if outcome.judgement.verdict is Verdict.PROVED else left_open()
        return outcome if outcome.is_refutation and outcome.is_near_miss else None

    @cached_property
    def _around(self) -> list[Recalled]:
        around = equations_around(self.statement.premises, self.role.line.before(self.statement.chain))
        is_claimed = self.role.asserted and self.found.is_mismatch
        return [each for each in around if each.is_own and each.is_sure] if is_claimed else around

    @cached_property
    def _data(self) -> Facts:
        own = names_in(self.statement.left.usual, self.statement.right.usual, self.statement.chain.trees[0])
        facts = self.statement.premises.facts
        return {key: fact for key, fact in facts.items() if fact.is_datum and fact.firm and name_of(key) not in own}

    def _judged(self, reading: Reading) -> Outcome:
        claim = self._whole(self.claim_of(self.statement.left, self.statement.right, reading))
        asked = names_in(claim.left, claim.right)
        outlines = [_outline(*map(self._multiplied, each.trees)) for each in self._around] if len(asked) > 1 else []
        near_miss = None
        for indices in small_sets(outlines, asked, frozenset(map(name_of, self._data))):
            chosen = [self._around[index] for index in indices]
            outcome = self._on(chosen, claim, may_refute=not (near_miss or self.found.is_near_miss))
            if outcome.stands:
                is_meant = all(each.is_own for each in chosen) or self.statement.chain.lead.is_drawn
                own = {self.statement.left.usual, self.statement.right.usual}
                # To repeat an equation is no step, and may start the next iteration.
                is_sure = is_meant and all(each.is_sure and set(each.trees) != own for each in chosen)
                return outcome if is_sure else _FITS
            if outcome.is_refutation and outcome.is_near_miss and _uses_all(outcome, chosen):
                near_miss = replace(outcome, is_distant=True)
        return near_miss or left_open()

    @cached_property
    def _factors(self) -> frozenset[str]:
        """The names that are multiplied in some equation."""
        return frozenset().union(*(factors_in(tree) for each in self._around for tree in each.trees))

    def _multiplied(self, tree: Expr) -> Expr:
        """The `g(h + r)` of `mg(h + r)` is a product where g is a factor elsewhere."""
        return with_products(tree, self._factors & tree.names)

    def _whole(self, claim: Claim) -> Claim:
        left, right = (with_atoms(self._multiplied(tree), calls=True) for tree in (claim.left, claim.right))
        return replace(claim, left=left, right=right, facts=self._data, is_formal=True)

    def _on(self, chosen: Sequence[Recalled], claim: Claim, *, may_refute: bool) -> Outcome:
        reading, is_within = claim.reading, self.statement.index > 0
        premises = []
        for each in (one.stated for one in chosen):
            stated = Claim(each.left.tree(reading), each.right.tree(reading), reading, each.is_approximate)
            premises.append(Premise(self._whole(stated), each.at))
        is_next = self._is_next_to_rework(chosen)
        is_within_reach = self._is_telling(chosen, claim)
        alike = (
            ()
            if is_next or is_within
            else [
                each
                for each in (*chosen, *self._around[:_RECENT])
                if is_model(each.chain, self.statement.chain, self.rulings if each.is_own else {})
            ]
        )
        conclusion = Conclusion(
            claim,
            in_earnest=may_refute and (is_next or is_within_reach),
            is_remote=not all(each.is_own for each in chosen),
            needs_near_miss=True,
            is_within=is_within,
            earlier=tuple([with_atoms(tree, calls=True) for tree in each.trees] for each in alike),
            is_distant=True,
            may_be_copy=self.statement.chain.lead in COPYING and all(each.is_own for each in chosen),
        )
        return judge_at_solutions([premises], conclusion) or left_open()

    def _is_telling(self, chosen: Sequence[Recalled], claim: Claim) -> bool:
        """Whether a near miss would hardly be one by chance. The fewer names it has, the more the words must say."""
        is_own, is_drawn = all(each.is_own for each in chosen), self.statement.chain.lead.is_drawn
        count = len(names_in(claim.left, claim.right))
        if not is_own:
            return len(chosen) <= 2 and (count + is_drawn > 3 or self.statement.chain.lead is Lead.WORKED)
        if self.statement.chain.is_datum and not is_drawn and all(each.chain.is_datum for each in chosen):
            return False  # Each is a calculation of its own, perhaps with a quantity halved.
        if isinstance(claim.left, Name) and isinstance(claim.right, Name):
            return False  # It may rename a quantity, or start the next iteration.
        is_next = [each.chain for each in chosen] == [
            self._around[0].chain
        ] and self.statement.chain.lead is Lead.ADJACENT
        return (
            count > 2
            or is_next
            or (is_drawn and len(chosen) == 1)
            or (is_drawn and not all(is_linear(each.residual) for each in relations_of(claim)))
        )

    def _is_next_to_rework(self, chosen: Sequence[Recalled]) -> bool:
        """The line above was worked out from equations before these, as where a system is restated row by row."""
        chain, above = self.statement.chain, self.role.above
        before = self.role.line.before(chain) or (above.chains if above and chain.lead is Lead.ADJACENT else [])
        ruling = opening_of(before[-1], self.rulings) if before else None
        if not (ruling and ruling.stands and ruling.uses) or any(each.stated.at >= before[-1].at for each in chosen):
            return False
        return any(min(ruling.uses) < each.stated.at and each.stated.at not in ruling.uses for each in chosen)


@lru_cache(maxsize=1024)
def _outline(*trees: Expr) -> Outline:
    nodes = nodes_of(*(with_atoms(tree, calls=True) for tree in trees))
    counts = Counter(name_of(node) for node in nodes if isinstance(node, Name | Apply))
    return Outline(frozenset(counts), frozenset(name for name, count in counts.items() if count > 1))


def _uses_all(mismatch: Outcome, chosen: Sequence[Recalled]) -> bool:
    return all(each.stated.at in mismatch.equations for each in chosen)

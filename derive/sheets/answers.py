"""The results of a sheet: each with its formula, the numbers put in, and the answer in a box."""

from dataclasses import replace

from sympy import Basic, Expr, Piecewise, S, Symbol

from derive.language import Reason
from derive.model.records import Result
from derive.model.steps.step import Line, Step
from derive.model.values.points import decide
from derive.model.values.value import MatrixValue, Value
from derive.numeric.balls.members import lowest_member
from derive.numeric.named import Named, substitute, unfold
from derive.numeric.nodes import NthLowest
from derive.proof.verdict import Judgement
from derive.sheets.maths.printer import matrix_latex
from derive.sheets.maths.widths import BREAK, width
from derive.sheets.notation import entry_names, has_closed_form, is_quantity, shown_parts
from derive.sheets.outline import Body, Chain, Item, LongAnswer, Remark
from derive.sheets.steps import Working, doubts
from derive.sheets.substitution import substituted

_MOST_PARTS = 9


class Answers:
    def __init__(self, working: Working) -> None:
        self.working, self.numbers, self.notation, self.d = working, working.numbers, working.notation, working.d
        self._given: set[Expr] = set()

    def item(
        self, label: str, result: Result, judgement: Judgement | None, value: Value | MatrixValue, *, whole: bool
    ) -> Item:
        """Unless `whole`, the steps have shown how the formula came about, and only its last form is repeated."""
        step = self.d.steps[result.step]
        self.notation.follow(step.place)
        chains = self._matrix(result, step) if result.quantity.is_Matrix else self._scalar(result, step, whole)
        notes = [Remark((_remark(value.reason, value.certified),))] if value.reason else []
        meaning = ": ".join(filter(None, (result.meaning, "" if value.reason else value.note)))
        body = (*(self.working.local_names(step) if whole else ()), *chains, *notes, *doubts(judgement))
        return Item(label, self.notation.sentence(meaning), body, judgement.verdict if judgement else None)

    def _scalar(self, result: Result, step: Step, whole: bool) -> list[Body]:
        quantity, unit = result.quantity, result.units[0]
        lines = step.working() if whole else ()
        terms = [Symbol(result.name), *(lines[0].terms[1:] if lines else [quantity])]
        while isinstance(terms[-1], Named) and _opens(terms[-1], quantity) and not self._is_cited(terms[-1]):
            formula = unfold(self._in_force(terms[-1].meaning), self._is_better_spelt)
            if not has_closed_form(formula):
                break
            terms.append(formula)
        # A formula full of bars, each saying where a name is taken, is clearer as it stands in the steps.
        shown = [term for at, term in enumerate(terms) if at < 2 or not any(map(self._has_bar, shown_parts(term)))]
        chain = self.notation.chain(Line(tuple(shown), ("=",) * (len(shown) - 1)))
        if has_closed_form(terms[-1]):
            chain = chain.extended(substituted(self.numbers, self._in_force(terms[-1]), unit, self._given))
        self._given.update(term for term in terms if isinstance(term, Named))
        return self._boxed(chain, quantity, unit)

    def _has_bar(self, part: Basic) -> bool:
        return isinstance(part, Named) and bool(self.notation.style.unlisted(part))

    def _is_better_spelt(self, name: Named) -> bool:
        return self._has_bar(name) and len(list(shown_parts(name.meaning))) <= _MOST_PARTS

    def _in_force(self, formula: Expr) -> Expr:
        """The case that holds at the data, or the member of some families that comes lowest."""
        point = self.numbers.data.point
        if not isinstance(formula, Piecewise | NthLowest) or not self.numbers.value(formula, ""):
            return formula
        if isinstance(formula, Piecewise):
            cases = ((value, decide(condition, point)) for value, condition in formula.args)
            return next((value if holds else formula for value, holds in cases if holds is not False), formula)
        place, indices = lowest_member(formula, point)[0]
        family = formula.args[1 + place]
        if not isinstance(family, Expr):
            family = substitute(family[0].expr, dict(zip(family[0].variables, map(S, indices), strict=True)))
        return unfold(family, lambda name: bool(name.shown))

    def _is_cited(self, quantity: Expr) -> bool:
        return any(step.is_citation and quantity in step.defines for step in self.d.steps)

    def _boxed(self, chain: Chain, quantity: Expr, unit: str) -> list[Body]:
        amount = self.numbers.amount(quantity, unit)
        if not amount:
            return [chain] if chain.links else []
        chain = replace(chain, links=tuple(link for link in chain.links if link != f"= {amount}"))
        if BREAK in amount or width(amount) > self.notation.room:
            return [*([chain] if chain.links else []), LongAnswer(f"{chain.head} = {amount}")]
        return [chain.extended(rf"\boxed{{{amount}}}").extended(self.numbers.other_form(quantity, unit))]

    def _matrix(self, result: Result, step: Step) -> list[Body]:
        matrix, head = result.quantity, self.notation.symbol(result.name)
        terms = lines[0].terms if (lines := step.working()) else (Symbol(result.name), matrix)
        formulas = terms[-1].applyfunc(lambda entry: entry.meaning if self._is_entry(entry) else entry)
        chain = self.notation.chain(Line.equal(*terms[:-1], formulas))
        worked = [self._worked(entry, unit) for entry, unit in zip(formulas, result.units, strict=True)]
        if all(worked):
            chain = chain.extended(
                matrix_latex([worked[at : at + matrix.cols] for at in range(0, len(worked), matrix.cols)])
            )
        amount = self.numbers.amount(matrix, result.units[0] if len(set(result.units)) == 1 else None)
        chain = Chain(head, tuple(link for link in chain.links if self.notation.fits(link) and link != f"= {amount}"))
        if amount and width(amount) <= self.notation.room:
            return [chain.extended(rf"\boxed{{{amount}}}")]
        body: list[Body] = [chain] if chain.links else []
        for name, formula, unit in zip(entry_names(result), formulas, result.units, strict=True):
            line = Line.equal(Symbol(name), *([] if chain.links or formula.is_number else [formula]))
            body += self._boxed(self.notation.chain(line), formula, unit)
        return body

    def _is_entry(self, entry: Expr) -> bool:
        """Whether it is one of the names S_11, S_12, ... that a step gave to the entries of a matrix."""
        is_own = any(entry in step.defines for step in self.d.steps)
        return isinstance(entry, Named) and not is_own and has_closed_form(entry.meaning)

    def _worked(self, entry: Expr, unit: str) -> str:
        if entry.is_number:
            return self.notation.formula(entry)
        return self.numbers.amount(entry, unit) if is_quantity(entry) else substituted(self.numbers, entry, unit)


def _remark(note: Reason, is_certified: bool) -> Reason:
    return Reason("solution.caveat", note=note) if is_certified else Reason("solution.not_certified", note=note)


def _opens(name: Named, answer: Expr) -> bool:
    """Whether a result's line goes on to the definition of `name`. Another result has shown its own."""
    return name == answer or (is_quantity(name) and name.label not in ("eps0", "eta0")) or bool(name.shown)

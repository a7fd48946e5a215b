"""The working of a sheet: its numbered steps."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from sympy import Abs, Expr, ImmutableMatrix, oo

from derive.language import Reason
from derive.model.formulas.literals import expression
from derive.model.records import Family
from derive.model.steps.step import Line, Step
from derive.numeric.named import Named
from derive.numeric.nodes import Root
from derive.proof.verdict import Judgement, Verdict
from derive.sheets.maths.amounts import J
from derive.sheets.maths.prose import Math, Prose
from derive.sheets.maths.widths import solid, width
from derive.sheets.notation import as_detail, with_formulas
from derive.sheets.numbers import Numbers
from derive.sheets.outline import Body, Chain, Item, Remark

_COMMA = r",\ "
_ORDINALS = {
    1: Reason("solution.first_root"),
    2: Reason("solution.second_root"),
    3: Reason("solution.third_root"),
    -1: Reason("solution.last_root"),
}
_STEP_DIGITS = 12


class Working:
    def __init__(self, numbers: Numbers) -> None:
        self.numbers, self.notation, self.d = numbers, numbers.notation, numbers.d
        self._answers = {result.quantity for result in self.d.results.values()}

    def step(self, label: str, step: Step, judgement: Judgement | None, meaning: str = "") -> Item:
        self.notation.follow(step.place)
        usual = meaning or step.usual_reason
        reason = self.notation.prose(step.reason) or self.notation.sentence(usual)
        body = self.packed((*self.local_names(step), *self._body(step), *doubts(judgement)))
        return Item(label, reason, body, judgement.verdict if judgement else None)

    def packed(self, body: tuple[Body, ...]) -> tuple[Body, ...]:
        """Short formulas side by side."""
        kept = list(body[:1])
        for part in body[1:]:
            if isinstance(last := kept[-1], Chain) and isinstance(part, Chain) and last.links:
                link = rf"\qquad {part.latex}"
                if width(text := f"{last.latex} {link}") < self.notation.room and r"\quad" not in text:
                    kept[-1] = replace(last, links=(*last.links[:-1], f"{last.links[-1]},", solid(link)))
                    continue
            kept.append(part)
        return tuple(kept)

    def local_names(self, step: Step) -> Iterator[Chain]:
        for quantity in self.notation.local_names(step):
            yield self._valued(self.notation.chain(Line.equal(quantity, quantity.meaning)), quantity)

    def _valued(self, chain: Chain, quantity: Expr) -> Chain:
        digits = min(self.numbers.digits, _STEP_DIGITS)
        chain = chain.extended(amount := self.numbers.amount(quantity, digits=digits))
        is_angle = amount.endswith(r"\si{rad}") and J not in amount
        return chain.extended(self.numbers.amount(quantity, "deg", digits)) if is_angle else chain

    def _body(self, step: Step) -> Iterator[Body]:
        if next(each for each in self.d.steps if each.families == step.families) is step:
            yield from map(self._family, step.families)
        chains: list[Chain] = []
        lines = step.working()
        for line in lines:
            chain = self.notation.chain(line)
            if line.joint:
                chains[-1] = chains[-1].linked(rf"\quad \text{{{line.joint}}} \quad {chain.latex}")
            elif line.terms[-1].is_Matrix and step.defines and not all(map(self.notation.fits, chain.links)):
                chains += self._by_entries(step.defines[0], str(line.terms[0]), chain)
            else:
                chains.append(self._with_value(chain, line, step))
        if step.concludes and len(chains) > len(step.defines):
            chains = self._implied(chains[: -len(step.defines)], chains[-len(step.defines) :])
        yield from (chain for chain in chains if chain.links or step.shows_bare_lines)
        yield from (Remark(self._root(line)) for line in lines if isinstance(line.terms[-1], Root))
        if step.error is not None:
            yield from self._error(Abs(step.error))

    def _error(self, error: Expr) -> Iterator[Remark]:
        if (value := self.numbers.value(error, "%", 2)) and not value.pole:
            off = Reason("solution.off_by", error=as_detail(self.numbers.amount(error, "%", 2)))
            yield Remark(with_formulas(off) if Decimal(value.re) else (Reason("solution.exact"),))

    def _implied(self, equations: list[Chain], solutions: list[Chain]) -> list[Chain]:
        """An arrow leads to the solution, on the line of a single equation if there is room."""
        first, *others = solutions
        if not first.links:
            return [*equations, *solutions]
        whole = equations[-1].linked(rf"\quad \Rightarrow \quad {first.latex}")
        if len(equations + solutions) == 2 and width(whole.latex) <= self.notation.room + 2:
            return [whole]
        return [*equations, replace(first, head=rf"\Rightarrow \quad {first.head}"), *others]

    def _with_value(self, chain: Chain, line: Line, step: Step) -> Chain:
        """A definition ends in its value, unless the results will give that."""
        quantity = next((term for term in (line.terms[0], line.terms[-1]) if term in step.defines), None)
        if quantity is None or (quantity in self._answers and chain.links) or self._is_renamed(quantity):
            return chain
        return self._valued(chain, quantity)

    def _is_renamed(self, quantity: Named) -> bool:
        """Whether a later step gives a simpler form under the same name, and the value with it."""
        later = (each for step in self.d.steps if step.renames for each in step.defines)
        return any(each != quantity and getattr(each, "label", "") == quantity.label for each in later)

    def _by_entries(self, matrix: ImmutableMatrix, name: str, chain: Chain) -> list[Chain]:
        """A matrix too wide for the page, as its entries' names and then each entry on its own line."""
        fitting = [link for link in chain.links if self.notation.fits(link)]
        entries = [
            each for each in dict.fromkeys(matrix) if isinstance(each, Named) and each.label.startswith(f"{name}_")
        ]
        return [
            Chain(chain.head, (*fitting, f"= {self.notation.formula(matrix)}")),
            *(self.notation.chain(Line.equal(entry, entry.meaning)) for entry in entries),
        ]

    def _family(self, family: Family) -> Chain:
        indices = {str(index): str(index) for index in family.first}
        label = self.notation.prose(family.label.format(**indices), "label")
        name = " ".join(part.latex if isinstance(part, Math) else self.notation.symbol(str(part)) for part in label)
        ranges = [rf"{self.notation.formula(index)} \ge {first}" for index, first in family.first.items()]
        value = self.notation.formula(expression(family.value))
        where = [rf"\quad \text{{{Reason('steps.for')}}} \quad {_COMMA.join(ranges)}"] if ranges else []
        return Chain(rf"{name}\text{{:}}", (rf"\quad {value}", *where))

    def _root(self, line: Line) -> Prose:
        function, low, high, number = line.terms[-1].args
        x, low_end, high_end = (self.notation.inline(each) for each in (function.variables[0], low, high))
        numbered = Reason("solution.numbered_root", number=as_detail(self.notation.formula(number)))
        which = _ORDINALS.get(number, numbered)
        where = f"{x} > {low_end}" if high == oo else f"{low_end} < {x} < {high_end}"
        name = self.notation.formula(line.terms[0])
        return with_formulas(Reason("solution.root", name=as_detail(name), which=which, range=as_detail(where)))


def doubts(judgement: Judgement | None) -> list[Remark]:
    if judgement and judgement.verdict is Verdict.UNREADABLE:
        return [Remark((Reason("solution.not_judged", cause=judgement.reason or ""),))]
    if not judgement or judgement.verdict is not Verdict.REFUTED:
        return []
    false = Reason("solution.false", cause=judgement.reason or "")
    return [Remark((Reason("solution.hinted", finding=false, hint=judgement.slip) if judgement.slip else false,))]

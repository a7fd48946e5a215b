"""The working of a sheet: numbered steps, and results with their numbers put in."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from sympy import Abs, Expr, Symbol, oo

from derive.model.literals import expression
from derive.model.records import Family, Line, Result, Step
from derive.numeric.named import Named
from derive.numeric.nodes import Root
from derive.proof.verdict import Judgement, Verdict
from derive.sheets.maths.prose import Math, Prose
from derive.sheets.maths.widths import BREAK, solid, width
from derive.sheets.notation import has_closed_form, is_quantity
from derive.sheets.numbers import Numbers
from derive.sheets.outline import Chain, Item, LongAnswer, Remark

Body = Chain | Remark | LongAnswer

_USUAL_REASONS = {
    "simplify": "Simplify.",
    "substitute": "Substitute.",
    "differentiate": "Differentiate.",
    "integrate": "Integrate.",
    "sum": "Add up the terms.",
    "limit": "Take the limit.",
    "approximate": "Approximate.",
    "solve": "Solve.",
    "root": "Solve numerically.",
    "maximize": "At the maximum the slope is zero.",
    "minimize": "At the minimum the slope is zero.",
    "lowest": "Sort the values.",
    "require": "The model needs",
}
_ORDINALS = {1: "first", 2: "second", 3: "third", -1: "last"}
_SOLVING = ("solve", "root", "maximize", "minimize")
_STEP_DIGITS = 12


class Working:
    def __init__(self, numbers: Numbers) -> None:
        self.numbers, self.notation, self.d = numbers, numbers.notation, numbers.d
        self._answers = {result.quantity for result in self.d.results.values()}

    def step(self, label: str, step: Step, judgement: Judgement | None, meaning: str = "") -> Item:
        self.notation.follow(step.place)
        reason = self.notation.prose(step.reason) or self._sentence(meaning or _USUAL_REASONS.get(step.kind, "We have"))
        body = self.packed((*self._locals(step), *self._body(step), *self._doubts(judgement)))
        return Item(label, reason, body, judgement.verdict if judgement else None)

    def result(self, label: str, result: Result, judgement: Judgement | None, value: Any, *, whole: bool) -> Item:
        """Unless `whole`, the steps have shown how the formula came about, and only its last form is repeated."""
        step = self.d.steps[result.step]
        self.notation.follow(step.place)
        chains = self._matrix(result) if result.quantity.is_Matrix else self._answer(result, step, value, whole)
        notes = [] if value.certified else [Remark((f"Not certified: {value.note}",))]
        meaning = ": ".join(filter(None, (result.meaning, value.note if value.certified else "")))
        body = (*(self._locals(step) if whole else ()), *chains, *notes, *self._doubts(judgement))
        return Item(label, self._sentence(meaning), body, judgement.verdict if judgement else None)

    def packed(self, body: tuple[Body, ...]) -> tuple[Body, ...]:
        """Short formulas side by side."""
        kept = list(body[:1])
        for part in body[1:]:
            if isinstance(last := kept[-1], Chain) and isinstance(part, Chain) and last.links:
                link = " ".join((r"\qquad", part.head, *part.links))
                text = " ".join((last.head, *last.links, link))
                if width(text) < self.notation.room and r"\quad" not in text:
                    kept[-1] = replace(last, links=(*last.links[:-1], f"{last.links[-1]},", solid(link)))
                    continue
            kept.append(part)
        return tuple(kept)

    def _sentence(self, text: str) -> Prose:
        parts = self.notation.prose(text)
        if parts and isinstance(first := parts[0], str) and first.split(" ")[0].rstrip(":,").islower():
            return (first[0].upper() + first[1:], *parts[1:])
        return parts

    def _doubts(self, judgement: Judgement | None) -> list[Remark]:
        if not judgement or judgement.verdict is not Verdict.REFUTED:
            return []
        return [Remark((". ".join(filter(None, (f"This is false: {judgement.message}", judgement.hint))),))]

    def _locals(self, step: Step) -> Iterator[Chain]:
        for quantity in self.notation.local_names(step):
            chain = self.notation.chain(Line.equal(quantity, quantity.meaning), defines=True)
            yield replace(chain, links=_extended(chain.links, self._amount(quantity)))

    def _amount(self, quantity: Expr) -> str:
        return self.numbers.amount(quantity, digits=min(self.numbers.digits, _STEP_DIGITS))

    def _body(self, step: Step) -> Iterator[Body]:
        if next(each for each in self.d.steps if each.families == step.families) is step:
            yield from map(self._family, step.families)
        chains: list[Chain] = []
        for index, line in enumerate(step.lines):
            is_condition = step.kind in ("equal", "holds", "require") or not set(line.signs) <= {"=", "≈"}
            chain = self.notation.chain(line, defines=line.terms[0] in step.defines)
            if index and is_condition:
                word = (
                    "for"
                    if step.kind in ("equal", "holds") and index == 1
                    else "and"
                    if step.kind != "solve"
                    else "with"
                )
                condition = " ".join((chain.head, *chain.links))
                chains[-1] = replace(chains[-1], links=(*chains[-1].links, rf"\quad \text{{{word}}} \quad {condition}"))
            elif line.terms[-1].is_Matrix and step.defines and self._too_wide(chain):
                chains += self._by_entries(step.defines[0], str(line.terms[0]), chain)
            else:
                chains.append(self._with_value(chain, line, step))
        if step.kind in _SOLVING and len(chains) == 2:
            chains = self._implied(*chains)
        yield from (chain for chain in chains if chain.links or step.kind in ("require", "holds"))
        yield from (Remark(self._root(line)) for line in step.lines if isinstance(line.terms[-1], Root))
        if step.error is not None and (error := self.numbers.value(Abs(step.error), "%", 2)) and not error.pole:
            size = self.numbers.amount(Abs(step.error), "%", 2)
            yield Remark(
                ("At these data the approximation is off by ", Math(size), ".")
                if Decimal(error.re)
                else ("At these data it is exact.",)
            )

    def _implied(self, equation: Chain, solution: Chain) -> list[Chain]:
        """Both on one line, if they fit."""
        link = " ".join((r"\quad \Rightarrow \quad", solution.head, *solution.links))
        if width(" ".join((equation.head, *equation.links, link))) > self.notation.room + 2 or not solution.links:
            return [equation, solution]
        return [replace(equation, links=(*equation.links, link))]

    def _with_value(self, chain: Chain, line: Line, step: Step) -> Chain:
        """A definition ends in its value, unless the results will give that."""
        quantity = next((term for term in (line.terms[0], line.terms[-1]) if term in step.defines), None)
        if quantity is None or (quantity in self._answers and chain.links) or self._is_renamed(quantity):
            return chain
        return replace(chain, links=_extended(chain.links, self._amount(quantity)))

    def _is_renamed(self, quantity: Any) -> bool:
        """Whether a later step gives a simpler form under the same name, and the value with it."""
        later = (each for step in self.d.steps if step.kind == "simplify" for each in step.defines)
        return any(each != quantity and getattr(each, "label", "") == quantity.label for each in later)

    def _too_wide(self, chain: Chain) -> bool:
        return any(width(piece) > self.notation.room + 1 for link in chain.links for piece in link.split(BREAK))

    def _by_entries(self, matrix: Any, name: str, chain: Chain) -> list[Chain]:
        """A matrix too wide for the page, as its entries' names and then each entry on its own line."""
        fitting = [link for link in chain.links if not self._too_wide(Chain("", (link,)))]
        entries = [
            each for each in dict.fromkeys(matrix) if isinstance(each, Named) and each.label.startswith(f"{name}_")
        ]
        return [
            Chain(chain.head, (*fitting, f"= {self.notation.formula(matrix)}")),
            *(self.notation.chain(Line.equal(entry, entry.meaning)) for entry in entries),
        ]

    def _family(self, family: Family) -> Chain:
        indices = {str(index): str(index) for index in family.first}
        label = self.notation.prose(family.label.format(**indices), label=True)
        name = " ".join(part.latex if isinstance(part, Math) else self.notation.symbol(part) for part in label)
        ranges = [rf"{self.notation.formula(index)} \ge {first}" for index, first in family.first.items()]
        links = [rf"\quad {self.notation.formula(expression(family.value))}", *(rf"\quad {each}" for each in ranges)]
        return Chain(rf"{name}\text{{:}}", tuple(links))

    def _root(self, line: Line) -> Prose:
        function, low, high, number = line.terms[-1].args
        x, low_end, high_end = (self.notation.inline(each) for each in (function.variables[0], low, high))
        which: Prose = (
            (f"the {_ORDINALS[number]} root",)
            if number in _ORDINALS
            else ("root number ", Math(self.notation.formula(number)))
        )
        where = f"{x} > {low_end}" if high == oo else f"{low_end} < {x} < {high_end}"
        return (
            Math(self.notation.formula(line.terms[0])),
            " is ",
            *which,
            " with ",
            Math(where),
            ", found numerically.",
        )

    def _answer(self, result: Result, step: Step, value: Any, whole: bool) -> list[Body]:
        quantity, unit = result.quantity, result.units[0]
        terms = [Symbol(result.name), *(step.lines[0].terms[1:] if whole and step.lines else [quantity])]
        while isinstance(terms[-1], Named) and has_closed_form(terms[-1].meaning) and _opens(terms[-1], quantity):
            terms.append(terms[-1].meaning)
        if self._is_cited(quantity):
            terms = terms[:2]
        chain = self.notation.chain(Line(tuple(terms), ("=",) * (len(terms) - 1)))
        if has_closed_form(terms[-1]) and not is_quantity(terms[-1]):
            chain = replace(chain, links=_extended(chain.links, self.numbers.substituted(terms[-1], unit)))
        return self._boxed(chain, quantity, unit, value.certified)

    def _is_cited(self, quantity: Expr) -> bool:
        return any(step.kind == "use" and quantity in step.defines and not step.lines[0].signs for step in self.d.steps)

    def _boxed(self, chain: Chain, quantity: Expr, unit: str, certified: bool = True) -> list[Body]:
        amount = self.numbers.amount(quantity, unit)
        if not amount:
            return [chain] if chain.links else []
        links = tuple(link for link in chain.links if link != f"= {amount}")
        if BREAK in amount or width(amount) > self.notation.room:
            return [*([Chain(chain.head, links)] if links else []), LongAnswer(f"{chain.head} = {amount}")]
        other = self.numbers.other_form(quantity, unit)
        return [Chain(chain.head, _extended((*links, rf"= \boxed{{{amount}}}"), other))]

    def _matrix(self, result: Result) -> list[Body]:
        matrix, head = result.quantity, self.notation.symbol(result.name)
        step = self.d.steps[result.step]
        chain = self.notation.chain(step.lines[0]) if step.lines else Chain(head)
        links = tuple(link for link in chain.links if not self._too_wide(Chain("", (link,))))
        amount = self.numbers.amount(matrix, result.units[0] if len(set(result.units)) == 1 else None)
        if amount and width(amount) <= self.notation.room:
            return [Chain(head, (*(link for link in links if link != f"= {amount}"), rf"= \boxed{{{amount}}}"))]
        body: list[Body] = [Chain(head, links)] if links else []
        for at, (entry, unit) in enumerate(zip(result.entries, result.units, strict=True)):
            name = f"{result.name}_{at // matrix.cols + 1}{at % matrix.cols + 1}"
            body += self._boxed(Chain(self.notation.symbol(name)), entry, unit)
        return body


def _opens(name: Named, answer: Expr) -> bool:
    """Whether a result's line goes on to the definition of `name`. Another result has shown its own."""
    return name == answer or (is_quantity(name) and name.label not in ("eps0", "eta0")) or bool(name.shown)


def _extended(links: tuple[str, ...], term: str) -> tuple[str, ...]:
    """The links with `= term` at the end, unless that is empty or already there."""
    return links if not term or (links and solid(links[-1]) == solid(f"= {term}")) else (*links, f"= {term}")

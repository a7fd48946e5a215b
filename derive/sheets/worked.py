"""The outline of a derivation's sheet: problem, data, steps, results, and the comparison with its source."""

from collections.abc import Iterator
from dataclasses import replace

from derive.language import Reason
from derive.model.figures import Schematic
from derive.model.judging.spot_check import SpotCheck
from derive.model.judging.verification import Verification
from derive.model.ledger import Ledger
from derive.model.steps.step import Role, Step
from derive.model.values.data import Data
from derive.sheets.answers import Answers
from derive.sheets.maths.prose import Math, Prose
from derive.sheets.notation import Notation, has_closed_form, parts_of
from derive.sheets.numbers import Numbers
from derive.sheets.outline import Block, Heading, Item, Paragraph, Picture, Sheet
from derive.sheets.steps import Working
from derive.sheets.tables import comparison_table, data_table, symbol_list

_ASIDES = (Role.PARAGRAPH, Role.FIGURE)


class WorkedExample:
    """One derivation at one set of data. `room` is the widest piece of a formula that fits, in ems."""

    def __init__(self, d: Ledger, data: Data, digits: int, room: float) -> None:
        self.d, self.data = d, data
        self.check = SpotCheck(d, data, digits)
        self.values = self.check.results()
        self.notation = Notation(d, room)
        self.numbers = Numbers(d, data, digits, self.notation, self.check)
        self.working = Working(self.numbers)
        # A schematic that comes before any working is a part of the problem.
        self._start = next((at for at, step in enumerate(d.steps) if not _sets_scene(step)), len(d.steps))

    def problem(self) -> Sheet:
        """What a student is given."""
        return self._sheet(list(self._statement()))

    def solution(self, verification: Verification) -> Sheet:
        self.judgements = {step.index: step.judgement for step in verification.steps}
        end = 1 + max((at for at, step in enumerate(self.d.steps) if self._is_working(at, step)), default=-1)
        # Figures and remarks that follow a result stay after the results.
        end = next((result.step for result in self.d.results.values() if result.step >= end), len(self.d.steps))
        blocks = [*self._statement(), *self._notes()]
        blocks += _section(Reason("solution.solution"), self._steps(end))
        blocks += _section(Reason("solution.results", count=len(self.d.results)), list(self._results()))
        blocks += [self._aside(step) for step in self.d.steps[end:] if step.role in _ASIDES]
        if verification.printed and self.data.is_default:
            blocks += _section(Reason("solution.comparison"), [comparison_table(self.numbers, verification)])
        return self._sheet(blocks, Reason("solution.source", source=self.d.source) if self.d.source else None)

    def _sheet(self, blocks: list[Block], subtitle: Reason | None = None) -> Sheet:
        return Sheet(self.notation.prose(self.d.title, "title"), (subtitle,) if subtitle else (), tuple(blocks))

    def _statement(self) -> Iterator[Block]:
        paragraphs = [Paragraph(self.notation.prose(text)) for text in self.d.problem.split("\n\n") if text.strip()]
        scene = [self._aside(step) for step in self.d.steps[: self._start] if step.role is Role.FIGURE]
        yield from _section(Reason("solution.problem"), [*paragraphs, *scene])
        table = data_table(self.numbers)
        yield from _section(Reason("solution.data"), [table] if table.rows else [])

    def _notes(self) -> Iterator[Block]:
        """The other symbols, and the conditions that the data must meet."""
        conditions = [self._condition(step) for at, step in enumerate(self.d.steps) if self._is_premise(at, step)]
        premises = tuple(part for condition in conditions for part in (" ", *condition))[1:]
        yield from (Paragraph(text) for text in (symbol_list(self.notation, self.d), premises) if text)

    def _condition(self, step: Step) -> Prose:
        self.notation.follow(step.place)
        chains = map(self.notation.inline_chain, step.working())
        formulas = [part for chain in chains for part in (Reason("joints.and"), Math(chain))]
        return (*self.notation.sentence(str(step.reason).rstrip(". ")), ": ", *formulas[1:], ".")

    def _is_premise(self, at: int, step: Step) -> bool:
        """Whether a step is a condition on the data alone, which belongs with them."""
        is_plain = all(line.signs and has_closed_form(term) for line in step.working() for term in line.terms)
        is_early = at < self._start and step.role is Role.CONDITION and not self.notation.local_names(step)
        return is_early and is_plain and at not in self.judgements

    def _is_working(self, at: int, step: Step) -> bool:
        """Whether a step is numbered. A result is, if later steps go on from it."""
        if step.role is not Role.RESULT:
            return step.role not in _ASIDES and not self._is_premise(at, step)
        later = (each for each in self.d.steps[at + 1 :] if each.role is not Role.RESULT)
        shown = {part for each in later for part in parts_of(each)}
        defined = step.defines[0]
        return bool(step.working()) and bool(shown & set(defined if defined.is_Matrix else [defined]))

    def _steps(self, end: int) -> list[Block]:
        blocks: list[Block] = []
        meanings = {result.step: result.meaning for result in self.d.results.values()}
        is_open = False
        for at, step in enumerate(self.d.steps[:end]):
            if step.role is Role.PARAGRAPH or (step.role is Role.FIGURE and at >= self._start):
                blocks.append(self._aside(step))
            elif self._is_working(at, step):
                label = f"{1 + sum(isinstance(block, Item) for block in blocks)}."
                item = self.working.step(label, step, self.judgements.get(at), meanings.get(at, ""))
                # A step with no reason of its own goes on from the one before, unless their verdicts differ.
                last = blocks[-1] if is_open and not (step.reason or meanings.get(at)) else None
                if isinstance(last, Item) and len({last.verdict, item.verdict} - {None}) < 2:
                    body = self.working.packed((*last.body, *item.body))
                    blocks[-1] = replace(last, body=body, verdict=last.verdict or item.verdict)
                else:
                    blocks.append(item)
                is_open = step.role is not Role.CONDITION
        return blocks

    def _results(self) -> Iterator[Block]:
        answers = Answers(self.working)
        for count, result in enumerate(self.d.results.values()):
            label = f"({_letters(count)})" if len(self.d.results) > 1 else ""
            whole = not self._is_working(result.step, self.d.steps[result.step])
            judgement = self.judgements.get(result.step) if whole else None
            yield answers.item(label, result, judgement, self.values[result.name], whole=whole)

    def _aside(self, step: Step) -> Block:
        if step.figure is None:
            return Paragraph(self.notation.prose(step.reason))
        if self.check.refuted:
            return Paragraph((Reason("solution.no_figure"),))
        from derive.sheets.figures import draw

        number = 1 + [each for each in self.d.steps if each.role is Role.FIGURE].index(step)
        return Picture(number, self.notation.prose(step.reason), draw(step.figure, self.numbers))


def _sets_scene(step: Step) -> bool:
    return step.role is Role.CONDITION or isinstance(step.figure, Schematic)


def _section(heading: Reason, blocks: list[Block]) -> list[Block]:
    return [Heading(heading), *blocks] if blocks else []


def _letters(count: int) -> str:
    return (_letters(count // 26 - 1) if count >= 26 else "") + chr(ord("a") + count % 26)

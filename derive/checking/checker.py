"""Give every `=` of a document its verdict: the working is read here, and judged in a process that can be killed."""

from collections.abc import Iterator

from derive.checking.reading_reservations import in_one_convention
from derive.checking.report import Link
from derive.checking.rulings import Ruling
from derive.checking.weighing import weigh
from derive.documents.document import Document
from derive.errors import OutOfTime
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.latex import to_latex
from derive.notation.tree import Span
from derive.proof.verdict import Judgement, Verdict
from derive.runtime.budget import CLAIM_SECONDS, each_limited
from derive.runtime.faults import internal_error
from derive.working.building import workings
from derive.working.statements import Statement, Unread, Working

LINK_SECONDS = 2 * CLAIM_SECONDS


def links_between(document: Document, start: int, stop: int, *, identities: bool) -> Iterator[Link]:
    """The links of the sections that start between two offsets."""
    rulings: dict[int, Ruling] = {}
    found = list(workings(document, start, stop, identities=identities))
    inherited = frozenset().union(*(each.inherited for each in found if found[0].start < start))
    for working in found:
        numbers = range(working.first, working.first + len(working.statements))
        if working.start < start and inherited.isdisjoint(numbers):
            rulings |= dict.fromkeys(numbers, Ruling(Judgement(Verdict.GIVEN)))  # Only its formulas are needed.
            continue
        for statement, ruling in zip(working.statements, in_one_convention(_rulings(working, rulings)), strict=True):
            if working.start >= start and not _is_idle(statement, ruling):
                yield _link(document, statement, ruling)


def _is_idle(statement: Statement | Unread, ruling: Ruling) -> bool:
    """A cell or a number in the words that no formula turns out to compute is no link."""
    return isinstance(statement, Statement) and statement.is_implied and ruling.judgement.verdict is Verdict.GIVEN


def _rulings(working: Working, rulings: dict[int, Ruling]) -> Iterator[Ruling]:
    """They are added to `rulings` too. After a statement that runs out of time, a new worker goes on."""
    end = working.first + len(working.statements)
    while len(rulings) < end:
        needed = {number: rulings[number] for number in (*working.inherited, *range(working.first, len(rulings)))}
        try:
            for ruling in each_limited(rule_on, working, needed, seconds=LINK_SECONDS):
                rulings[len(rulings)] = ruling
                yield ruling
        except OutOfTime as error:
            rulings[len(rulings)] = late = Ruling(Judgement(Verdict.UNDECIDED, error.reason))
            yield late


def rule_on(working: Working, rulings: dict[int, Ruling]) -> Iterator[Ruling]:
    """On each statement that `rulings` lacks. An error of our own costs only its statement."""
    for number, statement in enumerate(working.statements, working.first):
        if number not in rulings:
            try:
                rulings[number] = weigh(statement, rulings) if isinstance(statement, Statement) else _unread(statement)
            except Exception as error:
                rulings[number] = Ruling(Judgement(Verdict.UNREADABLE, internal_error(error)), is_internal_error=True)
            yield rulings[number]


def _unread(statement: Unread) -> Ruling:
    return Ruling(Judgement(Verdict.UNREADABLE, statement.reason), is_internal_error=statement.is_internal_error)


def _link(document: Document, statement: Statement | Unread, ruling: Ruling) -> Link:
    path, line, column = document.place(statement.sign.start)
    judgement = ruling.judgement
    if isinstance(statement, Unread) and statement.at >= 0:
        file, row, place = document.place(statement.at)
        reason = Reason("claims.unreadable_at", reason=statement.reason, line=row, column=place)
        reason = reason if file == path else Reason("claims.in_file", reason=reason, path=file)
        judgement = Judgement(Verdict.UNREADABLE, reason)
    (left, left_latex), (right, right_latex) = (_shown(document, side) for side in (statement.left, statement.right))
    link = Link(
        line,
        column,
        left,
        right,
        judgement,
        statement.sign.text,
        left_latex,
        right_latex,
        path=path,
        is_internal_error=ruling.is_internal_error,
        is_datum=judgement.verdict is Verdict.GIVEN and isinstance(statement, Statement) and statement.is_datum,
    )
    return link.using(map(document.place, ruling.uses))


def _shown(document: Document, side: Side | Span) -> tuple[str, str]:
    """The writer's own text, with the commands and braces around it that left no token, and how it was read."""
    if isinstance(side, Span):
        return document.text[side.start : side.end].strip(), ""
    return document.quote(*side.span) if side.tokens else "", to_latex(side.usual) if side.usual else ""

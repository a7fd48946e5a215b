"""From the formulas of a document to its working."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, pairwise
from typing import TYPE_CHECKING

from derive.documents.blocks import Formula, Gap, Item, Table
from derive.documents.chains import WrittenChain
from derive.documents.cues import Cues
from derive.documents.document import Document, Section
from derive.documents.eigenvalues import with_eigenvalue
from derive.documents.leads import Lead
from derive.documents.matrices import with_determinants
from derive.notation.chains import Side
from derive.notation.grammar.cursor import Context
from derive.notation.limits import Unreadable
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Span, name_of
from derive.notation.vocabulary import CLAIMS, LINKS, words
from derive.runtime.faults import internal_error
from derive.working.agreeing import Agreements
from derive.working.calculating import is_substitution, with_calculation
from derive.working.casting import is_solution, roles_in_table, roles_of, word_of
from derive.working.chains import Chain
from derive.working.citing import cited_chains
from derive.working.comparing import LIMITING, is_order, is_prose, is_spaced
from derive.working.components import remember_alone, remember_vector
from derive.working.data.elsewhere import Elsewhere
from derive.working.data.evaluating import with_evaluations
from derive.working.data.spoken import spoken_result
from derive.working.declaring import declarations
from derive.working.dependence import with_afterthoughts
from derive.working.excuses import excuses_in_words
from derive.working.inequalities import Inequalities
from derive.working.lines import Line
from derive.working.lining import Lining
from derive.working.matrices.casting import implied_sign, is_next_matrix, is_reduction, with_matrices
from derive.working.matrices.letters import matrix_letters
from derive.working.premises import Declaration, Premises
from derive.working.ranging import Stated, stated_ranges
from derive.working.reading import sides_in
from derive.working.remembering import remember
from derive.working.roles import Reduction
from derive.working.scope import Scope
from derive.working.statements import Statement, Unread, Working
from derive.working.unbroken import Unbroken
from derive.working.uncertainties import with_central_value

if TYPE_CHECKING:
    from derive.working.tables.reading import ReadTable

_LONGEST_CHAIN = 40
_LONGEST_REMARK = 400  # characters
_OF_FORMULAS = words("+ * / ^ × - ( √")
_OF_PROGRAMS = words(r'" $ @ # & ` “ \baselineskip \textwidth \linewidth \columnwidth \textheight \parindent \hsize')


def workings(document: Document, start: int, stop: int, *, identities: bool) -> Iterator[Working]:
    """Of each section that starts between two offsets, after those of the sections that they lie in."""
    builder = _Builder(document, identities)
    for section in document.sections(start, stop):
        yield builder.working(section)


def _with_units(statements: list[Statement | Unread]) -> tuple[Statement | Unread, ...]:
    whole = {each.chain.at: each.chain for each in statements if isinstance(each, Statement)}
    return tuple(
        replace(each, units=each.chain.units | whole[each.chain.at].units) if isinstance(each, Statement) else each
        for each in statements
    )


class _Builder:
    def __init__(self, document: Document, identities: bool) -> None:
        self._document = document
        self._identities = identities
        self._context = Context(identities, symbol_macros=document.symbol_macros)
        self._scope, self._elsewhere = Scope(), Elsewhere(document)
        self._lining = Lining(document, self._scope)
        self._unbroken = Unbroken()
        self._inequalities = Inequalities(document, identities=identities)
        self._ranges: list[list[Stated]] = []  # those of the section that are yet to come, the next one last
        self._tables: list[ReadTable] = []  # those whose cells are yet to be stated
        self._agreements = Agreements(document)
        self._last_table: Table | None = None
        self._declarations: list[Declaration] = []
        self._count = 0
        self._last: Chain | None = None  # what a row that opens with a sign goes on from
        self._displayed: Chain | None = None  # the last of those that stands in no sentence
        self._waiting: Token | None = None  # a ∼ whose matrix is yet to come
        self._matrix: Side | None = None  # the last one that stood alone
        self._operations: list[Token] = []  # the row operations that have been stated since

    def working(self, section: Section) -> Working:
        first = self._count
        self._inequalities.end()
        statements: list[Statement | Unread] = []
        self._ranges = stated_ranges(self._document, section, Context(self._identities))[::-1]
        self._declarations = [*self._agreements.exclusions(section), *declarations(self._document, section)]
        for block in self._document.contents(section):
            self._limit_before(block.start)
            statements += self._cells_before(block.start)
            if isinstance(block, Table):
                self._last_table = block
                statements += self._table(block)
                continue
            if isinstance(block, Formula):
                statements += self._formula(block)
                statements += self._spoken_result(statements[-1:], block, first + len(statements))
                self._count = first + len(statements)
                continue
            self._lining.end()
            if isinstance(block, Gap):
                self._inequalities.end()
                self._scope.doubt(*self._scope.facts)
            else:
                self._inequalities.begin_item()
                self._unbroken.cross(block, self._scope)
                depth, lead_in = (block.depth, block.lead_in) if isinstance(block, Item) else (0, None)
                self._scope.begin(block.level + depth, lead_in)
            self._last = None
        self._limit_before(section.end)
        self._lining.end()
        self._last = None
        statements += self._cells_before(len(self._document.text))
        statements = list(with_afterthoughts(statements, self._document.text))
        return Working(section.start, first, _with_units(list(with_evaluations(statements, self._elsewhere, section))))

    def _spoken_result(self, last: list[Statement | Unread], formula: Formula, number: int) -> Iterator[Statement]:
        for each in last if not self._identities else ():
            if isinstance(each, Statement) and formula.start <= each.sign.start < formula.end:
                yield from filter(None, [spoken_result(each, self._scope.facts, number, self._document)])

    def _table(self, table: Table) -> Iterator[Unread]:
        from derive.working.tables.reading import ReadTable

        try:
            self._tables += [] if self._identities else [ReadTable(table, self._elsewhere, self._scope)]
        except Exception as error:
            self._count += 1
            span = Span(table.start, table.start)
            yield Unread(span, Token("sign", "=", *span), span, internal_error(error), is_internal_error=True)

    def _cells_before(self, offset: int) -> Iterator[Statement]:
        """The computed cells of a table come after the formulas that are written in it."""
        while self._tables and self._tables[0].end <= offset:
            for statement in self._tables.pop(0).statements(self._count):
                self._count += 1
                yield statement

    def _limit_before(self, offset: int) -> None:
        while self._ranges and self._ranges[-1][0].start < offset:
            self._scope.limit(self._ranges.pop())

    def _formula(self, formula: Formula) -> list[Statement | Unread]:
        if formula.error:
            return list(self._refused(formula, formula.error, is_internal_error=formula.is_internal_error))
        try:
            return list(self._read(formula))
        except Exception as error:
            return list(self._refused(formula, Unreadable(internal_error(error)), is_internal_error=True))

    def _read(self, formula: Formula) -> Iterator[Statement | Unread]:
        arrow, cues = "", formula.cues
        self._pass_remark(formula)
        for written in formula.statements:
            if written.is_item or (written is formula.statements[0] and self._is_cell(formula)):
                cues = replace(cues, lead=Lead.OTHER_CASE, follows=False)
            if written.is_empty:  # An arrow that stands alone, or before words, belongs to the next chain.
                arrow = written.arrow
                continue
            worked = self._last
            yield from self._chain(replace(written, arrow=written.arrow or arrow), formula, cues)
            self._last = worked if written.is_reason and worked else self._last
            arrow, cues = "", replace(formula.cues, follows=True, infers=False, is_alternative=False, is_added=False)

    def _is_cell(self, formula: Formula) -> bool:
        """The rows of a table with several columns are cases. Two columns may hold steps and their reasons."""
        table = self._last_table
        return table is not None and formula.start < table.end and any(len(row) > 2 for row in table.rows)

    def _pass_remark(self, formula: Formula) -> None:
        """After "with $u = x^2$:" a display that opens with a sign goes on from the display before those words."""
        last = self._last
        if not (last and last.inline):
            self._displayed = last
        elif self._displayed and not formula.inline and last.sides[-1].tokens and self._displayed.sides[-1].tokens:
            is_parted = self._document.visible[last.sides[-1].span.end : formula.start].strip("$\\)[ \n")
            if is_parted and formula.start - self._displayed.sides[-1].span.end < _LONGEST_REMARK:
                self._last = self._displayed

    def _chain(self, written: WrittenChain, formula: Formula, cues: Cues) -> Iterator[Statement | Unread]:
        self._lining.is_parted |= not cues.follows
        written = self._reducing(written)
        if not written.signs and formula.inline:
            matrices = frozenset(name_of(key) for key, fact in self._scope.facts.items() if fact.side.is_vector)
            written = with_eigenvalue(written, self._document.visible, formula.start, matrices)
        if not written.signs:
            remember_alone(written.sides[0], self._scope, lambda tokens: self._sides([tokens])[0])
            self._lining.is_parted |= not written.is_listed
            self._lining.is_interrupted |= not written.is_listed
            if not formula.in_prose and not formula.inline and written.sides[0]:
                self._last = Chain(self._sides(written.sides))
            return
        if not written.claims and not any(sign.text in "≔∼" for sign in written.signs):
            yield from self._inequality(written, formula, cues)
            return
        tokens, signs, earlier = self._continued(written, may_continue=cues.follows or not formula.in_prose)
        tokens = with_determinants(tokens) if tokens[1:] else tokens
        sides, fresh = with_central_value(self._sides(tokens), self._lining.line), count(self._count)
        if formula.in_prose and not self._identities and _is_no_formula(sides):
            return
        if not signs:  # A lone `y =` states nothing, but the next row may go on from it.
            self._last = Chain(sides, cues=cues)
            return
        are_links = [
            sign.text in LINKS or is_reduction(sign, *pair) for sign, pair in zip(signs, pairwise(sides), strict=True)
        ]
        if not any(are_links[len(earlier) :]) and not any(sign.text in (*LINKS, "≔") for sign in written.signs):
            return
        links = [n for n in range(len(earlier), len(signs)) if are_links[n] or is_order(signs, sides, n)]
        places = {index: number for index, number in zip(links, fresh, strict=False) if are_links[index]}
        numbers = (*earlier, *map(places.get, range(len(earlier), len(signs))))
        listed = tuple(side for value in written.listed for side in self._sides([value]))
        doubtful = formula.doubtful or written.cut
        chain = Chain(
            sides, tuple(signs), numbers, written.arrow, cues, formula.inline, doubtful, written.qualified, listed
        )
        first_sign = written.signs[0].start
        self._limit_before(first_sign)
        chain = replace(chain, has_range_only=self._scope.has_sole_proviso(first_sign))
        chain, line = self._lining.place(chain, written, goes_on=bool(earlier))
        self._last = self._last if is_substitution(chain, self._last) else chain
        self._inequalities.place(chain, written, formula)
        above = self._lining.above
        declared = tuple(each for each in self._declarations if first_sign in each.reach)
        cited = () if formula.cues.follows else cited_chains(self._document, formula.start, self._context)
        premises = replace(self._scope.premises(first_sign), declarations=declared, cited=cited)
        for index in links:
            self._count += 1
            yield (
                self._statement(chain, index, line, premises)
                if are_links[index]
                else self._compared(chain, index, premises)
            )
        if not self._identities:
            word = word_of(chain, premises.facts)
            remember(chain, self._scope, solved=is_solution(chain, above), word=word)
            remember_vector(chain, self._scope)

    def _reducing(self, written: WrittenChain) -> WrittenChain:
        """An arrow or a row operation that ends its formula leads to the matrix that opens the next."""
        waiting, self._waiting = self._waiting, None
        if written.signs and written.signs[-1].text == "∼" and not written.sides[-1]:
            self._waiting = sign = written.signs[-1]
            self._operations.append(sign)
            if waiting and not written.sides[0]:
                self._waiting = sign._replace(note=(*waiting.note, *sign.note[1:]))
            if len(written.signs) == 1 and written.sides[0]:
                written = replace(written, sides=written.sides[:1], signs=[])
        opens_with_matrix = any(token.text == "\\begin" for token in written.sides[0][:2])
        if opens_with_matrix and not written.signs:
            waiting = self._taken_up(self._sides(written.sides)[0]) or waiting
        elif any(token.text == "\\begin" for side in written.sides for token in side):
            self._matrix = None
        if opens_with_matrix and not waiting and self._last and not written.signs:
            remember_alone(written.sides[0], self._scope, lambda tokens: self._sides([tokens])[0])
            waiting = implied_sign(self._last.sides[-1], written.sides[0])
        if waiting and opens_with_matrix and all(sign.text == "∼" for sign in written.signs):
            return replace(written, sides=[[], *written.sides], signs=[waiting, *written.signs])
        return written

    def _taken_up(self, matrix: Side) -> Token | None:
        """The row operation that leads to this matrix, though its row was worked out in between."""
        above, operations = self._matrix, self._operations
        self._matrix, self._operations = matrix, []
        if not (above and len(operations) == 1 and is_next_matrix(above, matrix)):
            return None
        if not (self._last and self._last.sides[-1].tokens == above.tokens):
            self._last = Chain((above,))
        return operations[0]

    def _inequality(self, written: WrittenChain, formula: Formula, cues: Cues) -> Iterator[Statement | Unread]:
        """A chain without an equation stands apart from the lines of equations, and defines nothing."""
        first_sign = written.signs[0].start
        opens_row = not self._document.visible[self._document.line_start(first_sign) : first_sign].strip("$&\\[ \t")
        if all(sign.text not in LIMITING for sign in written.signs) or (formula.in_prose and not is_spaced(written)):
            return
        tokens, signs, earlier = self._continued(
            written, may_continue=cues.follows and (opens_row or not formula.in_prose)
        )
        sides = self._sides(tokens, are_compared=True)
        if not signs or not all(tokens) or (formula.in_prose and is_prose(sides, self._scope.facts)):
            return
        numbers = (*earlier, *[None] * (len(signs) - len(earlier)))
        self._limit_before(first_sign)
        doubtful, has_range = formula.doubtful or written.cut, self._scope.has_sole_proviso(first_sign)
        chain = Chain(
            sides, tuple(signs), numbers, written.arrow, cues, formula.inline, doubtful, has_range_only=has_range
        )
        is_remark = formula.inline or (
            self._last and self._last.sides[-1].tokens[-1:] and self._last.sides[-1].span.end > formula.start
        )
        self._last = chain if earlier or not is_remark else self._last
        self._inequalities.place(chain, written, formula)
        for index in range(len(earlier), len(signs)):
            is_set_apart = not (formula.inline or formula.in_prose) and len(formula.statements) == 1
            if self._inequalities.is_answer(chain, index) or is_order(signs, sides, index, if_unread=is_set_apart):
                self._count += 1
                yield self._compared(chain, index, self._scope.premises(first_sign))

    def _compared(self, chain: Chain, index: int, premises: Premises) -> Statement | Unread:
        left, right = chain.sides[index : index + 2]
        if chain.signs[index].text != "∈" and (error := left.error or right.error):
            return Unread(left, chain.signs[index], right, error.reason, error.at)
        premises = replace(premises, lines=(*premises.lines, *filter(None, [self._lining.line])))
        agreed = tuple(each for each in self._declarations if each.excluded and chain.signs[index].start in each.reach)
        premises = replace(premises, declarations=premises.declarations or agreed)
        return Statement(chain, index, self._inequalities.roles(chain, index, premises), premises)

    def _continued(
        self, written: WrittenChain, *, may_continue: bool
    ) -> tuple[list[list[Token]], list[Token], tuple[int | None, ...]]:
        """The sides and signs of a row that goes on from the chain above, and the numbers of that chain's links.

        Those links are kept for what they say of its units and names.
        """
        tokens, signs = written.sides, written.signs
        numbers: tuple[int | None, ...] = ()
        if self._last and not tokens[0] and may_continue and (kept := [s.tokens for s in self._last.sides if s.tokens]):
            links = list(zip(self._last.signs, self._last.numbers, strict=True))[: len(kept) - 1]
            if len(kept) > _LONGEST_CHAIN:
                kept, links = [kept[0], *kept[-3:]], [links[0], *links[-2:]]
            tokens, signs = [*kept, *tokens[1:]], [*(sign for sign, _ in links), *signs]
            numbers = tuple(number for _, number in links)
        while len(tokens) > 1 and not tokens[-1]:
            tokens, signs = tokens[:-1], signs[:-1]  # The sign is repeated where the chain goes on.
        return tokens, signs, numbers

    def _statement(self, chain: Chain, index: int, line: Line, premises: Premises) -> Statement | Unread:
        left, right = chain.sides[index : index + 2]
        if error := left.error or right.error:
            return Unread(left, chain.signs[index], right, error.reason, error.at)
        if self._identities and chain.signs[index].text in CLAIMS:
            return Statement(chain, index, roles_in_table(chain, index, (*premises.lines, line)), premises)
        if chain.signs[index].text == "∼":
            return Statement(chain, index, (Reduction(tuple(excuses_in_words(chain))),), premises)
        roles = roles_of(chain, index, line, self._lining.above, premises)
        if chain.signs[index].text in CLAIMS:
            roles = with_calculation(roles, chain, index, line, premises, self._unbroken, self._document)
        roles = with_matrices(roles, chain, index, premises, self._document.text)
        letters = matrix_letters(chain, premises.facts, self._document.text)
        return Statement(chain, index, roles, premises, matrices=letters)

    def _sides(self, tokens: list[list[Token]], *, are_compared: bool = False) -> tuple[Side, ...]:
        context = replace(self._context, unknowns=self._lining.unknowns)
        return sides_in(self._scope, tokens, context, are_compared=are_compared)

    def _refused(self, formula: Formula, error: Unreadable, *, is_internal_error: bool) -> Iterator[Unread]:
        signs = [
            Token("sign", "=" if each[0] == "=" else "≈", *each.span()) for each in self._document.claim_signs(formula)
        ]
        starts, ends = [formula.start, *(sign.end for sign in signs)], [*(sign.start for sign in signs), formula.end]
        spans = list(map(Span, starts, ends))
        for sign, (left, right) in zip(signs, pairwise(spans), strict=True):
            yield Unread(left, sign, right, error.reason, error.at, is_internal_error)
        self._lining.end()
        self._last = None


def _is_no_formula(sides: tuple[Side, ...]) -> bool:
    """A sentence may have an `=` without being mathematics: `mode = "fast"`."""
    if all(side.usual for side in sides):
        return False
    tokens = [token for side in sides for token in side.tokens]
    is_worked = any(token.text in _OF_FORMULAS or token.kind == "command" for token in tokens)
    has_number = any(token.kind == "number" for token in tokens)
    return any(token.text in _OF_PROGRAMS for token in tokens) or not (is_worked and has_number and sides[0].tokens)

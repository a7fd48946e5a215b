"""From the formulas of a document to its working."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, pairwise
from typing import TYPE_CHECKING

from derive.documents.blocks import Formula, Gap, Table
from derive.documents.chains import Joint, WrittenChain
from derive.documents.cues import Cues
from derive.documents.document import Document, Section
from derive.documents.leads import Lead
from derive.notation.chains import Side, read_sides
from derive.notation.grammar.cursor import Context
from derive.notation.limits import Unreadable
from derive.notation.meaning.residues import modulus_of
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Apply, Measure, Name, Span, name_of
from derive.notation.vocabulary import CLAIMS, LINKS, words
from derive.runtime.faults import internal_error
from derive.working.calculating import with_calculation
from derive.working.casting import is_solution, roles_in_table, roles_of, word_of
from derive.working.chains import Chain
from derive.working.comparing import LIMITING, is_order, is_prose, is_spaced, symbol_letters
from derive.working.components import remember_alone, remember_vector
from derive.working.data.evaluating import with_evaluations
from derive.working.excuses import excuses_in_words
from derive.working.forms import names_in, root_name
from derive.working.inequalities import Inequalities
from derive.working.lines import Line
from derive.working.matrices import is_reduction, roles_by_matrices
from derive.working.premises import Premises
from derive.working.ranging import Stated, stated_ranges
from derive.working.remembering import remember
from derive.working.roles import Reduction
from derive.working.scope import Scope
from derive.working.statements import Statement, Unread, Working

if TYPE_CHECKING:
    from derive.working.tables.reading import ReadTable

_LONGEST_CHAIN = 40
_OF_FORMULAS = words("+ * / ^ × - ( √")
_OF_PROGRAMS = words('" $ @ # & ` “')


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
        self._scope = Scope()
        self._inequalities = Inequalities(document, identities=identities)
        self._ranges: list[list[Stated]] = []  # those of the section that are yet to come, the next one last
        self._tables: list[ReadTable] = []  # those whose cells are yet to be stated
        self._count = 0
        self._last: Chain | None = None  # what a row that opens with a sign goes on from
        self._line: Line | None = None
        self._above: Line | None = None
        self._waiting: Token | None = None  # a ∼ whose matrix is yet to come
        self._is_parted = False  # Words stand between the last chain and the next.

    def working(self, section: Section) -> Working:
        first = self._count
        self._inequalities.end()
        statements: list[Statement | Unread] = []
        self._ranges = stated_ranges(self._document, section, Context(self._identities))[::-1]
        for block in self._document.contents(section):
            self._limit_before(block.start)
            statements += self._cells_before(block.start)
            if isinstance(block, Table):
                statements += self._table(block)
                continue
            if isinstance(block, Formula):
                statements += self._formula(block)
                self._count = first + len(statements)
                continue
            self._end_line()
            self._inequalities.end()
            if isinstance(block, Gap):
                self._scope.doubt(*self._scope.facts)
            else:
                self._scope.begin(block.level)
            self._last = self._line = None
        self._limit_before(section.end)
        self._end_line()
        self._last = self._line = None
        statements += self._cells_before(len(self._document.text))
        return Working(section.start, first, _with_units(list(with_evaluations(statements, self._document, section))))

    def _table(self, table: Table) -> Iterator[Unread]:
        from derive.working.tables.reading import ReadTable

        try:
            self._tables += [] if self._identities else [ReadTable(table, self._document, self._scope)]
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
        for written in formula.statements:
            if written.is_empty:  # An arrow that stands alone, or before words, belongs to the next chain.
                arrow = written.arrow
                continue
            yield from self._chain(replace(written, arrow=written.arrow or arrow), formula, cues)
            arrow, cues = "", replace(formula.cues, follows=True, infers=False, is_alternative=False, is_added=False)

    def _chain(self, written: WrittenChain, formula: Formula, cues: Cues) -> Iterator[Statement | Unread]:
        self._is_parted |= not cues.follows
        written = self._reducing(written)
        if not written.signs:
            remember_alone(written.sides[0], self._scope, lambda tokens: self._sides([tokens])[0])
            self._is_parted |= not written.is_listed
            if not formula.in_prose and not formula.inline and written.sides[0]:
                self._last = Chain(self._sides(written.sides))
            return
        if not written.claims and not any(sign.text in "≔∼" for sign in written.signs):
            yield from self._inequality(written, formula, cues)
            return
        tokens, signs, earlier = self._continued(written, may_continue=cues.follows or not formula.in_prose)
        sides, fresh = self._sides(tokens), count(self._count)
        if formula.in_prose and not self._identities and _is_no_formula(sides):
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
        is_continued = bool(earlier and self._line and self._line.chains[-1].signs[:1] == chain.signs[:1])
        self._last, line = self._placed(chain, written, is_continued=is_continued)
        self._inequalities.place(chain, written, formula)
        chain, above, self._is_parted = self._last, self._above, False
        premises = self._scope.premises(first_sign)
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
            if waiting and not written.sides[0]:
                self._waiting = sign._replace(note=(*waiting.note, *sign.note[1:]))
            if len(written.signs) == 1 and written.sides[0]:
                written = replace(written, sides=written.sides[:1], signs=[])
        opens_with_matrix = any(token.text == "\\begin" for token in written.sides[0][:2])
        if waiting and opens_with_matrix and all(sign.text == "∼" for sign in written.signs):
            return replace(written, sides=[[], *written.sides], signs=[waiting, *written.signs])
        return written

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

    def _placed(self, chain: Chain, written: WrittenChain, *, is_continued: bool) -> tuple[Chain, Line]:
        """The chain with its lead, in its line. One that joins a line follows from what that line does."""
        line, cues, joint, grouping = self._line, chain.cues, written.joint, written.grouping
        last = line.chains[-1] if line else None
        if line and last and is_continued:
            line.cases[-1][-1] = chain = replace(chain, lead=last.lead, arrow=last.arrow)
            return chain, line
        if line and last and grouping and last.signs and last.at > grouping.start:
            is_further = 0 not in grouping.cases
            line.add(
                chain := replace(chain, lead=last.lead, arrow=last.arrow, is_further_root=is_further), grouping.cases
            )
            return chain, line
        if line and last and not (chain.arrow or cues.infers):
            is_root = _is_another_root(chain, last, self._above)
            is_beside = not self._is_parted and joint is Joint.NONE and chain.inline and self._share_a_line(last, chain)
            is_added = joint is Joint.AND or cues.is_added or is_beside
            if (
                joint is Joint.OR
                or cues.is_alternative
                or (is_root and (is_added or (cues.follows and chain.trees[0] != last.trees[0])))
            ):
                line.cases.append([chain := replace(chain, lead=last.lead, arrow=last.arrow, is_further_root=True)])
                return chain, line
            if is_added:
                line.cases[-1].append(
                    chain := replace(chain, lead=Lead.CONCLUDED if last.lead is Lead.ASSERTED else last.lead)
                )
                return chain, line
        lead = (
            Lead.ASSERTED if chain.arrow or cues.infers else cues.lead if self._is_parted or not line else Lead.ADJACENT
        )
        self._end_line()
        self._above, self._line = line, Line([])
        self._line.add(chain := replace(chain, lead=lead), grouping.cases if grouping else [0])
        return chain, self._line

    def _end_line(self) -> None:
        if self._line:
            self._scope.state(self._line)

    def _share_a_line(self, first: Chain, second: Chain) -> bool:
        signs = [*first.signs[-1:], *second.signs[:1]]
        return len(signs) == 2 and len({self._document.line_start(sign.start) for sign in signs}) == 1

    def _statement(self, chain: Chain, index: int, line: Line, premises: Premises) -> Statement | Unread:
        left, right = chain.sides[index : index + 2]
        if error := left.error or right.error:
            return Unread(left, chain.signs[index], right, error.reason, error.at)
        if self._identities and chain.signs[index].text in CLAIMS:
            return Statement(chain, index, roles_in_table(chain, index, (*premises.lines, line)), premises)
        if chain.signs[index].text == "∼":
            return Statement(chain, index, (Reduction(tuple(excuses_in_words(chain))),), premises)
        by_matrices = roles_by_matrices(chain, index, premises, self._document.text)
        roles = roles_of(chain, index, line, self._above, premises.facts)
        if chain.signs[index].text in CLAIMS:
            roles = with_calculation(roles, chain, line, premises, self._document.text)
        return Statement(chain, index, (*by_matrices, *roles), premises)

    def _sides(self, tokens: list[list[Token]], *, are_compared: bool = False) -> tuple[Side, ...]:
        facts = self._scope.facts
        values = frozenset(key.text for key, fact in facts.items() if isinstance(key, Name) and not fact.may_be_product)
        values |= symbol_letters(tokens) if are_compared else frozenset()
        words = frozenset(key.text for key, fact in facts.items() if isinstance(key, Name) and fact.may_be_product)
        functions = frozenset(key.name for key in facts if isinstance(key, Apply) and not key.arguments)
        letters = frozenset(
            key.text for key, fact in facts.items() if isinstance(key, Name) and _is_own_unit(key, fact.side)
        )
        context = Context(
            self._identities,
            values,
            functions,
            self._document.symbol_macros,
            words=words,
            unit_letters=letters,
            vectors=frozenset(name_of(key) for key, fact in facts.items() if fact.side.is_vector) - {""},
            axes=frozenset().union(*(fact.side.axes for fact in facts.values())),
        )
        commas = any(fact.firm and fact.side.has_decimal_comma for fact in facts.values())
        return tuple(read_sides(tokens, replace(context, commas=commas, unknowns=self._scope.unknowns)))

    def _refused(self, formula: Formula, error: Unreadable, *, is_internal_error: bool) -> Iterator[Unread]:
        signs = [
            Token("sign", "=" if each[0] == "=" else "≈", *each.span()) for each in self._document.claim_signs(formula)
        ]
        starts, ends = [formula.start, *(sign.end for sign in signs)], [*(sign.start for sign in signs), formula.end]
        spans = list(map(Span, starts, ends))
        for sign, (left, right) in zip(signs, pairwise(spans), strict=True):
            yield Unread(left, sign, right, error.reason, error.at, is_internal_error)
        self._end_line()
        self._last = self._line = None


def _is_own_unit(name: Name, value: Side) -> bool:
    """`V = 12 V`."""
    return isinstance(value.usual, Measure) and value.usual.text.endswith(name.text)


def _is_another_root(chain: Chain, last: Chain, above: Line | None) -> bool:
    """`x = 3` after `x = 2`, and `x_2 = 3` after `x_1 = 2` where the line above is in x."""
    name = root_name(chain.trees[0])
    if not name or name != root_name(last.trees[0]) or modulus_of(chain.trees[-1]) != modulus_of(last.trees[-1]):
        return False
    known = names_in(*(tree for each in above.chains for tree in each.trees)) if above else frozenset()
    return chain.trees[0] == last.trees[0] or (
        name in {root_name(Name(each)) for each in known} and known.isdisjoint(names_in(chain.trees[0]))
    )


def _is_no_formula(sides: tuple[Side, ...]) -> bool:
    """A sentence may have an `=` without being mathematics: `mode = "fast"`."""
    if all(side.usual for side in sides):
        return False
    tokens = [token for side in sides for token in side.tokens]
    is_worked = any(token.text in _OF_FORMULAS or token.kind == "command" for token in tokens)
    has_number = any(token.kind == "number" for token in tokens)
    return any(token.text in _OF_PROGRAMS for token in tokens) or not (is_worked and has_number and sides[0].tokens)

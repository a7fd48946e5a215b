"""The clauses of a sentence that state ranges, in signs or in words, and the formulas between them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from derive.language import cue_words
from derive.notation.grammar.cursor import Context
from derive.notation.ranges.conditions import AllOf, AnyOf, Condition, Not, Numbers, compared, conjuncts, trees_in
from derive.notation.ranges.sets import (
    ORDERS,
    ZERO,
    NotUnderstood,
    Quality,
    all_of,
    among,
    any_of,
    beyond,
    negated,
    read_listing,
    read_set,
    real_tree_of,
    tree_of,
)
from derive.notation.ranges.words import Sense, Word
from derive.notation.tokens.scanner import SPACE, WIDE, Token
from derive.notation.tree import Constant, Expr, Name, Number, Quotient
from derive.notation.vocabulary import ARROWS, CLAIMS, COMPARISONS, OPERATORS, words

ROW, DISPLAY = "\\\\", "$$"  # the ends of a row, and of a displayed formula
BREAKS = words(", ; : . & ∀ ?") | ARROWS | {ROW, DISPLAY}
LEADS = (Sense.CASE, Sense.LABEL, Sense.GIVEN, Sense.REMARK)
_RELATIONS = CLAIMS | COMPARISONS
_INFIX = OPERATORS | _RELATIONS | {"∪", "∩"}
_OPENERS, _CLOSERS = words(r"( [ { \{ \begin"), words(r") ] } \} \end")
_NO_SYMBOLS = words("e i j d π")
_FULL_STOP = Word(Token("sign", ".", -1, -1), None, ".")
_ON, _PLURALS = cue_words("range_on"), cue_words("range_plural")
_DEEPEST = 8
_RIGHT_ANGLE = Quotient(Constant("π"), Number("2", Fraction(2)))
_SIGNS = {Sense.GREATER: ">", Sense.LESS: "<", Sense.AT_LEAST: "≥", Sense.AT_MOST: "≤"}
_QUALITIES: dict[Sense | None, Quality] = {
    Sense.POSITIVE: beyond(">", ZERO),
    Sense.NEGATIVE: beyond("<", ZERO),
    Sense.NONNEGATIVE: beyond("≥", ZERO),
    Sense.NONPOSITIVE: beyond("≤", ZERO),
    Sense.NONZERO: beyond("≠", ZERO),
    Sense.COMPLEX: among(Numbers.COMPLEX),
    Sense.REAL: among(Numbers.REAL),
    Sense.INTEGER: among(Numbers.INTEGER),
    Sense.NATURAL: all_of(among(Numbers.INTEGER), beyond(">", ZERO)),
    Sense.EVEN: among(Numbers.EVEN),
    Sense.ODD: among(Numbers.ODD),
    Sense.ACUTE: all_of(beyond(">", ZERO), beyond("<", _RIGHT_ANGLE)),
    Sense.OBTUSE: all_of(beyond(">", _RIGHT_ANGLE), beyond("<", Constant("π"))),
}
_OPENING = frozenset({*_QUALITIES, Sense.SPECIAL, Sense.NUMBER, Sense.NOT})
_NOUNS = (Sense.NUMBER, Sense.INTEGER, Sense.REAL, Sense.NATURAL)


@dataclass(frozen=True)
class Part:
    """One thing that a clause says of these names. Without a `condition` it was not understood."""

    condition: Condition | None
    names: frozenset[str]


@dataclass(frozen=True)
class Clause:
    """It states the `parts` between two offsets. One that `is_far_end`, as "x → -∞" is, only suggests them."""

    start: int
    end: int
    parts: tuple[Part, ...]
    is_far_end: bool = False


@dataclass(frozen=True)
class Mathematics:
    """Any other stretch of mathematics. One that `claims` has an = or a ≈."""

    start: int
    end: int
    claims: bool


def phrases(sentence: Sequence[Word], context: Context) -> Iterator[Clause | Mathematics | Word]:
    """The whole sentence in its order. What is left as a `Word` is prose or punctuation."""
    marks = {
        index for index, pair in enumerate(pairwise(sentence)) if pair[0].sign == "&" and pair[1].sign in _RELATIONS
    }
    sentence = [word for index, word in enumerate(sentence) if index not in marks]
    reader = _Reader(sentence, context)
    while reader.at < len(sentence):
        first, word = reader.at, reader.word()
        if parts := reader.of_the_variable() or reader.far_end():
            last = sentence[reader.at - 1]
            yield Clause(word.token.start, last.token.end, tuple(parts), is_far_end=last.sign == "∞")
        elif (word.sense and word.sense not in _OPENING) or word.sign in BREAKS:
            reader.at += 1
            yield word
        elif parts := reader.alternatives():
            yield Clause(word.token.start, sentence[reader.at - 1].token.end, tuple(parts))
        elif run := [] if reader.at_aside() else reader.run(through=_RELATIONS):
            yield Mathematics(run[0].start, run[-1].end, any(token.text in CLAIMS for token in run))
        else:
            reader.at = first + 1
            yield word


class _Reader:
    """A rule that does not apply gives nothing, and leaves `at` where it was."""

    def __init__(self, sentence: Sequence[Word], context: Context) -> None:
        self._words, self._context = sentence, context
        self.at = 0
        self._depth = 0
        marks = (index for index, word in enumerate(sentence) if word.sign in COMPARISONS or word.sign == "…")
        self._last_mark = max(marks, default=-1)  # After it only words, or an = in brackets, can state a range.

    def word(self, ahead: int = 0) -> Word:
        index = self.at + ahead
        return self._words[index] if 0 <= index < len(self._words) else _FULL_STOP

    def _take(self, *wanted: Sense | str) -> bool:
        found = (self.word().sense or self.word().sign) in wanted and self.at < len(self._words)
        self.at += found
        return found

    def _skip(self, *wanted: Sense | str) -> None:
        while self._take(*wanted):
            pass

    def _tried(self, rule: Callable[[], list[Part]]) -> list[Part]:
        start = self.at
        if not (parts := rule()):
            self.at = start
        return parts

    def at_aside(self) -> bool:
        """Whether a bracket opens that holds words or a condition, as in `y = -x (x < 0)`."""
        before = self.word(-1)
        is_apart = self.word().token.gap >= SPACE or before.sense or before.sign in (*BREAKS, "(")
        if self.word().sign != "(" or not is_apart or before.sign in _INFIX:
            return False
        depth = 0
        for word in self._words[self.at :]:
            depth += (word.sign in _OPENERS) - (word.sign in _CLOSERS)
            if not depth:
                return False
            if word.sense or (depth == 1 and word.sign in _RELATIONS):
                return True
        return False

    def run(self, *, through: frozenset[str] = frozenset(), is_set: bool = False) -> list[Token]:
        """The mathematics up to a word, a mark of punctuation, or a relation that it does not go `through`."""
        tokens: list[Token] = []
        depth, ends = 0, BREAKS | (_RELATIONS - through)
        while self.at < len(self._words):
            word = self._words[self.at]
            is_due = not tokens or tokens[-1].text in _INFIX
            step = (word.sign in _OPENERS) - (word.sign in _CLOSERS)
            if is_set and word.sign in ("[", "]") and (is_due if step < 0 else not is_due and depth == 1):
                step = -step  # the French ]0, 1[
            if not depth:
                goes_on = word.sign in (ROW, "&") and bool(through) and (is_due or self._at_further_row())
                is_apart = word.token.gap == WIDE and not is_due and word.sign not in _INFIX
                is_end = word.sense or word.sign in ends or step < 0 or is_apart
                if not (goes_on and tokens) and (is_end or (step > 0 and self.at_aside())):
                    break
            depth += step
            tokens += [word.token] if depth or word.sign not in (ROW, "&") else []
            self.at += 1
        return tokens

    def _at_further_row(self) -> bool:
        ahead = next(count for count in range(len(self._words) + 1) if self.word(count).sign not in (ROW, "&"))
        return self.word(ahead).sign in _RELATIONS

    def far_end(self) -> list[Part]:
        """As in "as x → -∞"."""
        if self.word(-1).sense not in LEADS or [self.word(ahead).sign for ahead in (1, 2, 3)] != ["→", "-", "∞"]:
            return []
        name, self.at = [self.word().token], self.at + 4
        return self._members([name], lambda: beyond("<", ZERO))

    def of_the_variable(self) -> list[Part]:
        """A bare "on (0, 1)" speaks of the one variable of its sentence. So does an opening "In the first quadrant"."""
        is_opening = self.at == 1 and self.word(-1).sense in (Sense.IN, Sense.BETWEEN)
        if not (is_opening or self.word(-1).token.text in _ON):
            return []
        letters = self._all_letters()
        names = letters if len(letters) == 1 else [each for each in letters if each[0].text == "x"]
        return self._tried(lambda: self._place(names)) if names else []

    def _place(self, names: list[list[Token]]) -> list[Part]:
        is_opening = self.at == 1
        if self.word(-1).sense is Sense.BETWEEN:
            self.at -= 1
            return self._bounded(names, all_of)
        self._skip(Sense.ARTICLE)
        if (read := self._qualities()) and self._take(Sense.DIRECTION):
            return self._members(names, read) if is_opening else []
        is_region = is_opening and any(self.word(count).sense is Sense.REGION for count in range(5))
        parts = self._within(names, all_of)
        return parts if is_region or len(parts) > 1 else []

    def alternatives(self) -> list[Part]:
        ways = self._joined(Sense.OR, self._conjunction)
        if len(ways) < 2:
            return ways[0] if ways else []
        parts = [part for way in ways for part in way]
        return [_gathered(parts, lambda: AnyOf(tuple(map(_all, ways))))]

    def _conjunction(self) -> list[Part]:
        return [part for parts in self._joined(Sense.AND, self._atom) for part in parts]

    def _joined(self, joint: Sense, rule: Callable[[], list[Part]]) -> list[list[Part]]:
        found = [self._tried(rule)]
        while found[-1]:
            found.append(self._tried(lambda: rule() if self._take(joint) else []))
        return found[:-1]

    def _atom(self) -> list[Part]:
        rules = (self._bracketed, self._qualities_first, self._names_first, self._relation_first)
        return next(filter(None, map(self._tried, rules)), [])

    def _bracketed(self) -> list[Part]:
        is_negated = self._take(Sense.NOT)
        is_joined = is_negated or self._depth or self.word(-1).sense in (Sense.AND, Sense.OR, *LEADS)
        if not is_joined or self._depth > _DEEPEST or not self._take("("):
            return []
        self._depth += 1
        parts = self.alternatives()
        self._depth -= 1
        if not (parts and self._take(")")):
            return []
        return [_gathered(parts, lambda: Not(_all(parts)))] if is_negated else parts

    def _relation(self) -> list[Part]:
        """`a, b > 0`, `0 < a < b`, `x ∈ [0, 1]` and `n = 1, 2, …`."""
        first = self.at
        if self.word().sense or (self.at > self._last_mark and not self._depth):
            return []
        sides, signs = [self._listed() or [self.run()]], []
        while sides[-1][0] and self.word().sign in _RELATIONS:
            signs.append(self.word().sign)
            self.at += 1
            if signs == ["="] and (listing := self._progression()):
                return self._members(sides[0], lambda: read_listing(listing, self._context))
            if signs in (["∈"], ["∉"]):
                return self._in_set(sides[0], is_outside=signs == ["∉"])
            # In `0 < a, b < 1` the list is in the middle.
            is_opening = len(signs) == 1 and not _letters(sides[0][0])
            sides.append((self._listed() if is_opening else []) or [self.run()])
        if not signs or not sides[-1][0] or not set(signs) <= ORDERS | {"≠", *["="] * bool(self._depth)}:
            return []
        try:
            read = real_tree_of if set(signs) <= ORDERS else tree_of
            trees = [[read(tokens, self._context) for tokens in side] for side in sides]
        except NotUnderstood:
            return [Part(None, _letters([word.token for word in self._words[first : self.at]]))]
        links = zip(pairwise(trees), signs, strict=True)
        return [
            Part(compared(left, sign, right), _names(left, right))
            for (lefts, rights), sign in links
            for left in lefts
            for right in rights
        ]

    def _relation_first(self) -> list[Part]:
        """With the kind of its names after it, as in "let n ≥ 1 be an integer"."""
        first, is_led = self.at, self.word(-1).sense in LEADS
        parts = self._relation()
        if not (parts and (is_led or self.word().sense is Sense.IS)):
            return parts
        return parts + self._tried(lambda: self._kind_of(parts, self._words[first].token))

    def _kind_of(self, related: list[Part], like: Token) -> list[Part]:
        self._skip(Sense.IS, Sense.ARTICLE, Sense.EVERY)
        read = self._qualities()
        names = _related_names(related, like, are_all=self._is_after_plural())
        return self._members(names, read) if read and self._at_clause_end() else []

    def _is_after_plural(self) -> bool:
        return self.word(-1).token.text.rpartition(" ")[2] in _PLURALS

    def _progression(self) -> list[Token]:
        start, tokens = self.at, self.run()
        while self.word().sign == "," and self.word(1).token.gap < WIDE and not self.word(1).sense:
            comma, self.at = self.word().token, self.at + 1
            item = self.run()
            if not item or self.word().sign in _RELATIONS:
                self.at -= len(item) + 1
                break
            tokens += [comma, *item]
        if not any(token.text == "…" and before.text.endswith(",") for before, token in pairwise(tokens)):
            self.at, tokens = start, []
        return tokens

    def _in_set(self, members: list[list[Token]], *, is_outside: bool = False) -> list[Part]:
        tokens = self.run(is_set=True)
        way = negated if is_outside else all_of
        return self._members(members, lambda: way(read_set(tokens, self._context)))

    def _members(self, members: list[list[Token]], read: Callable[[], Quality]) -> list[Part]:
        try:
            quality, trees = read(), [real_tree_of(tokens, self._context) for tokens in members]
        except NotUnderstood:
            return self._unread(members)
        return [Part(part, _names(tree)) for tree in trees for part in conjuncts(quality(tree))]

    def _unread(self, members: list[list[Token]]) -> list[Part]:
        try:
            return [Part(None, _names(*(tree_of(tokens, self._context) for tokens in members)))]
        except NotUnderstood:
            return [Part(None, _letters([token for tokens in members for token in tokens]))]

    def _name(self) -> list[Token]:
        if self.word().token.kind != "word" or (self.word(1).sign in _INFIX - _RELATIONS - {"_"}):
            return []
        start, tokens = self.at, self.run()
        is_short = len(tokens) == 1 or (1 < len(tokens) < 9 and (tokens[1].text in ("_", "'") or tokens[0].text == "Δ"))
        if is_short and tokens[0].kind == "word" and all(token.text not in ("+", "-", "/", "(") for token in tokens):
            return tokens
        self.at = start
        return []

    def _listed(self) -> list[list[Token]]:
        """`a, b and c`. After a noun, as in "to find x, t > 0 is needed", a comma and a space end the list."""
        is_after_noun = self.word(-1).sense in (Sense.PLAIN, Sense.ASKED, Sense.OF, Sense.DERIVED, Sense.EVERY)
        names = [self._name()]
        while names[-1]:
            end, is_comma = self.at, self._take(",")
            is_joined = self._take(Sense.AND) or (
                is_comma and self.word().token.gap < (SPACE if is_after_noun else WIDE)
            )
            names.append(self._name() if is_joined else [])
            if not names[-1] or self.word().sign in CLAIMS or names[-1][0].text == names[0][0].text == _text(names[-1]):
                self.at, names[-1] = end, []
        return names[:-1]

    def _qualities_first(self) -> list[Part]:
        """As in "for integers m ≠ n" and "the positive numbers a and b", but not "the positive x axis"."""
        if self.word().sense not in _OPENING:
            return []
        first = self.at
        before = (word for word in reversed(self._words[:first]) if word.sense not in (Sense.EVERY, Sense.ARTICLE))
        lead = next(before, Word(self.word().token, Sense.PLAIN))
        is_led = lead.sense in (*LEADS, Sense.AND) or lead.sign == "∀"
        if not (read := self._qualities()):
            return []
        has_noun = self.at > first + 1 and self.word(-1).sense in _NOUNS
        is_plural = self._is_after_plural()
        self._take(Sense.OF)
        start = self.at
        if not (names := self._listed()):
            is_of_all = lead.sense is Sense.CASE and self.word(-1).sense in _NOUNS and self.word().sign in BREAKS
            return self._members(self._all_letters(), read) if is_of_all else []
        if self.word().sense is Sense.DIRECTION or self.word().sign in CLAIMS or not (is_led or has_noun):
            return []
        parts = self._members(names, read)
        if self.word().sign in _RELATIONS:
            self.at = start
            related = self._relation()
            others = [each for each in _related_names(related, names[0][0], are_all=is_plural) if len(names) == 1]
            return parts + self._members(others[1:], read) + related
        return parts + self._tried(lambda: self._said_of(names, is_sure=False))

    def _all_letters(self) -> list[list[Token]]:
        """Those of the sentence's formulas, but for a name that one defines."""
        inner = zip(self._words, self._words[1:], [*self._words[2:], self._words[-1]], strict=False)
        tokens = [
            word.token._replace(text=letter)
            for before, word, after in inner
            if word.token.kind == "word" and not word.token.upright and "_" not in (before.sign, after.sign)
            if not (after.sign in CLAIMS and (before.sense or before.sign in BREAKS))
            for letter in (word.sign if word.token.tex or len(word.sign) == 1 else "")
        ]
        return list({token.text: [token] for token in tokens if token.text not in _NO_SYMBOLS}.values())

    def _names_first(self) -> list[Part]:
        """As in "n even" and "a and b are positive reals", but not "the coefficient of x is negative"."""
        if self.word(-1).sense is Sense.OF and self.word(-2).sense is not Sense.NUMBER:
            return []
        is_led = self.word(-1).sense in LEADS
        names = self._listed()
        is_sure = is_led or self.word().sense is Sense.IS
        self._skip(Sense.IS)
        return self._said_of(names, is_sure=is_sure) if names else []

    def _said_of(self, names: list[list[Token]], *, is_sure: bool) -> list[Part]:
        is_negated = self._take(Sense.NOT)
        self._skip(Sense.IS, Sense.ARTICLE, Sense.EVERY)
        way = negated if is_negated else all_of
        parts: list[Part] = []
        if is_negated and self._take(Sense.ZERO):
            return self._members(names, lambda: beyond("≠", ZERO))
        if read := self._qualities():
            if self.word().sense in (Sense.PLAIN, Sense.OF, Sense.DIRECTION) or not (is_sure or self._at_clause_end()):
                return []
            parts = self._members(names, lambda: way(read()))
            self._skip(Sense.AND if self.word(1).sense in _SIGNS else "")
        end = self.at
        if further := self._bounded(names, way):
            return parts + further
        self.at = end
        return parts

    def _at_clause_end(self) -> bool:
        word = self.word()
        return word.sign in (*BREAKS, ")") or word.sense not in (None, Sense.CASE) or word.token.gap == WIDE

    def _bounded(self, names: list[list[Token]], way: Callable[[Quality], Quality]) -> list[Part]:
        """As in "greater than 1", "between 0 and 1", "in [0, 1]" and "in the third quadrant"."""
        sense, context = self.word().sense, self._context
        self.at += 1
        if sense in _SIGNS and self._take(Sense.ZERO):
            return self._members(names, lambda: way(beyond(_SIGNS[sense], ZERO)))
        if sense in _SIGNS and (bound := self.run()):
            return self._members(names, lambda: way(beyond(_SIGNS[sense], tree_of(bound, context))))
        if sense is Sense.BETWEEN and (low := self.run()) and self._take(Sense.AND) and (high := self.run()):
            ends = ((">", low), ("<", high))
            return self._members(names, lambda: way(all_of(*(beyond(s, tree_of(end, context)) for s, end in ends))))
        return self._within(names, way) if sense is Sense.IN else []

    def _within(self, names: list[list[Token]], way: Callable[[Quality], Quality]) -> list[Part]:
        region = next((count for count in range(5) if self.word(count).sense is Sense.REGION), -1)
        self.at += region + 1
        is_letter = self.word().sign in ("Z", "ZZ") and all(name[0].text.islower() for name in names)
        if (is_letter or self.word().sign in ("[", "(", "]", "\\{", "\\mathbb")) and not self.at_aside():
            return self._in_set(names, is_outside=way is negated)
        return self._unread(names) if region >= 0 else []

    def _qualities(self) -> Callable[[], Quality] | None:
        """Words such as "positive even numbers" and "negative or zero", to be read once their subject is known."""
        ways: list[list[Sense]] = [[]]
        known = (*_QUALITIES, Sense.SPECIAL)
        while sense := self.word().sense or (Sense.AND if self.word().sign == "," else None):
            following = self.word(1).sense
            if sense in known or (sense is Sense.ZERO and len(ways) > 1):
                ways[-1].append(sense)
            elif sense is Sense.OR and ways[-1] and following in (*known, Sense.ZERO):
                ways.append([])
            elif not (
                (sense is Sense.NUMBER and (ways[-1] or following in known))
                or (sense is Sense.AND and ways[-1] and following in known and self.word(2).token.kind != "word")
            ):
                break
            self.at += 1
        return (lambda: any_of(*map(_quality, ways))) if ways[0] else None


def _quality(senses: list[Sense]) -> Quality:
    if Sense.SPECIAL in senses:
        raise NotUnderstood
    return all_of(*(_QUALITIES.get(sense) or beyond("=", ZERO) for sense in senses))


def _related_names(related: list[Part], like: Token, *, are_all: bool) -> list[list[Token]]:
    """The letters that are sides of a relation by themselves. Unless they `are_all` meant, only the first."""
    sides = [tree for part in related if part.condition for tree in trees_in(part.condition) if isinstance(tree, Name)]
    letters = dict.fromkeys(each.text for each in sorted(sides, key=lambda each: each.span.start))
    is_clear = are_all or len(letters) == 1 or like.text in letters
    found = [[like._replace(kind="word", text=letter)] for letter in letters if len(letter) == 1 and is_clear]
    return found if are_all else found[:1]


def _all(parts: list[Part]) -> Condition:
    return AllOf(tuple(part.condition for part in parts if part.condition))


def _gathered(parts: list[Part], condition: Callable[[], Condition]) -> Part:
    names = frozenset().union(*(part.names for part in parts))
    return Part(condition() if all(part.condition for part in parts) else None, names)


def _names(*trees: Expr) -> frozenset[str]:
    return frozenset(node.text for tree in trees for node in tree.walk() if isinstance(node, Name))


def _letters(tokens: list[Token]) -> frozenset[str]:
    letters = (letter for token in tokens if token.kind == "word" and not token.upright for letter in token.text)
    return frozenset(letters) - _NO_SYMBOLS


def _text(tokens: list[Token]) -> str:
    return "".join(token.text for token in tokens)

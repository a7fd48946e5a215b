"""One formula's tokens to its statements, each a chain of sides with signs between them."""

import re
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from derive.documents.annotations import with_whole_rows, without_term_units
from derive.documents.braces import with_cases, with_systems, without_branches
from derive.documents.cues import CONDITIONS, CONNECTIVES, HALF_SAID, OR
from derive.documents.logic import Grouping, ungrouped
from derive.documents.matrices import solved_for, with_reductions
from derive.documents.sealing import sealed, without_notes
from derive.language import cue_words
from derive.notation.grammar.measures import unit_of
from derive.notation.ranges.sets import ORDERS
from derive.notation.tokens.scanner import BLANK, SPACE, TIGHT, WIDE, Token
from derive.notation.vocabulary import ARROWS, BRACKETS, CLAIMS, CLOSERS, COMPARISONS, FUNCTIONS, LINKS, OPERATORS

_RELATIONS = CLAIMS | COMPARISONS
_ORDERED = CLAIMS | ORDERS
_INFIX = OPERATORS | _RELATIONS
_REASONS = cue_words("range_remark") | cue_words("with_value") | cue_words("let")
_ITEM = re.compile(r"\(?(?:[a-h]|[iv]{1,4})\)")
_AFTER_POINT = ("\\bar", "\\dot", "√", "(", "\\frac", "π")
_RECURRING = re.compile(r"\d+,\(\d+\)")
_TWO_DATA = re.compile(r"-?0a(?:/?a)?a(?:_(?:[0a]|\{[0a]+\}))?=-?0")  # with 0 for a number, and a for letters
_EQUATION_NUMBER = re.compile(r"\((\d+([.,]\d+)*[a-zа-я']?|[A-Z]\.?\d+|\*+|[ivx]+)\)")


class Joint(Enum):
    """What joins a chain to the one before it in its formula."""

    NONE = auto()  # the end of a row, an arrow or a remark
    AND = auto()
    OR = auto()


@dataclass
class WrittenChain:
    """`signs[n]` stands between `sides[n]` and `sides[n + 1]`. An empty first side continues the chain before.

    `arrow` is the ⇒ that introduces it. `qualified` says that words, a condition or more values come after it.
    `cut` marks one that words part from a bare value, as in `20 % of 50 = 10`, so that it may be half a formula.
    `listed` holds the bare values that a comma or "or" adds to it, each of which `is_listed`.
    """

    sides: list[list[Token]] = field(default_factory=lambda: [[]])
    signs: list[Token] = field(default_factory=list)
    arrow: str = ""
    qualified: bool = False
    cut: bool = False
    is_listed: bool = False
    is_item: bool = False  # A mark such as "(ii)" or "b)" opens it.
    is_reason: bool = False  # It ends a row after "since" or "where", so the next row does not go on from it.
    joint: Joint = Joint.NONE
    listed: list[list[Token]] = field(default_factory=list)
    grouping: Grouping | None = None  # where brackets group it with others

    @property
    def is_empty(self) -> bool:
        return not self.signs and not self.sides[0]

    @property
    def claims(self) -> bool:
        return any(sign.text in LINKS for sign in self.signs)


def split_chains(tokens: list[Token]) -> list[WrittenChain]:
    statements = [WrittenChain()]
    if any(token.text == "|" for token in tokens):
        tokens = with_whole_rows(tokens, _pairs(tokens))
    tokens = sealed(without_notes(tokens))
    if any(token.text in ("\\{", "\\}", "\\begin") for token in tokens):
        tokens = without_branches(with_cases(tokens, _pairs(tokens)))
        tokens = with_systems(tokens, _pairs(tokens))
    tokens = _joined_rows(_without_layout(with_reductions(_without_braces(tokens))))
    tokens, groupings = ungrouped(tokens, _pairs(tokens))
    pairs = _pairs(tokens)
    closed_at = -1
    for index, token in enumerate(tokens):
        current, text = statements[-1], token.text
        side = current.sides[-1]
        is_inside = index <= closed_at
        closed_at = max(closed_at, pairs.get(index, -1))
        is_apart = token.gap == WIDE or (token.gap == SPACE and _parts_data(current, tokens, index))
        if not is_inside and is_apart and _ends_operand(side) and _starts_afresh(tokens, index):
            statements.append(current := WrittenChain(joint=Joint.AND))
            side = current.sides[-1]
        if (
            is_inside
            or _is_point(tokens, index)
            or (token.kind == "text" and not _is_remark(side, token, tokens[index + 1 : index + 2]))
        ):
            side.append(token)
        elif text in _RELATIONS and token.kind == "sign":
            current.signs.append(token)
            current.grouping = groupings.get(token.start)
            current.sides.append([])
        elif text in ARROWS:
            statements.append(WrittenChain(arrow=text))
        elif (
            token.kind == "text"
            or text in (",", ";", "\\\\", "&", "∀", "∨", "∧", ".")
            or _is_colon(tokens, index, current)
        ):
            current.qualified |= text == "∀" or _first_word(token) in CONDITIONS
            is_word = token.kind == "text" and token.gap < WIDE and not text.endswith(":")
            cuts = is_word and _first_word(token) not in CONNECTIVES
            is_before_number = any(following.kind == "number" for following in tokens[index + 1 : index + 2])
            current.cut |= cuts and is_before_number and len(text.split()) == 1
            if not current.is_empty:
                is_cut = cuts and (not current.signs or _first_word(token) in HALF_SAID)
                statements.append(WrittenChain(cut=is_cut, is_listed=text.strip() in (",", *OR)))
            statements[-1].is_item = token.kind == "text" and bool(_ITEM.fullmatch(text.strip()))
            statements[-1].is_reason = len(statements) > 1 and _first_word(token) in _REASONS
            if not statements[-1].arrow:
                statements[-1].joint = _joint(token, statements[-1].joint)
        else:
            side.append(token)
    return [part for chain in _tidied(statements) for part in _by_unknowns(chain)]


def _by_unknowns(chain: WrittenChain) -> list[WrittenChain]:
    """`(x, y) = (1, 2)` says that x = 1 and y = 2. The comma before each further value stands for its sign."""
    is_plain = len(chain.signs) == 1 and chain.claims and not chain.listed
    if not (is_plain and (parts := solved_for(*chain.sides))):
        return [chain]
    (name, _, value), sign = parts[0], chain.signs[0]
    further = [
        replace(
            chain, sides=[name, value], signs=[sign._replace(start=mark.start, end=mark.end)], arrow="", joint=Joint.AND
        )
        for name, mark, value in parts[1:]
    ]
    return [replace(chain, sides=[name, value]), *further]


def _joint(token: Token, before: Joint) -> Joint:
    """Of several marks between two chains, "or" counts most. The rows of a system hold together."""
    word = _first_word(token)
    if token.text == "∨" or word in OR or before is Joint.OR or (token.text == "\\\\" and token.opens is False):
        return Joint.OR
    is_mark = token.text in (",", ";", "∧") or (token.text == "&" and before is Joint.AND)
    return (
        Joint.AND
        if is_mark or word in cue_words("and") or (token.opens and token.text in ("\\\\", "&"))
        else Joint.NONE
    )


def _tidied(statements: list[WrittenChain]) -> list[WrittenChain]:
    kept: list[WrittenChain] = []
    head = statements[0]
    for statement in statements:
        statement.qualified |= bool(_aside(statement.sides[-1])) and any(
            token.text in _RELATIONS for token in statement.sides[-1]
        )
        first, statement.sides[0] = statement.sides[0], _without_item_letter(statement.sides[0])
        statement.is_item |= first != statement.sides[0] and first[0].kind == "word"
        statement.sides[-1] = _without_label(statement.sides[-1])
        if len(statement.sides) == 2 and any(token.text == "[" for token in statement.sides[1]):
            statement.sides[1] = without_term_units(statement.sides[0], statement.sides[1], _pairs(statement.sides[1]))
        if kept and not statement.is_empty and not statement.claims and not statement.arrow:
            kept[-1].qualified = True
        if statement.signs or not statement.is_listed:
            head = statement
        elif statement.sides[0]:
            head.listed.append(statement.sides[0])
        if not statement.is_empty or statement.arrow:
            kept.append(statement)
    return kept


def _without_item_letter(side: list[Token]) -> list[Token]:
    """The `b)` that opens a row."""
    return side[2:] if side[2:] and side[1].text == ")" and re.fullmatch(r"[a-z]|\d\d?", side[0].text) else side


def _without_label(side: list[Token]) -> list[Token]:
    """Drop an equation number that is set apart, and a dash or a question mark that ends the sentence."""
    if start := _aside(side) or _operation_note(side):
        return _without_label(side[:start])
    for start in range(max(0, len(side) - 6), len(side)):
        label = "".join(token.text for token in side[start:])
        apart = start == 0 or side[start].gap == WIDE or (side[start].gap == SPACE and side[start - 1].kind == "word")
        if apart and _EQUATION_NUMBER.fullmatch(label) and (start > 0 or side[0].gap == WIDE):
            return _without_label(side[:start])
    return side[:-1] if len(side) > 1 and side[-1].text == "-" and side[-1].gap == WIDE else side


def _operation_note(side: list[Token]) -> int:
    """Where a note of what is done to both sides starts, as in `2x = 4 | :2`; else 0."""
    bars = [index for index, token in enumerate(side[:-1]) if token.text in ("|", "/") and token.gap >= SPACE]
    start = bars[-1] if bars else 0
    is_apart = bool(start) and (side[start].text == "|" or side[start].gap == WIDE)
    operators = ("*", "×", ":", "÷", *"+-/√" * is_apart, *("∫", "e", "ln") * (is_apart and side[start].gap == WIDE))
    is_unpaired = sum(token.text == "|" for token in side[:start]) % 2 == 0 and all(
        token.text != "|" for token in side[start + 1 :]
    )
    is_wide = bool(start) and side[start].gap == WIDE and any(token.text == "…" for token in side[start:])
    return start if start and is_unpaired and (side[start + 1].text in operators or is_wide) else 0


def _aside(side: list[Token]) -> int:
    """Where a closing remark in brackets starts, such as `(n = 1, 2)`, `(by parts)` or `(+2.3%)`; else 0."""
    depth = 0
    for start in range(len(side) - 1, 0, -1) if side and side[-1].text == ")" else ():
        depth += (side[start].text == ")") - (side[start].text == "(")
        if depth == 0:
            inside = side[start + 1 : -1]
            is_remark = any(token.kind == "text" or token.text in _RELATIONS for token in inside)
            is_remark &= not any(token.text in ("∑", "∏", "|", "lim", "\\begin") for token in inside)
            is_share = bool(inside) and inside[-1].text == "%" and side[start - 1].kind == "number"
            is_share |= _is_measure(inside) and not any(
                token.text in OPERATORS - {"-"} for token in _unslashed(side[:start])
            )
            is_apart = side[start].gap >= SPACE and _ends_operand(side[:start])
            return start if is_apart and (is_remark or is_share) else 0
    return 0


def _is_measure(tokens: list[Token]) -> bool:
    """A number and a word, as in `(13.4 dB)`."""
    unsigned = [token for token in _unslashed(tokens) if token.text not in ("+", "-")]
    return [token.kind for token in unsigned] == ["number", "word"] and unsigned[1].gap >= SPACE


def _unslashed(tokens: list[Token]) -> list[Token]:
    """Without the `/h` that ends `36 km/h`."""
    kinds = [token.kind for token in tokens[-4:]]
    return tokens[:-2] if kinds == ["number", "word", "sign", "word"] and tokens[-2].text == "/" else tokens


def _pairs(tokens: list[Token]) -> dict[int, int]:
    """Where each bracket closes. One that never does is left out, so that it hides no sign."""
    pairs, opened = {}, []
    for index, token in enumerate(tokens):
        if token.kind == "text":
            continue
        if token.text in BRACKETS:
            opened.append(index)
        elif token.text in CLOSERS and opened:
            expected = BRACKETS[tokens[opened[-1]].text]
            if token.text == expected or {token.text, expected} == {")", "]"}:
                pairs[opened.pop()] = index
    return pairs


def _without_braces(tokens: list[Token]) -> list[Token]:
    """Drop the lone brace that gathers a system, and the braces that only colour or group a whole equation."""
    pairs = _pairs(tokens)
    dropped = {index for index, token in enumerate(tokens) if token.text in ("\\{", "\\}")} - {*pairs, *pairs.values()}
    for start, end in pairs.items():
        is_free = start == 0 or tokens[start - 1].text in ("&", "\\\\", *ARROWS)
        if tokens[start].text == "{" and is_free and any(token.text in _ORDERED for token in tokens[start:end]):
            dropped |= {start, end}
    return [token for index, token in enumerate(tokens) if index not in dropped]


def _is_point(tokens: list[Token], index: int) -> bool:
    """A point or a comma that does not end the statement, as in `0.\\overline{3}`, `0,(3)` and `a.b`."""
    if tokens[index].text == ",":
        if re.fullmatch(r"\d+,\\(bar|dot)\{?\d.*", "".join(token.text for token in tokens[index - 1 : index + 4])):
            return tokens[index + 1].gap == TIGHT
        around = tokens[max(0, index - 1) : index + 4]
        return bool(_RECURRING.fullmatch("".join(" " * token.gap + token.text for token in around).lstrip()))
    if tokens[index].text != "." or index + 1 == len(tokens):
        return False
    if index and tokens[index - 1].text in (")", "]") and tokens[index].gap == tokens[index + 1].gap < SPACE:
        return tokens[index + 1].kind in ("word", "number") or tokens[index + 1].text in (*_AFTER_POINT, "[")
    if tokens[index + 1].gap > TIGHT:
        return False
    return tokens[index + 1].kind == "word" or tokens[index + 1].text in _AFTER_POINT


def _first_word(token: Token) -> str:
    return token.text.lower().strip(" (,").partition(" ")[0].strip(",:") if token.kind == "text" else ""


def _without_layout(tokens: list[Token]) -> list[Token]:
    """Open the arrays and cases that only lay out equations, with the brace that gathers them."""
    dropped: set[int] = set()
    opened: list[int] = []
    for index, token in enumerate(tokens):
        if token.text == "\\begin":
            opened.append(index)
        elif token.text == "\\end" and opened:
            start = opened.pop()
            is_value = start > 0 and tokens[start - 1].text in CLAIMS and tokens[start + 1].text.endswith("cases")
            # Rows of inequalities are a system only where no earlier sign makes them the cases of a value.
            signs = LINKS | ORDERS if all(each.text not in LINKS for each in tokens[:start]) else LINKS
            if not is_value and any(inner.text in signs for inner in tokens[start:index]):
                dropped |= {start, start + 1, index, index + 1}
                dropped |= {start - 1} if start > 0 and tokens[start - 1].text == "\\{" else set()
                dropped |= {index + 2} if [each.text for each in tokens[index + 2 : index + 3]] == ["\\}"] else set()
    return [
        token._replace(kind="sign", text="\\\\") if index in dropped else token for index, token in enumerate(tokens)
    ]


def _joined_rows(tokens: list[Token]) -> list[Token]:
    """Drop the alignment marks and the row ends that a formula runs over, and the sign that is repeated there."""
    joined: list[Token] = []
    depth = index = 0
    while index < len(tokens):
        token = tokens[index]
        depth += (token.text == "\\begin") - (token.text == "\\end")
        if depth > 0 or token.text not in ("&", "\\\\"):
            joined.append(token)
            index += 1
            continue
        end = index
        while end < len(tokens) and tokens[end].text in ("&", "\\\\"):
            end += 1
        if (
            joined
            and joined[-1].text not in _INFIX
            and token.text == "&" == tokens[end - 1].text
            and (remark := _remark_end(tokens, end))
        ):
            index = remark
            continue
        marks = [each.text for each in tokens[index:end]]
        before = joined[-1].text if joined else "\\\\"
        after = tokens[end].text if end < len(tokens) else "\\\\"
        if "\\\\" in marks and before in _INFIX and before == after:
            end += 1
        elif not _runs_on(before, tokens, end, marks) or _is_next_column(joined, tokens, end, marks):
            joined.append(token._replace(text="\\\\" if "\\\\" in marks else "&"))
        elif end < len(tokens):
            joined.append(tokens[end]._replace(gap=BLANK))
            depth += after == "\\begin"
            end += 1
        index = end
    return joined


def _remark_end(tokens: list[Token], at: int) -> int:
    """The end of the row, if all that is left of it is a reason in words; else 0."""
    end = _row_end(tokens, at)
    cell = tokens[at:end]
    is_remark = any(token.kind == "text" for token in cell[:2]) and all(token.text not in _RELATIONS for token in cell)
    return end if is_remark and _first_word(cell[0]) not in CONDITIONS else 0


def _row_end(tokens: list[Token], at: int) -> int:
    return next((index for index in range(at, len(tokens)) if tokens[index].text == "\\\\"), len(tokens))


def _runs_on(before: str, tokens: list[Token], at: int, marks: list[str]) -> bool:
    if at == len(tokens):
        return False
    after = tokens[at].text
    if before in _INFIX or after in _RELATIONS:
        return before not in (",", ".", ";")
    if after in ("+", "-") and "\\\\" in marks:
        # A row that opens with a sign is a new equation if it has its own left side.
        has_claim = any(token.text in _ORDERED for token in tokens[at : _row_end(tokens, at)])
        is_term = after == "+" or not has_claim or (marks[-1] == "&" and tokens[at].gap == WIDE)
        return is_term and before not in (",", ".", ";")
    return after in OPERATORS


def _is_next_column(joined: list[Token], tokens: list[Token], at: int, marks: list[str]) -> bool:
    """Whether a minus after `&` starts the second equation of a row, as in `a &= b & -c &= d`."""
    if "\\\\" in marks or tokens[at].text != "-" or not joined or joined[-1].text in _INFIX:
        return False
    start = next((index for index in range(at - 1, -1, -1) if tokens[index].text == "\\\\"), 0)
    has_own = any(token.text in CLAIMS for token in tokens[at : _row_end(tokens, at)])
    return has_own and any(token.text in CLAIMS for token in tokens[start:at])


def _ends_operand(side: list[Token]) -> bool:
    return bool(side) and side[-1].text not in OPERATORS


def _parts_data(chain: WrittenChain, tokens: list[Token], index: int) -> bool:
    """Whether a small space is all that stands between two data, as in `R_1 = 3 Ω \\; R_2 = 5 Ω`."""
    value = chain.sides[-1]
    if len(chain.signs) != 1 or not value or not (value[-1].upright or value[-1].text == "Ω") or tokens[index].upright:
        return False
    spelt = "".join(
        {"number": "0", "word": "a"}.get(each.kind, each.text) for each in (*value, *tokens[index : index + 8])
    )
    return bool(_TWO_DATA.match(spelt))


def _starts_afresh(tokens: list[Token], index: int) -> bool:
    """Whether what follows a wide space is a statement of its own, and not a unit or the rest of a formula."""
    token = tokens[index]
    if token.text in ("-", "+"):
        return any(later.text in CLAIMS for later in tokens[index : index + 12])
    if token.upright:
        is_label = tokens[index - 1].kind == "number" and tokens[index - 2].text not in ("^", "_")
        is_remark = len(token.text) > 4 and not (is_label or unit_of(token.text) or token.text in FUNCTIONS)
        return is_remark or any(later.text in _RELATIONS for later in tokens[index : index + 8])
    return token.text not in _INFIX


def _is_remark(side: list[Token], text: Token, following: list[Token]) -> bool:
    """Words are a name where an operand is due and an operator follows, and a label straight after a number."""
    if side and side[-1].text in ("\\begin", "\\end"):
        return False
    if _first_word(text) in CONNECTIVES:
        return True
    if _ends_operand(side):
        is_last = all(token.text in _INFIX or token.text in ",.;&\\\\" for token in following)
        return not (side[-1].kind == "number" and text.gap < WIDE and text.text[0] not in "(,." and is_last)
    return text.text.endswith(":") or not all(token.text in _INFIX or token.text in ",.\\\\" for token in following)


def _is_colon(tokens: list[Token], index: int, statement: WrittenChain) -> bool:
    """A colon between numbers is a ratio; elsewhere it ends a label."""
    if tokens[index].text != ":":
        return False
    around = tokens[max(0, index - 1) : index + 2]
    is_range = bool(statement.signs) and statement.signs[-1].text in ORDERS
    if is_range and around[-1].kind == "word" and any(token.text == "=" for token in tokens[index:]):
        return True  # 1 ≤ x ≤ 5 : f(x) = 3 - x
    balanced = len(around) == 3 and (tokens[index].gap > TIGHT) == (around[2].gap > TIGHT)
    return not (balanced and (statement.signs or around[0].kind == around[2].kind == "number" or around[0].gap))

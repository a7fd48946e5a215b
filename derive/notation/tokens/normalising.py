"""Raw tokens to the ones that carry meaning: fonts, sizes and spaces go, and every sign gets one spelling."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress

from derive.language import Reason, cue_words
from derive.notation.grammar.measures import unit_of
from derive.notation.limits import Unreadable
from derive.notation.tokens import arrays, leibniz, siunitx
from derive.notation.tokens.approaches import with_note, with_plain_approaches
from derive.notation.tokens.brackets import with_typed_brackets
from derive.notation.tokens.cancelling import STROKES, resolve_strokes
from derive.notation.tokens.commands import (
    CONSTANTS,
    DROPPED,
    ENDS,
    FIRST_DROPPED,
    GAPS,
    SILENT,
    SIZES,
    SKIPS,
    TEXT,
    TRANSPARENT,
    UPRIGHT,
)
from derive.notation.tokens.groups import without_idle_braces
from derive.notation.tokens.numerals import join_numbers
from derive.notation.tokens.scanner import (
    BLANK,
    SPACE,
    TIGHT,
    WIDE,
    Token,
    braced,
    joined,
    take_argument,
    take_option,
    tex_tokens,
    upright,
)
from derive.notation.vocabulary import (
    ACCENTS,
    CLAIMS,
    COMPARISONS,
    FUNCTIONS,
    LETTERS,
    MARKS,
    OPERATORS,
    SIGNS,
    VARIANTS,
    VECTOR_MARKS,
    spelt,
    words,
)

_MAPPING = re.compile(r"[^\W\d][:/÷][^\W\d]")
_LENGTH = r"[-+]?(?:[\d.]+(?:pt|mm|cm|em|ex|mu|in|bp|pc|px)|[\d.]*\\(?:jot|[a-z]+skip(?:amount)?))"
_TAKEN = {*SIGNS, *ACCENTS, *LETTERS, *(f"\\{name}" for name in FUNCTIONS)}  # \bar, \psi and \min are no units
_MONEY = words(r"\$ € £ \euro \pounds \texteuro")
_MODULES = words("np numpy math cmath sp sympy mp mpmath Math")
_FRACTIONS = "¼½¾⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
_NABLA = re.compile(r"\\nabla|∇|\{(\\nabla|∇)\}")
_VECTOR_STARTS = words(r"\vec \overrightarrow \begin")  # After ∧ they make it the French sign of the cross product.
_ON_TOP = spelt(r"\vec → \rightharpoonup; \dot . *; \ddot ..; \bar -; \tilde ∼; \hat ∧")
_SIZED_ANGLES = {"<": "⟨", ">": "⟩"}
_COLUMN = re.compile(
    r"\\vec|\\overrightarrow|\\begin[^&]*?\\end"
)  # After ∘ it makes the German sign of the dot product.
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿⁱˣ]+")
_LOWERED = re.compile("[₀-₉ₐₑₒₓₕ-ₜᵢᵣ]+")


def normalise(
    raw: list[Token],
    *,
    both_forms: frozenset[str] = frozenset(),
    settings: Sequence[Token] = (),
    inferred: Callable[[str], str] = lambda _: "",
) -> list[Token]:
    """`both_forms` are the commands such as `\\varphi` whose plain form the document uses as well.

    `settings` are the options of siunitx that are in force. `inferred` gives the TeX for an unknown command, if any.
    """
    if not STROKES.isdisjoint(token.text for token in raw):
        raw = resolve_strokes(raw)
    tokens = join_numbers(without_idle_braces(_Normaliser(raw, both_forms, settings, inferred).run()))
    return arrays.with_plain_matrices(with_typed_brackets(with_plain_approaches(tokens)))


def variants_in(text: str) -> frozenset[str]:
    return frozenset(variant for variant, plain in VARIANTS.items() if variant in text and plain in text)


class _Normaliser:
    def __init__(
        self, raw: list[Token], both_forms: frozenset[str], settings: Sequence[Token], inferred: Callable[[str], str]
    ) -> None:
        self.pending = raw[::-1]
        self.both_forms = both_forms
        self.settings = settings
        self.inferred = inferred
        self.done: list[Token] = []
        self.lefts: list[tuple[str, int]] = []  # the bracket of each open \left, and its place in `done`
        self.gap = TIGHT
        self.is_one_line = False  # The rows of a multline are one formula.
        self.is_in_matrix = False

    def run(self) -> list[Token]:
        while self.pending:
            token = self.pending.pop()
            self.gap = max(self.gap, token.gap)
            if token.text in _MODULES and not token.tex and self.skip("."):
                continue
            if (
                token.kind == "word"
                and self.done
                and self.done[-1].kind == "word"
                and token.text in cue_words("unit_per")
            ):
                self.slash(token)
            elif token.text in ("log", "\\log") and _is_base(token, self.pending[:-4:-1]):
                self.emit(token._replace(upright=token.kind == "command"), "word", "log")
                base = self.pending.pop()
                self.pending += reversed([_like(base, "_"), *braced([base], base)])
            elif token.kind in ("word", "number", "text"):
                self.emit(token)
            elif not (self.layout(token) or self.wrapper(token) or self.unicode(token)):
                self.symbol(token)
        return self.done

    def emit(self, token: Token, kind: str = "", text: str = "") -> None:
        self.done.append(token._replace(kind=kind or token.kind, text=text or token.text, gap=self.gap))
        self.gap = TIGHT

    def slash(self, token: Token) -> None:
        """`km per hour` is `km/hour`."""
        self.gap = TIGHT
        self.emit(token, "sign", "/")
        self.pending[-1:] = [following._replace(gap=TIGHT) for following in self.pending[-1:]]

    def push(self, tokens: list[Token], at: Token) -> None:
        """Read `tokens` next, in braces where they stand for one argument."""
        if self.done and self.done[-1].text in ("^", "_", "\\frac", "√", *ACCENTS):
            tokens = braced(tokens, at)
        self.pending += reversed(tokens)

    def skip(self, text: str) -> bool:
        found = bool(self.pending) and self.pending[-1].text == text
        if found:
            self.pending.pop()
        return found

    def layout(self, token: Token) -> bool:
        text = token.text
        if text == "~" and not token.tex:
            return False
        self.gap = max(self.gap, GAPS.get(text, TIGHT))
        if text == "\\\n" and self.is_in_matrix:  # Markdown has eaten one of the two backslashes.
            self.emit(token, "sign", "\\\\")
        elif text in DROPPED:
            self.skip("*")
            take_option(self.pending)
            take_argument(self.pending, token)
        elif text in SKIPS:
            self.length(token)
        elif text in SIZES:
            self.sized(token)
        elif text in ("\\eqno", "\\leqno"):
            self.pending.clear()
        elif text == "\\ab" and re.match(r"[(\[|<]|\\[{|]", joined(self.pending[-1:])):  # of physics2
            pass
        elif text in ("^", "_") and joined(self.pending[:-3:-1]) == "{}":
            del self.pending[-2:]
        elif text == "\\!" and joined(self.done[-1:]) == "," and self.pending and self.pending[-1].kind == "number":
            self.gap, self.pending[-1] = TIGHT, self.pending[-1]._replace(gap=TIGHT)  # 1,\!500
        elif text in ("\\begin", "\\end"):
            self.environment(token)
        elif text == "\\\\":
            self.skip("*")
            if self.pending and _is_length(self.pending[:-9:-1]):
                take_option(self.pending)
            is_signed = bool(self.pending) and self.pending[-1].text in ("+", "-")
            if not (self.is_one_line and is_signed and self.done and self.done[-1].text not in ("+", "-")):
                self.emit(token, "sign")
        elif text == "\\not" and self.pending:
            self.emit(self.pending.pop(), "sign", "≠")
        else:
            return text in GAPS or text in SILENT or text in _MONEY  # A sum of money is a pure number.
        return True

    def length(self, token: Token) -> None:
        """The `3mu` after `\\mkern`, which a letter of the formula may follow at once."""
        if self.pending and self.pending[-1].text == "{":
            found = re.fullmatch(_LENGTH, joined(take_argument(self.pending, token)))
        elif found := re.match(_LENGTH, joined(self.pending[:-7:-1])):
            left = found.end()
            while left > 0:
                left -= len(joined(take_argument(self.pending, token)))
        if not found:
            raise Unreadable(Reason("grammar.no_argument", command=token.text), token.start)
        self.gap = max(self.gap, TIGHT if found[0].startswith("-") else SPACE)

    def sized(self, token: Token) -> None:
        """A bracket with its size. A bar with bounds, as in `\\left. F \\right|_a^b`, takes all since its `\\left`."""
        bracket, opens = joined(self.pending[-1:]), ENDS.get(token.text)
        bracket = _SIZED_ANGLES.get(bracket, bracket)
        if token.text == "\\left":
            self.lefts.append((bracket, len(self.done)))
        elif token.text == "\\right" and self.lefts:
            left, start = self.lefts.pop()
            if SIGNS.get(bracket) in ("|", "]") and joined(self.pending[-2:-1]) in ("_", "^"):
                if left == "." and 0 < start < len(self.done) and self.done[start - 1].text in ("+", "-"):
                    self.done[start:] = braced(self.done[start:], self.done[start])
                    bracket, opens = "|", None
                elif bracket != "]":
                    bracket = {"[": "]", "(": ")"}.get(left, bracket)
        if not self.skip(".") and self.pending:
            self.pending[-1] = self.pending[-1]._replace(text=bracket, start=token.start, opens=opens)

    def environment(self, token: Token) -> None:
        name = take_argument(self.pending, token)
        spelling = arrays.environment(token, joined(name).rstrip("*"), self.pending)
        if token.text == "\\begin" and self.done and not arrays.is_known(spelling):
            raise Unreadable(Reason("grammar.unknown_environment", name=spelling), token.start)
        self.is_one_line = token.text == "\\begin" and spelling.startswith("multline")
        self.is_in_matrix = token.text == "\\begin" and spelling.endswith("matrix")
        whole = token._replace(end=name[-1].end + 1 if name else token.end)
        if spelling.endswith(("matrix", "cases", "array")) and not spelling.endswith("eqnarray"):
            self.emit(whole, "sign")
            self.emit(whole, "text", spelling)

    def wrapper(self, token: Token) -> bool:
        text = token.text
        if text in TRANSPARENT:
            self.transparent(token)
        elif text in UPRIGHT:
            self.skip("*")
            self.push(upright(take_argument(self.pending, token)), token)
        elif text in TEXT:
            self.words(token)
        elif text == "\\ce":  # A chemical formula is a name.
            inside = take_argument(self.pending, token)
            self.emit(token._replace(end=(inside or [token])[-1].end + 1), "text", joined(inside) or " ")
        elif text == "\\rm":
            self.pending.append(token._replace(text="{"))
            self.pending.insert(0, token._replace(text="}"))
            inside = take_argument(self.pending, token)
            if self.pending:
                self.pending = [*self.pending[1:], token._replace(kind="sign", text="}")]
            self.pending += reversed(upright(inside))
        elif text in leibniz.COMMANDS and (parts := leibniz.spelt_out(token, self.pending)):
            self.push(parts, token)
        elif text in arrays.SPACED:
            self.push(arrays.spelt_out(token, self.pending), token)
        elif ACCENTS.get(text) in ("\\mathbf", "\\underline") and self.sets_off_signs(token):
            self.transparent(token)
        elif text in siunitx.COMMANDS:
            self.quantity(token)
        elif token.kind == "command" and text not in _TAKEN and siunitx.is_unit_macro(text):
            run = [token]
            while self.pending and (siunitx.is_unit_macro(self.pending[-1].text) or self.pending[-1].text == "\\per"):
                run.append(self.pending.pop())
            for part in upright(siunitx.spell_out(run)):
                self.gap = max(self.gap, part.gap)
                self.emit(part)
        else:
            return False
        return True

    def sets_off_signs(self, token: Token) -> bool:
        """Whether a font holds one operator, or a whole equation, and so makes no name."""
        signs = [SIGNS.get(each.text, each.text) for each in take_argument(list(self.pending), token)]
        return (len(signs) == 1 and signs[0] in OPERATORS) or (not CLAIMS.isdisjoint(signs) and "∑" not in signs)

    def transparent(self, token: Token) -> None:
        take_option(self.pending)
        note = take_argument(self.pending, token) if token.text in FIRST_DROPPED else []
        inside = take_argument(self.pending, token)
        if "".join(part.text for part in note) in ("!", "?") and [part.text for part in inside] == ["="]:
            inside = [inside[0]._replace(text="≟")]
        is_letter = len(inside) == 1 and (inside[0].kind == "word" or inside[0].text in LETTERS)
        mark = _ON_TOP.get("".join(SIGNS.get(part.text, part.text) for part in note))
        if mark and is_letter and token.text in ("\\overset", "\\stackrel"):
            inside = [token._replace(text=mark), *braced(inside, token)]
        if note and len(inside) == 1 and SIGNS.get(inside[0].text) in ("∼", "→", "⇒", "⇔"):
            with suppress(Unreadable):
                inside = [inside[0]._replace(note=(*normalise(note), _like(token, ";")))]
        if token.text == "\\underset" and any(part.text in ("\\lim", "lim", "\\sum", "\\prod") for part in inside):
            inside += [_like(token, "_"), *braced(note, token)]
        else:
            inside = with_note(inside, note)
        while token.text.endswith("brace") and self.pending and self.pending[-1].text in ("_", "^"):
            take_argument(self.pending, self.pending.pop())
        self.push(inside, token)

    def words(self, token: Token) -> None:
        """Text is part of the formula when it holds units, numbers or functions, else a name or a remark."""
        closing = self.pending[-1] if self.pending else token
        inside = take_argument(self.pending, token)
        spoken = [part.text for part in inside if part.kind == "word"]
        in_script = bool(self.done) and self.done[-1].text in ("_", "^")
        signs = ("e", "j", "d", "mod", *cue_words("unit_per"))
        is_formula = all(word in FUNCTIONS or unit_of(word) or word in signs for word in spoken)
        is_formula |= spoken[:1] == ["mod"] and len(spoken) == 2
        if not is_formula and self.done and self.done[-1].kind == "number" and (length := _leading_unit(inside)):
            self.pending += reversed([token._replace(start=inside[length].start), *braced(inside[length:], token)])
            inside, spoken, is_formula = inside[:length], [], True
        is_joint = len(spoken) == 1 and spoken[0] in cue_words("or") | cue_words("condition") | cue_words("connective")
        is_remark = "intertext" in token.text or is_joint
        is_name = len(inside) == 1 and inside[0].gap == TIGHT and inside[0].end + 1 >= _next_start(self.pending, inside)
        if in_script or (not is_remark and (is_formula or is_name)):
            spaced = [part._replace(gap=SPACE) if part.gap == BLANK else part for part in inside]
            self.push(upright(spaced), token)
        else:
            spelling = "".join(" " * (part.gap > TIGHT) + part.text for part in inside).strip()
            self.emit(token._replace(end=(inside[-1] if inside else closing).end + 1), "text", spelling or " ")

    def quantity(self, token: Token) -> None:
        if token.text == "\\qty" and siunitx.is_physics_bracket(self.pending, token):
            if self.pending and self.pending[-1].text == "{":
                inside = take_argument(self.pending, token)
                self.push([_like(token, "("), *inside, _like((inside or [token])[-1], ")")], token)
            return
        parts = siunitx.Quantity(token, self.pending, self.settings).spelt()
        if parts:
            parts[0] = parts[0]._replace(start=token.start)
        divides = bool(self.done) and self.done[-1].text in ("/", "÷") and token.text in ("\\SI", "\\qty")
        self.push(braced(parts, token) if divides else parts, token)

    def unicode(self, token: Token) -> bool:
        text = token.text
        if _RAISED.fullmatch(text) and re.fullmatch("[⁄/][₀-₉]+", joined(self.pending[:-3:-1])):  # ¹⁄₂
            _, below = self.pending.pop(), self.pending.pop()
            self.fraction(token._replace(end=below.end), f"{text}⁄{below.text}")
        elif _RAISED.fullmatch(text) or _LOWERED.fullmatch(text):
            self.emit(token, "sign", "^" if _RAISED.fullmatch(text) else "_")
            runs = re.findall(r"\d+|.", unicodedata.normalize("NFKC", text))
            self.pending += reversed(braced([_like(token, run) for run in runs], token))
        elif text in _FRACTIONS:
            self.fraction(token, text)
        elif (text in ("″", "‴") or (text == '"' and token.tex)) and self.done and self.done[-1].kind != "number":
            for _ in range(2 + (text == "‴")):
                self.emit(token, "sign", "'")
        elif text == "∛":
            self.emit(token._replace(upright=True), "word", "cbrt")
        else:
            return False
        return True

    def fraction(self, token: Token, text: str) -> None:
        above, below = ([_like(token, part)] for part in unicodedata.normalize("NFKC", text).split("⁄"))
        self.emit(token, "sign", "\\frac")
        self.pending += reversed(braced(above, token) + braced(below, token))

    def is_evaluating(self) -> bool:
        """Whether a `]` that closes nothing has bounds after it, as in `F \\Big]_a^b`."""
        if joined(self.pending[-1:]) not in ("_", "^"):
            return False
        return sum((token.text in ("[", "(")) - (token.text in ("]", ")")) for token in self.done) == 0

    def ends_number(self) -> bool:
        """Whether a number is no script, and no operand follows the sign after it."""
        is_scripted = joined(self.done[-2:-1]) in ("^", "_")
        return not is_scripted and bool(re.fullmatch(r"[CF=,.)}&+-]?|\\\\|\\approx", joined(self.pending[-1:])))

    def symbol(self, token: Token) -> None:
        text = token.text
        is_script = joined(self.done[-1:]) in ("^", "_")
        if is_script and SIGNS.get(text) in (*COMPARISONS, "∥"):
            self.push([token], token)
        elif is_script and SIGNS.get(text) == "\\frac":
            parts = [braced(take_argument(self.pending, token), token) for _ in range(2)]
            self.push([token, *parts[0], *parts[1]], token)
        elif text in self.both_forms:
            self.emit(token, "word", {"\\varphi": "ϕ", "\\varepsilon": "ϵ", "\\vartheta": "ϑ", "\\varrho": "ϱ"}[text])
        elif text in LETTERS:
            self.emit(token, "word", LETTERS[text])
        elif text == "]" and self.is_evaluating():
            self.emit(token._replace(opens=False), "sign", "|")
        elif text in CONSTANTS and (CONSTANTS[text] != "e" or joined(self.pending[-1:]) == "^"):
            self.emit(token._replace(upright=True), "word", CONSTANTS[text])
        elif text == "\\div" and MARKS.get(ACCENTS.get(joined(self.pending[-1:]), "")) in VECTOR_MARKS:
            self.emit(token, "sign", "∇")  # The package physics makes it the divergence.
            self.emit(token, "sign", "*")
        elif text == "\\wedge" and self.gap < WIDE and joined(self.pending[-1:]) in _VECTOR_STARTS:
            self.emit(token, "sign", "×")
        elif text == "\\circ" and joined(self.done[-1:]) not in "^{" and _COLUMN.match(joined(self.pending[:-40:-1])):
            self.emit(token, "sign", "*")
        elif text in ACCENTS and _NABLA.match(joined(self.pending[:-4:-1])):
            self.pending.append(take_argument(self.pending, token)[0]._replace(start=token.start))
        elif text in ("\\mapsto", "\\longmapsto", "↦") and _MAPPING.fullmatch(joined(self.done)):  # f : x ↦ x²
            self.done[1] = self.done[1]._replace(text="(", gap=TIGHT)
            self.done += [token._replace(kind="sign", text=sign, gap=TIGHT) for sign in ")="]
        elif text == "\\circ" and not is_script and self.done and self.done[-1].kind == "number" and self.ends_number():
            self.emit(token, "sign", "°")
        elif text in ("\\bmod", "\\mod"):
            self.emit(token._replace(upright=True), "word", "mod")
        elif text == "\\pmod":
            inside = take_argument(self.pending, token)
            closing = _like((inside or [token])[-1], ")")
            self.pending += reversed([_like(token, "("), token._replace(text="\\bmod"), *inside, closing])
        elif text in ("ℜ", "ℑ") or (token.kind == "command" and text[1:] in FUNCTIONS and text not in SIGNS):
            self.emit(token._replace(upright=True), "word", text.removeprefix("\\"))
            if re.match(r"\[(-?\d+|n)\](\(|\\left)", joined(self.pending[:-7:-1])):  # the \sin[2](x) of physics
                self.pending += reversed([_like(token, "^"), *braced(take_option(self.pending) or [], token)])
        elif text.isalpha():
            self.emit(token, "word", text if text in "℃ℓ" else unicodedata.normalize("NFKC", text))
        elif text in ("\\ast", "\\star", "∗") or (text == "*" and token.tex):
            self.emit(token._replace(opens=True), "sign", "*")  # It may be a convolution, as a dot may not.
        elif text in SIGNS or text in ACCENTS:
            self.emit(token._replace(opens=ENDS.get(text, token.opens)), "sign", SIGNS.get(text) or ACCENTS[text])
        elif text == "~":
            self.emit(token, "sign", "≈")
        elif token.kind == "command" and text in ("\\", "\\#"):
            raise Unreadable(Reason("grammar.no_meaning", text=text), token.start)
        elif token.kind == "command" and (meaning := self.inferred(text)):
            self.push(tex_tokens(meaning, token), token)
        else:
            self.emit(token)


def _like(at: Token, text: str) -> Token:
    kind = "number" if text.isdigit() else "word" if text.isalpha() else "sign"
    return at._replace(kind=kind, text=text, gap=TIGHT)


def _leading_unit(words: list[Token]) -> int:
    """How many tokens of `cm from the load` spell a unit."""
    length = next((index for index, word in enumerate(words) if index and word.gap > TIGHT), 0)
    spelt = [word.text for word in words[:length] if word.kind == "word"]
    is_unit = all(unit_of(word) and word not in cue_words("words_like_units") for word in spelt)
    goes_on = cue_words("unit_per") | cue_words("unit_powers")
    return length if spelt and is_unit and words[length].text not in goes_on else 0


def _next_start(pending: list[Token], inside: list[Token]) -> int:
    """Where the closing brace ends at the latest: a blank before it marks a remark, as in `\\text{so }`."""
    return pending[-1].start - (pending[-1].gap > TIGHT) if pending else inside[-1].end


def _is_length(tokens: list[Token]) -> bool:
    return bool(re.match(rf"\[(?:{_LENGTH}|\\[a-z]*(?:vert|space|sep|gap))\]", joined(tokens)))


def _is_base(word: Token, ahead: list[Token]) -> bool:
    """Whether the number after `log` is its base, as in `log10 500` and `log3(81)`."""
    if len(ahead) < 2 or ahead[0].kind != "number" or ahead[0].gap > TIGHT or ahead[0].text[0] == "0":
        return False
    base, operand = ahead[:2]
    if operand.text in GAPS and ahead[2:]:
        operand = ahead[2]._replace(gap=SPACE)
    if operand.kind == "number":
        return operand.gap > TIGHT and base.text != "1" and not re.match(r"0\d", operand.text)
    if word.tex or base.text == "1":
        return False
    is_times = operand.text in ("x", "X") and ahead[2:] and ahead[2].kind == "number"
    is_letter = len(operand.text) == 1 and (operand.text.isalpha() or operand.text in "|√") and not is_times
    return operand.text == "(" or (is_letter and operand.gap > TIGHT and base.text in ("2", "10"))

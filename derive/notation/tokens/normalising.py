"""Raw tokens to the ones that carry meaning: fonts, sizes and spaces go, and every sign gets one spelling."""

import re
import unicodedata

from derive.language import Reason, cue_words
from derive.notation.grammar.measures import unit_of
from derive.notation.limits import Unreadable
from derive.notation.tokens.numerals import join_numbers
from derive.notation.tokens.packages import DERIVATIVES, spelt_derivative
from derive.notation.tokens.scanner import BLANK, SPACE, TIGHT, WIDE, Token, take_argument, take_option
from derive.notation.tokens.siunitx import is_unit_macro, spell_out
from derive.notation.vocabulary import ACCENTS, FUNCTIONS, LETTERS, SIGNS, VARIANTS, words

_GAPS = {
    **dict.fromkeys([*words(r"\, \; \: \> \thinspace \medspace \thickspace \enspace \space ~"), "\\ ", "\\\n"], SPACE),
    **dict.fromkeys(words(r"\quad \qquad \hfill \hspace"), WIDE),
}
_SIZES = words(
    r"""\left \right \middle \big \Big \bigg \Bigg \bigl \Bigl \biggl \Biggl \bigr \Bigr \biggr \Biggr \bigm \Bigm
    \mleft \mright"""
)
_ENDS = {
    **dict.fromkeys(words(r"\left \mleft \bigl \Bigl \biggl \Biggl \lvert \lVert"), True),
    **dict.fromkeys(words(r"\right \mright \bigr \Bigr \biggr \Biggr \rvert \rVert"), False),
}
_SILENT = words(
    r"""\displaystyle \textstyle \scriptstyle \limits \nolimits \nonumber \notag \! \allowbreak \nobreak \relax \strut
    \mathstrut \small \footnotesize \scriptsize \normalsize \large \Large \it \bf \cal \hline \qed \qedhere \- \/
    \checkmark ✓ ✔ \blacksquare \xspace \displaybreak \protect \negthinspace \mathopen \mathclose $ \( \)
    \cyrillicfont \selectfont \normalfont \upshape \bfseries \itshape \boldmath \centering"""
)
_DROPPED = words(r"\label \tag \phantom \hphantom \vphantom \color \vspace \hspace \eqref \ref \footnote \cite")
_TRANSPARENT = words(
    r"""\boxed \fbox \mathit \textit \emph \ensuremath \mathop \mathrel \mathbin \mathord \smash \cancel \bcancel
    \xcancel \lefteqn \shoveleft \shoveright \mathnormal \num \underbrace \overbrace \textcolor \colorbox \stackrel
    \overset \underset \uline \uuline \doubleunderline \hl \framebox \mathclap \mathrlap \mathllap \Aboxed"""
)
_FIRST_DROPPED = words(r"\textcolor \colorbox \stackrel \overset \underset")
_UPRIGHT = words(r"\mathrm \operatorname \mathsf \mathtt \mathup")
_TEXT = words(
    r"\text \textrm \textnormal \textup \mbox \hbox \textbf \textsf \texttt \textcyrillic \intertext \shortintertext"
)
_QUANTITIES = words(r"\SI \qty \complexqty \si \unit \ang \complexnum \unitfrac")
_TAKEN = {*SIGNS, *ACCENTS, *LETTERS, *(f"\\{name}" for name in FUNCTIONS)}  # \bar, \psi and \min are no units
_MONEY = words(r"\$ € £ \euro \pounds \texteuro")
_MODULES = words("np numpy math cmath sp sympy mp mpmath Math")
_FRACTIONS = "¼½¾⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿⁱˣ]+")
_LOWERED = re.compile("[₀-₉ₐₑₒₓₕ-ₜᵢᵣ]+")


def normalise(raw: list[Token], *, both_forms: frozenset[str] = frozenset()) -> list[Token]:
    """`both_forms` are the commands such as `\\varphi` whose plain form the document uses as well."""
    return join_numbers(_Normaliser(raw, both_forms).run())


def variants_in(text: str) -> frozenset[str]:
    return frozenset(variant for variant, plain in VARIANTS.items() if variant in text and plain in text)


class _Normaliser:
    def __init__(self, raw: list[Token], both_forms: frozenset[str]) -> None:
        self.pending = raw[::-1]
        self.both_forms = both_forms
        self.done: list[Token] = []
        self.gap = TIGHT
        self.is_one_line = False  # The rows of a multline are one formula.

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
            tokens = _braced(tokens, at)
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
        self.gap = max(self.gap, _GAPS.get(text, TIGHT))
        if text in _DROPPED:
            self.skip("*")
            take_argument(self.pending, token)
        elif text in _SIZES:
            if not self.skip(".") and self.pending:
                self.pending[-1] = self.pending[-1]._replace(start=token.start, opens=_ENDS.get(text))
        elif text in ("\\begin", "\\end"):
            self.environment(token)
        elif text == "\\\\":
            self.skip("*")
            if self.pending and self.pending[-1].gap == TIGHT and _is_length(self.pending[:-8:-1]):
                take_option(self.pending)
            is_signed = bool(self.pending) and self.pending[-1].text in ("+", "-")
            if not (self.is_one_line and is_signed and self.done and self.done[-1].text not in ("+", "-")):
                self.emit(token, "sign")
        elif text == "\\not" and self.pending:
            self.emit(self.pending.pop(), "sign", "≠")
        else:
            return text in _GAPS or text in _SILENT or text in _MONEY  # A sum of money is a pure number.
        return True

    def environment(self, token: Token) -> None:
        name = take_argument(self.pending, token)
        spelling = "".join(part.text for part in name).rstrip("*")
        self.is_one_line = token.text == "\\begin" and spelling.startswith("multline")
        whole = token._replace(end=name[-1].end + 1 if name else token.end)
        if token.text == "\\begin" and spelling in ("array", "alignat", "alignedat", "IEEEeqnarray"):
            take_option(self.pending)
            take_argument(self.pending, token)
        elif token.text == "\\begin" and "".join(part.text for part in self.pending[:-4:-1]) in ("[t]", "[b]", "[c]"):
            take_option(self.pending)
        if spelling.endswith(("matrix", "cases", "array")) and not spelling.endswith("eqnarray"):
            self.emit(whole, "sign")
            self.emit(whole, "text", spelling)

    def wrapper(self, token: Token) -> bool:
        text = token.text
        if text in _TRANSPARENT:
            self.transparent(token)
        elif text in _UPRIGHT:
            self.skip("*")
            self.push(_upright(take_argument(self.pending, token)), token)
        elif text in _TEXT:
            self.words(token)
        elif text == "\\rm":
            self.pending.append(token._replace(text="{"))
            self.pending.insert(0, token._replace(text="}"))
            inside = take_argument(self.pending, token)
            if self.pending:
                self.pending = [*self.pending[1:], token._replace(kind="sign", text="}")]
            self.pending += reversed(_upright(inside))
        elif text in DERIVATIVES:
            self.pending += reversed(spelt_derivative(token, self.pending))
        elif text in ("\\dd", "\\diff"):
            self.gap = SPACE
            self.emit(token._replace(upright=True), "word", "d")
            if self.pending and self.pending[-1].text == "{":
                self.pending += reversed(take_argument(self.pending, token))
        elif text in _QUANTITIES:
            self.quantity(token)
        elif token.kind == "command" and text not in _TAKEN and is_unit_macro(text):
            run = [token]
            while self.pending and (is_unit_macro(self.pending[-1].text) or self.pending[-1].text == "\\per"):
                run.append(self.pending.pop())
            for part in _upright(spell_out(run)):
                self.gap = max(self.gap, part.gap)
                self.emit(part)
        else:
            return False
        return True

    def transparent(self, token: Token) -> None:
        take_option(self.pending)
        note = take_argument(self.pending, token) if token.text in _FIRST_DROPPED else []
        inside = take_argument(self.pending, token)
        if "".join(part.text for part in note) in ("!", "?") and [part.text for part in inside] == ["="]:
            inside = [inside[0]._replace(text="≟")]
        if token.text == "\\underset" and any(part.text in ("\\lim", "lim", "\\sum", "\\prod") for part in inside):
            inside += [_like(token, "_"), *_braced(note, token)]
        if token.text == "\\num":
            inside = _siunitx_number(inside)
        if token.text.endswith("brace") and self.pending and self.pending[-1].text in "_^":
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
        if not is_formula and self.done and self.done[-1].kind == "number" and (length := _leading_unit(inside)):
            self.pending += reversed([token._replace(start=inside[length].start), *_braced(inside[length:], token)])
            inside, spoken, is_formula = inside[:length], [], True
        is_joint = len(spoken) == 1 and spoken[0] in cue_words("or") | cue_words("condition") | cue_words("connective")
        is_remark = "intertext" in token.text or is_joint
        is_name = len(inside) == 1 and inside[0].gap == TIGHT and inside[0].end + 1 >= _next_start(self.pending, inside)
        if in_script or (not is_remark and (is_formula or is_name)):
            spaced = [part._replace(gap=SPACE) if part.gap == BLANK else part for part in inside]
            self.push(_upright(spaced), token)
        else:
            spelling = "".join(" " * (part.gap > TIGHT) + part.text for part in inside).strip()
            self.emit(token._replace(end=(inside[-1] if inside else closing).end + 1), "text", spelling or " ")

    def quantity(self, token: Token) -> None:
        option = take_option(self.pending) or []
        # The package `units` has the number where siunitx has its options.
        is_number = any(part.kind == "number" for part in option[:2]) and all(part.text != "=" for part in option)
        parts = option * is_number
        if token.text == "\\ang":
            parts += _sexagesimal(take_argument(self.pending, token), token)
        elif token.text not in ("\\si", "\\unit", "\\unitfrac"):
            parts += _as_one_number(take_argument(self.pending, token), token)
        if token.text not in ("\\ang", "\\complexnum"):
            unit = _upright(spell_out(take_argument(self.pending, token)))
            if token.text == "\\unitfrac":
                unit += [_like(token, "/"), *_upright(take_argument(self.pending, token))]
            parts += [part._replace(gap=SPACE) for part in unit[:1]] + unit[1:]
        if parts:
            parts[0] = parts[0]._replace(start=token.start)
        self.push(parts, token)

    def unicode(self, token: Token) -> bool:
        text = token.text
        if _RAISED.fullmatch(text) or _LOWERED.fullmatch(text):
            self.emit(token, "sign", "^" if _RAISED.fullmatch(text) else "_")
            runs = re.findall(r"\d+|.", unicodedata.normalize("NFKC", text))
            self.pending += reversed(_braced([_like(token, run) for run in runs], token))
        elif text in _FRACTIONS:
            above, below = ([_like(token, part)] for part in unicodedata.normalize("NFKC", text).split("⁄"))
            self.emit(token, "sign", "\\frac")
            self.pending += reversed(_braced(above, token) + _braced(below, token))
        elif text in ('"', "″") and self.done and self.done[-1].kind != "number" and token.tex:
            self.emit(token, "sign", "'")
            self.emit(token, "sign", "'")
        elif text == "∛":
            self.emit(token._replace(upright=True), "word", "cbrt")
        else:
            return False
        return True

    def symbol(self, token: Token) -> None:
        text = token.text
        if text in self.both_forms:
            self.emit(token, "word", {"\\varphi": "ϕ", "\\varepsilon": "ϵ", "\\vartheta": "ϑ", "\\varrho": "ϱ"}[text])
        elif text in LETTERS:
            self.emit(token, "word", LETTERS[text])
        elif text == "\\bmod":
            self.emit(token._replace(upright=True), "word", "mod")
        elif text in ("ℜ", "ℑ") or (token.kind == "command" and text[1:] in FUNCTIONS and text not in SIGNS):
            self.emit(token._replace(upright=True), "word", text.removeprefix("\\"))
        elif text.isalpha():
            self.emit(token, "word", text if text in "℃ℓ" else unicodedata.normalize("NFKC", text))
        elif text in SIGNS or text in ACCENTS:
            self.emit(token._replace(opens=_ENDS.get(text, token.opens)), "sign", SIGNS.get(text) or ACCENTS[text])
        elif text == "~":
            self.emit(token, "sign", "≈")
        elif token.kind == "command" and text in ("\\", "\\#", "\\&"):
            raise Unreadable(Reason("grammar.no_meaning", text=text), token.start)
        else:
            self.emit(token)


def _like(at: Token, text: str) -> Token:
    kind = "number" if text.isdigit() else "word" if text.isalpha() else "sign"
    return at._replace(kind=kind, text=text, gap=TIGHT)


def _braced(tokens: list[Token], at: Token) -> list[Token]:
    last = tokens[-1] if tokens else at
    return [_like(at, "{"), *tokens, _like(last, "}")]


def _upright(tokens: list[Token]) -> list[Token]:
    return [token._replace(upright=True) for token in tokens]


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
    return bool(re.match(r"\[-?[\d.]+(pt|mm|cm|em|ex)\]", "".join(token.text for token in tokens)))


def _sexagesimal(argument: list[Token], at: Token) -> list[Token]:
    """The degrees, minutes and seconds of `\\ang{12;30;15}`, of which any may be left out."""
    fields: list[list[Token]] = [[]]
    for token in argument:
        if token.text == ";" and len(fields) < 3:
            fields.append([])
        else:
            fields[-1].append(token)
    fields[0] = fields[0] or [_like(at, "0")]
    spelt: list[Token] = []
    for number, mark in zip(fields, "°'″", strict=False):
        if number:
            spelt += _as_one_number(number, at)
            spelt.append(_like(spelt[-1], mark)._replace(start=spelt[-1].end, tex=mark != "″"))
    return spelt


def _as_one_number(argument: list[Token], at: Token) -> list[Token]:
    number = _siunitx_number(argument)
    return _braced(number, at) if any(part.text in ("+", "-", "\\pm") for part in number[1:]) else number


def _siunitx_number(tokens: list[Token]) -> list[Token]:
    """siunitx reads `e-3` as 1e-3, ignores blanks, and has no Euler's number to confuse with an exponent."""
    if not re.fullmatch(r"[-+]?[\d.,]*([eEdD][-+]?\d+)?", "".join(token.text for token in tokens)):
        return tokens
    tight = [token._replace(gap=TIGHT, text="e" if token.kind == "word" else token.text) for token in tokens]
    return [_like(tight[0], "1"), *tight] if tight and tight[0].kind == "word" else tight

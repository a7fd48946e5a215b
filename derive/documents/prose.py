"""Pick out the formulas that stand in running text without delimiters, such as `Z = 60 ohm * ln(R/r)`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from derive.documents.cues import CONNECTIVES, HALF_SAID
from derive.documents.trailing import (
    ENDS_IN_GLYPH,
    ENDS_IN_NUMBER,
    ENDS_IN_PHASOR,
    ENDS_IN_SCRIPT,
    GLYPHS,
    SMALL_WORDS,
    SPACING,
    TIMES,
    UNIT_ALONE,
    opens_with_unit,
)
from derive.language import cue_pattern, cue_words
from derive.notation.grammar.measures import unit_of
from derive.notation.tokens.glyphs import FILLER
from derive.notation.vocabulary import FUNCTIONS, GREEK_NAMES, NEED_BRACKETS

# No text holds these two, since `tidy` makes blanks of them.
BREAK = "\f"  # It ends a cell of a notebook or a table, and no formula runs over it.
HOLE = "\u200a"  # It stands where markup was: a blank that has no width.

_CHUNK = re.compile(r"(?:[^\s~]|(?<!\S)~(?![^\s=\d])|(?<=\s)~)+|[\n\f]")
_SIGN = re.compile(r"[=≈≅≃≡⇒⇔→↔]|->|\\(?:approx|cong|simeq)|(?<!\S)~(?!\S)")
_OPERATOR = r"[-+*/^=≈≅≃≡×·⋅÷−±∓∥∠<>≤≥≠⇒⇔→↔~]|\|\||\\(?:cdot|times|approx|cong|simeq|pm|div|Rightarrow|implies)"
_RELATION = re.compile(rf"{_SIGN.pattern}|[≤≥⩽⩾]|(?<![<>])[<>](?![<>])")
_ENDS_OPEN = re.compile(rf"(?:{_OPERATOR}|[(\[{{√]|(?<![^\W\d_])–)\s*$")
_BREAKS_OFF = re.compile(r"(?:(?<![\^_])[-+=≈]|\\(?:cdot|times|approx))\s*$")
_ENDS_IN_DOTS = re.compile(r"[-+−] ?\.\.\.$")
_SIGNED_TERMS = re.compile(r"\s*[-+](?:(?![=≈≡<>≤≥]|\\(?:approx|equiv|[lg]eq?|[lg]t|neq?|in|\w*arrow)\b).)*", re.DOTALL)
_ENDS_IN_MINOR = re.compile(r"(?s)=.*\\end\{(?:vmatrix\}|\w+\}\s*\\right\s*\|)\s*$")
_FURTHER_MINOR = re.compile(r"\s*[-+−][^=]{0,40}?(?:\\begin\{vmatrix\}|\|\s*\\begin)")
_ROWS_TO_COME = re.compile(r"[-\d][-\d.,; ]*\]")  # of [1 2; 3 4]
_COMPARED_ASIDE = re.compile(r"\(-?\d[\d.,]*(?: \w+)? [<>≤≥] -?\d[\d.,]*(?: \w+)?\)")  # α < ω (150 < 316)
_ENDS_SENTENCE = re.compile(r"[.,;]\s*$")
_STARTS_OPEN = re.compile(rf"\s*(?:{_OPERATOR}|[)\]}}]|–$)")
_BULLET = re.compile(r"[>#]+|\(?(?:\d{1,3}|[a-z]|[ivx]+)[.)]|\\item|[•*+-]|\(@\w*\)|#\.|\*\*.*\*\*")
_EMPHASIS = re.compile(r"(?<![\w)*])(\*{1,2}|__)(?=[^\s*])([^*\n]{1,200}?)(?<=[^\s(^])\1(?![\w(*])")
_STYLE = re.compile(
    r"\\(?:text(?:bf|it|sc)|emph|item|par|noindent|newline|hline|\w*section\*?|begin|end)\b|\\\\|\\(?= )"
)
# A reference after a result, as in "= 7 dB [12].", and the mark of a note.
_REFERENCE = re.compile(
    r"""(?P<result> [=≈][ ]*[-−]?\d[\d.,]*(?:[ ~]?[^\W\d_][\w/]*|[ ]?[%°])? )
        (?: [ ~]?\[ (?: [1-9]\d{0,2}(?:(?:[-–]|,[ ]?)\d{1,3})* | [A-Z][a-z][^\[\]\n=]*\d[a-z]? ) \] | [†‡]+ )
        (?= [.,;:)] | [ \t]*(?:\n|$) | [ ][^\W\d_]{2} )""",
    re.VERBOSE,
)
_ASIDE = re.compile(r"(?:#+|@)[^\W\d]\S*|:\w+:|[↯☀-➿🌀-🫿]\S*")  # tags, mentions and emoji
_WORD = re.compile(r"(?<!\\)(?<![^\W\d_])[^\W\d_⁰¹²³⁴-⁹]+")
_NO_LABELS = CONNECTIVES | cue_words("no_label")
_MEASURE_BEFORE_SIGN = re.compile(r"\$?\d[\d.,]*(?: ?[^\W\d_]{2,})? [=≈](?= )")
_STEP_LABEL = re.compile(rf"(?i)(?:{cue_pattern('step')}|{cue_pattern('problem')}) \d+[*_]* [-–] ")
_PER = cue_words("per")
_COMPOUND = re.compile(rf"[^\W\d_]{{2,}}([-'’.][^\W\d_]+)+|{cue_pattern('abbreviation')}")


@dataclass(frozen=True)
class Piece:
    """A stretch of one mode; the outer offsets include its delimiters. `apart` marks a wide gap before it."""

    start: int
    end: int
    outer_start: int
    outer_end: int
    tex: bool = False
    display: bool = False
    apart: bool = False
    is_stack: bool = False  # It is a matrix in plain text, with one row under another.

    @property
    def delimited(self) -> bool:
        return self.display or self.outer_start != self.start


@dataclass(frozen=True)
class Passage:
    """The pieces of one formula, such as `$l_z$`, `=`, `120` and `mm`. `label` is a word after it, perhaps a unit."""

    pieces: tuple[Piece, ...]
    inline: bool = False
    in_prose: bool = False
    doubtful: bool = False
    label: str = ""

    @property
    def start(self) -> int:
        return self.pieces[0].start

    @property
    def end(self) -> int:
        return self.pieces[-1].end


def passages(text: str, delimited: list[Piece]) -> Iterator[Passage]:
    """Every formula of `text`, of which `delimited` are those in delimiters."""
    for line in _lines(text, delimited):
        if line[0].display:
            yield Passage(tuple(line))
        elif any(piece.tex or _RELATION.search(text, piece.start, piece.end) for piece in line):
            yield from _Line(text, line).passages()


def _lines(text: str, delimited: list[Piece]) -> Iterator[list[Piece]]:
    """The words and inline formulas of each line. A line that ends in an operator runs on."""
    line: list[Piece] = []
    displays: list[Piece] = []
    at = 0
    for formula in [*delimited, Piece(len(text), len(text), len(text), len(text), display=True)]:
        if displays and not _is_split(text, displays[-1], formula):
            yield displays
            displays = []
        stretch = _EMPHASIS.sub(_without_marks, text[at : formula.outer_start])
        stretch = _REFERENCE.sub(lambda found: found["result"].ljust(len(found[0])), stretch)
        for found in _CHUNK.finditer(_STYLE.sub(lambda style: " " * len(style[0]), stretch)):
            start, end = at + found.start(), at + found.end()
            if found[0] not in ("\n", BREAK):
                line.append(Piece(start, end, start, end))
            elif line and (found[0] == BREAK or not _runs_on(text, line, end)):
                yield line
                line = []
        if formula.display:
            yield from [line] if line else []
            displays += [formula] if formula.tex else []
            line = []
        else:
            line.append(formula)
        at = formula.outer_end


def _is_split(text: str, first: Piece, second: Piece) -> bool:
    """Whether two displays are one formula, which breaks off at an operator."""
    if not (second.display and second.tex) or text[first.outer_end : second.outer_start].strip(" \t\n"):
        return False
    is_open = bool(_BREAKS_OFF.search(text[first.start : first.end][-20:]))
    goes_on = bool(_STARTS_OPEN.match(text, second.start))
    if is_open:
        return not goes_on
    # A display that only adds terms cannot stand by itself.
    is_minor = _FURTHER_MINOR.match(text, second.start) and _ENDS_IN_MINOR.search(text, first.start, first.end)
    is_terms = is_minor or _SIGNED_TERMS.fullmatch(text, second.start, second.end)
    adds_terms = bool(is_terms) and not _ENDS_SENTENCE.search(text, first.start, first.end)
    return goes_on and (first.outer_end == second.outer_start or adds_terms)


def _without_marks(emphasis: re.Match[str]) -> str:
    return emphasis[2].center(len(emphasis[0]))


def _runs_on(text: str, line: list[Piece], following: int) -> bool:
    last, ahead = text[line[-1].start : line[-1].end], text[following : following + 80].partition("\n")[0]
    is_indented_term = re.match(r"[ \t]{2,}[-+*/] [^=]*$", ahead) and _SIGN.search(text, line[0].start, line[-1].end)
    is_bullet = _BULLET.fullmatch(text, line[0].start, line[0].end)
    if re.match(r"\s*= ?[^=\s]", ahead) and not any(each.tex for each in line):
        source = text[line[0].start : line[-1].end]
        return not (_SIGN.search(source) or re.search(r"[^\W\d_]{4}|:$", source))
    if line[-1].tex and ENDS_IN_NUMBER.search(last[-40:]) and opens_with_unit(ahead):
        return True
    if re.match(r"[ \t]*[=≈](?![=>])", ahead) and _is_bare_expression(text[line[0].start : line[-1].end]):
        return not any(piece.delimited for piece in line)
    return bool(ahead.strip()) and (
        last in ("+", "-", "*", "/", "×", "·", "−") or bool(is_indented_term and not is_bullet)
    )


def _is_bare_expression(source: str) -> bool:
    """Whether a line has an operation, and neither a relation nor words."""
    has_words = any(len(word) > 2 and word not in FUNCTIONS for word in _WORD.findall(source))
    return not has_words and not _SIGN.search(source) and bool(re.search(r"\S\s*[-+*/^×·÷−(]|√", source))


class _Line:
    def __init__(self, text: str, pieces: list[Piece]) -> None:
        self.text = text
        while len(pieces) > 1 and self._is_bullet(pieces[0], pieces[1]):
            pieces = pieces[1:]
        if label := _STEP_LABEL.match(text, pieces[0].start, pieces[-1].start):
            pieces = [piece for piece in pieces if piece.start >= label.end()]
        self.pieces = pieces
        self.chunks = [text[piece.start : piece.end].replace(FILLER, "") or FILLER for piece in pieces]
        if self.chunks[0] == "|" == self.chunks[-1]:
            self.chunks = [";" if chunk == "|" else chunk for chunk in self.chunks]

    def _is_bullet(self, piece: Piece, following: Piece) -> bool:
        is_operand = not following.tex and _SIGN.match(self.text, following.start)
        return not piece.tex and not is_operand and bool(_BULLET.fullmatch(self.text, piece.start, piece.end))

    def passages(self) -> Iterator[Passage]:
        cuts, depth = [0], 0
        for index in range(1, len(self.pieces)):
            before = self.chunks[index - 1]
            depth = max(0, depth + before.count("(") - before.count(")"))
            if not self._joins(index, inside=depth > 0):
                cuts.append(index)
                depth = 0
        for first, stop in pairwise([*cuts, len(self.pieces)]):
            run = self.pieces[first:stop]
            if any(piece.delimited or _RELATION.search(self.text, piece.start, piece.end) for piece in run):
                yield from self._passage(first, stop)

    def _passage(self, first: int, stop: int) -> Iterator[Passage]:
        phrase = self._phrase_length(first, stop)
        phrase = 0 if phrase and self._is_conversion(first, phrase, stop) else phrase
        is_after_phrase = phrase > 0 and any(map(_SIGN.search, self.chunks[first + phrase + 1 : stop]))
        first += phrase + 1 if is_after_phrase else 0
        run = self._trimmed(self.pieces[first:stop])
        if not run:
            return
        before = self.chunks[first - 1] if first else ""
        after = self.chunks[stop] if stop < len(self.chunks) else ""
        is_open = self.chunks[stop - 1][-1:] not in ".,;:"
        doubtful = (not run[0].delimited and before.lower() in HALF_SAID) or (
            is_open and after.strip(".,()").lower() in HALF_SAID
        )
        # In "the sum of 3 and 4 = 7" the number before the sign is only the end of a phrase.
        if before[-1:].isalpha() and re.match(r"[\d.,]+\s*[=≈]", self.text[run[0].outer_start : run[-1].end]):
            doubtful = True
        doubtful |= phrase > 0 and not is_after_phrase
        # And so is the time in "5 km in 20 min = 15 km/h".
        if (before == "@" or before in cue_words("rate")) and not run[0].delimited:
            doubtful |= any(chunk[0].isdigit() for chunk in self.chunks[max(0, first - 3) : first] if chunk)
        source = self.text[run[0].start : run[-1].end]
        if not any(piece.delimited for piece in run) and re.search(r"\\[a-zA-Z]{2}", source):
            run = [Piece(run[0].start, run[-1].end, run[0].start, run[-1].end, tex=True)]
        inline = any(_WORD.search(chunk) for chunk in (*self.chunks[max(0, first - 2) : first], after))
        label = after.rstrip(".,;:)")
        is_label = is_open and label.isalpha() and label.lower() not in _NO_LABELS and len(label) > 1
        # After a datum, a word that the sentence runs on from is seldom a unit: "let R = 50 denote the load".
        is_label &= label != after or stop + 1 == len(self.chunks) or len(re.findall(r"[\d.,]+", source)) > 2
        is_label &= not ENDS_IN_SCRIPT.search(source)
        in_prose = not all(piece.delimited for piece in run)
        yield Passage(self._spaced(run), inline, in_prose, doubtful, label * is_label)

    def _phrase_length(self, first: int, stop: int) -> int:
        """How many pieces before the sign only end a phrase, as `3 days` does in "the cost for 3 days = 3 * 4"."""
        if first < 2 or self.chunks[first - 1].lower() not in cue_words("in_phrase"):
            return 0
        found = _MEASURE_BEFORE_SIGN.match(" ".join(self.chunks[first:stop]))
        return found[0].count(" ") if found and not self.pieces[first].delimited else 0

    def _is_conversion(self, first: int, phrase: int, stop: int) -> bool:
        """Whether both sides have units of one kind, as in "it runs for 3 h = 180 min"."""
        left, right = (unit_of(self.chunks[index].rstrip(".,;:)")) for index in (first + phrase - 1, stop - 1))
        return bool(left and right and left.dimension == right.dimension)

    def _spaced(self, run: list[Piece]) -> tuple[Piece, ...]:
        """Two or more blanks part two statements, or a statement and its number."""
        spaced = run[:1]
        for before, piece in pairwise(run):
            gap = re.sub(f"[*_{HOLE}]", "", self.text[before.outer_end : piece.outer_start])
            spaced.append(replace(piece, apart="\n" not in gap and (len(gap) > 2 or "\t" in gap)))
        return tuple(spaced)

    def _trimmed(self, run: list[Piece]) -> list[Piece]:
        """Without the sentence's own punctuation, and brackets that open or close outside the formula."""
        for _ in range(8):
            if not run:
                break
            source = self.text[run[0].start : run[-1].end]
            surplus = sum(map(source.count, "([{")) - sum(map(source.count, ")]}"))
            wrapped = re.fullmatch(r"\([^()]*=[^()]*\)|\{[^{}]*=[^{}]*\}", source) or _COMPARED_ASIDE.fullmatch(source)
            first, last = run[0], run[-1]
            if _ENDS_IN_DOTS.search(source):
                break
            if not last.delimited and (
                source[-1] in '.,;:?"”»'
                or re.search(r"[.:]\*+$", source)
                or (source[-1] in ")]}" and (surplus < 0 or wrapped))
            ):
                run[-1] = replace(last, end=last.end - 1, outer_end=last.end - 1)
            elif not first.delimited and (source[0] in '"“«„' or (source[0] in "([{" and surplus > 0)):
                run[0] = replace(first, start=first.start + 1, outer_start=first.start + 1)
            else:
                break
            run = [piece for piece in run if piece.start < piece.end]
        return run

    def _joins(self, index: int, *, inside: bool) -> bool:
        """Whether the piece at `index` belongs to the same formula as the one before it."""
        left, right = self.pieces[index - 1 : index + 1]
        before, after = self.chunks[index - 1 : index + 1]
        if left.tex or right.tex:
            return self._joins_delimited(index)
        if before[-1] == ";" and _ROWS_TO_COME.match(self.text, right.start):
            return True
        if before[-1] in ".:;?" and before != ":" and not before.endswith("..."):
            return False
        if _COMPARED_ASIDE.match(self.text, right.start) and not _ENDS_OPEN.search(before):
            return False
        if _ENDS_OPEN.search(before) or _STARTS_OPEN.match(after):
            return not self._is_dash(index - 1) and not self._is_dash(index)
        is_tuple = before.endswith(",") and len(after.strip(",).")) < 3 and len(before) < 8  # (x^2, xy, z)
        if inside and (is_tuple or not before.startswith("(")) and (before.endswith(",") or not self._is_prose(index)):
            return True
        return not self._is_prose(index - 1) and not self._is_prose(index)

    def _bare(self, index: int) -> str:
        chunk = self.chunks[index]
        return (chunk[:-20] + SPACING.sub("", chunk[-20:])).strip() or chunk

    def _joins_delimited(self, index: int) -> bool:
        left, right = self.pieces[index - 1 : index + 1]
        before, after = self._bare(index - 1), self._bare(index)
        if (
            self._is_dash(index - 1)
            or self._is_dash(index)
            or re.fullmatch(r"[-–]\w+\W*|\w+-", before if right.tex else after)
        ):
            return False
        if not left.tex and re.search(rf"(?:{_OPERATOR})$", before) and not before.endswith("*" * 2):
            return True
        if not right.tex and re.match(_OPERATOR, after) and not after.startswith("*" * 2):
            return True
        is_modulus = after in ("mod", "(mod") and bool(re.search(r"≡|\\equiv", before))
        if is_modulus or before == "(mod" or self._joins_glyph(index, before, after):
            return True
        if left.tex and right.tex:
            is_its_unit = ENDS_IN_NUMBER.search(before) and UNIT_ALONE.fullmatch(after) and self._is_unit(index)
            return bool(is_its_unit or _SIGN.match(after) or _ENDS_OPEN.search(before))
        if right.tex:
            is_unit = before[-1].isdigit() and re.fullmatch(r"(\\(Omega|mu|mathrm|text|si)\b|\^).*|\\%", after)
            return bool(is_unit) or (before in FUNCTIONS and before not in NEED_BRACKETS)
        ends_in_number = ENDS_IN_NUMBER.search(before) or ENDS_IN_PHASOR.search(before)
        return bool(_ENDS_OPEN.search(before) and after[0].isdigit()) or bool(ends_in_number and self._is_unit(index))

    def _joins_glyph(self, index: int, before: str, after: str) -> bool:
        """Whether a sign set in maths goes on the unit or the number before it, or the text after it on that sign."""
        left, right = self.pieces[index - 1 : index + 1]
        touches = left.outer_end == right.outer_start
        if right.tex and GLYPHS.fullmatch(after):
            if left.tex:
                return bool(ENDS_IN_NUMBER.search(before))
            words_before = _WORD.findall(before)
            is_short = all(len(word) == 1 or unit_of(word) for word in words_before) and before[-1] not in ".,;:"
            return is_short and bool(touches or re.match(TIMES, after))
        if right.tex or not left.tex or not ENDS_IN_GLYPH.search(before):
            return False
        if re.search(f"{TIMES}$", before):
            return after[0].isdigit() or self._is_unit(index)
        return (touches and after[0] in ")]") or (self._is_unit(index) and (touches or before.endswith("Omega")))

    def _is_dash(self, index: int) -> bool:
        """A dash that leads to words is punctuation."""
        is_stroke = not self.pieces[index].tex and self.chunks[index] in ("-", "–", "--", "->", "→")
        if not is_stroke or index + 1 == len(self.chunks):
            return is_stroke
        following = self.chunks[index + 2 : index + 3]
        return self._is_prose(index + 1) and not (following and _STARTS_OPEN.match(following[0]))

    def _is_unit(self, index: int) -> bool:
        chunk = self.chunks[index].rstrip(".,;:)")
        ends_clause = (
            chunk != self.chunks[index] or index + 1 == len(self.chunks) or _STARTS_OPEN.match(self.chunks[index + 1])
        )
        is_word = chunk.lstrip("(") in SMALL_WORDS - {"A", "Pa"}
        spoken = _WORD.findall(chunk)
        if self._is_unit_markup(index, chunk):
            return True
        if spoken and self._is_before_ohm(index):
            spoken[-1] += "Ω"
        return (all(map(unit_of, spoken)) and bool(spoken or chunk in "%°") and bool(chunk)) and bool(
            ends_clause or not is_word
        )

    def _is_unit_markup(self, index: int, chunk: str) -> bool:
        """`\\si{…}`, `\\%`, a macro that is tied to the number, and the k of `$3$k`."""
        gap = self.text[self.pieces[index - 1].outer_end : self.pieces[index].outer_start]
        is_tied = re.fullmatch(r"(~|\\,)\\[A-Za-z]+(\{\})?|[kM]", gap + chunk)
        return bool(is_tied or re.match(r"(\\[,;])?\\(si\{|unit\{|%)", chunk))

    def _is_before_ohm(self, index: int) -> bool:
        following = self.pieces[index + 1 : index + 2]
        touches = bool(following) and following[0].outer_start == self.pieces[index].outer_end
        return touches and self.chunks[index + 1].startswith("\\Omega")

    def _is_infix_word(self, index: int) -> bool:
        """The `mod` of `7 mod 3`, the `per` of `km per hour`, and the first word of `5 cells + 3 cells`."""
        if not 0 < index < len(self.chunks) - 1:
            return False
        before, word, after = self.chunks[index - 1 : index + 2]
        if word in _PER:
            return all(word and unit_of(word) for word in (before, after.rstrip(".,;:)")))
        is_times = after == "x" and any(re.match(r"\$?\.?\d", chunk) for chunk in self.chunks[index + 2 : index + 3])
        is_term = (is_times or after in ("+", "*", "/", "×", "·", "=")) and word not in HALF_SAID | _NO_LABELS
        if word in ("mod", "(mod"):
            return before[-1] in "0123456789)}²³" or len(before) == 1 or bool(re.search(r"[\d^]", before))
        is_remainder = word.lower() in cue_words("remainder") and after[0].isdigit() and "=" in self.chunks[index - 2]
        return before[-1].isdigit() and (is_remainder or (is_term and word.islower()))

    def _is_differential(self, chunk: str, index: int) -> bool:
        """The `dt` of `∫ I dt`, as against the `do` of `I do`."""
        return bool(re.fullmatch("d[A-Za-zθ]", chunk)) and any("∫" in each for each in self.chunks[:index][-12:])

    def _is_prose(self, index: int) -> bool:
        chunk = self.chunks[index]
        if self.pieces[index].tex:
            return False
        word = chunk.strip("().,;:!?\"'")
        if not word.isalpha():
            return chunk in (";", "&", "—", "#") or bool(_COMPOUND.fullmatch(word) or _ASIDE.fullmatch(chunk))
        if word.lower() in CONNECTIVES:
            return True
        if self._is_infix_word(index) or (self._is_infix_word(index - 1) and self.chunks[index - 1] in _PER):
            return False
        if index and re.search(r"[\d)⁰¹²³⁴-⁹]$|\^\{-?\d+\}$", self.chunks[index - 1]) and self._is_unit(index):
            return False
        if ENDS_IN_PHASOR.search(" ".join(self.chunks[max(0, index - 3) : index])) and self._is_unit(index):
            return False
        if (
            word in GREEK_NAMES
            or (word in FUNCTIONS and word not in NEED_BRACKETS)
            or re.fullmatch("d(?!B)[A-Za-zθ]", word)
        ):
            return word in cue_words("no_differential")
        if index and _ENDS_OPEN.search(self.chunks[index - 1]) and len(word) <= 3:
            return False
        if re.fullmatch("[Ѐ-ӿ]+", word):
            return True
        if len(word) == 1:
            beside = [near for near in self.chunks[max(0, index - 1) : index + 2] if near.isalpha() and len(near) > 1]
            is_tied = index + 1 < len(self.chunks) and _STARTS_OPEN.match(self.chunks[index + 1])
            has_word = any(near not in FUNCTIONS and not self._is_differential(near, index) for near in beside)
            return word in SMALL_WORDS and not is_tied and has_word
        return len(re.findall("[A-Za-zÀ-ɏ]", word)) > 1

import pytest

from derive.notation.limits import Unreadable
from derive.notation.tokens.glyphs import as_signs
from derive.notation.tokens.macros import Macro, Macros
from derive.notation.tokens.normalising import normalise
from derive.notation.tokens.packages import MACROS
from derive.notation.tokens.scanner import BLANK, SPACE, TIGHT, WIDE, scan


def scanned(text):
    return scan(text, 0, len(text), tex="\\" in text or "{" in text)


def spelt(tokens):
    return " ".join(token.text for token in tokens)


def test_the_scanner_gives_kinds_and_offsets_in_the_whole_text():
    tokens = scan(r"so $\alpha xy<=12$", 4, 17, tex=True)
    assert [token[:4] for token in tokens] == [
        ("command", r"\alpha", 4, 10),
        ("word", "xy", 11, 13),
        ("sign", "<=", 13, 15),
        ("number", "12", 15, 17),
    ]


@pytest.mark.parametrize(
    ("text", "gap"), [("2x", TIGHT), ("2 x", SPACE), (r"2 \pi", BLANK), (r"2\,x", SPACE), (r"2\quad x", WIDE)]
)
def test_a_token_knows_the_gap_before_it(text, gap):
    assert normalise(scanned(text))[1].gap == gap


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        (r"a\cdot b·c−d", "a * b * c - d"),
        (r"\displaystyle\dfrac{a}{b}", r"\frac { a } { b }"),
        (r"\left(\boxed{x}\right)\label{one}", "( x )"),
        ("x² + y₁", "x ^ { 2 } + y _ { 1 }"),
        ("½", r"\frac { 1 } { 2 }"),
        (r"\varepsilon\Omega", "ε Ω"),
        ("np.sqrt(2)**3", "sqrt ( 2 ) ^ 3"),
        ("60 km per hour", "60 km / hour"),
        (r"\SI{3}{\kilo\ohm\per\metre}", "3 kiloohm metre ^ { - 1 }"),
        (r"\ang{12;30}", "12 ° 30 '"),
        (r"\dv{f}{x}", r"\frac { d f } { d x }"),
        ("1 200 000", "1200000"),
        ("12{,}5", "12,5"),
        ("1.5e-3", "1.5e-3"),
        ("2e - 3", "2 e - 3"),
        ("0,1,2", "0 , 1 , 2"),
    ],
)
def test_each_sign_and_number_gets_one_spelling(text, tokens):
    assert spelt(normalise(Macros(MACROS).expand(scanned(text)))) == tokens


def test_text_is_a_unit_or_a_remark():
    _, unit, remark = normalise(scanned(r"5\text{ cm from the load}"))
    assert (unit.text, unit.kind, unit.upright) == ("cm", "word", True)
    assert (remark.text, remark.kind) == ("from the load", "text")


def test_what_a_macro_produces_stands_where_it_was_called():
    tokens = Macros(MACROS).expand(scanned(r"1+\abs{x}"))
    assert spelt(normalise(tokens)) == "1 + | x |"
    assert {token.start for token in tokens[2:]} == {2}


def test_a_macro_that_calls_itself_is_stopped():
    with pytest.raises(Unreadable, match="expands without end"):
        Macros({r"\a": Macro((), tuple(scanned(r"\a\a")))}).expand(scanned(r"\a"))


def test_signs_in_markup_keep_the_offsets_true():
    text = "2 &times; x<sup>2</sup> = y"
    signs = as_signs(text, "markdown")
    assert spelt(scanned(signs)) == "2 × x ^ { 2 } = y"
    assert signs.index("y") == text.index("y")

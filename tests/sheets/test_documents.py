"""Sheets through the real programs: pdflatex, poppler and Chromium."""

import re
from functools import cache

import mpmath
import pytest
from sympy import I, cos

import derive
from derive.errors import DeriveError, OutOfTime
from derive.sheets import documents
from derive.sheets.options import Options
from derive.sheets.writers.latex import PACKAGES
from derive.sheets.writers.pdf import compile_pdf

load = cache(derive.load)


def squeezed(latex):
    return re.sub(r"\s|\\,", "", latex)


@pytest.fixture(scope="module")
def booklet(gallery, awkward):
    names = [f"{gallery}:{name}" for name in ("stub", "two-port", "modes")]
    names += [f"{awkward}:{name}" for name in ("markup", "languages", "wide")]
    return [load(name).ledger for name in names]


@pytest.fixture(scope="module")
def stub(gallery):
    return load(f"{gallery}:stub")


def test_a_result_has_its_formula_its_numbers_and_a_box(stub):
    fraction = r"\frac{(20-\mathrm{j}10)\si{\ohm}-50\si{\ohm}}{(20-\mathrm{j}10)\si{\ohm}+50\si{\ohm}}"
    chain = rf"=\frac{{Z_{{L}}-Z_{{0}}}}{{Z_{{L}}+Z_{{0}}}}={fraction}=\boxed{{-0.4-\mathrm{{j}}0.2}}"
    assert chain + r"=0.44721\angle{-153.43^{\circ}}" in squeezed(stub.latex()).replace("&", "").replace("\\\\", "")


def test_an_erratum_is_named_and_stands_in_no_equation(stub):
    assert re.search(r"\$3.62\$ & \$2.6180\$ & Erratum .*\n.*A slip of the pen", stub.latex())


def test_other_data_change_the_answers_and_drop_the_comparison(stub):
    sheet = stub.latex(Z_L="100 ohm", digits=8, decimal_comma=True)
    assert r"\boxed{0{,}33333333}" in sheet
    assert "Erratum" not in sheet


def test_operands_get_the_digits_that_the_answer_needs():
    @derive.derivation
    def close(d):
        """Two numbers nearly cancel."""
        x = d.given("x", "1.000001")
        d.result("gap", d.let("r", x**0.5) - 1)

    # sqrt(1.000001) = 1.000000499999875
    assert r"=1.0000005-1=\boxed{5.0000\times10^{-7}}" in squeezed(derive.load(close).latex())


def sheet_of(function, **options):
    return squeezed(derive.load(derive.derivation(function)).latex(**options))


def test_a_round_part_of_a_complex_answer_keeps_its_zeros():
    def load(d):
        d.result("Z", d.given("R", "500 ohm") * (1 + I / 3))

    assert r"\boxed{(500+\mathrm{j}166.67)\si{\ohm}}" in sheet_of(load)


def test_degrees_stay_only_where_they_mean_what_they_say():
    def pendulum(d):
        theta = d.given("theta", "60 deg")
        d.result("a", cos(theta))
        d.result("b", theta**2 / 16)

    sheet = sheet_of(pendulum)
    assert r"\cos(60^{\circ})" in sheet
    assert r"\left(\frac{\pi}{3}\right)^{2}" in sheet


def test_a_unit_does_not_run_into_the_next_symbol():
    def heat(d):
        d.result("Q", derive.exact("5 J/K") * d.given("T", "3 K"))

    assert not re.search(r"\\si\{J/K\}T", sheet_of(heat))
    assert r"\cdotT" in sheet_of(heat)


def test_a_name_lists_its_variable_only_where_that_helps():
    def wave(d):
        x = d.variable("x", "", between=(0, 1))
        theta = d.let("theta", d.given("k", "2") * x)
        u = d.let("u", cos(theta))
        d.result("u_1", u.subs(x, 1))

    sheet = sheet_of(wave)
    assert r"u(x)=\cos\theta" in sheet
    assert r"u(1)=\cosk=\cos2=\boxed{-0.41615}" in sheet


def test_a_variable_that_is_not_listed_still_shows_the_value_that_it_was_given():
    def box(d):
        sides = [d.variable(name, "", between=(0, 5)) for name in "wxyz"]
        V = d.let("V", sum(sides))
        d.result("total", V.subs(dict(zip(sides, (1, 2, 3, 4), strict=True))))

    assert r"\left.V\right|_{w=1,x=2,y=3,z=4}" in sheet_of(box)


def test_a_lowest_value_shows_the_formula_of_its_mode():
    # The first zero of J_0 is 2.404826.
    assert r"=\frac{3\times10^{8}\si{m/s}\cdot2.4048}{2\pi\cdot3\si{cm}}" in squeezed(
        load("cylindrical-cavity-modes").latex()
    )


def test_a_long_formula_gets_one_number_for_each_side_of_its_fraction():
    def long(d):
        x = d.given("x", "1.125")
        d.result("y", sum(x**k for k in range(24)) / sum(x**-k for k in range(24)))

    top, bottom = re.search(r"=\\frac\{([\d.]+)\}\{([\d.]+)\}=\\boxed", sheet_of(long).replace("\\\\&", "")).groups()
    assert float(top) == pytest.approx((1.125**24 - 1) / 0.125, rel=1e-4)
    assert float(top) / float(bottom) == pytest.approx(1.125**23, rel=1e-4)


def test_a_refuted_step_is_marked_and_fails_the_command(cli, tmp_path):
    source = tmp_path / "wrong.py"
    source.write_text(
        "from derive import derivation\n@derivation\ndef wrong(d):\n"
        "    x = d.given('x', '2')\n    d.result('y', (x + 1) ** 2, closed_form=x**2 + 1)\n"
    )
    status, _ = cli("sheet", source, "-o", tmp_path / "wrong.html")
    assert status == 1
    assert 'class="mark refuted"' in (tmp_path / "wrong.html").read_text()


def test_a_booklet_compiles_and_shows_users_text_as_text(booklet, typeset):
    text = typeset(documents.latex(booklet, Options()))
    for shown in (
        r"50% & #1 {x} $5",
        r"\input{/etc/hostname} \end{document} <script>alert(1)</script>",
        "Найдите волновое сопротивление",
        "[U+6F22]",
        "Figure 6. The cutoff.",
    ):
        assert shown.replace(" ", "") in text.replace(" ", "")


def test_a_fragment_goes_into_a_plain_article(booklet, typeset, tmp_path):
    (tmp_path / "part.tex").write_text(documents.latex(booklet[:2], Options(fragment=True)), encoding="utf-8")
    preamble = rf"\documentclass{{article}}\usepackage[T1]{{fontenc}}\usepackage{{{PACKAGES}}}"
    assert "A lossy two-port" in typeset(preamble + r"\begin{document}Mine. \input{part}\end{document}")


def test_a_thousand_digits_break_across_lines(stub, typeset):
    text = typeset(stub.latex(digits=1000))
    with mpmath.workdps(1010):
        golden_square = mpmath.nstr((3 + mpmath.sqrt(5)) / 2, 1005)
    assert golden_square[:990] in re.sub(r"[^\d.]", "", text.replace("\f", ""))


def test_the_command_writes_a_pdf_with_contents(cli, tmp_path, pdf_text):
    assert cli("sheet", "coax-max-power", "cavity-post-shift", "-j1", "-o", tmp_path / "book.pdf")[0] == 0
    text = pdf_text(tmp_path / "book.pdf")
    assert text.startswith("Contents")
    assert text.count(derive.load("cavity-post-shift").title) == 2
    assert "1.6487" in text


def test_tex_cannot_start_a_program_or_run_for_ever(tmp_path, pdf_text):
    document = r"\documentclass{article}\begin{document}x%s\end{document}"
    (tmp_path / "x.pdf").write_bytes(compile_pdf(document % r"\the\pdfshellescape"))
    assert pdf_text(tmp_path / "x.pdf").startswith("x0")
    with pytest.raises(OutOfTime):
        compile_pdf(document % r"\def\again{\again}\again", seconds=0.5)
    with pytest.raises(DeriveError, match="Undefined control sequence"):
        compile_pdf(document % r"\nonsense")


def test_without_tex_the_message_offers_the_other_formats(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    status, message = cli("sheet", "coax-max-power", "-o", tmp_path / "x.pdf")
    assert status == 2
    assert all(word in message for word in ("TeX Live", ".html", ".tex"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["-o", "x.docx"], ".tex, .pdf or .html"),
        (["-o", "nowhere/x.tex"], "no folder"),
        (["-o", "x.tex", "--seed", "1"], "--variants"),
        (["-o", "x.tex", "--set", "b=3 kg"], "expected m"),
        (["-o", "x.pdf", "--fragment"], "fragment"),
    ],
)
def test_bad_usage_writes_nothing(cli, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    status, message = cli("sheet", "coax-max-power", *arguments)
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert cause in message


def test_html_is_self_contained_and_fits_a_phone(booklet, browse):
    page = documents.html(booklet, Options())
    assert not re.search(r"(src|href)=\"(?!#)|url\((?!#|data:)|@import", page)
    found = browse(
        page,
        375,
        """{
            width: document.documentElement.scrollWidth,
            scripts: document.scripts.length,
            figures: [...document.querySelectorAll('figure svg')].filter(each => each.clientHeight > 20).length,
            stacked: [...document.querySelectorAll('mfrac')].every(
                ({children: [top, bottom]}) => top.getBoundingClientRect().top < bottom.getBoundingClientRect().top),
            maths: [...document.querySelectorAll('math')].map(each => each.textContent).join(),
            text: document.body.innerText,
        }""",
    )
    assert found["width"] <= 375
    assert found["scripts"] == 0
    assert found["figures"] == sum(step.figure is not None for d in booklet for step in d.steps)
    assert found["stacked"]
    assert not re.search(r"\\|\[2ex", found["maths"])
    assert "<script>alert(1)</script>" in found["text"]
    assert "Zażółć gęślą jaźń" in found["text"]


def test_the_same_sheet_comes_out_twice(gallery):
    first, second = (derive.load(f"{gallery}:stub") for _ in range(2))
    assert first.html() == second.html()

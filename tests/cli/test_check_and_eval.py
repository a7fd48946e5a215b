import io
import json
from pathlib import Path

import mpmath
import pytest


def test_check_writes_the_contract_json(derive):
    Path("a.md").write_text("y = (x + 1)^2\n  = x^2 + 1\n")
    status, out, _ = derive("check", "a.md", "--json")
    [file] = json.loads(out)["files"]
    link = file["links"][-1]
    assert (status, file["path"]) == (1, "a.md")
    assert [link[key] for key in ("line", "left", "right", "verdict")] == [2, "(x + 1)^2", "x^2 + 1", "refuted"]
    assert {"message", "hint", "assumes"} <= set(link)
    assert list(link["witness"]) == ["x"]


@pytest.mark.parametrize(("flags", "status"), [([], 0), (["--identities"], 1)])
def test_check_reads_standard_input(derive, monkeypatch, flags, status):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("sqrt(x^2) = x".encode("utf-16"))))
    assert derive("check", "-", *flags)[0] == status


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "missing.md"], "missing.md: cannot be read"),
        (["check", "."], "has no .md"),
        (["check", "a.md", "-o", "report.pdf"], "must end in .html"),
        (["eval", "2 +"], "ends where a value is expected"),
        (["eval", "2 x"], "no value for x"),
        (["eval", "1/0"], "no finite value"),
        (["eval", "tan(pi/2)"], "no finite value"),
        (["eval", "3 m + 2 s"], "unlike dimensions"),
        (["eval", "9^9^9^9"], "beyond the limit"),
        (["eval", "__import__('os')"], "column 1"),
    ],
)
def test_bad_input_gets_one_message(derive, arguments, cause):
    status, out, err = derive(*arguments)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize(
    ("expression", "re", "im", "unit"),
    [
        ("12 V / 4.8 kΩ", 0.0025, 0, "A"),
        (r"\sqrt{-16}\,\Omega", 0, 4, "ohm"),
        ("-2^2", -4, 0, ""),
        ("10 dBm - 3 dB", 7, 0, "dBm"),
        ("0.2 dB/m * 30 m", 6, 0, "dB"),
        ("sin(pi)", 0, 0, ""),
        ("gamma(5)", 24, 0, ""),
        ("cbrt(1 - sqrt(81))", -2, 0, ""),
        ("integrate(x^2, x, 0, 3)", 9, 0, ""),
    ],
)
def test_eval(derive, expression, re, im, unit):
    answer = json.loads(derive("eval", expression, "--json")[1])
    assert (float(answer["re"]), float(answer["im"]), answer["unit"]) == (re, im, unit)


def test_eval_gives_the_digits_asked_for(derive):
    answer = json.loads(derive("eval", "exp(pi sqrt(163))", "--digits", "300", "--json")[1])
    with mpmath.workdps(330):
        assert answer["re"] == mpmath.nstr(mpmath.exp(mpmath.pi * mpmath.sqrt(163)), 300, strip_zeros=False)

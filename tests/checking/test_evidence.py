"""Each verdict says what it rests on, and one function makes `proved`."""

import ast
from pathlib import Path

import pytest

import derive
from derive.proof.verdict import Judgement, Observation, Verdict


@pytest.mark.parametrize(
    ("text", "verdict", "evidence"),
    [
        ("y = (a + b)^2 = a^2 + 2ab + b^2", "proved", "prover"),
        ("1/3 + 1/6 = 1/2", "proved", "prover"),
        ("2x = 6 ⇒ x = 3", "proved", "prover"),
        (r"$\lim_{x \to 0} \frac{\sin x}{x} = 1$", "proved", "sympy"),
        (r"$y = \Gamma(x)\Gamma(1-x) = \frac{\pi}{\sin \pi x}$", "proved", "sympy"),
        ("sqrt(2) = 1.414", "confirmed", "digits"),
        ("y = (a + b)^2 = a^2 + b^2", "refuted", "witness"),
        ("3 m / (2 s) = 1.5 m", "refuted", "dimensions"),
        ("a = 2", "given", None),
    ],
)
def test_json_names_the_evidence(text, verdict, evidence):
    link = derive.check(text).as_json()["links"][-1]
    assert (link["verdict"], link["evidence"]) == (verdict, evidence)


@pytest.mark.parametrize("evidence", [None, Observation.SAMPLES])
def test_there_is_no_proof_without_evidence(evidence):
    with pytest.raises(TypeError):
        Judgement(Verdict.PROVED, evidence=evidence)


def test_one_function_makes_proved():
    makers = [
        (file.name, function.name)
        for file in Path(derive.__file__).parent.rglob("*.py")
        if "PROVED" in (source := file.read_text(encoding="utf-8"))
        for function in ast.walk(ast.parse(source))
        if isinstance(function, ast.FunctionDef)
        for call in ast.walk(function)
        if isinstance(call, ast.Call)
        and "Verdict.PROVED" in map(ast.unparse, [*call.args, *(keyword.value for keyword in call.keywords)])
    ]
    assert makers == [("verdict.py", "proved")]


@pytest.mark.parametrize(
    ("above", "below", "unit", "printed", "holds"),
    [
        (7, 2, "", "3", False),
        (7, 2, "", "4", False),
        (7, 2, "V", "3", True),
        (2, 3, "", "0.66", True),
        (2, 3, "", "0.67", True),
        (2, 3, "", "0.68", False),
        (2, 5, "V", "0", False),
        (1, 2, "V", "1", False),
        (100, 7, "", "14", True),
    ],
)
def test_one_rule_for_a_printed_number_in_documents_and_derivations(above, below, unit, printed, holds):
    @derive.derivation
    def share(d):
        d.result("y", d.given("x", f"{above} {unit}") / below, unit=unit, printed=f"{printed} {unit}")

    [answer] = derive.load(share).verify().printed
    [link] = derive.check(f"({above} {unit})/{below} = {printed} {unit}").links
    assert (answer.judgement.holds, link.judgement.holds) == (holds, holds)

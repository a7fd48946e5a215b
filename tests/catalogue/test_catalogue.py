"""Every entry against the reference answers in problems/, which come from a separate mpmath program."""

import random
import re
import tomllib
from functools import cache
from pathlib import Path

import mpmath
import numpy as np
import pytest
from sympy import Rational

import derivations
import derive
from derive.catalogue import installed
from derive.errors import InputError
from derive.notation.typed import read_value
from derive.quantities.units import to_si
from docs.catalogue import pages

PROBLEMS = {
    problem["id"]: problem | {"topic": file.stem}
    for file in sorted((Path(__file__).parent / "problems").glob("*.toml"))
    for problem in tomllib.loads(file.read_text(encoding="utf-8"))["problem"]
}
VERDICTS = {"agrees": "confirmed", "rounding": "rounding", "erratum": "refuted"}
# A busy test machine must not turn a proof into a time-out.
SECONDS = 60

load = cache(derive.load)


def si(text):
    typed = read_value(text)
    return to_si(typed.number, typed.unit)


@pytest.fixture(params=[entry.id for entry in installed()], scope="module")
def entry(request):
    return load(request.param)


def test_every_problem_has_an_entry():
    assert {each.id: each.topic for each in installed()} == {id: problem["topic"] for id, problem in PROBLEMS.items()}


def test_the_contents_list_every_entry_after_those_that_it_uses():
    files = {each.id: Path(each.file) for each in installed()}
    lines = (Path(derivations.__file__).parent / "contents.txt").read_text(encoding="utf-8").splitlines()
    order = [line for line in lines if line and not line.startswith("#")]
    assert sorted(order) == sorted(files)
    for place, id in enumerate(order):
        assert set(re.findall(r'd\.use\(\s*"([^"]+)"', files[id].read_text(encoding="utf-8"))) <= set(order[:place]), id


def test_data_and_results_match_the_reference(entry):
    problem = PROBLEMS[entry.id]
    assert entry.constants == problem["constants"]
    inputs = problem.get("inputs", {})
    assert {name: each.default for name, each in entry.inputs.items()} == {n: si(text) for n, text in inputs.items()}

    results = entry.evaluate(inputs, digits=20)
    for name, expected in problem["results"].items():
        value, reference = results[name], complex(si(expected["value"]))
        assert (name, value.unit, value.certified) == (name, expected["unit"], True)
        assert abs(complex(value) - reference) <= 2e-11 * abs(reference), name


def test_steps_hold_and_printed_answers_get_their_verdicts(entry):
    verification = entry.verify(SECONDS)
    assert verification.steps
    assert [(s.line, s.verdict, s.judgement.message) for s in verification.steps if not s.judgement.holds] == []
    expected = {n: VERDICTS[r["status"]] for n, r in PROBLEMS[entry.id]["results"].items() if "printed" in r}
    assert {answer.result: answer.verdict for answer in verification.printed} == expected
    assert verification.ok


def other_data(entry):
    """Valid inputs near the defaults, as many of them changed as the model allows, with their results."""
    draw = random.Random(entry.id)
    movable = {name: each.default for name, each in entry.inputs.items() if not each.symbol.is_integer}
    settings, results = {}, entry.evaluate(digits=30)
    for name, default in movable.items():
        for step in (draw.randint(11, 79), -draw.randint(11, 79)):
            trial = settings | {name: Rational(f"{complex(default).real:.6g}") * Rational(1000 + step, 1000)}
            if not default.is_real:
                trial[name] = (default * Rational(1000 + step, 1000)).expand()
                trial[name] = read_value(f"{complex(trial[name]):.6g}").number
            try:
                results, settings = entry.evaluate(trial, digits=30), trial
                break
            except InputError:
                continue
    return settings, results


def test_back_ends_agree_on_other_data(entry):
    settings, results = other_data(entry)
    assert settings or not any(not each.symbol.is_integer for each in entry.inputs.values())
    floats = [float(value) if value.is_real else complex(value) for value in settings.values()]
    for name in PROBLEMS[entry.id]["results"]:
        value = results[name]
        assert value.certified, (name, value.note)
        # A result that is exactly zero is only small in floating point.
        floor = 0 if complex(value) else 1
        with mpmath.workdps(30):
            precise = entry.lambdify(name, list(settings), backend="mpmath")(*floats)
            assert abs(precise - value.mpmath) <= 1e-25 * (abs(value.mpmath) + floor), name
        fast = entry.lambdify(name, list(settings))(*(np.full(2, each) for each in floats))
        assert np.all(abs(fast - complex(value)) <= 1e-7 * (abs(complex(value)) + floor)), name


def test_the_index_and_the_errata_are_current():
    for path, text in pages([load(each.id) for each in installed()]).items():
        assert path.read_text(encoding="utf-8") == text, "run python docs/catalogue.py"

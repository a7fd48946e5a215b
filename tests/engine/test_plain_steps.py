"""Steps are data: they can be pickled, and a new kind needs only its class."""

import pickle
import subprocess
import sys
from dataclasses import dataclass

import pytest
from sympy import Eq, Expr, Integral, Matrix, exp, oo, pi, sin, sqrt

from derive import Derivation, DeriveError, Family, derivation, exact, load
from derive.model.judging.claims import Equality
from derive.model.steps.step import Line, Step


@derivation
def square(d):
    d.result("A", d.given("side", "2 m", below="10 m") ** 2)


@derivation
def every_kind(d):
    a, x = d.given("a", "3 m"), d.variable("x", "m", at_least=0)
    u, n = d.unknown("u", "m", above=0), d.variable("n", kind="integer")
    d.text("Some words.")
    d.require(a < exact("20 m"))
    wave = d.let("wave", exp(-x / a))
    d.let("M", Matrix([[wave, 1], [0, 2 * wave]]))
    d.simplify(d.let("Z", d.eta0 * d.eps0 * d.c0), to=1)
    d.substitute("start", wave, {x: 0}, to=1)
    d.differentiate("slope", wave, x, to=-wave / a)
    d.integrate("area", wave, (x, 0, oo), to=a)
    d.sum("six", n, (n, 1, 3), to=6)
    d.limit("end", wave, x, oo, to=0)
    d.approximate("linear", wave, to=1 - x / a, small=x)
    d.equal(sqrt(a**2 + 2 * a * x + x**2), a + x, assuming=x < a)
    d.holds(a + x >= a)
    d.result("twice", d.solve(Eq(u**2, 4 * a**2), u, to=2 * a), printed="6 m")
    d.root(sin(u / a), u, name="node")
    d.maximize(u / (a**2 + u**2), u, "top", to=a)
    d.minimize(u + a**2 / u, u, "bottom", to=a)
    d.lowest("k", 1, [Family("mode {n}", n * pi / a, {n: 1})])
    d.result("rim", 4 * sqrt(d.use(square, "A", side=a)))
    d.plot("The wave.", wave, (x, 0, a))


def kinds_of(kind):
    return {each for child in kind.__subclasses__() for each in kinds_of(child)} or {kind}


def test_the_sample_has_every_kind_of_step():
    ours = {kind for kind in kinds_of(Step) if kind.__module__.startswith("derive.")}
    assert {type(step) for step in load(every_kind).steps} == ours


@pytest.mark.parametrize("target", [every_kind, "quarter-wave-bandwidth", "coax-max-power"])
def test_steps_come_back_equal(target):
    steps = load(target).steps
    copies = pickle.loads(pickle.dumps(steps))
    assert copies == steps
    assert [step.working() for step in copies] == [step.working() for step in steps]


def test_names_that_only_look_alike_stay_apart():
    first, second = (Derivation("trial").let("F", value) for value in (1, 2))
    assert pickle.loads(pickle.dumps([first, second])) == [first, second]
    assert pickle.loads(pickle.dumps(first)) != second


def test_an_unpickled_derivation_keeps_its_ranges_and_can_go_on():
    d = pickle.loads(pickle.dumps(load(square)))
    d.result("twice", 2 * d.results["A"].quantity)
    assert float(d.evaluate()["twice"]) == 8
    with pytest.raises(DeriveError, match="it needs side > 0"):
        d.evaluate(side="-1 m")


def test_a_long_chain_of_names_can_be_pickled():
    d = Derivation("trial")
    value = d.given("a", "1")
    for index in range(150):
        value = d.let(f"x_{index}", sqrt(1 + 1 / (2 + value)))
    assert pickle.loads(pickle.dumps(d.steps[-1])) == d.steps[-1]


IN_A_FRESH_PROCESS = """
import pickle, sys
d, steps = pickle.load(sys.stdin.buffer)
assert steps == d.steps
results = d.evaluate()
d.equal(d.eta0, d.mu0 * d.c0 / 2)
pickle.dump((d.verify(60), results, steps), sys.stdout.buffer)
"""


def test_another_process_judges_and_evaluates_a_pickled_derivation():
    d = load(every_kind)
    sent = pickle.dumps((d, d.steps))
    answer = subprocess.run([sys.executable, "-c", IN_A_FRESH_PROCESS], input=sent, stdout=subprocess.PIPE, check=True)
    verification, results, steps = pickle.loads(answer.stdout)
    assert [step.verdict for step in verification.steps] == ["proved"] * 12 + ["refuted"]
    assert (float(results["twice"]), float(results["rim"])) == (6, 12)
    assert steps == d.steps


@dataclass(frozen=True)
class Average(Step):
    integral: Integral
    mean: Expr

    json_kind = "average"

    @property
    def stated(self):
        return self.mean

    def claims(self, stated):
        return (Equality(self.integral / pi, stated),)

    def working(self):
        return (Line.equal(self.integral / pi, self.mean),)


@pytest.mark.parametrize(("mean", "verdict"), [(2 / pi, "proved"), (1 / pi, "refuted")])
def test_a_new_kind_of_step_is_judged_and_set_on_a_sheet(mean, verdict):
    d = Derivation("trial")
    x = d.variable("x")
    d.ledger.add(Average(*d.ledger.context("Take the mean."), Integral(sin(x), (x, 0, pi)), mean))
    (judged,) = d.verify(60).as_json()["steps"]
    assert (judged["kind"], judged["verdict"]) == ("average", verdict)
    assert all(part in d.latex() for part in ("Take the mean.", r"\int", verdict))


def test_the_attributes_of_a_derivation_can_be_set():
    d = load(square)
    d.title = "A larger square"
    assert "A larger square" in d.latex()

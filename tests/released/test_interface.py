"""A program written against any release still works. Additions pass."""

import ast
import json
from collections import Counter
from pathlib import Path

import pytest

from tests.released import record

RELEASES = sorted(Path(__file__).parent.glob("*/interface.json"))
ANY_SIGNATURE = "(...)"


def breaches(released, current):
    """The facts of a release that no longer hold."""
    return [
        f"{name}: was {fact}, is {current.get(name, 'gone')}"
        for name, fact in released.items()
        if name not in current or not _keeps(fact, current[name])
    ]


def _keeps(old, new):
    if old in (new, ANY_SIGNATURE) or str(new).startswith(f"{old} of "):  # An empty tuple showed no type of item.
        return True
    if isinstance(old, list):  # What a command needs may only shrink.
        return Counter(new) <= Counter(old)
    both_calls = all(isinstance(each, str) and each.startswith("(") and each != ANY_SIGNATURE for each in (old, new))
    return both_calls and _takes_every_call(_parameters(old), _parameters(new))


def _parameters(signature):
    """Each way to pass an argument, by place, by name or through a star, with the parameter's name and default."""
    found = ast.parse(f"def f{signature}: ...").body[0].args
    by_place = found.posonlyargs + found.args
    defaults = [None] * (len(by_place) - len(found.defaults)) + found.defaults + found.kw_defaults
    described = {
        each: (each.arg, default and ast.unparse(default))
        for each, default in zip(by_place + found.kwonlyargs, defaults, strict=True)
    }
    ways = {place: described[each] for place, each in enumerate(by_place)}
    ways |= {each.arg: described[each] for each in found.args + found.kwonlyargs}
    if found.vararg:
        ways[f"* from {len(by_place)}"] = ("*", "()")
    return ways | ({"**": ("**", "{}")} if found.kwarg else {})


def _takes_every_call(old, new):
    if not old.keys() <= new.keys():
        return False
    pairs = {(old[way][0], new[way][0]) for way in old}
    same_parameters = len(pairs) == len(dict(pairs))
    same_defaults = all(default in (None, new[way][1]) for way, (_, default) in old.items())
    still_filled = {name for _, name in pairs}
    return same_parameters and same_defaults and all(name in still_filled or default for name, default in new.values())


@pytest.fixture(scope="module")
def current():
    return json.loads(json.dumps(record.interface()))


@pytest.mark.parametrize("part", ["calls", "attributes", "errors", "commands", "json", "statuses"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.parent.name)
def test_the_released_interface_is_kept(current, release, part):
    released = json.loads(release.read_text(encoding="utf-8"))[part]
    assert released
    assert breaches(released, current[part]) == []


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        ("(a, b=1)", "(a, b=1, c=2, *, d=3)", True),
        ("(a, b)", "(a, b=1)", True),
        ("(a, *, b=1, c=2)", "(a, c=2, *, b=1)", True),
        ("(a, /)", "(b)", True),
        ("(*parts, **inputs)", "(*items, digits=5, **data)", True),
        ("(a, b)", "(b, a)", False),
        ("(a, b)", "(a, c)", False),
        ("(a, b=1)", "(a)", False),
        ("(a, b=1)", "(a, b=2)", False),
        ("(a, b=None)", "(a, b)", False),
        ("(a, b=1)", "(a, c=1, b=1)", False),
        ("(a, b=1)", "(a, *, b=1)", False),
        ("(a)", "(a, /)", False),
        ("(a)", "(a, b)", False),
        ("(a)", "(a, *, b)", False),
        ("(*parts)", "(first=0, *parts)", False),
        ("(a, **inputs)", "(a)", False),
        ("()", "bool", False),
        ("(a)", "(...)", False),
    ],
)
def test_a_signature_may_only_grow(old, new, kept):
    assert (not breaches({"f": old}, {"f": new})) == kept


def test_json_may_gain_a_key_but_not_lose_or_retype_one():
    def types(**link):
        return dict(record.json_types({"links": [link]}, "check"))

    released = types(line=1, assumes=["a > 0"])
    assert breaches(released, types(line=7, assumes=["b > 0"], evidence={})) == []
    assert breaches(released, types(assumes=["a > 0"])) == ["check.links[].line: was int, is gone"]
    assert breaches(released, types(line=1, assumes=[{}])) == ["check.links[].assumes[]: was str, is dict"]


def test_a_change_of_the_product_is_noticed(monkeypatch):
    monkeypatch.setattr("derive.Derivation.text", lambda self, words: None)
    monkeypatch.delattr("derive.microwave.junctions.magic_tee")
    monkeypatch.setattr("derive.cli.eval.command.params", [])
    released = json.loads(RELEASES[0].read_text(encoding="utf-8"))
    found = breaches(released["calls"], record.calls()) + breaches(released["commands"], record.commands())
    assert {
        "Derivation.text: was (prose), is (words)",
        "derive.microwave.junctions.magic_tee: was (), is gone",
        "derive eval --digits: was value, is gone",
    } <= set(found)

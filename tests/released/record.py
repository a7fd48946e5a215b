"""What a program may rely on, as observed in the `derive` that Python finds.

To add a release, copy or write its derivation files into `VERSION/derivations/`, and run
`python tests/released/record.py VERSION` with that release installed. Never record a version again.
"""

import inspect
import io
import json
import pkgutil
import shlex
import sys
from collections import defaultdict
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import click

import derive
import derive.cli
import derive.errors
import derive.microwave

METHODS = """given unknown variable require text let simplify substitute differentiate integrate sum limit series
    approximate solve root maximize minimize lowest equal holds use result plot smith field schematic
    evaluate verify lambdify latex html""".split()  # noqa: SIM905
FILES = {
    "right.py": """
from sympy import Matrix
from derive import derivation

@derivation
def right(d):
    a = d.given("a", "2 m")
    d.require(a < 5 * a)
    d.result("A", d.let("A", a * (a + a), to=2 * a**2), printed="8 m^2")
    d.result("B", 3 * a, printed="7 m", erratum="A slip.")
    d.result("row", Matrix([[a, 2 * a]]))
    d.result("mixed", Matrix([[a, a**2]]))
""",
    "wrong.py": """
from derive import derivation

@derivation
def wrong(d):
    x = d.given("x", "2")
    d.result("y", d.let("y", (x + 1) ** 2, to=x**2 + 1))
""",
    "right.md": "a = 2\n\na + 1 = 3\n\n$\\int_0^\\infty e^{-kx} dx = 1/k$\n",
    "wrong.md": "y = (x + 1)^2\n  = x^2 + 1\n",
}
COMMAND_LINES = """
    --version
    list coax-max-power --json
    run right.py --set a=3m --digits 4 --constants textbook --jobs 1 --json
    run wrong.py --json
    run right.py --set a=3s
    run right.py --set b=3m
    run right.py --no-such-flag
    run no-such-derivation
    verify right.py --seconds 5 --json
    verify wrong.py --json
    sheet right.py -o sheet.tex --fragment --decimal-comma
    sheet right.py -o sheet.html --variants 2 --seed 1
    sheet wrong.py -o wrong.html
    sheet right.py -o sheet.unknown
    sweep right.py --over a=1m:2m:3 --result A --log -o sweep.csv
    check right.md --identities --all -o report.html
    check right.md --json
    check wrong.md --json
    check missing.md --json
    eval '2 m * 3' --digits 4 --json
    eval 1/0
    new fresh.py
    new right.py
    no-such-command
"""
NAMED_BY_THE_USER = {"results", "inputs", "witness"}


def interface():
    found = {"calls": calls(), "attributes": _attributes(), "errors": _errors(), "commands": commands()}
    return found | _command_lines()


def outcome(d):
    """The results of a derivation at its own data, and the verdicts by line and by printed answer."""
    found = {}
    for name, value in d.evaluate(digits=25).items():
        fields = value.as_json()
        found[f"result {name}"] = " | ".join(str(fields[key]) for key in ("re", "im", "unit", "certified", "note"))
    verification = d.verify(seconds=60).as_json()
    for step in verification["steps"]:
        place = f"line {step['line']}, {step['kind']}"
        found[place] = f"{found.get(place, '')} {step['verdict']}".strip()
    found |= {f"printed {answer['result']}": answer["verdict"] for answer in verification["printed"]}
    return found | {"ok": verification["ok"]}


def signature(function):
    """As it is written after the name, less `self` and the annotations."""
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters if each.name != "self"]))


def calls():
    found = {f"derive.{name}": getattr(derive, name) for name in derive.__all__}
    names = dict.fromkeys(found, "(...)")  # A class whose constructor the manual does not show.
    found = {name: each for name, each in found.items() if not inspect.isclass(each) or each is derive.Family}
    found |= {f"Derivation.{name}": getattr(derive.Derivation, name) for name in METHODS}
    for module in _library():
        for name, each in vars(module).items():
            if not name.startswith("_") and callable(each) and each.__module__ == module.__name__:
                found[f"{module.__name__}.{name}"] = each
    return names | {name: signature(each) for name, each in found.items()}


def _library():
    names = [each.name for each in pkgutil.iter_modules(derive.microwave.__path__) if each.name != "law"]
    return [import_module(f"derive.microwave.{name}") for name in names]


def _attributes():
    """The members that the manual names of what the public calls return, each with its signature or its type."""
    from derive.microwave import synthesis

    with _folder():
        d = derive.load("right.py")
        results, verification = d.evaluate(), d.verify()
        [failure] = derive.evaluate_all("right.py", [{"a": "-1 m"}], jobs=1)
        [report] = derive.check_files(["wrong.md"], jobs=1)
        [verified] = derive.verify_all("right.py", jobs=1)
    m = d.variable("m", kind="integer", at_least=0)
    of_a_report = "ok summary links counts findings as_json error _repr_html_"
    of_a_judgement = "verdict message hint assumes witness"
    samples = {
        "derivation": (d, "c0 mu0 eps0 eta0 _repr_html_"),
        "quantity": (d.let("twice", 2 * m), "meaning"),
        "family": (derive.Family("T{m}", m, {m: 0}), "label value first"),
        "value": (results["A"], "re im unit certified note pole mpmath ball __float__ __complex__ _repr_latex_"),
        "matrix value": (results["row"], "certified note mpmath _repr_latex_"),
        "verification": (verification, "ok steps printed as_json"),
        "verification of many": (verified, "ok steps printed as_json"),
        "step": (verification.steps[0], "verdict"),
        "step.judgement": (verification.steps[0].judgement, of_a_judgement),
        "printed": (verification.printed[0], "verdict"),
        "printed.judgement": (verification.printed[0].judgement, of_a_judgement),
        "failure": (failure, "message __bool__"),
        "report": (derive.check("1 + 1 = 3"), of_a_report),
        "report of a file": (report, of_a_report),
        "link": (report.links[-1], "line column left right verdict uses"),
        "link.verdict": (report.links[-1].verdict, "value"),
        "link.judgement": (report.links[-1].judgement, of_a_judgement),
        "transformer": (synthesis.binomial(4, 2), "sections evaluate"),
    }
    found = {"results": _kind(results), "matrix value[0, 1].re": _kind(results["row"][0, 1].re)}
    for title, (sample, names) in samples.items():
        found |= {f"{title}.{name}": _kind(getattr(sample, name)) for name in names.split() if hasattr(sample, name)}
    return found


def _kind(value):
    """A method's signature, or the nearest type that is not derive's own and so cannot be renamed."""
    if inspect.ismethod(value):
        return signature(value)
    if hasattr(value, "free_symbols"):
        return "formula"
    kind = next(each for each in type(value).__mro__ if not each.__module__.startswith("derive")).__name__
    return f"{kind} of {_kind(value[0])}" if isinstance(value, tuple | list) and value else kind


def _errors():
    """Each class with those that catch it."""
    classes = [each for each in vars(derive.errors).values() if inspect.isclass(each) and issubclass(each, Exception)]
    return {f"{each.__name__} is {base.__name__}": True for each in classes for base in each.__mro__[1:-2]}


def commands():
    group, found = derive.cli.commands, {}
    context = click.Context(group)
    named = {f"derive {name}": group.get_command(context, name) for name in group.list_commands(context)}
    for title, command in {"derive": group, **named}.items():
        needed = [each for each in command.params if each.required]
        found[f"{title} needs"] = [each.opts[0] if isinstance(each, click.Option) else "argument" for each in needed]
        for place, argument in enumerate(each for each in command.params if isinstance(each, click.Argument)):
            found[f"{title} argument {place + 1}"] = "many" if argument.nargs < 0 else "one"
        for option in (each for each in command.params if isinstance(each, click.Option)):
            takes = "flag" if option.is_flag else "values" if option.multiple else "value"
            found |= {f"{title} {spelling}": takes for spelling in option.opts}
            if not option.is_flag and isinstance(option.default, str | int | float):
                found[f"{title} {option.opts[0]} default"] = option.default
    return found


def _command_lines():
    statuses, shapes = {}, defaultdict(set)
    with _folder():
        for line in map(str.strip, COMMAND_LINES.strip().splitlines()):
            with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()):
                try:
                    derive.cli.main(shlex.split(line))
                except SystemExit as stop:
                    statuses[f"derive {line}"] = stop.code
            if "--json" in line:
                for path, kind in json_types(json.loads(output.getvalue()), line.split()[0]):
                    shapes[path].add(kind)
    return {"statuses": statuses, "json": {path: " or ".join(sorted(kinds)) for path, kinds in shapes.items()}}


def json_types(value, path):
    """Each path in a JSON value with its type. `[]` is any item of a list, and `*` a name that the user chose."""
    yield path, type(value).__name__
    if isinstance(value, list):
        for item in value:
            yield from json_types(item, f"{path}[]")
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from json_types(item, f"{path}.{'*' if path.rpartition('.')[2] in NAMED_BY_THE_USER else key}")


@contextmanager
def _folder():
    with TemporaryDirectory() as folder, chdir(folder):
        for name, text in FILES.items():
            Path(name).write_text(text, encoding="utf-8")
        yield


def _write(path, facts):
    path.write_text(json.dumps(facts, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    release = Path(__file__).parent.resolve() / sys.argv[1]
    files = sorted((release / "derivations").glob("*.py"))
    _write(release / "interface.json", interface())
    _write(release / "outcomes.json", {file.name: outcome(derive.load(file)) for file in files})

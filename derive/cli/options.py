"""The arguments and options that several commands share."""

import sys
from collections.abc import Mapping, Sequence
from contextlib import redirect_stdout, suppress
from typing import TYPE_CHECKING

import click

from derive.cli import console
from derive.errors import InputError, unknown_name
from derive.language import Reason

if TYPE_CHECKING:
    from derive.catalogue import Entry


def _settings(context: click.Context, parameter: click.Parameter, texts: Sequence[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals):
            raise InputError(Reason("command.bad_setting", text=text))
        if found.setdefault(name, value) != value:
            raise InputError(Reason("command.set_twice", name=name))
        _say_how_read(value)
    return found


def _say_how_read(value: str) -> None:
    from derive.notation.typed import read_value

    with suppress(InputError):  # The derivation refuses it later, under its input's name.
        for note in read_value(value).notes:
            console.say(Reason("command.note", note=note))


targets = click.argument("targets", metavar="TARGET...", nargs=-1, required=True)
settings = click.option(
    "--set", "settings", metavar="NAME=VALUE", multiple=True, callback=_settings, help="Another value for an input."
)
constants = click.option("--constants", metavar="SET", help="textbook, classical or codata.")
jobs = click.option("--jobs", "-j", type=click.IntRange(1), metavar="N", help="Processes to use.  [default: all cores]")
as_json = click.option("--json", "as_json", is_flag=True, help="Write JSON.")
DIGITS = click.IntRange(1, 100_000)


def found(names: Sequence[str]) -> list["Entry"]:
    """The derivations that the targets name, with the engine imported once, ahead of any worker process."""
    import derive.api.derivations  # noqa: F401
    from derive.catalogue import find

    with redirect_stdout(sys.stderr):
        return find(names)


def settings_for(
    entries: Sequence["Entry"], given: Mapping[str, str], constant_set: str | None = None
) -> dict["Entry", dict[str, str]]:
    """Each derivation's share of `--set`: the names that are its inputs. A name that is nobody's is an error."""
    from derive.api.derivations import Derivation
    from derive.quantities.constants import set_name

    if constant_set is not None:
        set_name(constant_set)
    if len(entries) == 1 or not given:
        return {entry: dict(given) for entry in entries}
    with redirect_stdout(sys.stderr):
        inputs = {entry: entry.load(Derivation).inputs for entry in entries}
    known = dict.fromkeys(name for names in inputs.values() for name in names)
    for name in given:
        if name not in known:
            raise unknown_name(Reason("command.input"), name, known)
    return {entry: {name: value for name, value in given.items() if name in inputs[entry]} for entry in entries}

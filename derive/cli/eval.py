"""`derive eval`: a calculator."""

import click

from derive.cli import console, options
from derive.language import Reason


@click.command("eval", context_settings={"ignore_unknown_options": True})
@click.argument("expression")
@click.option("--digits", type=options.DIGITS, default=15, show_default=True, metavar="N", help="Certified digits.")
@options.as_json
def command(expression: str, digits: int, as_json: bool) -> None:
    """Work out an expression, with units and certified digits.

    It is read as `derive check` reads it: "60 ohm * ln(7 mm / 2 mm)", "\\sqrt{50 \\cdot 100}".
    """
    from derive.api.calculator import calculate

    answer = calculate(expression, digits)
    if as_json:
        console.print_json(answer.as_json())
    else:
        click.echo(str(answer))
        for note in answer.notes:
            console.say(Reason("command.note", note=note))

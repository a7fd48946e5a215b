"""`derive list`."""

from itertools import groupby

import click

from derive.cli import console, options
from derive.language import Reason


@click.command("list")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@options.as_json
def command(words: tuple[str, ...], as_json: bool) -> None:
    """List the catalogue, or the entries that mention every WORD."""
    from derive.catalogue import installed

    rows = []
    for entry in installed():
        recipe = entry.recipe
        text = " ".join((entry.id, entry.topic, recipe.title, recipe.source, recipe.problem)).casefold()
        if all(word.casefold() in text for word in words):
            rows.append({"id": entry.id, "topic": entry.topic, "title": recipe.title, "source": recipe.source})
    if as_json:
        console.print_json({"derivations": rows})
        return
    for topic, members in groupby(rows, key=lambda row: row["topic"]):
        click.secho(topic, bold=True)
        click.echo(console.table([(row["id"], row["title"]) for row in members], widest=48))
    if not rows:
        console.complain(Reason("command_list.no_match", words=words))

"""The command line: arguments in, text out. Each command is a module, imported only when it is used."""

import atexit
import gc
import os
import sys
from collections import Counter
from contextlib import suppress
from importlib import import_module

import click

from derive.cli import console
from derive.cli.streams import StreamFault, watch_streams
from derive.errors import DeriveError, InputError, unknown_name
from derive.language import Reason

BAD_INPUT = 2
INTERRUPTED = 130

_COMMANDS = ("list", "run", "verify", "sheet", "sweep", "check", "eval", "new")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*_COMMANDS]  # Once imported, the module `list` hides the built-in here.

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in _COMMANDS:
            raise unknown_name(Reason("command.command"), cmd_name, _COMMANDS)
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        if command:
            _refuse_repeats(command, click.Context(command, ctx, name, **command.context_settings), rest)
        return name, command, rest


def _refuse_repeats(command: click.Command, context: click.Context, arguments: list[str]) -> None:
    """click would keep the last value of an option, and drop the others without a word."""
    *_, given = command.make_parser(context).parse_args([*arguments])
    for option, count in Counter(given).items():
        if count > 1 and isinstance(option, click.Option) and not (option.multiple or option.is_flag):
            raise InputError(Reason("command.option_twice", option=option.opts[0]))


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="derive-toolkit", prog_name="derive")
def commands() -> None:
    """Derivations you can trust: prove the steps, certify the digits, typeset the sheet.

    A TARGET is a catalogue id, a topic, 'all', or the path of your own .py file. The exit status is 0 if nothing
    is refuted, 1 if something is, and 2 for bad input.
    """


def main(arguments: list[str] | None = None) -> None:
    # sympy's small cache and the collector's frequent sweeps cost a fifth of a long run.
    os.environ.setdefault("SYMPY_CACHE_SIZE", "10000")
    gc.set_threshold(50_000, 20, 50)
    atexit.register(gc.freeze)  # Nor is the last sweep worth a tenth of a short one.
    watch_streams()
    try:
        try:
            status = _status(arguments)
        finally:
            sys.stdout.flush()
            sys.stderr.flush()
    except StreamFault as fault:
        status = BAD_INPUT
        with suppress(StreamFault):
            console.complain(fault.reason)
    sys.exit(status)


def _status(arguments: list[str] | None) -> int:
    try:
        status = commands.main(arguments, prog_name="derive", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        status = BAD_INPUT
    except click.ClickException as error:
        status = _refuse(error.format_message())
    except DeriveError as error:
        status = _refuse(error.reason)
    except KeyboardInterrupt:
        status = INTERRUPTED
    except click.Abort as error:
        # click takes an EOFError for the user's leaving a prompt, but we have none.
        status = _fault(error.__cause__) if isinstance(error.__cause__, EOFError) else INTERRUPTED
    except Exception as error:
        status = _fault(error)
    return status or 0


def _refuse(cause: Reason | str) -> int:
    console.complain(cause)
    return BAD_INPUT


def _fault(error: Exception) -> int:
    from derive.runtime.faults import internal_error

    return _refuse(internal_error(error))

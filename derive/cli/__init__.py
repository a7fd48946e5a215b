"""The command line: arguments in, text out. Each command is a module, imported only when it is used."""

import atexit
import gc
import io
import os
import sys
from importlib import import_module

import click

from derive.cli import console
from derive.errors import DeriveError, unknown_name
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
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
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
    sys.exit(status or 0)


def _refuse(cause: Reason | str) -> int:
    console.complain(cause)
    return BAD_INPUT


def _fault(error: Exception) -> int:
    from derive.runtime.faults import internal_error

    return _refuse(internal_error(error))

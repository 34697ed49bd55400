"""The command line."""

import atexit
import gc
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click

from ...reference.errors import InputError, PrecisionError
from ..base.terminal import printable

UNUSABLE = 2
OBJECTS_BETWEEN_COLLECTIONS = 50_000  # exact arithmetic makes many objects, and hardly any cycles
INTERRUPTED = 130

# Each has a file of its name here.
COMMANDS = (
    "certify",
    "fix",
    "tables",
    "build",
    "families",
    "plot",
    "audit",
    "conform",
    "explain",
    "vectors",
    "verify",
)


class _Commands(click.Group):
    """Imports only the command that is called."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f".{cmd_name}", __package__), cmd_name)
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]}, no_args_is_help=False)
@click.version_option(package_name="wavecert", prog_name="wavecert")
def wavecert() -> None:
    """A verified test oracle for wavelet filter banks.

    The exit code is 0 if all passed, 1 if anything else was found, and 2 for unusable input.
    """


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # Python's last collections are 4% of a short run, and needless
    try:
        sys.exit(wavecert.main(arguments, prog_name="wavecert", standalone_mode=False) or 0)
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "wavecert"
        _fail(f"{' '.join(error.format_message().split())} See `{command} --help`.")
    except (InputError, PrecisionError) as error:
        _fail(str(error))
    except click.Abort:
        sys.exit(INTERRUPTED)


def _fail(message: str) -> NoReturn:
    click.echo(f"wavecert: {printable(message)}", err=True)
    sys.exit(UNUSABLE)

"""The command group. Subcommands import the numerics inside their bodies, so help is instant."""

import importlib
import io
import sys
from typing import Any

import click

from repro.collector import collect_seldom
from repro.errors import InputError
from repro.progress import explain_waits
from repro.version import __version__

# Each command's module, which defines `command`.
COMMANDS = {
    "list": "repro_pipeline.commands.list",
    "run": "repro_pipeline.commands.run",
    "claims": "repro_pipeline.commands.claims",
    "check": "repro_pipeline.commands.check",
    "init": "repro_pipeline.commands.init",
    "estimate": "repro_tools.commands.estimate",
    "leadfield": "repro_tools.commands.leadfield",
    "reconstruct": "repro_tools.commands.reconstruct",
    "bench": "repro_bench.command",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return importlib.import_module(COMMANDS[cmd_name]).command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except click.UsageError as error:
            error.ctx = None  # one line, without the usage text
            raise
        except BrokenPipeError:
            raise
        except (InputError, OSError) as error:
            raise click.ClickException(str(error)) from None
        except MemoryError:
            raise click.ClickException("out of memory: the problem is too large here") from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="repro")
def main() -> None:
    """Rebuild Lahtinen's paper on unbiased estimation, or run its estimators on your data."""
    explain_waits()
    collect_seldom()
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A terminal without "µ" or "±" still gets the rest.
        sys.stdout.reconfigure(errors="replace")

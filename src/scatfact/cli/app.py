"""The group of commands. Each is imported only when it runs, to keep start-up short."""

from __future__ import annotations

from importlib import import_module

import click

from scatfact._version import __version__

COMMANDS = (
    "complement",
    "embeddings",
    "recover-factor",
    "recover-word",
    "shuffle",
    "unshuffle",
    "factors",
    "subsequences",
    "supersequences",
    "describe",
    "explain",
    "batch",
    "profile",
    "verify",
    "extremal",
    "formula",
)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            from difflib import get_close_matches

            hints = "".join(f" Did you mean {name!r}?" for name in get_close_matches(cmd_name, COMMANDS, n=1))
            ctx.fail(f"No such command {cmd_name!r}.{hints}")
        command: click.Command = import_module(f"scatfact.cli.commands.{cmd_name.replace('-', '_')}").command
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="scatfact")
def app() -> None:
    """Complement scattered factors: all that can be left of a word W when a subsequence U is deleted.

    \b
    Example:
      scatfact complement alfalfa ala

    A word is given literally, as @FILE, or as - for standard input. @@FILE names a set of words.

    Exit status: 0 an answer; 1 the answer is empty or no; 2 bad input; 3 a limit; 130 Ctrl-C.
    """

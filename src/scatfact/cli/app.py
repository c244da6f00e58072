"""The group of commands. Each is imported only when it runs, to keep start-up short."""

from __future__ import annotations

from collections import Counter
from importlib import import_module

import click

from scatfact._version import __version__
from scatfact.cli.output import note

TASKS = {
    "From W and U, and back": ("complement", "embeddings", "explain", "recover-factor", "recover-word"),
    "Shuffles and factors": ("shuffle", "unshuffle", "factors", "subsequences", "supersequences", "describe"),
    "DNA reads": ("batch", "profile", "reconstruct"),
    "Research": ("verify", "extremal", "formula"),
}
COMMANDS = tuple(name for names in TASKS.values() for name in names)
# An option that is not listed here belongs to its command's own task, and comes first.
_HEADINGS = {
    "What to print": "--count --limit --all --multiplicity --top --no-top --sample --seed --any --table "
    "--by-reference --summary --json --latex --format --output --export",
    "How to align": "--max-edits --both-strands --free-ends --fewest-gaps --wildcard --iupac",
    "How to read": "--powers --tokens --separator --join --literal --input-format --encoding --keep-case",
    "Logs": "--as-log --linked --allow-missing --lines --column --key --mask --mask-numbers --mask-dates",
    "Limits": "--max-memory --timeout --jobs --scheduler",
}


class _Command(click.Command):
    """A command whose help has headings, and which drops no option in silence."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = (p for p in self.get_params(ctx) if isinstance(p, click.Option))
        rows = {max(p.opts, key=len): row for p in options if (row := p.get_help_record(ctx))}
        shared = {
            heading: [rows.pop(flag) for flag in flags.split() if flag in rows]
            for heading, flags in _HEADINGS.items()
        }
        _write_sections(formatter, {"Options": list(rows.values()), **shared})

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        for given, times in Counter(self.make_parser(ctx).parse_args(list(args))[2]).items():
            if times > 1 and isinstance(given, click.Option) and not (given.multiple or given.is_flag):
                note(f"{max(given.opts, key=len)} takes one value, so only the last of the {times} counts")
        return super().parse_args(ctx, args)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            from difflib import get_close_matches

            hints = "".join(f" Did you mean {name!r}?" for name in get_close_matches(cmd_name, COMMANDS, n=1))
            ctx.fail(f"No such command {cmd_name!r}.{hints}")
        plain = import_module(f"scatfact.cli.commands.{cmd_name.replace('-', '_')}").command
        parts = {part: getattr(plain, part) for part in ("callback", "params", "help", "short_help")}
        return _Command(cmd_name, **parts)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows = {name: (name, self.get_command(ctx, name).get_short_help_str(80)) for name in COMMANDS}
        _write_sections(formatter, {task: [rows[name] for name in names] for task, names in TASKS.items()})


def _write_sections(formatter: click.HelpFormatter, sections: dict[str, list[tuple[str, str]]]) -> None:
    for heading, rows in sections.items():
        if rows:
            with formatter.section(heading):
                formatter.write_dl(rows)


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

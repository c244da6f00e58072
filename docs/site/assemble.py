"""Makes the site's pages, in build/manual, of the pages that are written to read well on GitHub.

The result is plain Markdown, so that the site needs no hook of the program that builds it.
"""

import re
import shutil
import textwrap
from collections.abc import Iterable
from html import escape
from importlib import import_module
from pathlib import Path

import click
from latex2mathml.converter import convert

import scatfact
from scatfact.cli.app import TASKS, app

ROOT = Path(__file__).parents[2]
MANUAL = ROOT / "build" / "manual"
_ROOT_PAGES = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}
_LINK = re.compile(r"(?<=\]\()[\w./-]+(?=[#)])")
_NAMES = re.compile(r"<!-- the names of ([\w.]+) -->")
_CODE_OR_MATHEMATICS = re.compile(r"```.*?```|`[^`]*`|(\$\$?)(.+?)\1", re.DOTALL)


def assemble() -> None:
    shutil.rmtree(MANUAL, ignore_errors=True)
    shutil.copytree(ROOT / "docs", MANUAL, ignore=shutil.ignore_patterns("*.py", "__pycache__"))
    for page in [*(ROOT / name for name in _ROOT_PAGES), *ROOT.glob("docs/*.md")]:
        (MANUAL / _address(page)).write_text(_converted(page), encoding="utf-8")


def _converted(page: Path) -> str:
    text = _LINK.sub(lambda link: _published((page.parent / link[0]).resolve()), page.read_text("utf-8"))
    text = _CODE_OR_MATHEMATICS.sub(lambda m: _typeset(m[2], m[1] == "$$") if m[1] else m[0], text)
    text = text.replace("<!-- the commands -->", _commands()).replace("<!-- the tasks -->", _tasks())
    return _NAMES.sub(lambda marker: _entries(marker[1], import_module(marker[1]).__all__), text)


def _address(path: Path) -> str:
    name = path.relative_to(ROOT).as_posix()
    if name in _ROOT_PAGES or name.startswith("docs/"):
        return _ROOT_PAGES.get(name, name.removeprefix("docs/"))
    return f"files/{name}" if path.suffix == ".ipynb" else f"files/{name}.txt"  # shown, not downloaded


def _published(target: Path) -> str:
    """The address of a linked file, which is copied if it lies outside the manual."""
    if (address := _address(target)).startswith("files/"):
        (MANUAL / address).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(target, MANUAL / address)
    return address


def _typeset(tex: str, displayed: bool) -> str:
    """MathML, which browsers set without a script or a network."""
    markup = convert(re.sub(r"\n[> ]*", " ", tex), display="block" if displayed else "inline")
    if unknown := re.search(r"\\[a-zA-Z]+", markup):
        raise SystemExit(f"cannot typeset {unknown[0]} in {tex}")
    # Browsers would space a bar, and a minus after a bracket, as operators between two terms.
    markup = re.sub(r"<mo(?=[^>]*>&#x0007C;)", '<mo lspace="0" rspace="0"', markup)
    markup = re.sub(r"(&#x000(?:28|5B|7B);</mo>)<mo(?=>&#x02212;)", r'\1<mo form="prefix"', markup)
    return f"<span>{markup}</span>"  # at the start of a line, Markdown would take <math> for a block


class _MarkdownHelp(click.HelpFormatter):
    """Help that flows, where the terminal's columns would be clipped."""

    def write_usage(self, prog: str, args: str = "", prefix: str | None = None) -> None:
        self.write(f"`{prog} {args}`\n")

    def write_heading(self, heading: str) -> None:
        self.write(f"**{heading}**\n\n")

    def write_text(self, text: str) -> None:
        for paragraph in text.split("\n\n"):
            if paragraph.startswith("\b"):
                self.write(f"```{{.text .folded}}\n{textwrap.dedent(paragraph[2:])}\n```\n\n")
            else:
                self.write(f"{_plain(paragraph)}\n\n")

    def write_dl(self, rows: Iterable[tuple[str, str]], col_max: int = 0, col_spacing: int = 0) -> None:
        self.write("".join(f"- `{option}` {_plain(meaning)}\n" for option, meaning in rows))


def _plain(text: str) -> str:
    return re.sub(r"[\\*_\[\]]", r"\\\g<0>", escape(text, quote=False))


def _commands() -> str:
    group, formatter = click.Context(app, info_name="scatfact"), _MarkdownHelp()
    for task, names in TASKS.items():
        formatter.write(f"\n## {task}\n")
        for name in names:
            command = app.get_command(group, name)
            formatter.write(f"\n### {name}\n\n")
            command.format_help(click.Context(command, info_name=name, parent=group), formatter)
    return formatter.getvalue()


def _tasks() -> str:
    return "\n".join(
        f"## {task}\n\n{_entries('scatfact', ' '.join(homes.values()).split())}"
        for task, homes in scatfact._TASKS.items()
    )


def _entries(package: str, names: list[str]) -> str:
    """An entry for each function and class, from the module that defines it."""
    values = {name: getattr(import_module(package), name) for name in names}
    return "\n".join(
        f"::: {value.__module__}.{name}\n"
        for name, value in values.items()
        if getattr(value, "__module__", "").startswith("scatfact.") and hasattr(value, "__name__")
    )


if __name__ == "__main__":
    assemble()

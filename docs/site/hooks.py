"""What the site adds to pages that are written to read well on GitHub."""

import re
from html import unescape
from importlib import import_module
from pathlib import Path

import click
from latex2mathml.converter import convert
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

from scatfact.cli.app import COMMANDS, app

_ROOT = Path(__file__).parents[2]
_ROOT_PAGES = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}
_LINK = re.compile(r"(?<=\]\()[\w./-]+(?=[#)])")
_NAMES = re.compile(r"<!-- the names of ([\w.]+) -->")
_MATHEMATICS = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Add the pages at the project's root, and the files outside docs/ to which any page links."""
    for name, address in _ROOT_PAGES.items():
        files.append(File.generated(config, address, abs_src_path=str(_ROOT / name)))
    for page in list(files.documentation_pages()):
        for link in _LINK.findall(page.content_string):
            target = _target(link, page)
            if target.is_file() and not files.get_file_from_path(_address(target)):
                files.append(File.generated(config, _address(target), abs_src_path=str(target)))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    markdown = _LINK.sub(lambda link: _address(_target(link[0], page.file)), markdown)
    markdown = markdown.replace("<!-- the commands -->", _commands())
    return _NAMES.sub(lambda marker: _reference(marker[1]), markdown)


def on_page_content(html: str, **_: object) -> str:
    """Mathematics as MathML, which browsers set without a script or a network."""
    return _MATHEMATICS.sub(lambda formula: _typeset(unescape(formula[2]), formula[1] == "div"), html)


def _typeset(tex: str, displayed: bool) -> str:
    markup = convert(tex, display="block" if displayed else "inline")
    if unknown := re.search(r"\\[a-zA-Z]+", markup):
        raise PluginError(f"cannot typeset {unknown[0]} in {tex}")
    # Browsers would space a bar, and a minus after a bracket, as operators between two terms.
    markup = re.sub(r"<mo(?=[^>]*>&#x0007C;)", '<mo lspace="0" rspace="0"', markup)
    return re.sub(r"(&#x000(?:28|5B|7B);</mo>)<mo(?=>&#x02212;)", r'\1<mo form="prefix"', markup)


def _target(link: str, page: File) -> Path:
    return (Path(str(page.abs_src_path)).parent / link).resolve()


def _address(path: Path) -> str:
    name = path.relative_to(_ROOT).as_posix()
    if name in _ROOT_PAGES or name.startswith("docs/"):
        return _ROOT_PAGES.get(name, name.removeprefix("docs/"))
    return f"files/{name}" if path.suffix == ".ipynb" else f"files/{name}.txt"  # shown, not downloaded


def _commands() -> str:
    group, sections = click.Context(app, info_name="scatfact", terminal_width=88), []
    for name in COMMANDS:
        command = app.get_command(group, name)
        text = command.get_help(click.Context(command, info_name=name, parent=group))
        sections.append(f"## {name}\n\n```text\n{text}\n```\n")
    return "\n".join(sections)


def _reference(package: str) -> str:
    """An entry for each function and class, from the module that defines it."""
    module = import_module(package)
    values = {name: getattr(module, name) for name in sorted(module.__all__, key=str.lower)}
    return "\n".join(
        f"::: {value.__module__}.{name}\n"
        for name, value in values.items()
        if getattr(value, "__module__", "").startswith("scatfact.") and hasattr(value, "__name__")
    )

"""Run the benchmarks: python -m benchmarks [TOPIC...] [--quick]."""

from importlib import import_module

import click

TOPICS = (
    "complement",
    "scale",
    "counts",
    "estimates",
    "waiting",
    "recover",
    "toolbox",
    "sets",
    "batch",
    "reads",
    "strands",
    "logs",
    "extremal",
)


@click.command()
@click.argument("topics", nargs=-1, type=click.Choice(TOPICS))
@click.option("--quick", is_flag=True, help="Use fewer and smaller inputs, to see that all runs.")
def main(topics: tuple[str, ...], quick: bool) -> None:
    """Time scatfact beside its peers, check that the answers agree, and print Markdown tables."""
    for topic in topics or TOPICS:
        import_module(f"benchmarks.{topic}").main(quick)


if __name__ == "__main__":
    main()

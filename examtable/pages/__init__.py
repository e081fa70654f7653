"""Self-contained web pages. Each has a template beside its module."""

from importlib.resources import files
from string import Template


def fill(template: str, **markup: object) -> str:
    """The values go in as they are, so users' text must be escaped first."""
    return Template((files(__package__) / template).read_text(encoding="utf-8")).substitute(markup)

"""Self-contained web pages. Each has a template beside its module."""

from functools import cache
from importlib.resources import files
from string import Template


def fill(package: str, template: str, **markup: object) -> str:
    """The values go in as they are, so users' text must be escaped first."""
    return _template(package, template).substitute(markup)


@cache
def _template(package: str, name: str) -> Template:
    return Template((files(package) / name).read_text(encoding="utf-8"))

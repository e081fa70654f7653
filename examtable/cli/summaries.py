"""The parts that every problem's summary shares."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from examtable.cli.outcome import say


def as_argument(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)


def counted(facts: dict[str, Any], *names: str) -> str:
    return ", ".join(f"{facts[name]:,} {name[:-1] if facts[name] == 1 else name}" for name in names)


def say_tables(facts: dict[str, Any]) -> None:
    for name, table in facts["tables"].items():
        say(name, bold=True)
        size = counted(facts, "enrollments") if name == "enrollments" else counted(table, "rows")
        say(", ".join(filter(None, [table["source"], table["container"], size])), indent="  from     ")
        if table["layout"]:
            say(f"{table['layout_in_words']} (--layout {table['layout']})", indent="  layout   ")
        if table["columns"]:
            named = (
                tidy if tidy == own else f'{tidy} from "{own}"' for tidy, own in table["columns"].items()
            )
            say(", ".join(named), indent="  columns  ")
        for number, row in enumerate(table["first_rows"]):
            say(" | ".join(row), indent=" " * 11 if number else "  begins   ")
    say()


def say_written(output: Path | None) -> None:
    if output:
        say(f"Wrote {output}")
    if output and output.suffix.lower() == ".xlsx":
        say(f"To look through it and make changes, run: examtable review {as_argument(output)}")

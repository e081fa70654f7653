"""Programs depend on every line of public.txt. Lines may be added, but never changed or removed."""

import dataclasses
import inspect
from pathlib import Path

import examtable
from examtable.cli import main
from tests.helpers import run_json

QUICK = "--iterations", 2000, "--workers", 1


def parameters(name, function):
    yield name
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        where = {each.KEYWORD_ONLY: "keyword", each.VAR_KEYWORD: "keywords"}.get(each.kind, f"at {place}")
        default = "" if each.default is each.empty else f" = {each.default!r}"
        yield from [f"{name}({each.name}{default}), {where}"] * (each.name not in ("self", "cls"))


def python_names():
    for name in examtable.__all__:
        value = getattr(examtable, name)
        if inspect.isfunction(value):
            yield from parameters(name, value)
        elif inspect.isclass(value):
            fields = (
                [each.name for each in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
            )
            own = {
                each
                for base in value.__mro__
                if base.__module__.split(".")[0] in ("examtable", "solvers")
                for each in vars(base)
            }
            yield name
            for member in (each for each in {*fields, *own} if not each.startswith("_")):
                found = getattr(value, member, None)
                yield from (
                    parameters(f"{name}.{member}", found)
                    if inspect.isfunction(found)
                    else [f"{name}.{member}"]
                )
        else:
            yield from (f"{name}: {each}" for each in value)


def flags():
    for name, command in main.commands.items():
        yield from (
            f"examtable {name} {flag}"
            for each in command.params
            for flag in each.opts
            if flag.startswith("-")
        )


def keys(label, value):
    for each in value if isinstance(value, list) else [value]:
        for key, inner in each.items() if isinstance(each, dict) else ():
            yield f"{label} {key}"
            yield from () if key in ("costs", "columns", "skipped") else keys(f"{label} {key}", inner)


def json_keys(folder):
    Path("g.col").write_text("p edge 4 4\ne 1 2\ne 2 3\ne 3 1\ne 3 4\n")
    Path("n.csv").write_text("transmitter,current\nA,1\n")
    Path("late.csv").write_text("student,exam\n1,ART\n1,BIO\n1,CHEM\n2,DRAMA\n2,BIO\n")
    commands = {
        "inspect": ("inspect", folder),
        "solve": ("solve", folder, "-o", "t.xlsx", *QUICK),
        "solve --from": ("solve", "late.csv", "--from", "t.xlsx", "-o", "u.xlsx", *QUICK),
        "check": ("check", "t.xlsx"),
        "compare": ("compare", "t.xlsx", "u.xlsx"),
        "what-if": ("what-if", "t.xlsx", *QUICK),
        "export": ("export", "t.xlsx", "--for", "public", "-o", "p.csv"),
        "import": ("import", "late.csv", "--into", "t.xlsx"),
        "inspect graph": ("inspect", "g.col"),
        "color": ("color", "g.col", "-o", "g.sol", *QUICK),
        "landscape": ("landscape", "g.col", "--colors", 2, "-o", "l.html", *QUICK),
        "inspect network": ("inspect", "n.csv"),
        "frequencies --from": (
            "frequencies",
            "n.csv",
            "--from",
            "n.csv",
            "--blocked",
            1,
            "-o",
            "f.csv",
            *QUICK,
        ),
        "bad input": ("check", "nothing"),
    }
    for label, arguments in commands.items():
        yield from keys(f"{label} --json:", run_json(*arguments)[1])


def test_the_public_names_flags_and_json_keys(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    now = {*python_names(), *flags(), *json_keys(folder)}
    promised = set(Path(__file__).with_name("public.txt").read_text(encoding="utf-8").splitlines())
    assert sorted(promised - now) == [], "these are promised"
    assert sorted(now - promised) == [], "add these to public.txt"

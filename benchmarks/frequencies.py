"""Frequency plans for the public instances, against their references."""

from collections.abc import Iterator
from pathlib import Path

import click

from benchmarks.harness import examtable, insist, judged, mean, print_table, protocol, references, scratch

_SCORES = {"span": "largest", "order": "order", "interference": "interference"}


@click.command()
@protocol(seconds=30)
@click.option("--one-channel", is_flag=True, help="Ignore the demands, as GEOM's references do.")
def frequencies(
    data: Path,
    names: tuple[str, ...],
    judge: Path | None,
    seconds: float,
    seeds: int,
    workers: int,
    one_channel: bool,
) -> None:
    """Plans for a folder of COLOR02 files, CELAR folders or COST 259 scenarios."""
    known, gaps = references(data), list[float]()
    sources = {path.stem: path for path in sorted(data.iterdir()) if path.suffix != ".csv"}

    def rows() -> Iterator[list[object]]:
        for name in names or dict.fromkeys([*known, *sources]):
            source, row = sources[name], known.get(name, {})
            kind = {".col": "band" if one_channel else "multiband", ".scen": "cost259"}.get(
                source.suffix, "celar"
            )
            options = ["--one-channel"] * one_channel + ["--objective", row.get("objective")] * (
                "objective" in row
            )
            scores, times = [], []
            for seed in range(seeds):
                with scratch() as folder:
                    search = "--time-limit", seconds, "--seed", seed, "--workers", workers
                    run = examtable(
                        "frequencies", source, *options, *search, "-o", folder / "plan.csv", "--json"
                    )
                    figures, verdict = run.figures, judged(judge, kind, source, folder / "plan.csv")
                score = figures[key := _SCORES[figures["objective"]]]
                insist(not figures["violations"], f"{name}: the plan is not valid")
                agrees = verdict is None or (not verdict["violations"] and abs(verdict[key] - score) < 1e-5)
                insist(agrees, f"{name}: the judge says {verdict}")
                scores.append(score)
                times.append(run.seconds)
            is_comparable = one_channel or "optimum_one_channel_each" not in row
            reference = float([*row.values()][-1] or 0) if row and is_comparable else 0
            gaps.extend([100 * (mean(scores) / reference - 1)] if reference else [])
            shown = ", ".join(f"{round(score, 3):,}" for score in scores)
            gap = f"{gaps[-1]:.1f}%" if reference else None
            yield [
                name,
                figures["objective"],
                shown,
                reference or None,
                gap,
                figures["lower_bound"] or None,
                round(mean(times), 1),
            ]

    print_table(
        ["instance", "objective", "ours", "reference", "gap", "our bound", "seconds"], rows(), words=2
    )
    if gaps:
        click.echo(f"\nMean gap: {mean(gaps):.2f}%")


COMMANDS = [frequencies]

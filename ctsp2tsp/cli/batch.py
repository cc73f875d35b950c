"""`solve --out DIR`: many routes in one command."""

import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

from ctsp2tsp.api.reading import Reader
from ctsp2tsp.batch.destinations import REPORTS, Destinations
from ctsp2tsp.batch.execute import Batch, Outcome, threads_for_each
from ctsp2tsp.batch.report import BatchReport, Line
from ctsp2tsp.batch.routes import list_routes
from ctsp2tsp.batch.store import open_store
from ctsp2tsp.batch.task import Settings
from ctsp2tsp.cli.shared import progress, running, summary
from ctsp2tsp.cli.shared.problem import ProblemOptions
from ctsp2tsp.cli.shared.terminal import INTERRUPTED, print_error, print_facts, print_records, print_warnings
from ctsp2tsp.cli.shared.tiles import check_tiles
from ctsp2tsp.errors import InputError
from ctsp2tsp.text import format_cost, listing

_MOST_LISTED = 50
_MOST_WARNINGS = 20


class BatchOptions(NamedTuple):
    each: str | None
    out: Path
    outputs: list[Path]
    tiles: str | None
    tiles_credit: str | None
    jobs: int | None
    scheduler: str | None
    keep_files: Path | None
    verbose: bool
    as_json: bool


def solve_batch(
    files: list[str], problem: ProblemOptions, arguments: dict[str, Any], chosen: BatchOptions
) -> None:
    """`arguments` are those of `solve` for each route."""
    settings = Settings(**arguments)
    _check(settings, chosen)
    destinations = Destinations(
        chosen.out,
        chosen.outputs,
        split=chosen.each is not None,
        tiles=chosen.tiles,
        tiles_credit=chosen.tiles_credit,
    )
    check_tiles(chosen.tiles, chosen.tiles_credit, [*chosen.outputs, *destinations.of_all()])
    with ExitStack() as stack:
        reader = stack.enter_context(Reader(**problem.keywords))
        reader.check()
        routes, warnings = list_routes(files, chosen.each, reader)
        threads = settings.threads or (1 if chosen.scheduler else threads_for_each(len(routes), chosen.jobs))
        batch = Batch(routes, settings, threads, chosen.keep_files, chosen.verbose)
        runner = stack.enter_context(running.runner(chosen.scheduler, chosen.jobs, batch.threads, warnings))
        runner.versions([settings.solver])
        store = stack.enter_context(open_store(chosen.out, settings, REPORTS))
        warnings += destinations.prepare(routes, [*files, *problem.files])
        print_warnings(warnings)
        report = BatchReport(routes, destinations, stack)

        bar = progress.Tally("routes")

        def on_outcome(outcome: Outcome) -> None:
            report.add(outcome)
            bar.show(report.finished, len(routes))

        interruption = {}
        try:
            with bar.drawn(wanted=not chosen.verbose):
                bar.show(0, len(routes))
                batch.execute(store, runner, on_outcome)
        except KeyboardInterrupt:
            interruption = {"error": bar.report_interruption(chosen.out), "stop_reason": "interrupted"}
        finally:
            written = [report.write_summary()]
        counts = {"made": batch.made, "resumed": batch.resumed, "changed": batch.changed}
        failed = [line.name for line in report.lines if line.error]
        facts = {**counts, "failed": failed, "warnings": warnings, **interruption}
        if not interruption:
            printed = len(warnings)
            written += report.write_together(listing([Path(file).stem for file in files], 3), facts, warnings)
            print_warnings(warnings[printed:])
        if chosen.as_json:
            report.write_json(
                sys.stdout, {**facts, **({"error": "; ".join(report.errors)} if report.errors else {})}
            )
        else:
            _print_summary(report.lines, batch, [*written, destinations.routes])
        _print_troubles(report, destinations.summary)
    raise SystemExit(INTERRUPTED if interruption else report.exit_status)


def _check(settings: Settings, chosen: BatchOptions) -> None:
    settings.check(solved_here=chosen.scheduler is None)
    running.check_jobs(chosen.jobs)
    if chosen.scheduler is not None and chosen.keep_files is not None:
        raise InputError(
            "--keep-files would leave the files on the cluster's machines; leave out --scheduler"
        )


def _print_routes(lines: list[Line]) -> None:
    priced = any(line.objective != line.cost for line in lines)
    rows = [
        {
            "route": line.name,
            "stops": f"{line.stops:,}" if line.stops else "",
            "cost": "" if line.cost is None else summary.amount(line.cost, line.unit),
            "objective": format_cost(line.objective) if priced and line.objective is not None else "",
            "finish": line.finish or "",
            "status": (line.quality or line.status)
            + (", with an error" if line.error and line.quality else ""),
        }
        for line in lines[:_MOST_LISTED]
    ]
    print_records(rows, right=("stops", "objective"))
    if len(lines) > _MOST_LISTED:
        print(f"  and {len(lines) - _MOST_LISTED:,} more")


def _print_summary(lines: list[Line], batch: Batch, written: list[Path]) -> None:
    _print_routes(lines)
    print()
    solved = [line for line in lines if line.cost is not None]
    units = {line.unit for line in solved}
    counts = {
        "solved now": batch.made,
        "stored before": batch.resumed,
        "failed": sum(line.error is not None for line in lines),
    }
    changed = f"{batch.changed:,} stored before, but with other input or settings, so solved again"
    print_facts(
        {
            "routes": f"{len(lines):,}: " + ", ".join(f"{count:,} {what}" for what, count in counts.items()),
            "changed": changed if batch.changed else None,
            "total": summary.amount(sum(line.cost or 0 for line in solved), *units)
            if len(units) == 1
            else None,
            "wrote": ", ".join(map(str, written)),
        }
    )


def _print_troubles(report: BatchReport, table: Path) -> None:
    """Last, where the eye is. Routes with the same trouble share a line."""
    sys.stdout.flush()
    warnings = [f"{listing(names, 3)}: {warning}" for warning, names in report.warned.items()]
    more = [f"{len(warnings) - _MOST_WARNINGS:,} more are in {table}"] * (len(warnings) > _MOST_WARNINGS)
    print_warnings(warnings[:_MOST_WARNINGS] + more)
    failed: dict[str, list[str]] = {}
    for line in report.lines:
        if line.error:
            failed.setdefault(line.error, []).append(line.name)
    for error, names in failed.items():
        print_error(f"route{'s' * (len(names) > 1)} {listing(names)}: {error}")
    for error in report.errors:
        print_error(error)

import math
import shutil
import sys
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from ctsp2tsp.addresses import command_line
from ctsp2tsp.atomic import check_outputs
from ctsp2tsp.cli.shared import options, progress, running
from ctsp2tsp.cli.shared.help import MACHINES, RESULTS, SEARCH
from ctsp2tsp.cli.shared.problem import ProblemOptions, reads_problem
from ctsp2tsp.cli.shared.terminal import INTERRUPTED, print_facts, print_json, print_warnings
from ctsp2tsp.errors import InputError
from ctsp2tsp.research.compare.execute import Executed, execute
from ctsp2tsp.research.compare.outside_tours import read_outside_tours
from ctsp2tsp.research.compare.plan import Plan, Settings, parse_competitors, read_problems, require_distinct
from ctsp2tsp.research.compare.reporting.records import score_records
from ctsp2tsp.research.compare.reporting.report import REPORT_FILES, Comparison, terminal_text, write_reports
from ctsp2tsp.research.compare.reporting.scores import Scores
from ctsp2tsp.research.compare.store import FORMAT_VERSION, open_store

_MOST_RUNS = 100_000
_MOST_SEED = 2**31 - 1
_PIPED_WIDTH = 140


@reads_problem
def command(
    files: Annotated[list[str], Argument(metavar="FILE...", help="The instances.")],
    problem: ProblemOptions,
    out: Annotated[
        Path, Option("--out", metavar="DIR", help="Holds the runs and reports; resumes if used before.")
    ],
    solvers: Annotated[
        str, Option("--solvers", metavar="A,B", help="NAME=SOLVER enters one under another name.")
    ] = "",
    runs: Annotated[int, Option("--runs", metavar="N", help="Seeds for each instance and solver.")] = 10,
    seed: Annotated[int, Option("--seed", metavar="N", help="The first seed.", rich_help_panel=SEARCH)] = 1,
    time_limit: Annotated[
        float | None,
        Option("--time-limit", metavar="S", help="Seconds for each run.", rich_help_panel=SEARCH),
    ] = None,
    param: Annotated[
        list[str] | None,
        Option(
            "--param",
            metavar="[NAME:]KEY=VALUE",
            help="A setting of one solver, or of all.",
            rich_help_panel=SEARCH,
        ),
    ] = None,
    tours: Annotated[
        list[str] | None,
        Option("--tours", metavar="[NAME=]PATH", help="Tours made elsewhere, as a competitor."),
    ] = None,
    gaps: Annotated[
        Literal["true", "penalised"],
        Option("--gaps", help="penalised: the papers' way, with m×M.", rich_help_panel=RESULTS),
    ] = "true",
    target_gap: Annotated[
        float,
        Option(
            "--target-gap",
            metavar="PERCENT",
            help="The time-to-target plots' target.",
            rich_help_panel=RESULTS,
        ),
    ] = 1.0,
    threads: Annotated[
        int, Option("--threads", metavar="N", help="Threads for each run.", rich_help_panel=MACHINES)
    ] = 1,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    retry_failed: Annotated[bool, Option("--retry-failed", help="Make stored failed runs again.")] = False,
    as_json: options.JsonFlag = False,
) -> None:
    """Run instances × solvers × seeds, and write tables, tests, plots and a report.

    $ ctsp2tsp compare a.gtsp b.gtsp --solvers eax,hhgils --runs 5 --out results
    $ ctsp2tsp compare a.gtsp --solvers eax --tours theirs=tours/ --out results
    """
    running.check_range("--runs", runs, 1, _MOST_RUNS)
    running.check_range("--target-gap", target_gap, 0, 10_000)
    running.check_range("--seed", seed, 0, _MOST_SEED - runs + 1)
    running.check_range("--threads", threads, 1, 1_024)
    running.check_jobs(jobs)
    if time_limit is not None and not 0 < time_limit < math.inf:
        raise InputError(f"--time-limit must be a finite number of seconds above 0, not {time_limit:g}")
    competitors = parse_competitors(solvers, param or [])
    if not (competitors or tours):
        raise InputError("name what to compare: --solvers A,B, or --tours PATH")
    problems, warnings = read_problems(files, problem.read)
    outside = [read_outside_tours(source, problems) for source in tours or []]
    names = [each.name for each in competitors] + [each.name for each in outside]
    require_distinct(names)
    warnings += [warning for each in outside for warning in each.warnings]
    plan = Plan(problems, competitors, range(seed, seed + runs), Settings(time_limit, threads))

    with running.runner(scheduler, jobs, threads, warnings) as runner:
        versions = runner.versions([competitor.solver for competitor in competitors])
        with open_store(out, plan, versions, REPORT_FILES) as store:
            check_outputs([out / name for name in REPORT_FILES], [*files, *problem.files])
            if others := store.count_others(plan.tasks()):
                warnings.append(
                    f"{out} also holds {others:,} runs that were not asked for; they are not reported"
                )
            print_warnings(warnings)
            printed = len(warnings)
            bar = progress.Tally("runs")
            try:
                with bar.drawn():
                    done = execute(plan, store, runner, retry_failed=retry_failed, on_count=bar.show)
            except KeyboardInterrupt:
                message = bar.report_interruption(out)
                if as_json:
                    print_json({"error": message, "stop_reason": "interrupted"})
                raise SystemExit(INTERRUPTED) from None
            rows = done.rows + [row for each in outside for row in each.rows]
            scores = Scores(problems, names, rows, penalised=gaps == "penalised")
            comparison = Comparison(
                plan, scores, versions, target_gap, command_line(["ctsp2tsp", *sys.argv[1:]])
            )
            warnings += comparison.findings()
            written = write_reports(comparison, out, warnings)
    print_warnings(warnings[printed:])
    _print_outcome(comparison, done, written, warnings, as_json=as_json)


def _print_outcome(
    comparison: Comparison, done: Executed, written: list[Path], warnings: list[str], *, as_json: bool
) -> None:
    if as_json:
        print_json(
            {
                "format_version": FORMAT_VERSION,
                "gaps": "penalised" if comparison.scores.penalised else "true",
                "made": done.made,
                "resumed": done.resumed,
                **score_records(comparison.scores, comparison.tests),
                "runs": comparison.run_records(),
                "files": list(map(str, written)),
                "warnings": warnings,
            }
        )
        return
    print(terminal_text(comparison, shutil.get_terminal_size((_PIPED_WIDTH, 0)).columns))
    print_facts(
        {
            "runs": f"{done.made:,} made now, {done.resumed:,} stored before",
            "report": f"{written[0]}, with the runs as CSV and the tables in Markdown and LaTeX beside it",
        }
    )

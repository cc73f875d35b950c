import math
import shlex
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from ctsp2tsp.atomic import check_outputs
from ctsp2tsp.cli.shared import options, running
from ctsp2tsp.cli.shared.options import ProblemOptions, reads_problem
from ctsp2tsp.cli.shared.parameters import MACHINES, RESULTS, SEARCH, argument, option
from ctsp2tsp.cli.shared.terminal import INTERRUPTED, print_facts, print_json, print_warnings
from ctsp2tsp.errors import InputError

if TYPE_CHECKING:
    from ctsp2tsp.research.compare.execute import Executed
    from ctsp2tsp.research.compare.reporting.report import Comparison

_MOST_RUNS = 100_000
_MOST_SEED = 2**31 - 1
_PIPED_WIDTH = 140


@reads_problem
def command(
    files: Annotated[list[str], argument("FILE...", "The instances.")],
    problem: ProblemOptions,
    out: Annotated[Path, option("--out", "DIR", "Holds the runs and reports; resumes if used before.")],
    solvers: Annotated[str, option("--solvers", "A,B", "NAME=SOLVER enters one under another name.")] = "",
    runs: Annotated[int, option("--runs", "N", "Seeds for each instance and solver.")] = 10,
    seed: Annotated[int, option("--seed", "N", "The first seed.", SEARCH)] = 1,
    time_limit: Annotated[float | None, option("--time-limit", "S", "Seconds for each run.", SEARCH)] = None,
    param: Annotated[
        list[str] | None, option("--param", "[NAME:]KEY=VALUE", "A setting of one solver, or of all.", SEARCH)
    ] = None,
    tours: Annotated[
        list[str] | None, option("--tours", "[NAME=]PATH", "Tours made elsewhere, as a competitor.")
    ] = None,
    gaps: Annotated[
        Literal["true", "penalised"], option("--gaps", None, "penalised: the papers' way, with m×M.", RESULTS)
    ] = "true",
    target_gap: Annotated[
        float, option("--target-gap", "PERCENT", "The time-to-target plots' target.", RESULTS)
    ] = 1.0,
    threads: Annotated[int, option("--threads", "N", "Threads for each run.", MACHINES)] = 1,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    retry_failed: Annotated[bool, option("--retry-failed", None, "Make stored failed runs again.")] = False,
    as_json: options.JsonFlag = False,
) -> None:
    """Run instances × solvers × seeds, and write tables, tests, plots and a report.

    $ ctsp2tsp compare a.gtsp b.gtsp --solvers eax,hhgils --runs 5 --out results
    $ ctsp2tsp compare a.gtsp --solvers eax --tours theirs=tours/ --out results
    """
    from ctsp2tsp.research.compare.execute import execute
    from ctsp2tsp.research.compare.outside_tours import read_outside_tours
    from ctsp2tsp.research.compare.plan import (
        Plan,
        Settings,
        parse_competitors,
        read_problems,
        require_distinct,
    )
    from ctsp2tsp.research.compare.reporting.report import REPORT_FILES, Comparison, write_reports
    from ctsp2tsp.research.compare.reporting.scores import Scores
    from ctsp2tsp.research.compare.store import open_store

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
            try:
                with running.ProgressBar("runs") as bar:
                    done = execute(plan, store, runner, retry_failed=retry_failed, on_count=bar.show)
            except KeyboardInterrupt:
                message = bar.report_interruption(out)
                if as_json:
                    print_json({"error": message, "stop_reason": "interrupted"})
                raise SystemExit(INTERRUPTED) from None
            rows = done.rows + [row for each in outside for row in each.rows]
            scores = Scores(problems, names, rows, penalised=gaps == "penalised")
            comparison = Comparison(
                plan, scores, versions, target_gap, shlex.join(["ctsp2tsp", *sys.argv[1:]])
            )
            warnings += comparison.findings()
            written = write_reports(comparison, out, warnings)
    print_warnings(warnings[printed:])
    _print_outcome(comparison, done, written, warnings, as_json=as_json)


def _print_outcome(
    comparison: "Comparison", done: "Executed", written: list[Path], warnings: list[str], *, as_json: bool
) -> None:
    from ctsp2tsp.research.compare.reporting.records import score_records
    from ctsp2tsp.research.compare.reporting.report import terminal_text
    from ctsp2tsp.research.compare.store import FORMAT_VERSION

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

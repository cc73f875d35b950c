"""Write a comparison up: the runs as CSV, the tables, the plots and the HTML report."""

import csv
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ctsp2tsp.atomic import replacing
from ctsp2tsp.errors import InputError, import_extra
from ctsp2tsp.research.compare.plan import Competitor, Plan
from ctsp2tsp.research.compare.reporting import page, tables
from ctsp2tsp.research.compare.reporting.markup import as_html, as_latex, as_markdown, as_text
from ctsp2tsp.research.compare.reporting.records import run_record
from ctsp2tsp.research.compare.reporting.scores import Scores
from ctsp2tsp.research.compare.reporting.significance import PairTest, signed_rank_tests
from ctsp2tsp.text import format_cost, spreadsheet_text
from ctsp2tsp.version import __version__
from ctsp2tsp.workers.machine import describe_machine

if TYPE_CHECKING:
    from ctsp2tsp.research.compare.reporting.plots import Plot

_PLOT_SUFFIXES = (".png", ".pdf")
_PLOT_FILES = tuple(
    stem + suffix
    for stem in ("box-plot", "performance-profiles", "time-to-target")
    for suffix in _PLOT_SUFFIXES
)
REPORT_FILES = ("report.html", "runs.csv", "tables.md", "tables.tex", *_PLOT_FILES)

_SIDE_BY_SIDE = 3  # competitors across a page
_INSTANCE_CHARACTERS, _COMPETITOR_CHARACTERS = 42, 31


@dataclass(frozen=True)
class Comparison:
    plan: Plan
    scores: Scores
    versions: Mapping[str, str]  # of each solver
    target_gap: float
    command: str

    @cached_property
    def tests(self) -> list[PairTest]:
        return signed_rank_tests(self.scores)

    def run_records(self) -> list[dict[str, object]]:
        return [run_record(self.scores, row, self.target_gap) for row in self.scores.rows()]

    def findings(self) -> list[str]:
        """What a reader must not miss."""
        rows = self.scores.rows()
        notes = []
        if failed := sum(row.run.status in ("failed", "invalid") for row in rows):
            notes.append(f"{failed:,} of {len(rows):,} runs gave no valid tour")
        for problem in self.scores.problems:
            costs = [cost for row in self.scores.rows(problem) if (cost := row.run.objective) is not None]
            if problem.known and costs and min(costs) < problem.known.cost:
                best = format_cost(min(costs))
                notes.append(f"{problem.name}: a tour of {best} beats the catalogue's {problem.known.cost}")
        notes += [
            f"{row.tour_file}: {row.run.message}"
            for row in rows
            if row.seed is None and row.run.cost is not None and row.run.message
        ]
        if len({machine["processor"] for machine in _machines(self.scores)}) > 1:
            notes.append("the runs were made on different processors, so their times do not compare")
        if {row.run.version for row in rows} - {None, __version__}:
            made = Counter(row.run.version for row in rows if row.run.version)
            counts = ", ".join(f"{count:,} by {version}" for version, count in sorted(made.items()))
            notes.append(f"another version of ctsp2tsp made some of the runs ({counts}); runs.csv says which")
        return notes


def terminal_text(comparison: Comparison, width: int) -> str:
    side_by_side = max(1, (width - _INSTANCE_CHARACTERS) // _COMPETITOR_CHARACTERS)
    summary, *details = _tables(comparison, side_by_side)
    return "\n".join(map(as_text, [*details, summary]))  # the summary last, where the eye is


def write_reports(comparison: Comparison, folder: Path, warnings: list[str]) -> list[Path]:
    """Returns the files, and adds to `warnings` if the plots cannot be drawn."""
    _write_csv(comparison.run_records(), folder / "runs.csv")
    shown = _tables(comparison, _SIDE_BY_SIDE)
    _write_text(folder / "tables.md", "\n".join(map(as_markdown, shown)))
    results = [table for table in shown if table.columns[-1].numeric]  # error messages are not for a paper
    _write_text(
        folder / "tables.tex", "\n".join(["% Needs \\usepackage{booktabs}.\n", *map(as_latex, results)])
    )

    for name in _PLOT_FILES:  # one of an earlier command must not pass for this one's
        (folder / name).unlink(missing_ok=True)
    plots = []
    try:
        drawing = import_extra("ctsp2tsp.research.compare.reporting.plots", "plot", "drawing the plots")
    except InputError as error:
        warnings.append(f"there are no plots: {error}")
    else:
        plots = drawing.draw_plots(comparison.scores, comparison.target_gap, folder, _PLOT_SUFFIXES)
    _write_text(folder / "report.html", _html(comparison, shown, plots, folder, warnings))
    return [folder / name for name in REPORT_FILES if (folder / name).exists()]


def _tables(comparison: Comparison, side_by_side: int) -> list[tables.Table]:
    scores = comparison.scores
    candidates = [
        tables.summary_table(scores),
        *tables.instance_tables(scores, side_by_side),
        tables.significance_table(comparison.tests),
        tables.failure_table(scores),
    ]
    return [table for table in candidates if table.rows]


def _html(
    comparison: Comparison,
    shown: Sequence[tables.Table],
    plots: Sequence["Plot"],
    folder: Path,
    warnings: list[str],
) -> str:
    summary, *details = shown
    sections = [
        page.paragraph(_outline(comparison)),
        *(page.paragraph(warning, warning=True) for warning in warnings),
        as_html(summary),
        *(page.picture(plot.title, plot.caption, folder / f"{plot.stem}.png") for plot in plots),
        *map(as_html, [*details, *_provenance(comparison)]),
        "<h2>Command</h2>\n",
        page.code(comparison.command),
    ]
    return page.page("Comparison of CTSP solvers", sections)


def _outline(comparison: Comparison) -> str:
    plan = comparison.plan
    limit, threads = plan.settings
    facts = [f"Instances: {len(plan.problems)}"]
    if plan.competitors:
        facts += [
            f"Seeds: {plan.seeds[0]}" + f" to {plan.seeds[-1]}" * (len(plan.seeds) > 1),
            f"Time limit: {'none' if limit is None else f'{limit:g} s'}",
            f"Threads for each run: {threads}",
            "Times are wall-clock seconds, without compiling",
        ]
    return ". ".join([*facts, "Every tour was verified."])


def _machines(scores: Scores) -> list[dict[str, str]]:
    distinct = {tuple(row.run.machine.items()) for row in scores.rows() if row.run.machine}
    return [dict(machine) for machine in sorted(distinct)]


def _makers(comparison: Comparison, competitor: Competitor) -> str:
    """The versions that made a competitor's runs."""
    runs = [row.run for row in comparison.scores.rows(competitor=competitor.name)]
    made = Counter(f"{run.solver_version} in ctsp2tsp {run.version}" for run in runs if run.version)
    counts = [f"{maker} ({count:,} run{'s' * (count != 1)})" for maker, count in sorted(made.items())]
    return "; ".join(counts) or comparison.versions[competitor.solver]


def _provenance(comparison: Comparison) -> list[tables.Table]:
    own = {competitor.name: competitor for competitor in comparison.plan.competitors}
    competitors = [
        (
            name,
            own[name].solver,
            _makers(comparison, own[name]),
            " ".join(f"{key}={value}" for key, value in own[name].params.items()) or "defaults",
        )
        if name in own
        else (name, "tours made elsewhere", "", "")
        for name in comparison.scores.competitors
    ]
    instances = [
        (
            each.name,
            each.file,
            each.fingerprint,
            f"{each.known.status}: {each.known.source}" if each.known else "",
        )
        for each in comparison.scores.problems
    ]
    machines = _machines(comparison.scores) or [describe_machine()]
    return [
        tables.plain_table("Solvers", ("name", "solver", "version", "parameters"), competitors),
        tables.plain_table("Instances", ("name", "file", "fingerprint", "catalogue"), instances),
        tables.plain_table(
            "Hardware and versions", list(machines[0]), [list(each.values()) for each in machines]
        ),
    ]


def _write_csv(records: Sequence[Mapping[str, object]], path: Path) -> None:
    with (
        replacing(path) as draft,
        draft.open("w", newline="", encoding="utf-8", errors="backslashreplace") as file,
    ):
        writer = csv.writer(file)
        writer.writerow(records[0])
        for record in records:
            writer.writerow(
                spreadsheet_text(each) if isinstance(each, str) else each for each in record.values()
            )


def _write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8")

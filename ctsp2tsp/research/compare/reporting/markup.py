"""A table as plain text, Markdown, LaTeX or HTML. Whatever a cell holds stays text."""

import html
import io
import re
import textwrap
from collections.abc import Sequence
from itertools import groupby

from rich.console import Console, Group, RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from ctsp2tsp.research.compare.reporting.tables import Cell, Column, Table
from ctsp2tsp.text import printable

_BETWEEN_GROUPS = 4
_UNLIMITED_WIDTH = 10_000
_NOTE_WIDTH = 100
_MARKDOWN_SPECIAL = re.compile(r"[\\`*_\[\]|~$!#@]|:(?=//)|(?<=www)\.")
_LATEX_ESCAPES = str.maketrans(
    {char: f"\\{char}" for char in "&%$#_{}"}
    | {char: f"{{{char}}}" for char in "[]*"}  # or the \\ before a row would take them as its own
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "×": r"$\times$",
        "−": "$-$",
    }
)


def markdown_text(text: str) -> str:
    return html.escape(_MARKDOWN_SPECIAL.sub(r"\\\g<0>", printable(text)), quote=False)


def latex_text(text: str) -> str:
    return printable(text).translate(_LATEX_ESCAPES)


def html_text(text: str) -> str:
    return html.escape(printable(text))


def _groups(columns: Sequence[Column]) -> list[tuple[str, range]]:
    """Each heading of the upper row, and the columns under it. Empty when there is no such row."""
    if not any(column.group for column in columns):
        return []
    spans = [(group, list(run)) for group, run in groupby(range(len(columns)), lambda at: columns[at].group)]
    return [(group, range(run[0], run[-1] + 1)) for group, run in spans]


def as_text(table: Table) -> str:
    """rich has no heading over several columns, so each group is a table of its own, side by side."""
    groups = _groups(table.columns) or [("", range(len(table.columns)))]
    grid = RichTable.grid(padding=(0, _BETWEEN_GROUPS))
    grid.add_row(*(_group_as_text(table, group, span, titled=len(groups) > 1) for group, span in groups))
    text = io.StringIO()
    Console(file=text, width=_UNLIMITED_WIDTH, color_system=None, force_jupyter=False).print(grid)
    lines = [table.title, *text.getvalue().splitlines(), *textwrap.wrap(table.note, _NOTE_WIDTH)]
    return "\n".join(map(str.rstrip, lines)) + "\n"


def _group_as_text(table: Table, group: str, span: range, *, titled: bool) -> RenderableType:
    part = RichTable(box=None, pad_edge=False)
    for at in span:
        part.add_column(
            Text(table.columns[at].heading), justify="right" if table.columns[at].numeric else "left"
        )
    for row in table.rows:
        part.add_row(*(Text(printable(row[at].text)) for at in span))
    return Group(Text(printable(group)), part) if titled else part


def as_markdown(table: Table) -> str:
    def cell(each: Cell) -> str:
        return f"**{markdown_text(each.text)}**" if each.bold else markdown_text(each.text)

    grid = [[markdown_text(f"{column.group} {column.heading}".strip()) for column in table.columns]]
    grid.append(["---:" if column.numeric else "---" for column in table.columns])
    grid += [[cell(each) for each in row] for row in table.rows]
    body = "\n".join(f"| {' | '.join(texts)} |" for texts in grid)
    return "\n\n".join(filter(None, [f"## {table.title}", markdown_text(table.note), body])) + "\n"


def as_latex(table: Table) -> str:
    def cell(each: Cell) -> str:
        return rf"\textbf{{{latex_text(each.text)}}}" if each.bold else latex_text(each.text)

    def line(texts: Sequence[str]) -> str:
        return " & ".join(texts) + r" \\"

    head = [line([latex_text(column.heading) for column in table.columns])]
    if groups := _groups(table.columns):
        head[:0] = [
            line([rf"\multicolumn{{{len(span)}}}{{c}}{{{latex_text(group)}}}" for group, span in groups]),
            " ".join(rf"\cmidrule(lr){{{span[0] + 1}-{span[-1] + 1}}}" for group, span in groups if group),
        ]
    body = [line([cell(each) for each in row]) for row in table.rows]
    if table.has_total:
        body.insert(-1, r"\midrule")
    alignment = "".join("r" if column.numeric else "l" for column in table.columns)
    lines = [
        r"\begin{table}[htbp]",
        r"\centering\footnotesize\setlength{\tabcolsep}{3pt}",
        rf"\caption{{{latex_text(f'{table.title}. {table.note}'.strip())}}}",
        rf"\begin{{tabular}}{{{alignment}}}",
        *(r"\toprule", *head, r"\midrule", *body, r"\bottomrule"),
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def as_html(table: Table) -> str:
    groups = _groups(table.columns)
    edges = {span[0] for group, span in groups if group}

    def line(tag: str, cells: Sequence[Cell]) -> str:
        parts = []
        for at, (each, column) in enumerate(zip(cells, table.columns, strict=True)):
            classes = " ".join(["number"] * column.numeric + ["edge"] * (at in edges) + ["best"] * each.bold)
            parts.append(f'<{tag} class="{classes}">{html_text(each.text)}</{tag}>')
        return f"<tr>{''.join(parts)}</tr>\n"

    head = line("th", [Cell(column.heading) for column in table.columns])
    if groups:
        upper = [
            f'<th colspan="{len(span)}" class="{"group edge" * bool(group)}">{html_text(group)}</th>'
            for group, span in groups
        ]
        head = f"<tr>{''.join(upper)}</tr>\n{head}"
    body = [line("td", row) for row in table.rows]
    foot = f"<tfoot>{body.pop()}</tfoot>" if table.has_total else ""
    note = f"<p>{html_text(table.note)}</p>\n" if table.note else ""
    return (
        f'<h2>{html_text(table.title)}</h2>\n{note}<div class="scroll"><table>\n'
        f"<thead>{head}</thead><tbody>\n{''.join(body)}</tbody>{foot}</table></div>\n"
    )

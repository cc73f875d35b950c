"""How instances and results show themselves: in one line at a prompt, and as a table in a notebook."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ctsp2tsp.deferred import Deferred
from ctsp2tsp.text import printable

if TYPE_CHECKING:
    import html
else:
    html = Deferred("html")

_LONGEST_CELL = 600
_LEFT = 'style="text-align:left"'


def one_line(kind: str, facts: Mapping[str, object]) -> str:
    """Such as `Result(cost=14, status='optimal')`. Facts that are None are left out."""
    shown = (
        f"{name}={float(f'{value:.10g}') if isinstance(value, float) else value!r}"
        for name, value in facts.items()
        if value is not None
    )
    return f"{kind}({', '.join(shown)})"


def html_table(title: str, facts: Mapping[str, object]) -> str:
    """A row for each fact that is not None or empty."""
    rows = "".join(
        f"<tr><th {_LEFT}>{_text(name)}</th><td {_LEFT}>{_text(value)}</td></tr>"
        for name, value in facts.items()
        if value not in (None, "")
    )
    return f'<table class="tex2jax_ignore mathjax_ignore"><caption>{_text(title)}</caption>{rows}</table>'


def _text(value: object) -> str:
    """Users' text stays text. The table's classes keep a notebook from taking `$...$` for a formula."""
    text = printable(value)
    return html.escape(text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…")

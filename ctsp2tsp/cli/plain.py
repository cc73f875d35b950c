"""Read a command line that is plainly right, since loading typer would take a sixth of a small solve.

All else is left to typer: help, completion, every mistake, and spellings such as `-oOUT` or `--`.
"""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin

from ctsp2tsp.cli.shared.parameters import declared


class _NotPlainError(ValueError):
    pass


def parse(command: Callable[..., None], words: Sequence[str]) -> dict[str, Any] | None:
    """The command's keyword arguments, or None if the line is for typer."""
    parameters = declared(command)
    kinds = {item.name: _without_none(kind) for item, kind, _ in parameters}
    options = {name: item.name for item, _, declaration in parameters for name in declaration.names}
    try:
        texts, loose = _sort(words, options, kinds)
        for item, _, declaration in parameters:
            if loose and not declaration.names:
                taken = len(loose) if get_origin(kinds[item.name]) is list else 1
                texts[item.name], loose = loose[:taken], loose[taken:]
        values = {name: _convert(kinds[name], given) for name, given in texts.items()}
    except ValueError:
        return None
    values = {item.name: item.default for item, _, _ in parameters if item.default is not item.empty} | values
    return None if loose or len(values) < len(parameters) else values


def _without_none(kind: Any) -> Any:
    return get_args(kind)[0] if isinstance(kind, UnionType) else kind


def _is_option(word: str) -> bool:
    return word.startswith("-") and word != "-"


def _sort(
    words: Iterable[str], options: dict[str, str], kinds: dict[str, Any]
) -> tuple[dict[str, list[str]], list[str]]:
    """The texts that each option was given, and the words that belong to none."""
    texts: dict[str, list[str]] = {}
    loose, rest = [], iter(words)
    for word in rest:
        if not _is_option(word):
            loose.append(word)
            continue
        name, equals, text = word.partition("=") if word.startswith("--") else (word, "", "")
        if name not in options:
            raise _NotPlainError
        is_flag = kinds[options[name]] is bool
        if not (equals or is_flag):
            text = next(rest, "--")
        if _is_option(text) or (equals and is_flag):
            raise _NotPlainError
        texts.setdefault(options[name], []).append(text)
    return texts, loose


def _convert(kind: Any, texts: list[str]) -> Any:
    if get_origin(kind) is list:
        return [_convert(get_args(kind)[0], [text]) for text in texts]
    text = texts[-1]
    if kind is bool:
        return True
    if kind is Path and os.path.exists(text) and not os.access(text, os.R_OK):
        raise _NotPlainError
    if kind in (str, int, float, Path):
        return kind(text)
    if text not in get_args(kind):  # the choices of a Literal
        raise _NotPlainError
    return text

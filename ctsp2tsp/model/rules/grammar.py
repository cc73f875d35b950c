"""From a rule's text to its relations and the names between them."""

import re
from functools import lru_cache
from typing import NamedTuple, cast

from ctsp2tsp.model.nesting import quoted
from ctsp2tsp.model.rules import Relation

_PAIRED, _SINGLE = ("before", "then", "beside"), ("first", "last")
_KEYWORDS = (*_PAIRED, *_SINGLE, "or")
_FORMS = "write A before B, A then B, A beside B, A first or A last, and join alternatives with `or`"
_CLOSING = {'"': '"', "'": "'", "\u201c": "\u201d", "\u2018": "\u2019", "\u201e": "\u201c"}
_MARKS = ":/"  # LEVEL:NAME and OUTER/INNER
_PLAIN = re.compile(r"[^\s:/]*")


class Name(NamedTuple):
    """Its parts, and the mark after each but the last. A mark inside quotes is text."""

    parts: tuple[str, ...]
    marks: str = ""
    has_quotes: bool = False

    @property
    def text(self) -> str:
        return "".join(part + mark for part, mark in zip(self.parts, [*self.marks, ""], strict=True))


class Phrase(NamedTuple):
    relation: Relation
    names: tuple[Name, ...]


def phrases(text: str) -> list[Phrase]:
    """The alternatives of a rule. Raises ValueError with the cause."""
    match text.split():
        case [a, relation, b] if relation in _PAIRED and (left := _bare(a)) and (right := _bare(b)):
            return [Phrase(cast(Relation, relation), (left, right))]
    words = _words(text)
    try:
        return _phrases(words, [_keyword(word, word.text) for word in words])
    except ValueError:
        # Capitals mark a name such as First, unless the rule makes no sense that way.
        return _phrases(words, [_keyword(word, word.text.lower()) for word in words])


def spelled(name: str) -> str:
    """A name as it must stand in a rule."""
    plain = name and _PLAIN.fullmatch(name) and name[0] not in _CLOSING and name.lower() not in _KEYWORDS
    return name if plain else quoted(name)


def unquoted(text: str) -> Name:
    """Text as if it stood without quotes."""
    pieces = re.split(f"([{_MARKS}])", text)
    return Name(tuple(pieces[::2]), "".join(pieces[1::2]))


@lru_cache(maxsize=2**16)
def _bare(word: str) -> Name | None:
    """The name in a word that has no quotes and is no keyword. Long lists of rules are made of such."""
    return None if word in _KEYWORDS or any(mark in word for mark in _CLOSING) else unquoted(word)


def _keyword(word: Name, text: str) -> str | None:
    return text if text in _KEYWORDS and not word.has_quotes else None


def _phrases(words: list[Name], keywords: list[str | None]) -> list[Phrase]:
    ends = [place for place, keyword in enumerate(keywords) if keyword == "or"] + [len(words)]
    starts = [0] + [end + 1 for end in ends[:-1]]
    return [_phrase(words[a:b], keywords[a:b]) for a, b in zip(starts, ends, strict=True)]


def _phrase(words: list[Name], keywords: list[str | None]) -> Phrase:
    found = [place for place, keyword in enumerate(keywords) if keyword]
    if len(found) > 1:
        raise ValueError(
            "it has two relations in a row; give each as a rule of its own, "
            "or put quotes around a name that holds one of these words"
        )
    if not found:
        raise ValueError(_FORMS)
    relation, left, right = keywords[found[0]], words[: found[0]], words[found[0] + 1 :]
    if not left or bool(right) != (relation in _PAIRED):
        raise ValueError(_FORMS)
    return Phrase(cast(Relation, relation), tuple(_joined(side) for side in (left, right) if side))


def _joined(words: list[Name]) -> Name:
    if len(words) == 1:
        return words[0]
    if any(word.has_quotes for word in words):
        raise ValueError(f"two names stand side by side; {_FORMS}")
    return unquoted(" ".join(word.text for word in words))


def _words(text: str) -> list[Name]:
    words, place = [], 0
    while place < len(text):
        if text[place].isspace():
            place += 1
        else:
            word, place = _word(text, place)
            words.append(word)
    return words


def _word(text: str, place: int) -> tuple[Name, int]:
    parts, marks, has_quotes = [], "", False
    while True:
        if closing := _CLOSING.get(text[place : place + 1]):
            match = re.compile(f"((?:[^{closing}]|{closing}{closing})*){closing}").match(text, place + 1)
            if match is None:
                raise ValueError("a quotation mark is never closed")
            parts.append(match[1].replace(closing * 2, closing))
            has_quotes = True
        else:
            match = cast(re.Match[str], _PLAIN.match(text, place))
            parts.append(match[0])
        place = match.end()
        if place == len(text) or text[place] not in _MARKS:
            return Name(tuple(parts), marks, has_quotes), place
        marks += text[place]
        place += 1

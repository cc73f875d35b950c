"""The layout that TSPLIB and its relatives share: `KEY : value` lines, and sections of numbers."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.source import Source
from ctsp2tsp.model.arrays import Floats

COORDINATES = "NODE_COORD_SECTION"
OUR_KEY = "CTSP2TSP"

_TEXT_LINE = re.compile(r"\n[^\S\n]*((?![iI]nf\b)[^\s\d+\-.|].*)")
_KEY = re.compile(r"([A-Za-z][\w ]*?)\s*(?:[:=]\s*(.*))?")
_OUR_COMMENT = re.compile(rf"{OUR_KEY}\s*:?\s*(\{{.*)", re.IGNORECASE)
_SIGNATURE = re.compile(
    r"^\s*(?:(?:\w+_SECTION|SECAO_COORDENADAS\w*)\s*(?::|$|\s[\d.])"
    r"|(?:DIMENS\w+[ \w]*|EDGE_WEIGHT_\w+)\s*[:=])",
    re.MULTILINE | re.IGNORECASE,
)
_SYNONYMS = {
    "NOME": "NAME",
    "TIPO": "TYPE",
    "COMENTARIO": "COMMENT",
    "TIPO_PESOS_ARESTAS": "EDGE_WEIGHT_TYPE",
    "SECAO_COORDENADAS_VERTICES": COORDINATES,
}
_HEAD_CHARACTERS = 20_000
_CHUNK_CHARACTERS = 2**22


def has_keywords(source: Source) -> bool:
    return bool(_SIGNATURE.search(source.text[:_HEAD_CHARACTERS]))


@dataclass
class Section:
    source: Source
    name: str
    line: int  # of the start of `text`
    text: str

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each line that is not empty, with its number."""
        return (
            (number, row)
            for number, line in enumerate(self.text.split("\n"), self.line)
            if (row := line.split())
        )

    def error_at(self, word: int, cause: str) -> InputError:
        """An error on the line that holds the word with this index, or on the last line."""
        line = self.line
        for line, row in self.rows():  # noqa: B007
            word -= len(row)
            if word < 0:
                break
        return self.source.error(cause, line)

    def numbers(self) -> Floats:
        """Every word as a number, read in pieces so that the words of a large matrix never exist at once."""
        pieces, start = [np.empty(0)], 0
        while start < len(self.text):
            end = self.text.find("\n", start + _CHUNK_CHARACTERS) + 1 or len(self.text)
            pieces.append(self.to_numbers(self.text[start:end].split(), sum(map(len, pieces))))
            start = end
        return np.concatenate(pieces)

    def to_numbers(self, words: list[str], first: int, step: int = 1) -> Floats:
        """`words` are those of the section with the indices first, first + step and so on."""
        try:
            return np.array(words, dtype=np.float64)
        except ValueError:
            index = next(index for index, word in enumerate(words) if not is_number(word))
            hint = "; TSPLIB takes a decimal point and spaces, not commas" * ("," in words[index])
            raise self.error_at(
                first + index * step, f"{words[index][:40]!r} is not a number{hint}"
            ) from None


def is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


@dataclass
class KeywordFile:
    source: Source
    values: dict[str, str] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)  # of each key and section
    comments: list[str] = field(default_factory=list)
    sections: dict[str, Section] = field(default_factory=dict)

    def error(self, key: str, cause: str) -> InputError:
        return self.source.error(cause, self.lines.get(key))

    def word(self, key: str) -> str:
        """The value's first word, in capitals; empty if there is none."""
        return next(iter(self.values.get(key, "").upper().split()), "")

    def count(self, key: str) -> int | None:
        if key not in self.values:
            return None
        if not re.fullmatch(r"\d{1,18}", self.word(key)):
            raise self.error(key, f"{key} must be a whole number, not {self.values[key][:40]!r}")
        return int(self.word(key))


def parse_keywords(source: Source, vet: Callable[[KeywordFile], None] = lambda _: None) -> KeywordFile:
    """`vet` may refuse the file for its keywords, which goes before any fault in its layout."""
    file = KeywordFile(source)
    try:
        _fill(file)
    finally:
        vet(file)
    return file


def _fill(file: KeywordFile) -> None:
    """Numbers that follow no section's name count as coordinates, as in the published CTSP files."""
    source, text = file.source, "\n" + file.source.text
    section, start, line = None, 0, 0
    for found in _TEXT_LINE.finditer(text):
        _add_data(file, section, line, text[start : found.start()])
        line += text.count("\n", start, found.end())
        start = found.end()
        content = found[1].strip()
        name = content.split()[0].rstrip(":").upper()
        parts = _KEY.fullmatch(content)
        key = " ".join(parts[1].upper().split()) if parts else ""
        if name.endswith("_SECTION") and is_number(
            [*content.split(), ""][1]
        ):  # data on the section's own line
            key, start = name, found.start(1) + len(name)
        key = _SYNONYMS.get(key, key)
        if key == "EOF":
            _check_rest(file, text[start:], line)
            return
        if key.endswith("_SECTION"):
            if key in file.sections:
                raise source.error(f"{key} comes twice", line)
            section, file.lines[key] = key, line
        elif key in ("COMMENT", "") and content[0] != "#" and (ours := _OUR_COMMENT.search(content)):
            file.values[OUR_KEY], file.lines[OUR_KEY] = ours[1].replace("\xa0", " "), line
        elif key == "COMMENT" or content.startswith("#"):
            file.comments.append(content)
        elif parts and parts[2] is not None:
            file.values[key], file.lines[key] = parts[2], line
        elif section in file.sections:
            raise source.error(f"expected numbers in {section}, but found {content[:40]!r}", line)
    _add_data(file, section, line, text[start:])


def _check_rest(file: KeywordFile, rest: str, line: int) -> None:
    """Notes may follow EOF, such as the names of the stops. A second instance or more rows may not."""
    first_row = rest.lstrip().partition("\n")[0].split()
    if _SIGNATURE.search(rest) or (len(first_row) > 2 and all(map(is_number, first_row))):
        raise file.source.error("there is more data after EOF", line)


def _add_data(file: KeywordFile, name: str | None, line: int, text: str) -> None:
    if not text or text.isspace():
        return
    if name is None and not all(map(is_number, text.split(maxsplit=3)[:3])) and has_keywords(file.source):
        return  # a comment that runs on and happens to begin with a digit
    name = name or COORDINATES
    if section := file.sections.get(name):  # it goes on after a comment
        section.text += "\n" * (line - section.line - section.text.count("\n")) + text
    else:
        file.sections[name] = Section(file.source, name, line, text)

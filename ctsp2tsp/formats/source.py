"""A file's bytes and text, however it was packed and saved. Every reader starts here."""

import codecs
import io
import json
import os
import re
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol, TypeAlias

import numpy as np

from ctsp2tsp.atomic import StrPath
from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.packing import ZIP, check_size, read_bounded, unpacked
from ctsp2tsp.model.limits import MAX_FILE_BYTES

_LIBRARIES = ("pandas", "polars")  # a frame of GeoPandas is one of pandas too
_MARKS = (  # UTF-32 comes first, since its mark begins like UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_FENCED = re.compile(r"```\w*(\n.*\n)```\s*", re.DOTALL)  # as it was copied from Markdown
# JSON as web maps load it: after comments, assigned to a variable, exported, or passed to a function.
_SCRIPT_HEAD = re.compile(
    r"(?:\s|//.*\n|/\*(?s:.*?)\*/)*+"
    r"(?:(?:(?:export|var|let|const)\s+)*[\w$.]+\s*=|export\s+default|[\w$.]+\()?\s*(?=[{[])"
)
_SCRIPT_TAIL = re.compile(r"(?<=[}\]])[\s);]*(?:(?:export\s+default|module\.exports\s*=)\s*[\w$]+[\s;]*)?\Z")
_UNDECODED = re.compile("[\udc80-\udcff]+")
_XML = re.compile(r"\s*<(\?xml|!--|!doctype|gpx\b|kml\b|html\b|[\w:]+\s+xmlns)", re.IGNORECASE)
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding=.([\w-]+)")
_LINE_ENDS = ("\r\r\n", "\r\n", "\r")


class Frame(Protocol):
    """A data frame of pandas, GeoPandas or polars. None of them is imported to read one."""

    @property
    def shape(self) -> tuple[int, ...]: ...


Readable: TypeAlias = StrPath | Frame


@dataclass(eq=False)
class Source:
    name: str
    data: bytes
    encoding: str | None = None
    guessed_encoding: bool = False  # set on decoding
    frame: Any = None  # in place of `data`

    @classmethod
    def load(cls, path: Readable, encoding: str | None = None) -> "Source":
        """`-` is standard input. A gzip or KMZ file is unpacked. A NumPy array is read as its .npy file."""
        if not isinstance(path, str | bytes | os.PathLike):
            return cls._in_memory(path)
        name = "standard input" if os.fspath(path) == "-" else os.fspath(path)
        try:
            if os.fspath(path) == "-":
                data = read_bounded(sys.stdin.buffer, name, MAX_FILE_BYTES)
            else:
                check_size(os.path.getsize(path), name, MAX_FILE_BYTES)
                with open(path, "rb") as stream:
                    data = read_bounded(stream, name, MAX_FILE_BYTES)
        except OSError as error:
            raise InputError(f"cannot read {name}: {error.strerror}") from error
        return cls(name, unpacked(data, name), encoding)

    @classmethod
    def _in_memory(cls, table: object) -> "Source":
        if isinstance(table, np.ndarray) and table.dtype.kind in "iuf":
            stream = io.BytesIO()
            np.save(stream, table)
            return cls("array", stream.getvalue())
        if not any(isinstance(table, getattr(sys.modules.get(name), "DataFrame", ())) for name in _LIBRARIES):
            raise InputError(
                f"cannot read a {type(table).__name__}; give a path, a DataFrame of pandas, GeoPandas or "
                "polars, or as a matrix a NumPy array of numbers"
            )
        return cls("frame", b"", frame=table)

    @property
    def stem(self) -> str:
        return Path(self.name.removesuffix(".gz")).stem

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(ZIP)

    @property
    def is_npy(self) -> bool:
        return self.data.startswith(b"\x93NUMPY")

    @property
    def is_text(self) -> bool:
        return self.frame is None and not self.is_workbook and not self.is_npy

    @property
    def is_json(self) -> bool:
        if not self.is_text:
            return False
        head = self.text[:2000].lstrip()
        if not head.startswith("["):
            return head.startswith("{")
        # A table's title may begin with a bracket too.
        return head[1:].lstrip().startswith(("[", "{")) or self.text[-200:].rstrip().endswith("]")

    @property
    def is_xml(self) -> bool:
        return self.is_text and bool(_XML.match(self.text))

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{'' if line is None else f', line {line}'}: {cause}")

    @cached_property
    def text(self) -> str:
        """Decoded, with every line ending in a line feed alone."""
        if self.data.startswith(b"\xd0\xcf\x11\xe0"):
            raise self.error("this is an old or password-protected Excel file; save it as plain .xlsx or CSV")
        text = self._decoded().lstrip("\ufeff").rstrip("\x1a")
        if "\x00" in text:
            raise self.error("this is not a text file, or it is damaged: it holds NUL characters")
        if not text or text.isspace():
            raise self.error("the file is empty")
        for line_end in _LINE_ENDS if "\r" in text else ():
            text = text.replace(line_end, "\n")
        return _without_script(fenced[1] if (fenced := _FENCED.fullmatch(text)) else text)

    def json(self) -> Any:
        return self._document

    @cached_property
    def _document(self) -> Any:
        try:
            return json.loads(self.text, parse_int=_json_int)
        except json.JSONDecodeError as error:
            if error.msg == "Extra data" and (records := _json_lines(self.text)):
                return records
            raise self.error(f"this is not valid JSON: {error.msg}", error.lineno) from error
        except RecursionError as error:
            raise self.error("the JSON is nested too deeply") from error

    def _decoded(self) -> str:
        marked = next((encoding for mark, encoding in _MARKS if self.data.startswith(mark)), None)
        encoding = marked or self.encoding or _unmarked_utf16(self.data) or _declared(self.data)
        try:
            return self.data.decode(encoding or "utf-8")
        except LookupError as error:
            raise InputError(f"--encoding {encoding}: there is no such encoding") from error
        except UnicodeError as error:
            if encoding:
                raise self.error(f"this is not valid {encoding} text: {error}") from error
        self.guessed_encoding = True
        return _mended_utf8(self.data) or _western(self.data)


def _without_script(text: str) -> str:
    """The JSON in a script that holds nothing else. Its lines keep their numbers."""
    head = _SCRIPT_HEAD.match(text[:2000])
    tail = head and head[0].strip() and _SCRIPT_TAIL.search(text, max(len(text) - 200, 0))
    return "\n" * head[0].count("\n") + text[head.end() : tail.start()] if head and tail else text


def _western(data: bytes) -> str:
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:  # five bytes mean nothing there
        return data.decode("latin-1")


def _mended_utf8(data: bytes) -> str | None:
    """Text that is mostly UTF-8, with a few bytes from a program that saved it otherwise."""
    valid = data.decode(errors="ignore")
    beyond_ascii = len(valid) - len(valid.encode("ascii", "ignore"))
    if beyond_ascii < len(data) - len(valid.encode()):
        return None
    return _UNDECODED.sub(
        lambda found: _western(found[0].encode(errors="surrogateescape")),
        data.decode(errors="surrogateescape"),
    )


def _json_int(digits: str) -> int | float:
    return int(digits) if len(digits) < 100 else float(digits)


def _json_lines(text: str) -> list[Any] | None:
    """An object on each line, as a list."""
    try:
        records = [json.loads(line, parse_int=_json_int) for line in text.split("\n") if line.strip()]
    except (json.JSONDecodeError, RecursionError):
        return None
    return records if all(isinstance(record, dict) for record in records) else None


def _declared(data: bytes) -> str | None:
    """The code page that XML declares. A claim of Unicode often outlives a change of encoding."""
    found = _XML_ENCODING.match(data[:200])
    try:
        name = codecs.lookup(found[1].decode()).name if found else None
    except LookupError:
        return None
    return None if name is None or name.startswith("utf") else name


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:400:2], data[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 3 and others.count(0) < len(others) / 10:
            return encoding
    return None

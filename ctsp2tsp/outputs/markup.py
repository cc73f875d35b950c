"""Users' text in XML, where it must stay text."""

import html
import re
from collections.abc import Iterable
from pathlib import Path

from ctsp2tsp.text import printable

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_safe(text: str) -> str:
    """With the characters that XML cannot hold spelled out."""
    return _NOT_IN_XML.sub(lambda found: printable(found[0]), text)


def element(tag: str, text: str) -> str:
    """Nothing if there is no text."""
    safe = html.escape(xml_safe(text), quote=False).replace("\r", "&#13;")
    return f"<{tag}>{safe}</{tag}>" if text else ""


def write_xml(lines: Iterable[str], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as stream:
        stream.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        stream.writelines(f"{line}\n" for line in lines)

"""XML as a tree whose tags have no namespaces, which programs declare in too many ways."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element as Element

from ctsp2tsp.formats.source import Source


def xml_tree(source: Source) -> Element:
    if "<!ENTITY" in source.text:
        raise source.error("it defines XML entities, which are not read")
    text = source.text.lstrip()
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise source.error(f"this is not valid XML: {error}") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root

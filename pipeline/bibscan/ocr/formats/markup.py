"""Parses XML without entities, DTDs or the network, in whatever encoding it was last saved."""

import codecs
import io
import re
from collections.abc import Iterator

from lxml import etree

from bibscan.files.decoding import decode

Element = etree._Element

_DECLARED = re.compile(rb"""(?:encoding|charset)\s*=\s*["']?([\w.-]+)""", re.IGNORECASE)
_DECLARATION = re.compile(rb"\s*<\?xml[^>]*>")


def as_utf8(content: bytes, name: str) -> bytes:
    """Editors change a file's encoding and leave its declaration, so the bytes themselves count first."""
    if b"\0" in content[:200] or content.startswith(codecs.BOM_UTF8) or not _is_utf8(content):
        content = (_as_declared(content) or decode(content, name)).encode()
    if b"<!ENTITY" in content:
        raise ValueError("it declares XML entities, which are not expanded; save it without them")
    declaration = _DECLARATION.match(content)
    # Its lines stay, so that those in messages are right.
    return b"\n" * declaration[0].count(b"\n") + content[declaration.end() :] if declaration else content


def parse(content: bytes) -> Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    return etree.fromstring(content, parser)


def stream(content: bytes, *tags: str) -> Iterator[Element]:
    """Each of these elements, which is then let go, as the tree of a whole book would fill the memory."""
    wanted = [f"{{*}}{tag}" for tag in tags]
    options = {"resolve_entities": False, "no_network": True, "remove_comments": True, "remove_pis": True}
    for _, element in etree.iterparse(io.BytesIO(content), tag=wanted, **options):
        yield element
        element.clear()


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def is_on(value: str | None) -> bool:
    return value in ("1", "true", "on")


def _is_utf8(content: bytes) -> bool:
    try:
        return content.isascii() or bool(content.decode())
    except UnicodeDecodeError:
        return False


def _as_declared(content: bytes) -> str | None:
    declared = _DECLARED.search(content, 0, 1000)
    if not declared or declared[1].lower().startswith(b"utf") or content.startswith(codecs.BOM_UTF8):
        return None
    try:
        return content.decode(declared[1].decode())
    except (LookupError, UnicodeError):
        return None

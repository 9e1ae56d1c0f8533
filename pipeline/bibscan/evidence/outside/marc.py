"""MARC 21 records in XML, from a file or in the answer of an SRU server."""

import re

from lxml import etree

from bibscan.evidence.outside.record import CatalogueError, CatalogueRecord

_YEAR = re.compile(r"\d{4}")
_NON_SORTING = re.compile("[\x98\x9c¬]|<<|>>")  # what libraries put around a leading article


def parse_xml(content: bytes) -> etree._Element:
    try:
        return etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError as error:
        raise CatalogueError(f"not well-formed XML: {error.msg}") from error


def marc_records(root: etree._Element) -> list[CatalogueRecord]:
    """Those within the element, with or without their namespace."""
    return [_record(it) for it in root.iter("{*}record") if it.find("{*}datafield") is not None]


def _record(record: etree._Element) -> CatalogueRecord:
    fields = [
        (field.get("tag"), [(it.get("code"), it.text or "") for it in field.iterfind("{*}subfield")])
        for field in record.iterfind("{*}datafield")
    ]

    def values(tags: tuple[str, ...], codes: str) -> list[str]:
        texts = (
            " ".join(text for code, text in subfields if code and code in codes)
            for tag, subfields in fields
            if tag in tags
        )
        return [_NON_SORTING.sub("", text).strip(" /:;,.") for text in texts if text]

    def first(tags: tuple[str, ...], codes: str) -> str:
        return next(iter(values(tags, codes)), "")

    imprint = ("260", "264")
    year = _YEAR.search(first(imprint, "c"))
    names = (name.partition(",") for name in values(("100", "700"), "a"))
    return CatalogueRecord(
        title=first(("245",), "abnp"),
        names=tuple((family, given.strip()) for family, _, given in names),
        container=first(("773",), "t"),
        place=first(imprint, "a"),
        publisher=first(imprint, "b"),
        year=year[0] if year else "",
    )

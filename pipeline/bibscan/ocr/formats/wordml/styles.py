"""Named styles, which is where FineReader puts italics, small capitals and indents."""

from bibscan.ocr.formats.markup import Element, local_name

# By the name of the property ("i"), or of the property and its attribute ("ind.left").
Properties = dict[str, str]


def attribute(element: Element | None, name: str = "val") -> str:
    found = (value for key, value in ([] if element is None else element.items()) if _local(key) == name)
    return str(next(found, ""))


def properties(holder: Element | None) -> Properties:
    found = {}
    for element in [] if holder is None else holder:
        name = local_name(element)
        found[name] = "on"
        for key, value in element.items():
            found[name if _local(key) == "val" else f"{name}.{_local(key)}"] = str(value)
    # Either of the two cancels the other, if that was inherited.
    if "ind.first-line" in found or "ind.hanging" in found:
        found = {"ind.first-line": "0", "ind.hanging": "0"} | found
    return found


class StyleSheet:
    def __init__(self, root: Element) -> None:
        self._styles = {attribute(style, "styleId"): style for style in root.iterfind("{*}styles/{*}style")}
        self._resolved: dict[tuple[str, str], Properties] = {}

    def of_paragraph(self, paragraph: Element) -> Properties:
        own = properties(paragraph.find("{*}pPr"))
        return self._inherited(own.get("pStyle", ""), "pPr") | own

    def of_run(self, run: Element, paragraph: Properties) -> Properties:
        own = properties(run.find("{*}rPr"))
        outer = self._inherited(paragraph.get("pStyle", ""), "rPr")
        return outer | self._inherited(own.get("rStyle", ""), "rPr") | own

    def _inherited(self, name: str, kind: str) -> Properties:
        if (name, kind) not in self._resolved:
            self._resolved[name, kind] = {}  # ends a circle of styles based on one another
            if (style := self._styles.get(name)) is not None:
                base = self._inherited(attribute(style.find("{*}basedOn")), kind)
                self._resolved[name, kind] = base | properties(style.find(f"{{*}}{kind}"))
        return self._resolved[name, kind]


def _local(key: str | bytes) -> str:
    return str(key).rpartition("}")[2]

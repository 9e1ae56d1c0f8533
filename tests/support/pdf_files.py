"""Writes small PDFs with a text layer, in the standard fonts that every reader has."""

from typing import NamedTuple

FONTS = {"roman": "Times-Roman", "italic": "Times-Italic", "bold": "Times-Bold"}
WIDTH, HEIGHT = 420, 595
_PICTURE = f"q {WIDTH} 0 0 {HEIGHT} 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID F0> EI Q\n"


class Text(NamedTuple):
    text: str
    font: str = "roman"
    size: float = 10
    rise: float = 0


def write_pdf(path, lines, *, hidden=False, picture=False, sideways=False):
    """Each line is (x, y from the top, *pieces), and a piece is a string or a Text."""
    content = _PICTURE * picture + f"0 1 -1 0 {HEIGHT} 0 cm\n" * sideways
    for x, y, *pieces in lines:
        content += f"BT {3 * hidden} Tr {x} {HEIGHT - y} Td "
        for text, font, size, rise in (Text(piece) if isinstance(piece, str) else piece for piece in pieces):
            content += f"/{font} {size} Tf {rise} Ts <{text.encode('cp1252').hex()}> Tj "
        content += "ET\n"
    fonts = "".join(
        f"/{key} << /Type /Font /Subtype /Type1 /BaseFont /{name} /Encoding /WinAnsiEncoding >>"
        for key, name in FONTS.items()
    )
    box = f"0 0 {HEIGHT} {WIDTH}" if sideways else f"0 0 {WIDTH} {HEIGHT}"
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        f"<< /Type /Page /Parent 2 0 R /MediaBox [{box}] "
        f"/Resources << /Font << {fonts} >> >> /Contents 4 0 R >>",
        f"<< /Length {len(content)} >>\nstream\n{content}endstream",
    ]
    body, table = "%PDF-1.4\n", "xref\n0 5\n0000000000 65535 f \n"
    for number, item in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{item}\nendobj\n"
    path.write_text(f"{body}{table}trailer << /Size 5 /Root 1 0 R >>\nstartxref\n{len(body)}\n%%EOF\n")
    return path

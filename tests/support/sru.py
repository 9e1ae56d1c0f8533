"""An SRU server on loopback, after the OASIS bindings for SRU 1.2 and 2.0, and MARCXML for it to deliver."""

import re
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape

NAMESPACES = {
    "1.1": ("http://www.loc.gov/zing/srw/", "http://www.loc.gov/zing/srw/diagnostic/"),
    "1.2": ("http://www.loc.gov/zing/srw/", "http://www.loc.gov/zing/srw/diagnostic/"),
    "2.0": (
        "http://docs.oasis-open.org/ns/search-ws/sruResponse",
        "http://docs.oasis-open.org/ns/search-ws/diagnostic",
    ),
}
QUERY = re.compile(r'cql\.serverChoice all "([^"]*)"')


def marc_record(fields):
    """From {tag: {code: text}}."""
    datafields = "".join(
        f'<datafield tag="{tag}" ind1=" " ind2=" ">'
        + "".join(f'<subfield code="{code}">{escape(text)}</subfield>' for code, text in subfields.items())
        + "</datafield>"
        for tag, subfields in fields.items()
    )
    leader = "<leader>00000nam a2200000 a 4500</leader>"
    return f'<record xmlns="http://www.loc.gov/MARC21/slim">{leader}{datafields}</record>'


class SruServer:
    """`mishap` may be set to a function that answers in the server's stead, given the request handler."""

    def __init__(self, records, escaped=False):
        self.records = records
        self.escaped = escaped
        self.mishap = None
        self.requests = []  # the time and the parameters of each
        server = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                parameters = dict(parse_qsl(urlsplit(self.path).query))
                server.requests.append((time.monotonic(), parameters))
                if server.mishap:
                    server.mishap(self)
                else:
                    self.answer(server.response(parameters).encode())

            def answer(self, content):
                self.send_response(200)
                self.send_header("Content-Type", "application/sru+xml; charset=utf-8")
                self.send_header("Content-Length", str(len(content)))
                self.end_headers()
                self.wfile.write(content)

            def log_message(self, *arguments):
                pass

        self._http = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._http.server_port}/sru"

    def __enter__(self):
        threading.Thread(target=self._http.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self._http.shutdown()
        self._http.server_close()

    def response(self, parameters):
        version = parameters.get("version", "2.0")
        namespace, diagnostics = NAMESPACES[version]
        if problem := _problem(version, parameters):
            body = (
                f'<numberOfRecords>0</numberOfRecords><diagnostics><diagnostic xmlns="{diagnostics}">'
                f"<uri>info:srw/diagnostic/1/{problem[0]}</uri><message>{problem[1]}</message>"
                "</diagnostic></diagnostics>"
            )
        else:
            words = QUERY.fullmatch(parameters["query"])[1].lower().split()
            hits = [record for record in self.records if all(word in record.lower() for word in words)]
            shown = enumerate(hits[: int(parameters.get("maximumRecords", 1))], start=1)
            records = "".join(self._wrapped(version, position, record) for position, record in shown)
            body = f"<numberOfRecords>{len(hits)}</numberOfRecords>"
            body += f"<records>{records}</records>" if hits else ""
        head = "" if version == "2.0" else f"<version>{version}</version>"
        return f'<searchRetrieveResponse xmlns="{namespace}">{head}{body}</searchRetrieveResponse>'

    def _wrapped(self, version, position, record):
        packing = "recordXMLEscaping" if version == "2.0" else "recordPacking"
        return (
            "<record><recordSchema>info:srw/schema/1/marcxml-v1.1</recordSchema>"
            f"<{packing}>{'string' if self.escaped else 'xml'}</{packing}>"
            f"<recordData>{escape(record) if self.escaped else record}</recordData>"
            f"<recordPosition>{position}</recordPosition></record>"
        )


def _problem(version, parameters):
    if version != "2.0" and parameters.get("operation") != "searchRetrieve":
        return 4, "Unsupported operation"
    if not QUERY.fullmatch(parameters.get("query", "")):
        return 10, "Query syntax error"
    if parameters.get("recordSchema") != "marcxml":
        return 66, "Unknown schema for retrieval"
    return None

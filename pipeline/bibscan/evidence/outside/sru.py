"""A catalogue behind an SRU server. Each answer is kept on disk, so a question is asked only once."""

import hashlib
import time
from collections.abc import Sequence
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import quote, urlencode, urlsplit
from urllib.request import Request, urlopen

import msgspec
from lxml import etree

from bibscan.evidence.outside.marc import marc_records, parse_xml
from bibscan.evidence.outside.record import CatalogueError, CatalogueRecord
from bibscan.evidence.settings import CatalogueSettings
from bibscan.files.atomic import write_atomically

_RECORDS = 10
_LARGEST_ANSWER = 10 << 20  # bytes
_PATIENCE = 3  # after so many failures in a row, only the cache is asked
_NO_SUCH_POSITION = "info:srw/diagnostic/1/61"  # how some servers say that they found nothing


class SruCatalogue:
    def __init__(self, address: str, settings: CatalogueSettings, cache: Path) -> None:
        self._address = urlsplit(address)
        self._settings = settings
        self._cache = cache
        self._next_request = 0.0
        self._failures: list[CatalogueError] = []

    def search(self, words: Sequence[str]) -> list[CatalogueRecord]:
        url = self._url(words)
        digest = hashlib.sha256(url.encode()).hexdigest()
        cached = self._cache / digest[:2] / f"{digest}.json"
        with suppress(OSError, msgspec.DecodeError):
            return msgspec.json.decode(cached.read_bytes(), type=list[CatalogueRecord])
        if len(self._failures) < _PATIENCE:
            try:
                records = _records(parse_xml(self._fetch(url)))
            except CatalogueError as error:
                # Only the host is named, as the address may hold a key.
                self._failures.append(CatalogueError(f"the catalogue at {self._address.hostname}: {error}"))
            else:
                self._failures.clear()
                with suppress(OSError):  # the answer is good even if it cannot be kept
                    write_atomically(cached, msgspec.json.encode(records))
                return records
        raise self._failures[-1].with_traceback(None)

    def _url(self, words: Sequence[str]) -> str:
        settings = self._settings
        parameters = {
            "version": settings.version,
            "operation": "searchRetrieve",
            "query": f'{settings.index} all "{" ".join(words)}"',  # words hold only letters and digits
            "recordSchema": settings.schema,
            "maximumRecords": _RECORDS,
        }
        query = "&".join(filter(None, (self._address.query, urlencode(parameters, quote_via=quote))))
        return self._address._replace(query=query).geturl()

    def _fetch(self, url: str) -> bytes:
        time.sleep(max(0, self._next_request - time.monotonic()))
        deadline = time.monotonic() + self._settings.timeout
        content = b""
        try:
            with urlopen(
                Request(url, headers={"User-Agent": "bibscan"}), timeout=self._settings.timeout
            ) as answer:
                while piece := answer.read1(1 << 16):
                    content += piece
                    if len(content) > _LARGEST_ANSWER:
                        raise CatalogueError(f"the answer is larger than {_LARGEST_ANSWER >> 20} MB")
                    if time.monotonic() > deadline:
                        raise CatalogueError("timed out")
        except HTTPError as error:
            error.close()
            raise CatalogueError(f"HTTP status {error.code}") from error
        except (OSError, HTTPException, ValueError) as error:
            raise CatalogueError(str(getattr(error, "reason", error))) from error
        finally:
            self._next_request = time.monotonic() + self._settings.pause
        return content


def _records(response: etree._Element) -> list[CatalogueRecord]:
    if etree.QName(response).localname != "searchRetrieveResponse":
        raise CatalogueError("the answer is no SRU searchRetrieveResponse")
    delivered = response.findall("{*}records/{*}record/{*}recordData")
    records = []
    for data in delivered:
        escaped = len(data) == 0 and (data.text or "").strip()
        records += marc_records(parse_xml(escaped.encode()) if escaped else data)
    if records:
        return records
    for diagnostic in response.iter("{*}diagnostic"):
        if (uri := diagnostic.findtext("{*}uri")) and uri != _NO_SUCH_POSITION:
            raise CatalogueError(" ".join((diagnostic.findtext("{*}message") or uri).split()))
    if delivered:
        raise CatalogueError("its records are not MARCXML; set `schema` to the server's name for that")
    return []

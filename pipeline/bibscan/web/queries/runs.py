"""The report of one run."""

import msgspec
from sqlalchemy import Connection

from bibscan.records.report import RunReport
from bibscan.web.queries.reading import row


def run_report(connection: Connection, run_id: str) -> RunReport | None:
    found = row(connection, "SELECT report FROM runs WHERE id = :id", id=run_id)
    return msgspec.json.decode(found["report"], type=RunReport) if found else None

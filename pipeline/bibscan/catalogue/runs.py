"""The record that each run leaves."""

from datetime import datetime

import msgspec
from sqlalchemy import Engine, insert, select

from bibscan.load.connection import writing
from bibscan.records.report import RunReport
from bibscan_schema.models import Run


def save_run(
    engine: Engine, name: str, started: datetime, finished: datetime, exit_status: int, report: object
) -> None:
    encoded = msgspec.json.encode(report).decode()
    with writing(engine) as connection:
        connection.execute(
            insert(Run).values(
                id=name, started=started, finished=finished, exit_status=exit_status, report=encoded
            )
        )


def latest_runs(engine: Engine, limit: int) -> list[RunReport]:
    """Newest first."""
    with engine.connect() as connection:
        reports = connection.scalars(select(Run.report).order_by(Run.started.desc()).limit(limit))
        return [msgspec.json.decode(report, type=RunReport) for report in reports]

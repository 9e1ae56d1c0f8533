"""The reports of runs."""

from flask import Blueprint, abort, render_template

from bibscan.catalogue.runs import latest_runs
from bibscan.web.display import plot
from bibscan.web.queries.runs import run_report
from bibscan.web.site import site

blueprint = Blueprint("runs", __name__)

_LISTED = 30


@blueprint.get("/runs")
def runs() -> str:
    return render_template("runs.html", runs=latest_runs(site().engine, _LISTED))


@blueprint.get("/runs/<run_id>")
def run(run_id: str) -> str:
    with site().engine.connect() as connection:
        return render_template("run.html", run=run_report(connection, run_id) or abort(404), plot=plot)

"""Luigi's worker, driven until the given tasks are done or have failed."""

import logging
import multiprocessing
import os
import signal
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

import luigi
from luigi.rpc import RemoteScheduler, RPCError
from luigi.scheduler import Scheduler
from luigi.task_register import Register
from luigi.worker import ContextManagedTaskProcess, Worker

from bibscan.errors import BibscanError, UsageError
from bibscan.processes import die_with_parent
from bibscan.records.report import Failure
from bibscan.tasks.graph import PagesTask, StageTask
from bibscan.tasks.pipeline import Pipeline
from bibscan.tasks.running.journal import Damage, Journal
from bibscan.tasks.work.checkpoint import DamagedCheckpointError

log = logging.getLogger(__name__)

# The scheduler walks all waiting tasks for each one that it hands out, so they are given in waves.
_WAVE = 200
_POLL_SECONDS = 1.0


def connect(url: str | None) -> Scheduler | RemoteScheduler:
    if url is None:
        return Scheduler(record_task_history=False, stable_done_cooldown_secs=0)
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https") or not parts.netloc or "@" in parts.netloc:
        raise UsageError("the scheduler's URL must look like http://host:8082")
    probe = RemoteScheduler(url)
    probe._rpc_retry_attempts, probe._rpc_log_retries = 1, False
    try:
        probe.is_paused()  # type: ignore[attr-defined]
    except (RPCError, ValueError) as error:
        raise UsageError(f"scheduler {url}: no luigid answers there") from error
    return RemoteScheduler(url)


class Workers:
    def __init__(self, pipeline: Pipeline, scheduler: Scheduler | RemoteScheduler, journal: Journal) -> None:
        self._pipeline = pipeline
        self._scheduler = scheduler
        self._journal = journal
        self.failed: set[str | None] = set()  # volumes; None is the corpus

    def complete(self, tasks: Sequence[StageTask]) -> None:
        """Stops early when a damaged checkpoint turns up, as what depends on it must be planned again."""
        for start in range(0, len(tasks), _WAVE):
            wave = tasks[start : start + _WAVE]
            while not self._journal.damage and (wave := [task for task in wave if self._is_waiting(task)]):
                try:
                    self._attempt(wave)
                except RPCError as error:
                    raise BibscanError(
                        f"scheduler {self._pipeline.context.project.scheduler_url}: lost"
                    ) from error

    def _is_waiting(self, task: StageTask) -> bool:
        return getattr(task, "volume", None) not in self.failed and not task.complete()

    def _attempt(self, tasks: Sequence[StageTask]) -> None:
        with _worker(self._scheduler, self._pipeline.context.project.workers, self._journal) as worker:
            if not all([worker.add(task) for task in tasks]):  # noqa: C419 (each must be added)
                raise BibscanError("the work folder cannot be read; the run's log has the cause")
            worker.run()
        self._journal.catch_up()
        for task, process in worker.deaths:
            self._blame(task, process)
        self._journal.catch_up()
        self.failed.update(failure.volume for failure in self._journal.failures)
        if isinstance(self._scheduler, RemoteScheduler) and not worker.started:
            # Others hold what is left. Should one of them be dead, luigid by itself would notice only
            # once a minute and then wait another fifteen; pruning and adding the tasks again frees them.
            time.sleep(_POLL_SECONDS)
            self._scheduler.prune()  # type: ignore[attr-defined]

    def _blame(self, task: StageTask, process: multiprocessing.Process) -> None:
        """A process that dies over one scan costs that page only."""
        code = process.exitcode or 0
        cause = f"the process died ({signal.strsignal(-code) if code < 0 else f'exit status {code}'})"
        if isinstance(task, PagesTask) and (began := self._journal.latest.get(process.pid or 0)):
            source = next(source for source in task.sources if source.name == began.source)
            self._pipeline.pages[task.volume].fail(task.stage, source, cause)
        else:
            self._journal.send(_failure(task, cause))


class _TaskProcess(ContextManagedTaskProcess):
    journal: Journal
    parent: int

    def run(self) -> None:
        die_with_parent(self.parent)
        # The parent alone answers Ctrl-C, by ending its children.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        super().run()

    def terminate(self) -> None:
        self.kill()

    def _handle_run_exception(self, error: BaseException) -> str:
        if isinstance(error, DamagedCheckpointError):
            self.journal.send(Damage(str(error)))
        else:
            log.info("%s", self.task, exc_info=not isinstance(error, BibscanError))
            self.journal.send(_failure(self.task, error))
        return type(error).__name__


class _Worker(Worker):
    journal: Journal

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.started: list[_TaskProcess] = []

    @property
    def deaths(self) -> list[tuple[StageTask, _TaskProcess]]:
        return [(process.task, process) for process in self.started if process.exitcode]

    def _create_task_process(self, task: luigi.Task) -> _TaskProcess:
        # Always a process of its own: a decoder that crashes must not take the run with it.
        process = _TaskProcess(
            None, task, self._id, self._task_result_queue, _Silent(), use_multiprocessing=True,
            check_unfulfilled_deps=False, check_complete_on_run=True,
        )  # fmt: skip
        process.journal, process.parent = self.journal, os.getpid()
        self.started.append(process)
        return process


class _Silent:
    """In place of Luigi's status reporter, as the tasks report to the journal."""

    def __getattr__(self, name: str) -> None:
        return None


@contextmanager
def _worker(scheduler: Scheduler | RemoteScheduler, processes: int, journal: Journal) -> Iterator[_Worker]:
    # Tasks get the pipeline, with all that it has found out, by inheriting it.
    multiprocessing.set_start_method("fork", force=True)
    worker = _Worker(
        scheduler,
        worker_processes=processes,
        keep_alive=False,
        wait_interval=0.2,
        no_install_shutdown_handler=True,
    )
    worker.journal = journal
    try:
        with worker:
            yield worker
    finally:
        for process in worker.started:
            if process.pid:
                process.join()
        Register.clear_instance_cache()


def _failure(task: StageTask, cause: BaseException | str) -> Failure:
    volume = getattr(task, "volume", None)
    if isinstance(cause, BibscanError):
        return Failure(task.stage, volume, None, str(cause))
    if isinstance(cause, OSError):
        cause = f"{cause.filename or task.project.context.project.work}: {cause.strerror or cause}"
    elif isinstance(cause, BaseException):
        cause = f"unexpected {cause!r}; the run's log has the traceback"
    return Failure(task.stage, volume, None, f"volume {volume}: {cause}" if volume else cause)

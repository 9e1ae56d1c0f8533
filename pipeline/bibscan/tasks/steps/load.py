"""The load stage. Whether it is done stands in the database, beside the rows."""

import logging
import time

from sqlalchemy.exc import DBAPIError

from bibscan.errors import BibscanError
from bibscan.load.connection import DatabaseUnreachable, masked, open_database
from bibscan.load.stage import check, load_volume, loaded_keys
from bibscan.tasks.steps.context import Context
from bibscan.tasks.steps.recipes import load_recipe
from bibscan.tasks.work.receipt import Receipt

log = logging.getLogger(__name__)

# Seconds between attempts: about a minute in all, enough for a server to restart.
_PAUSES = (0.5, 1, 2, 4, 8, 15, 30)


class LoadStep:
    def __init__(self, context: Context) -> None:
        self._context = context
        self.loaded: dict[str, str] = {}  # the database's key for each volume
        self._db = context.project.db
        check(context.project.profile)
        self.recipe = load_recipe(context.project.profile)

    def is_done(self, receipt: Receipt) -> bool:
        if self._context.work.receipt(receipt.volume, self._context.not_before("load")) != receipt:
            return False
        if self.loaded.get(receipt.volume) != receipt.load and not self._context.read_only:
            # Another process may have loaded it since we last asked.
            try:
                with open_database(self._db) as engine:
                    self.loaded = loaded_keys(engine)
            except (DatabaseUnreachable, DBAPIError):
                return False
        return self.loaded.get(receipt.volume) == receipt.load

    def run(self, receipt: Receipt) -> None:
        for pause in (*_PAUSES, None):
            try:
                self._load(receipt)
                break
            except (DatabaseUnreachable, DBAPIError) as error:
                cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
                passing = not isinstance(error, DBAPIError) or error.connection_invalidated
                if pause is None or not passing:
                    raise BibscanError(
                        f"volume {receipt.volume}: not loaded into {masked(self._db)}: {cause}"
                    ) from error
                log.info("volume %s: %s; trying again in %s s", receipt.volume, cause, pause)
                time.sleep(pause)
        self._context.work.receipt_file(receipt.volume).write([receipt])

    def _load(self, receipt: Receipt) -> None:
        with open_database(self._db) as engine:
            if self._context.not_before("load") or loaded_keys(engine).get(receipt.volume) != receipt.load:
                volume = self._context.work.checkpoint("segment", receipt.segment).read_volume()
                load_volume(engine, volume, receipt.load, self._context.project.profile)
        self.loaded[receipt.volume] = receipt.load

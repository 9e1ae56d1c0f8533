"""A throwaway PostgreSQL server on loopback."""

import os
import shutil
import socket
import subprocess
import tempfile
import uuid
from contextlib import closing
from pathlib import Path

import psycopg2

PASSWORD = "s3cret-of-the-tests"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _program(name):
    # Debian keeps the server's programs off the PATH.
    installed = sorted(
        Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), key=lambda path: float(path.parts[-3])
    )
    found = installed[-1] if installed else shutil.which(name)
    assert found, "the PostgreSQL server is not installed; `make test` installs it"
    return str(found)


class Postgres:
    """Use it in a `with` block. `durable` leaves fsync on, as a benchmark should."""

    def __init__(self, durable=False):
        self.port = free_port()
        self._durable = durable
        # PostgreSQL refuses to run as root.
        self._user = "postgres" if os.geteuid() == 0 else None

    def __enter__(self):
        self._folder = Path(tempfile.mkdtemp(prefix="bibscan-postgres-"))
        (self._folder / "password").write_text(PASSWORD)
        if self._user:
            shutil.chown(self._folder, self._user)
        self._call(
            "initdb",
            "-U",
            "bibscan",
            "-A",
            "password",
            "--pwfile=password",
            "-E",
            "UTF8",
            "--locale=C.UTF-8",
            "-N",
        )
        self.start()
        return self

    def __exit__(self, *_):
        if (self._folder / "data" / "postmaster.pid").exists():
            self.stop()
        shutil.rmtree(self._folder)

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k {self._folder} {'' if self._durable else '-F'}"
        self._call("pg_ctl", "start", "-w", "-l", "log", "-o", options)

    def stop(self):
        self._call("pg_ctl", "stop", "-w", "-m", "immediate")

    def url(self, database):
        return f"postgresql://bibscan:{PASSWORD}@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        """The URL of an empty database."""
        name = f"test_{uuid.uuid4().hex}"
        with closing(psycopg2.connect(self.url("postgres"))) as connection:
            connection.autocommit = True
            connection.cursor().execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def dump(self, url):
        command = [_program("pg_dump"), "--no-owner", url]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    def restore(self, url, file):
        command = [_program("psql"), "--quiet", "--set=ON_ERROR_STOP=1", "--file", file, url]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    def _call(self, program, *arguments):
        command = [_program(program), "-D", "data", *arguments]
        subprocess.run(command, user=self._user, cwd=self._folder, check=True, stdout=subprocess.DEVNULL)

"""PostgreSQL, Redis and S3 servers of the tests' own, on free loopback ports, which they may kill.

`python -m tests.support.services COMMAND...` runs a command with DATABASE_URL set to a new one.
"""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from itertools import count
from pathlib import Path

import boto3
import psycopg
import redis
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError

from tests.support.processes import Process, free_port, wait_until


def postgres_programs():
    """Debian keeps them off the PATH."""
    on_path = shutil.which("initdb")
    initdb = on_path or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return initdb and os.name == "posix" and Path(initdb).resolve().parent


class Service:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="siteqa-service-"))
        self.port = free_port()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_error):
        self.stop()
        self.remove()

    def remove(self):
        shutil.rmtree(self.folder)

    def stop(self):
        self.process.kill()

    def frozen(self):
        return self.process.frozen()


class Postgres(Service):
    def __init__(self, *, fsync=False):
        """A killed process loses nothing without fsync; only a benchmark needs its cost."""
        super().__init__()
        self._fsync, self._names = fsync, count(1)
        self._options = {"cwd": self.folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            shutil.chown(self.folder, "nobody")
            self._options["user"] = "nobody"
        flags = ["--auth=trust", "--username=siteqa", "--encoding=UTF8", "--locale=C.UTF-8"]
        command = [postgres_programs() / "initdb", "data", "--no-sync", *flags]
        subprocess.run(command, check=True, capture_output=True, **self._options)

    def start(self):
        settings = [
            f"--port={self.port}",
            "--listen_addresses=127.0.0.1",
            "--unix_socket_directories=",
            f"--fsync={self._fsync}",
        ]
        command = [postgres_programs() / "postgres", "-D", "data", *settings]
        self.process = Process(command, self.folder / "log", **self._options)
        self.process.wait_for("ready to accept connections")

    def stop(self):
        """Without a checkpoint, as in a crash: the next start recovers from the log."""
        self.process.stop(signal.SIGQUIT)

    def url(self, database="postgres"):
        return f"postgres://siteqa@127.0.0.1:{self.port}/{database}"

    def new_database(self, copy_of=None):
        name = f"site{next(self._names)}"
        template = copy_of.rpartition("/")[2] if copy_of else "template1"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
            connection.execute("CHECKPOINT")  # or a crash sets a fresh copy's sequences back
        return self.url(name)


class Redis(Service):
    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", self.port, "--save", ""]
        self.process = Process(command, self.folder / "log", cwd=self.folder)
        self.process.wait_for("Ready to accept connections")

    def client(self):
        return redis.Redis.from_url(self.url)


class Seaweed(Service):
    """SeaweedFS, a real S3 server that checks signatures. It needs `weed` on the PATH."""

    KEY, SECRET, BUCKET = "site", "trowel-and-float", "files"

    def __init__(self):
        super().__init__()
        self.endpoint = f"http://127.0.0.1:{self.port}"
        servers = ("master", "volume", "filer")
        ports = [f"{server}.port{kind}" for server in servers for kind in ("", ".grpc")]
        self._ports = {name: free_port() for name in (*ports, "s3.port.grpc")}
        credentials = [{"accessKey": self.KEY, "secretKey": self.SECRET}]
        admin = {"name": "site", "credentials": credentials, "actions": ["Admin"]}
        (self.folder / "s3.json").write_text(json.dumps({"identities": [admin]}))

    @property
    def environment(self):
        return {
            "SITEQA_S3_BUCKET": self.BUCKET,
            "SITEQA_S3_ENDPOINT": self.endpoint,
            "SITEQA_S3_ACCESS_KEY": self.KEY,
            "SITEQA_S3_SECRET_KEY": self.SECRET,
            "NO_PROXY": "127.0.0.1",
            "AWS_EC2_METADATA_DISABLED": "true",
        }

    def start(self):
        options = self._ports | {
            "dir": self.folder,
            "ip": "127.0.0.1",
            "ip.bind": "127.0.0.1",
            "filer.localSocket": self.folder / "filer.sock",
            "master.telemetry": "false",
            "master.volumeSizeLimitMB": 100,
            "volume.max": 30,
            "volume.preStopSeconds": 0,
            "s3.config": self.folder / "s3.json",
            "s3.localSocket": self.folder / "s3.sock",
            "s3.port": self.port,
            "s3.port.iceberg": 0,
        }
        command = ["weed", "server", "-s3", *(f"-{name}={v}" for name, v in options.items())]
        self.process = Process(command, self.folder / "log", cwd=self.folder)
        wait_until(self._takes_a_file, "SeaweedFS takes a file", pause=0.3)

    def client(self):
        return boto3.client(
            "s3",
            "us-east-1",
            endpoint_url=self.endpoint,
            aws_access_key_id=self.KEY,
            aws_secret_access_key=self.SECRET,
            config=Config(proxies={}, retries={"total_max_attempts": 1}),
        )

    def _takes_a_file(self):
        assert self.process.is_running, self.process.output
        client = self.client()
        with suppress(BotoCoreError, ClientError):
            if not client.list_buckets().get("Buckets"):
                client.create_bucket(Bucket=self.BUCKET)
            client.put_object(Bucket=self.BUCKET, Key="trial", Body=b"trial")
            return client.delete_object(Bucket=self.BUCKET, Key="trial")
        return False


if __name__ == "__main__":
    with Postgres() as postgres:
        status = subprocess.call(sys.argv[1:], env=os.environ | {"DATABASE_URL": postgres.url()})
    sys.exit(status)

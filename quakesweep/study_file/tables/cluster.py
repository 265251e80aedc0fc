"""The `[cluster]` table. Nothing in it changes a result."""

import re
from typing import Literal, Self

from pydantic import ValidationInfo, field_validator, model_validator

from quakesweep.settings import Table, setting

_WALLTIME = re.compile(r"(?:(\d{1,3})-)?(\d{1,4}):([0-5]\d):([0-5]\d)")
_MEMORY = re.compile(r"(?=.*[1-9])\d+(\.\d+)? ?[MGT]i?B", re.IGNORECASE)
_WORD = re.compile(r"\w[\w.,:@/+-]*", re.ASCII)
_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9a-fA-F:]+\]):\d{1,5}")
_QUEUE_KEYS = (
    *("queue", "account", "jobs", "cores", "memory", "walltime", "interface"),
    *("python", "prologue", "directives", "log_folder"),
)


class ClusterSettings(Table):
    """Where the analyses run."""

    kind: Literal["local", "slurm", "pbs", "sge", "lsf", "oar", "moab", "htcondor"] = setting(
        "local", "This machine, or the job queue to submit workers to."
    )
    workers: int | None = setting(
        None, "Solver processes on this machine. By default, one for each core.", ge=1, le=1024
    )
    scheduler: str | None = setting(
        None, "Address of a running dask scheduler to use instead, such as 'tcp://node1:8786'."
    )
    timeout: float = setting(
        900.0, "Seconds after which one analysis counts as hung and is ended.", gt=0, le=1e6
    )
    dashboard: int | None = setting(
        None, "Loopback port for dask's dashboard, which needs bokeh.", ge=1, le=65535
    )

    queue: str | None = setting(None, "Queue or partition.")
    account: str | None = setting(None, "Account or project to charge.")
    jobs: int = setting(1, "Most jobs to hold at once.", ge=1, le=10_000)
    cores: int = setting(1, "Cores for each job; each runs one solver process.", ge=1, le=1024)
    memory: str | None = setting(None, "Memory for each job. By default, 1 GB for each core.")
    walltime: str = setting("01:00:00", "Time limit of each job, as [D-]HH:MM:SS.")
    interface: str | None = setting(
        None, "Network interface on which jobs reach this machine, such as 'ib0'. Else loopback."
    )
    python: str | None = setting(None, "Path of Python on the nodes. By default, as here.")
    prologue: tuple[str, ...] = setting((), "Shell lines to run first in each job.")
    directives: tuple[str, ...] = setting((), "More queue directives, such as '--qos=long'.")
    log_folder: str | None = setting(
        None, "Folder on the nodes for the jobs' own output. By default, 'jobs' in the results."
    )

    tls_ca_file: str | None = setting(None, "Certificate authority's file, for TLS.")
    tls_cert: str | None = setting(None, "Certificate file, for TLS.")
    tls_key: str | None = setting(None, "Private key file, unless it is in the certificate's.")

    @property
    def walltime_seconds(self) -> int:
        return _seconds(self.walltime)

    @field_validator("kind", mode="before")
    @classmethod
    def _any_case(cls, value: object) -> object:
        return value.lower() if isinstance(value, str) else value

    @field_validator("walltime")
    @classmethod
    def _long_enough(cls, value: str) -> str:
        if _seconds(value) < 60:
            raise ValueError("give at least a minute, as HH:MM:SS")
        return value

    @field_validator("memory")
    @classmethod
    def _has_unit(cls, value: str | None) -> str | None:
        if value is not None and not _MEMORY.fullmatch(value):
            raise ValueError("give a size with its unit, such as '4 GB'")
        return value

    @field_validator("scheduler")
    @classmethod
    def _is_address(cls, value: str | None) -> str | None:
        if value is not None and not _ADDRESS.fullmatch(value):
            raise ValueError("give a host and port, such as 'tcp://node1:8786'")
        return value

    @field_validator("queue", "account", "interface")
    @classmethod
    def _is_one_word(cls, value: str | None, info: ValidationInfo) -> str | None:
        # These go into the job file unquoted.
        if value is not None and not _WORD.fullmatch(value):
            raise ValueError(f"give the {info.field_name}'s name alone, with no spaces or quotes")
        return value

    @field_validator("log_folder")
    @classmethod
    def _is_plain_path(cls, value: str | None) -> str | None:
        if value is not None and not is_plain_path(value):
            raise ValueError("give an absolute path with no spaces or quotes, such as '/tmp'")
        return value

    @field_validator("directives")
    @classmethod
    def _are_single_lines(cls, value: tuple[str, ...]) -> tuple[str, ...]:
        if not all(line.isprintable() for line in value):
            raise ValueError("give each directive as an item of its own, on one line")
        return value

    @model_validator(mode="after")
    def _is_one_kind_of_cluster(self) -> Self:
        if self.kind == "local":
            for key in _QUEUE_KEYS:
                if getattr(self, key) != type(self).model_fields[key].default:
                    raise ValueError(f"'{key}' is for job queues: add kind = \"slurm\" or another")
            if self.scheduler and self.workers:
                raise ValueError("a running scheduler has its own workers: remove 'workers'")
        elif self.scheduler or self.workers:
            raise ValueError("a job queue takes 'jobs' and 'cores', not 'workers' or 'scheduler'")
        if self.kind == "htcondor" and (self.queue or self.account or self.directives):
            raise ValueError("HTCondor takes no 'queue', 'account' or 'directives'")
        if (self.tls_ca_file or self.tls_cert or self.tls_key) and not (
            self.tls_ca_file and self.tls_cert
        ):
            raise ValueError("TLS needs both 'tls_ca_file' and 'tls_cert'")
        return self


def is_plain_path(path: str) -> bool:
    """Whether `path` is absolute and can stand unquoted in a job file."""
    return re.fullmatch(r"/[\w./+@=-]*", path) is not None


def _seconds(walltime: str) -> int:
    match = _WALLTIME.fullmatch(walltime)
    if not match:
        raise ValueError("write it as HH:MM:SS or D-HH:MM:SS, such as '04:00:00'")
    days, hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return ((days * 24 + hours) * 60 + minutes) * 60 + seconds

import pytest
from pydantic import ValidationError

from quakesweep.workflows import ClusterSettings


@pytest.mark.parametrize(("text", "seconds"), [("00:01:00", 60), ("2-03:04:05", 183_845)])
def test_walltime(text, seconds):
    assert ClusterSettings(kind="SLURM", walltime=text).walltime_seconds == seconds


@pytest.mark.parametrize(
    ("table", "cure"),
    [
        ({"queue": "main"}, "add kind"),
        ({"kind": "slurm", "workers": 4}, "'jobs' and 'cores'"),
        ({"kind": "slurm", "walltime": "30"}, "HH:MM:SS"),
        ({"kind": "slurm", "walltime": "00:00:30"}, "at least a minute"),
        ({"kind": "slurm", "memory": "4000"}, "with its unit"),
        ({"kind": "slurm", "queue": "main\nid"}, "name alone"),
        ({"kind": "slurm", "directives": ["--qos=a\nid"]}, "one line"),
        ({"kind": "slurm", "log_folder": "my logs"}, "absolute path"),
        ({"kind": "htcondor", "queue": "main"}, "HTCondor takes no"),
        ({"scheduler": "node1"}, "host and port"),
        ({"scheduler": "node1:8786", "workers": 2}, "its own workers"),
        ({"tls_cert": "me.pem"}, "needs both"),
    ],
)
def test_a_mistake_names_its_cure(table, cure):
    with pytest.raises(ValidationError, match=cure):
        ClusterSettings(**table)

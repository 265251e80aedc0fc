"""A designed frame against its own exported script.

python -m benchmarks.round_trip [RECORDS] [FRAME ...]
"""

import sys
import tempfile
from pathlib import Path

from quakesweep import Study

FRAMES = {
    "mrf": {"frame": {"archetype": "mrf"}, "device": {"type": "haunched"}},
    "cbf-v": {"frame": {"archetype": "cbf-v"}, "design": {"method": "ec8"}},
}


def main(records=12, *names):
    analyses = {"records": {"count": int(records)}, "ida": {"mode": "p695", "resolution": 0.02}}
    print("| Frame | T1 | Overstrength | Median capacity |")
    for name in names or FRAMES:
        with tempfile.TemporaryDirectory() as folder:
            ours = Study.load(FRAMES[name] | analyses)
            [exported] = ours.export(Path(folder, "exported"))
            script = {"frame": {"archetype": "script"}, "script": {"file": str(exported.path)}}
            designed, scripted = (
                study.run(Path(folder, out), progress=False).isel(mode=0, pattern=0)
                for study, out in ((ours, "designed"), (Study.load(script | analyses), "script"))
            )
        ratios = (float(scripted[n] / designed[n]) for n in ("period", "overstrength", "s_ct"))
        print(f"| {name} |", *(f"{ratio:.4f} |" for ratio in ratios), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])

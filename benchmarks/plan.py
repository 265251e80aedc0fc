"""How long `quakesweep plan` takes for 10,000 cases, and `quakesweep --help`.

Each is the least wall time of several fresh processes, beside that of a bare Python.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BASE = '[frame]\narchetype = "mrf"\n[pushover]\n[p695]\n'


def studies(cases):
    """Every case of each has a frame of its own to check."""
    factors = [round(2 + 4 * n / (cases // 100), 6) for n in range(cases // 100)]
    grid = f"""[sweep]
"frame.storeys" = {list(range(2, 12))}
"device.type" = ["haunched", "freedam"]
"site.ag" = [0.15, 0.2, 0.25, 0.3, 0.35]
"design.q" = {factors}
"""
    sample = f"""[sweep.sample]
count = {cases}
"model.strength_factor" = {{ distribution = "lognormal", median = 1.25, dispersion = 0.07 }}
"damping.ratio" = {{ distribution = "uniform", low = 0.01, high = 0.04 }}
"""
    rows = (f"{n},{2 + n % 10},{2 + 4 * n / cases:.5f}" for n in range(cases))
    return {
        "one.toml": BASE,
        "grid.toml": BASE + grid,
        "sample.toml": BASE + sample,
        "listed.toml": BASE + '[sweep]\ncases = "cases.csv"\n',
        "cases.csv": "\n".join(["case,frame.storeys,design.q", *rows]),
    }


def seconds(arguments, repeats):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return min(times)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        commands = {"bare Python": ["-c", ""], "--help": ["-m", "quakesweep", "--help"]}
        for file, text in studies(options.cases).items():
            path = Path(name, file)
            path.write_text(text)
            if path.suffix == ".toml":
                size = "" if path.stem == "one" else f" of {options.cases:,}"
                commands[f"plan, {path.stem}{size}"] = ["-m", "quakesweep", "plan", path]
        times = {title: seconds(command, options.repeats) for title, command in commands.items()}
    print(f"{'':24}{'seconds':>8}{'over one case':>15}")
    for title, taken in times.items():
        ratio = f"{taken / times['plan, one']:.1f}" if title.startswith("plan") else ""
        print(f"{title:24}{taken:8.2f}{ratio:>15}")


if __name__ == "__main__":
    main()

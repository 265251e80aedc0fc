"""Draw docs/figures/querying.png with the page's own sample, from a finished quickstart.

python -m tools.querying_figure studies/quickstart.toml out/quickstart
"""

import re
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parents[1] / "docs"

if __name__ == "__main__":
    study, out = sys.argv[1:]
    samples = re.findall(r"```python\n(.*?)```", (DOCS / "querying.md").read_text("utf-8"), re.S)
    code = "\n".join(samples[:3]).replace('"study.toml"', repr(study)).replace('"out"', repr(out))
    exec(code.replace('"figures.pdf"', f"{str(DOCS / 'figures' / 'querying.png')!r}, dpi=80"), {})

"""Keep what a release offers: ``python tests/promises/freeze.py``, once reports/ is regenerated and committed."""

import json
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parents[1]


def git(*words):
    return subprocess.run(["git", *words], cwd=ROOT, check=True, capture_output=True, text=True).stdout


def freeze():
    if changed := git("status", "--porcelain", "relcore", "notebooks", "params", "reports"):
        raise SystemExit(f"Commit these first:\n{changed}")
    release = HERE / f"release-{git('rev-parse', '--short=7', 'HEAD').strip()}"
    (release / "notebooks").mkdir(parents=True)
    for path in (ROOT / "notebooks").glob("*.ipynb"):
        shutil.copy(path, release / "notebooks")
    shutil.copytree(ROOT / "params/examples", release / "examples")
    for path in (ROOT / "reports").glob("*/results.json"):
        name = path.parent.name
        shutil.copy(path, release / f"{name}.json")
        if (release / f"examples/{name}.yml").exists():
            results = json.loads(path.read_bytes())["results"]
            (release / f"examples/{name}.json").write_text(json.dumps(results, indent=1) + "\n", "utf-8")
    print(f"Wrote {release}")


if __name__ == "__main__":
    freeze()

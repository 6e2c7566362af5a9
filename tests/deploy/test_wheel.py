"""The test tools bring packages of their own, so only a clean install shows a dependency or a file that is missing."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.service import environment

ROOT = Path(__file__).parents[2]


@pytest.mark.timeout(600)  # It installs every dependency.
def test_a_wheel_installed_by_itself_runs_outside_the_checkout(tmp_path):
    def run(*command):
        variables = environment() | {"NUMBA_CACHE_DIR": str(tmp_path / "kernels"), "NUMBA_BOUNDSCHECK": "0"}
        done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done

    shutil.copytree(ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".*", "build", "out", "*.egg-info"))
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "./source")
    run(sys.executable, "-m", "venv", "venv")
    run("venv/bin/pip", "install", "--no-compile", "--constraint", ROOT / "constraints.txt", *tmp_path.glob("*.whl"))
    shutil.rmtree(tmp_path / "source")

    run("venv/bin/pickroute", "layout", "init")
    (tmp_path / "lines.csv").write_text("Order,Bin\nS1,02-01-1\n")
    done = run(
        "venv/bin/pickroute", "run", "lines.csv", "--layout", "layout.toml", "--out", "o.xlsx", "--report", "r.html"
    )
    assert ("Total distance 10.2" in done.stdout, "Compiling" in done.stderr) == (True, True)

    (installed,) = tmp_path.glob("venv/lib/*/site-packages/pickroute")
    ours = [path.relative_to(ROOT) for folder in installed.iterdir() for path in (ROOT / folder.name).rglob("*.*")]
    ours = [path for path in ours if path.suffix != ".json" and "__pycache__" not in path.parts]
    assert [path for path in ours if not (installed / path).exists()] == []
    modules = [".".join(path.with_suffix("").parts) for path in ours if path.suffix == ".py" and "__" not in path.name]
    imports = [f"import pickroute.{name}" for name in modules if not name.startswith("examples")]
    run("venv/bin/python", "-c", "\n".join([*imports, "import loky"]))

import site
import subprocess
import sys
from pathlib import Path

from helpers import ROOT
from terminal import Terminal


def test_the_wheel_runs_in_a_terminal_outside_the_checkout(tmp_path):
    def pip(*arguments):
        subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments], check=True)

    pip("wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", "venv"], check=True)
    pip("--python", "venv/bin/python", "install", "--no-deps", *tmp_path.glob("*.whl"))
    # The dependencies are borrowed. A plain path does not bring the checkout's own .pth file along.
    (next(Path("venv/lib").glob("*/site-packages")) / "borrowed.pth").write_text(site.getsitepackages()[0])
    with Terminal(command=tmp_path / "venv/bin/roomswap") as terminal:
        terminal.expect("cost 2.533")
        terminal.send("ss")
        terminal.expect("Local optimum")
        terminal.send("q")
        assert terminal.status() == 0

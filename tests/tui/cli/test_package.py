"""The samples, the version and completion, as one has them after an install."""

import os
import shutil
import subprocess
import sys
from importlib.metadata import metadata
from pathlib import Path

import pytest

import roomswap
from roomswap.files import samples
from roomswap_tui import cli
from roomswap_tui.cli import entry, flags


def test_the_version_and_the_licence_are_in_the_package():
    about = metadata("roomswap")
    assert (about["Version"], about["License-Expression"]) == (roomswap.__version__, "MIT")


def test_each_subcommand_is_recognised():
    assert set(entry._SUBCOMMANDS) == set(flags.SUBCOMMANDS)


def test_every_file_belongs_to_a_sample_that_is_listed_and_can_be_copied(capsys):
    assert cli.main(["samples"]) == 0 and "clinic        An invented clinic" in capsys.readouterr().out
    assert cli.main(["samples", *samples.names(), "-o", "a/b"]) == 0
    assert sorted(os.listdir("a/b")) == sorted(os.listdir(samples.FOLDER))


def test_the_clinic_is_the_same_problem_in_each_of_its_forms():
    cli.main(["samples", "clinic"])
    forms = [
        {"sample": "clinic"},
        {"file": "clinic.xlsx"},
        {"flow": "clinic-flow.csv", "distance": "clinic-distance.csv"},
    ]
    assert (
        len(
            {
                (p.departments, p.flow.tobytes(), p.distance.tobytes())
                for p in (roomswap.load(**form) for form in forms)
            }
        )
        == 1
    )


def test_a_copy_never_replaces_an_edited_file(capsys):
    assert cli.main(["samples", "clinic"]) == cli.main(["samples", "clinic"]) == 0
    Path("clinic-flow.csv").write_text("mine")
    Path("clinic-distance.csv").unlink()
    assert (
        cli.main(["samples", "clinic"]) == 2 and "clinic-flow.csv is there already" in capsys.readouterr().err
    )
    assert Path("clinic-flow.csv").read_text() == "mine" and not Path("clinic-distance.csv").exists()


@pytest.mark.skipif(sys.platform == "win32" or not shutil.which("bash"), reason="it needs bash")
@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("so", "solve"),
        ("tri", "trips.csv"),
        ("--les", "--lesson"),
        ("solve --sample off", "office"),
        ("solve --method ex", "exact"),
        ("read --flow tr", "trips.csv"),
        ("samples cl", "clinic"),
    ],
)
def test_bash_completes(line, expected):
    Path("trips.csv").touch()
    script = """eval "$(roomswap --completion bash)"; COMP_LINE="roomswap $0"; COMP_POINT=${#COMP_LINE}
        _python_argcomplete roomswap; echo ${COMPREPLY[@]}"""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    run = subprocess.run(["bash", "-c", script, line], env=os.environ | {"PATH": path}, capture_output=True)
    assert run.stdout.decode().split() == [expected]

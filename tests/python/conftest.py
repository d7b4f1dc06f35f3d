"""These tests run against the installed wheel."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import inkset


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def fixtures():
    return Path(os.environ.get("INKSET_REPOSITORY", Path(__file__).parents[2])) / "tests/fixtures"


@pytest.fixture(scope="session")
def press():
    return inkset.InkSet.open("cmyk", process="halftone", ink_limit=300)


@pytest.fixture(scope="session")
def command():
    def run(line):
        words = [sys.executable, "-m", "inkset", *line.split(), "--json"]
        return json.loads(subprocess.run(words, capture_output=True, check=True).stdout)

    return run

"""The tutorial runs as printed, and the reference page misses no option."""

import inspect
import json
import math
import re
import shlex
from pathlib import Path

from click.testing import CliRunner

import repro
from repro.cli import main
from repro_tools.commands.estimate import command

DOCS = Path(__file__).parents[3] / "docs"


def test_the_tutorial_finds_its_sources(tmp_path, monkeypatch, small_template):
    monkeypatch.chdir(tmp_path)
    text = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    defined = {}
    for language, block in re.findall(r"```(python|sh)\n(.*?)```", text, flags=re.DOTALL):
        if language == "python":
            script = {}
            exec(block, script)
            defined |= script
        else:
            program, *words = shlex.split(block)
            outcome = CliRunner().invoke(main, words)
            assert (program, outcome.exit_code) == ("repro", 0), outcome.output

    truth = {defined["near"], defined["deep"]}
    assert {source.index for source in defined["result"].sources} == truth
    for folder in ("uge", "bayes"):
        sources = json.loads((tmp_path / folder / "estimate.json").read_text())["sources"]
        assert {source["index"] for source in sources} == truth
    source, *false = json.loads((tmp_path / "bare" / "estimate.json").read_text())["sources"]
    assert len(false) <= 1
    assert math.dist(source["mni"], (-42, -20, 50)) < 20  # the same place in the template's brain


def test_every_option_is_documented():
    text = (DOCS / "own-data.md").read_text(encoding="utf-8")
    names = [*inspect.signature(repro.estimate).parameters, *(p.opts[0] for p in command.params)]
    assert [name for name in names if f"`{name}`" not in text] == []

"""The files that describe the project must agree with it."""

import pkgutil
import re
import runpy
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import repro
from repro.cli import COMMANDS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_lock_pins_every_dependency_and_names_no_address():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pins = [Requirement(line) for line in (ROOT / "requirements.lock").read_text().splitlines()]
    assert all(pin.url is None and str(pin.specifier).startswith("==") for pin in pins)
    for group in (project["dependencies"], *project["optional-dependencies"].values()):
        for wanted in (x for x in map(Requirement, group) if x.name != "repro"):
            same = [x for x in pins if canonicalize_name(x.name) == canonicalize_name(wanted.name)]
            fits = [str(pin.specifier)[2:] in wanted.specifier for pin in same]
            assert any(fits) and (wanted.marker or all(fits)), wanted


def test_conda_installs_the_lock_and_pins_nothing_else():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert conda == ["python=3.11", "pip"]
    assert pip == {"pip": ["--constraint requirements.lock", "--editable ."]}


def test_a_test_that_needs_an_extra_is_marked_for_make_test_extras():
    unmarked = re.compile(r"pytest\.importorskip\(")
    assert [file for file in ROOT.glob("tests/**/*.py") if unmarked.search(file.read_text())] == []


def test_the_citation_has_the_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == repro.__version__


def test_every_config_key_is_documented():
    page = runpy.run_path(str(ROOT / "docs/generate.py"))["keys_page"]()
    assert page == (ROOT / "docs/config-keys.md").read_text()
    assert "|  |" not in page


def test_the_picture_of_the_workflow_has_every_rule_and_each_has_its_script():
    text = "".join(file.read_text() for file in ROOT.glob("workflow/rules/*.smk"))
    rules = re.findall(r"^rule (\w+):", text, re.M)
    assert re.findall(r'run\("(\w+)\.py"', text) == rules
    assert re.findall(r'code_of\("(\w+)\.py"', text) == rules
    assert {file.stem for file in ROOT.glob("scripts/*.py")} == set(rules)
    assert set(re.findall(r">(\w+_\w+)</text>", (ROOT / "docs/rules.svg").read_text())) == set(
        rules
    )


def test_the_public_surface_is_listed():
    page = (ROOT / "docs/architecture.md").read_text()
    for name in [*(f"repro.{name}" for name in repro.__all__), *(f"repro {c}" for c in COMMANDS)]:
        assert f"`{name}`" in page


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_functions_that_the_docs_name_exist():
    for page, package in (("architecture.md", "repro"), ("forward.md", "repro.forward")):
        section = (ROOT / "docs" / page).read_text().split("quation to function\n")[1]
        names = re.findall(r"`(\w+\.[\w.]+)`", section.split("\n## ")[0])
        assert len(names) > 5
        for name in names:
            pkgutil.resolve_name(name if name.startswith("repro") else f"{package}.{name}")


def test_help_imports_no_numerics():
    code = (
        "from repro.cli import main; main(['--help'], standalone_mode=False); "
        "import sys; assert 'numpy' not in sys.modules"
    )
    shown = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert all(name in shown.stdout for name in COMMANDS)

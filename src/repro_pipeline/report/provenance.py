"""What a build was made with."""

import json
import platform
import subprocess
from importlib import metadata
from pathlib import Path

PACKAGES = (
    "repro",
    "snakemake",
    "numpy",
    "scipy",
    "numba",
    "pyamg",
    "h5py",
    "matplotlib",
    "mne",
    "nilearn",
)


def provenance(root: Path) -> dict[str, str]:
    """Return the commit of the checkout at `root`, the platform and the packages' versions."""
    machine = f"{platform.system()} {platform.machine()}"
    facts = {"commit": _commit(root), "platform": machine, "python": platform.python_version()}
    return facts | {name: metadata.version(name) for name in PACKAGES}


def _commit(root: Path) -> str:
    if (root / ".git").exists():
        command = ["git", "-C", str(root), "describe", "--always", "--dirty", "--abbrev=12"]
        try:
            return subprocess.run(
                command, capture_output=True, text=True, check=True
            ).stdout.strip()
        except (OSError, subprocess.CalledProcessError):
            return "unknown"
    origin = json.loads(metadata.distribution("repro").read_text("direct_url.json") or "{}")
    return str(origin.get("vcs_info", {}).get("commit_id", "unknown (installed from a wheel)"))

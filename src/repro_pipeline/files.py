"""Where the Snakefile, its scripts and the default configs are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# A wheel carries them inside the package; a checkout has them at its root.
ROOT = PACKAGE / "_workflow" if (PACKAGE / "_workflow").is_dir() else PACKAGE.parents[1]
CONFIG = ROOT / "config"
SCRIPTS = ROOT / "scripts"

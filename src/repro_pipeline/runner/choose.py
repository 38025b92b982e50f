"""From a resolved config and some experiments' names to a `Selection`."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from repro.errors import InputError
from repro.inverse.image.methods import METHODS as IMAGE_METHODS
from repro.inverse.methods import METHODS as SOURCE_METHODS
from repro.inverse.methods import OWN_METHOD
from repro.inverse.own import is_own
from repro_pipeline.config.nested import Nested
from repro_pipeline.config.resolve import select, variants
from repro_pipeline.figures.catalogue import own_drawings
from repro_pipeline.runner.folder import is_current
from repro_pipeline.runner.own_code import locate
from repro_pipeline.runner.selection import Point, Selection, short_hash

# The kinds of experiment that read a stored lead field, and what it is of.
CONDUCTORS = {"disk": "disk", "head": "head", "sensors": "head"}


def choose(
    config: Nested, claims: list[Nested], names: Sequence[str] = (), results: Path | None = None
) -> Selection:
    """Select `names`. metrics.csv keeps the rows of others that are current in `results`."""
    chosen = select(config, names)

    def is_kept(name: str) -> bool:
        if not (results and (results / (table := f"metrics/{name}.csv")).exists()):
            return False
        try:
            return is_current(results, table, choose(config, [], [name]).digest(name))
        except InputError:  # its head or its method's file is gone
            return False

    held = [name for name in config["experiments"] if name in chosen or is_kept(name)]
    points = {point.stem: point for name in held for point in _points(config, name)}
    return Selection(config, claims, chosen, _figures(config, chosen), points, str(Path.cwd()))


def _points(config: Nested, name: str) -> Iterator[Point]:
    for label, values in variants(name, config["experiments"][name]).items():
        kind, model, head_files = values["kind"], None, None
        conductor = CONDUCTORS.get(kind)
        if conductor == "head" and (head := values["model"]["head"]):
            folder = Path(head).expanduser().resolve()
            if not folder.is_dir():
                raise InputError(
                    f"model.head: {head} is not a folder; it must be a SimNIBS m2m folder"
                )
            values["model"]["head"] = str(folder)
            files = sorted([*folder.glob("*.nii*"), *folder.glob("eeg_positions/*")])
            head_files = short_hash([(f.name, f.stat().st_size, f.stat().st_mtime) for f in files])
        if conductor:
            model = f"{conductor}-{short_hash({'seed': config['seed']} | values['model'])}"
        if "methods" in values:
            # A method's rows compare it with those before it, so a user's then changes no other's.
            values["methods"].sort(key=is_own)
        modules = {method: _modules(kind, method) for method in values.get("methods", [])}
        yield Point(name, label, values, model, head_files, modules)


def _modules(kind: str, method: str) -> list[str]:
    if not is_own(method):
        return [(IMAGE_METHODS if kind == "images" else SOURCE_METHODS)[method].partition(":")[0]]
    own = f"{method} {locate(method, Path.cwd())}"
    return [own] if kind == "images" else [OWN_METHOD.partition(":")[0], own]


def _figures(config: Nested, chosen: list[str]) -> dict[str, Nested]:
    figures = {
        name: figure
        for name, figure in config["figures"].items()
        if set(figure["experiments"]) <= set(chosen)
    }
    for name in chosen:
        for draw in own_drawings(config["experiments"][name]):
            if not any(draw == x["draw"] and name in x["experiments"] for x in figures.values()):
                if (own := f"{name}_{draw}") in figures:
                    raise InputError(f"two things would be written to figures/{own}: rename one")
                figures[own] = {"draw": draw, "experiments": [name]}
    return figures

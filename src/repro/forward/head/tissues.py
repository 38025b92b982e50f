"""What the tags of a segmentation mean, and how well each tissue conducts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import spatial

from repro.arrays import Array
from repro.errors import InputError
from repro.forward.head.mesh import AIR, BRAIN, COMPARTMENTS, CSF, SCALP, SKULL

MAX_TAG = 2**16 - 1
COMPARTMENT_OF = {
    "air": AIR, "white": BRAIN, "grey": BRAIN, "csf": CSF, "skull": SKULL, "scalp": SCALP,
    "blood": SCALP,
}  # fmt: skip
SIMNIBS_TAGS = {
    0: "air", 1: "white", 2: "grey", 3: "csf", 4: "skull", 5: "scalp", 6: "scalp", 7: "skull",
    8: "skull", 9: "blood", 10: "scalp", 11: "scalp", 12: "scalp",
}  # fmt: skip
PAPER_CONDUCTIVITIES = {"scalp": 0.43, "skull": 0.0103, "csf": 1.79, "brain": 0.33}  # S/m

_SINUS_REACH = 10.0  # mm from the brain within which blood is inside the skull


@dataclass(frozen=True)
class Tissues:
    """The tissue `names` of the tags, each compartment's conductivity, and exceptions `by_tag`."""

    names: Mapping[int, str] = field(default_factory=SIMNIBS_TAGS.copy)
    conductivities: Mapping[str, float] = field(default_factory=PAPER_CONDUCTIVITIES.copy)
    by_tag: Mapping[int, float] = field(default_factory=dict)

    def tags_of(self, name: str) -> Sequence[int]:
        """Return the tags of one tissue."""
        return [tag for tag, tissue in self.names.items() if tissue == name]

    def compartments(self, tags: Array, locate: Callable[[Array], Array]) -> Array:
        """Return the compartment of each tag. `locate` gives the positions of flat indices."""
        table = np.full(MAX_TAG + 1, len(COMPARTMENTS), dtype=np.uint8)
        table[list(self.names)] = [COMPARTMENT_OF[name] for name in self.names.values()]
        compartment = table[tags.ravel()]
        strange = np.unique(tags.ravel()[compartment == len(COMPARTMENTS)])
        if strange.size:
            listed = ",".join(map(str, strange[:8])) + (",…" if strange.size > 8 else "")
            raise InputError(
                f"the head has tags of no known tissue ({listed}): assign them, as in "
                f"--tags scalp={strange[0]}, or leave them out with --tags air={strange[0]}"
            )
        # One tag covers both the sinuses inside the skull and the vessels of the face and neck.
        blood = np.flatnonzero(np.isin(tags, self.tags_of("blood")))
        brain = np.flatnonzero(compartment == BRAIN)
        if blood.size and brain.size:
            tree = spatial.KDTree(locate(brain[:: 1 + brain.size // 200_000]))
            distance = tree.query(locate(blood), distance_upper_bound=_SINUS_REACH)[0]
            compartment[blood[np.isfinite(distance)]] = CSF
        return compartment.reshape(tags.shape)

    def conductivity(self, compartment: Array, tags: Array) -> Array:
        """Return S/m for elements of these compartments and tags."""
        values = np.array([0, *(self.conductivities[name] for name in COMPARTMENTS[1:])])
        conductivity = values[compartment]
        for tag, value in self.by_tag.items():
            conductivity[tags == tag] = value
        return conductivity

"""The kinds of experiment, by the `kind` of their config."""

from repro_pipeline.experiments.images.config import Images
from repro_pipeline.experiments.probability.config import Depth, Sensors, Snr
from repro_pipeline.experiments.schema import Experiment
from repro_pipeline.experiments.sources.config import DiskExperiment, HeadExperiment
from repro_pipeline.experiments.theorems.config import Theorems

KINDS: dict[str, type[Experiment]] = {
    "images": Images,
    "disk": DiskExperiment,
    "head": HeadExperiment,
    "depth": Depth,
    "snr": Snr,
    "sensors": Sensors,
    "theorems": Theorems,
}

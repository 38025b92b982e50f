"""Draw scores on the MRI."""

from repro.common import style
from repro_pipeline.experiments.sources.scene import Anatomy, SourceScores
from repro_pipeline.figures import head
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    anatomy, scores, *_ = job.inputs
    style.save(head.slices(load(SourceScores, scores), load(Anatomy, anatomy)), job.outputs[0])

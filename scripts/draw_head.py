"""Draw scores on the MRI."""

from repro.experiments.sources.records import Anatomy, SourceScores
from repro.figures import head, style
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    anatomy, scores, *_ = job.inputs
    style.save(head.slices(load(SourceScores, scores), load(Anatomy, anatomy)), job.outputs[0])

"""Run one image method on a range of draws."""

from repro.experiments.images.estimate import estimate
from repro.experiments.images.records import Samples
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    (observed,) = job.inputs
    job.save(estimate(load(Samples, observed), **job.settings))

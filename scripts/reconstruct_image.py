"""Run one image method on a range of draws."""

from repro_pipeline.experiments.images.estimate import estimate
from repro_pipeline.experiments.images.results import Samples
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    (observed,) = job.inputs
    job.save(estimate(load(Samples, observed), **job.settings))

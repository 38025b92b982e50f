"""Predict and measure the success at each position of the disk."""

from repro_pipeline.experiments.probability.depth import study
from repro_pipeline.runner.job import job_from_command_line

with job_from_command_line() as job:
    job.save(study(**job.settings))

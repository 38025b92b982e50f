"""Predict and measure the success at each position of the disk."""

from repro.experiments.probability.depth import study
from repro.workflow.job import job_from_command_line

with job_from_command_line() as job:
    job.save(study(**job.settings))

"""Sample the noisy phantom on radial lines."""

from repro.experiments.images.simulate import simulate
from repro.workflow.job import job_from_command_line

with job_from_command_line() as job:
    job.save(*simulate(**job.settings))

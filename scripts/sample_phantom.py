"""Sample the noisy phantom on radial lines."""

from repro_pipeline.experiments.images.simulate import simulate
from repro_pipeline.runner.job import job_from_command_line

with job_from_command_line() as job:
    job.save(*simulate(**job.settings))

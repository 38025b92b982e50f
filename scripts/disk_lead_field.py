"""Compute the lead fields of the disk."""

from repro_pipeline.experiments.sources.disk import build_disk
from repro_pipeline.runner.job import job_from_command_line

with job_from_command_line() as job:
    job.save(build_disk(**job.settings))

"""Compute the lead fields of the head."""

from repro_pipeline.experiments.sources.head import head_model
from repro_pipeline.runner.job import job_from_command_line

with job_from_command_line() as job:
    job.save(head_model(**job.settings))

"""Compute the lead fields of the head."""

from repro.experiments.sources.head import head_model
from repro.workflow.job import job_from_command_line

with job_from_command_line() as job:
    job.save(head_model(**job.settings))

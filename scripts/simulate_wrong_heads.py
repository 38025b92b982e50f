"""Make data in heads that differ from the one that is inverted."""

from repro.experiments.sources.records import Forward
from repro.experiments.sources.wrong_heads import simulate_wrong_heads
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    (lead_field,) = job.inputs
    job.save(*simulate_wrong_heads(load(Forward, lead_field), **job.settings))

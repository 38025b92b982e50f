"""Make data in heads that differ from the one that is inverted."""

from repro_pipeline.experiments.sources.scene import Forward
from repro_pipeline.experiments.sources.wrong_heads import simulate_wrong_heads
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    (lead_field,) = job.inputs
    job.save(*simulate_wrong_heads(load(Forward, lead_field), **job.settings))

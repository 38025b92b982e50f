"""Check the paper's statements on numbers."""

from repro_pipeline.experiments.theorems.study import study
from repro_pipeline.runner.job import job_from_command_line

with job_from_command_line() as job:
    job.save(study(**job.settings))

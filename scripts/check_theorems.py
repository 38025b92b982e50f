"""Check the paper's statements on numbers."""

from repro.experiments.theorems.study import study
from repro.workflow.job import job_from_command_line

with job_from_command_line() as job:
    job.save(study(**job.settings))

"""Place dipoles off the grid, and add noise to their potentials."""

from repro.experiments.sources.records import Forward
from repro.experiments.sources.simulate import simulate
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    (lead_field,) = job.inputs
    job.save(*simulate(load(Forward, lead_field), **job.settings))

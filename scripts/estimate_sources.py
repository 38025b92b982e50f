"""Run one source method on a range of draws."""

from repro.experiments.sources.estimate import estimate
from repro.experiments.sources.records import Grid, Potentials
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    lead_field, observed = job.inputs
    job.save(estimate(load(Grid, lead_field), load(Potentials, observed), **job.settings))

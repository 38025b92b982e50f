"""Run one source method on a range of draws."""

from repro_pipeline.experiments.sources.estimate import estimate
from repro_pipeline.experiments.sources.scene import Grid, Potentials
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    lead_field, observed = job.inputs
    job.save(estimate(load(Grid, lead_field), load(Potentials, observed), **job.settings))

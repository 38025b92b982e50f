"""Place dipoles off the grid, and add noise to their potentials."""

from repro_pipeline.experiments.sources.scene import Forward
from repro_pipeline.experiments.sources.simulate import simulate
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    (lead_field,) = job.inputs
    job.save(*simulate(load(Forward, lead_field), **job.settings))

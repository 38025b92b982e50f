"""Predict and measure the success in the head, for caps of different sizes."""

from repro_pipeline.experiments.probability.sensors import NamedModel, study
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    (lead_field,) = job.inputs
    job.save(study(load(NamedModel, lead_field), **job.settings))

"""Predict and measure the success against the SNR."""

from repro_pipeline.experiments.probability.snr import study
from repro_pipeline.runner.job import job_from_command_line

with job_from_command_line() as job:
    job.save(study(**job.settings))

"""Compare the reconstructions with the phantom."""

from repro_pipeline.experiments.images.results import Phantom, Reconstructions, Samples
from repro_pipeline.experiments.images.score import score
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    observed, truth, *files = job.inputs
    estimates = (load(Reconstructions, file) for file in files)
    job.save(score(load(Samples, observed), load(Phantom, truth), estimates, **job.settings))

"""Compare the reconstructions with the phantom."""

from repro.experiments.images.records import Phantom, Reconstructions, Samples
from repro.experiments.images.score import score
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    observed, truth, *files = job.inputs
    estimates = (load(Reconstructions, file) for file in files)
    job.save(score(load(Samples, observed), load(Phantom, truth), estimates, **job.settings))

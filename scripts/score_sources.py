"""Compare the estimates with the true dipoles."""

from repro.experiments.sources.records import Domain, Estimates, TrueSources
from repro.experiments.sources.score import score
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    lead_field, truth, *files = job.inputs
    estimates = (load(Estimates, file) for file in files)
    job.save(score(load(Domain, lead_field), load(TrueSources, truth), estimates, **job.settings))

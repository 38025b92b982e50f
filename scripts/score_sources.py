"""Compare the estimates with the true dipoles."""

from repro.experiments.sources.records import Domain, Estimates, TrueSources
from repro.experiments.sources.score import score
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    lead_field, truth, *files = job.inputs
    true = load(TrueSources, truth)
    estimates = (part for file in files for part in load(Estimates, file).by_case(true.case))
    job.save(score(load(Domain, lead_field), true, estimates, **job.settings))

"""Compare the estimates with the true dipoles."""

from repro_pipeline.experiments.sources.scene import Domain, Estimates, TrueSources
from repro_pipeline.experiments.sources.score import score
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    lead_field, truth, *files = job.inputs
    true = load(TrueSources, truth)
    estimates = (part for file in files for part in load(Estimates, file).by_case(true.case))
    job.save(score(load(Domain, lead_field), true, estimates, **job.settings))

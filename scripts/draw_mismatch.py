"""Draw the errors on data from wrong heads."""

from repro.experiments.scores import Scores
from repro.figures import mismatch, style
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    scores, title = load(Scores, job.inputs[0]), job.settings["titles"][0]
    style.save(mismatch.across_heads(scores, title, job.settings["data_heads"]), job.outputs[0])

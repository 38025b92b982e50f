"""Draw the errors on data from wrong heads."""

from repro.common import style
from repro_pipeline.experiments.scores import Scores
from repro_pipeline.figures import mismatch
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    scores, title = load(Scores, job.inputs[0]), job.settings["titles"][0]
    style.save(mismatch.across_heads(scores, title, job.settings["data_heads"]), job.outputs[0])

"""Draw errors over many draws."""

from repro.experiments.scores import Scores
from repro.figures import spread, style
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    draw = {
        "spread": spread.distributions,
        "bias": spread.bias_against_depth,
        "sweep": spread.across_sweep,
    }[job.settings["draw"]]
    scores = (load(Scores, file) for file in job.inputs)
    style.save(draw(scores, job.settings["titles"]), job.outputs[0])

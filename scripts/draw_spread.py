"""Draw errors over many draws."""

from repro.common import style
from repro_pipeline.experiments.scores import Scores
from repro_pipeline.figures import spread
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    draw = {
        "spread": spread.distributions,
        "bias": spread.bias_against_depth,
        "sweep": spread.across_sweep,
    }[job.settings["draw"]]
    scores = (load(Scores, file) for file in job.inputs)
    style.save(draw(scores, job.settings["titles"]), job.outputs[0])

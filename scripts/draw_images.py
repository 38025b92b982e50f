"""Draw reconstructions and their error curves."""

from repro.common import style
from repro_pipeline.experiments.images.results import ImageScores
from repro_pipeline.figures import images
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    draw = {
        "images": images.reconstructions,
        "curves": images.error_curves,
        "readings": images.other_methods,
    }[job.settings["draw"]]
    scores = (load(ImageScores, file) for file in job.inputs)
    style.save(draw(scores), job.outputs[0])

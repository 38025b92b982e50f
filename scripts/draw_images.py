"""Draw reconstructions, or their error curves."""

from repro.experiments.images.records import ImageScores
from repro.figures import images, style
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    draw = {"images": images.reconstructions, "curves": images.error_curves}[job.settings["draw"]]
    scores = (load(ImageScores, file) for file in job.inputs)
    style.save(draw(scores), job.outputs[0])

"""Draw dipoles or score maps in the disk."""

from repro.common import style
from repro_pipeline.experiments.sources.scene import SourceScores
from repro_pipeline.figures import disk
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    draw = {"dipoles": disk.dipoles, "score_maps": disk.score_maps}[job.settings["draw"]]
    scores = (load(SourceScores, file) for file in job.inputs)
    style.save(draw(scores, job.settings["titles"]), job.outputs[0])

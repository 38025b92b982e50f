"""Draw dipoles or score maps in the disk."""

from repro.experiments.sources.records import SourceScores
from repro.figures import disk, style
from repro.workflow.job import job_from_command_line
from repro.workflow.stored import load

with job_from_command_line() as job:
    draw = {"dipoles": disk.dipoles, "score_maps": disk.score_maps}[job.settings["draw"]]
    scores = (load(SourceScores, file) for file in job.inputs)
    style.save(draw(scores, job.settings["titles"]), job.outputs[0])

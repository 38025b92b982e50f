"""Draw the probability of success: over the disk, against the SNR, or for each cap."""

from repro.common import style
from repro_pipeline.experiments.probability.rates import DepthScores, SensorScores, SnrScores
from repro_pipeline.figures import probability
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    if job.settings["draw"] == "probability_map":
        figure = probability.over_the_disk([load(DepthScores, file) for file in job.inputs])
    elif job.settings["draw"] == "probability_snr":
        figure = probability.against_snr(load(SnrScores, job.inputs[0]))
    else:
        figure = probability.for_each_cap(load(SensorScores, job.inputs[0]))
    style.save(figure, job.outputs[0])

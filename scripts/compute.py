"""Run a step that turns HDF5 files into another: model, simulate, estimate, score or study."""

from pathlib import Path

from repro.io.stored import hdf5
from repro.workflow.job import job_from_command_line

with job_from_command_line() as job:
    config = {"function": job.function} | job.arguments
    hdf5.save(Path(job.outputs[0]), job.call(), config=config, seed=job.seed)

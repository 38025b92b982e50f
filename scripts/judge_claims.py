"""Write the verdict on each claim."""

import json

from repro.common.files.atomic import write_text
from repro_pipeline.experiments.claims import judge
from repro_pipeline.experiments.metrics_table import read_metrics
from repro_pipeline.runner.job import job_from_command_line

with job_from_command_line() as job:
    metrics = read_metrics(job.inputs[0])
    entries = [judge(claim, metrics) for claim in job.settings["claims"]]
    write_text(job.outputs[0], json.dumps(entries, indent=1, ensure_ascii=False) + "\n")

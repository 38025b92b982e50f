"""Write the verdict on each claim."""

import json

from repro.experiments.claims import judge
from repro.io.atomic import write_text
from repro.io.stored.metrics_table import read_metrics
from repro.workflow.job import job_from_command_line

with job_from_command_line() as job:
    metrics = read_metrics(job.inputs[0])
    entries = [judge(claim, metrics) for claim in job.settings["claims"]]
    write_text(job.outputs[0], json.dumps(entries, indent=1, ensure_ascii=False) + "\n")

"""Join the experiments' tables into metrics.csv, and record the config behind them."""

from pathlib import Path

import yaml

from repro.io.atomic import write_text
from repro.io.stored.metrics_table import read_metrics, write_metrics
from repro.workflow.job import job_from_command_line

with job_from_command_line() as job:
    table, record = map(Path, job.outputs)
    rows = {key: x for file in job.input_files() for key, x in read_metrics(Path(file)).items()}
    write_metrics(table, rows)
    write_text(
        record,
        yaml.safe_dump(
            job.arguments["config"], sort_keys=False, default_flow_style=None, allow_unicode=True
        ),
    )

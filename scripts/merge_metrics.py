"""Join the experiments' tables into metrics.csv, and record the config behind them."""

import yaml

from repro.common.files.atomic import write_text
from repro_pipeline.experiments.metrics_table import read_metrics, write_metrics
from repro_pipeline.runner.job import job_from_command_line

with job_from_command_line() as job:
    table, record = job.outputs
    write_metrics(table, {key: x for file in job.inputs for key, x in read_metrics(file).items()})
    config = job.settings["config"]
    write_text(
        record, yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True)
    )

"""Write the metrics of one experiment as CSV. A point of a sweep is named after the case."""

from pathlib import Path

from repro.io.stored.metrics_table import metric_key, write_metrics
from repro.workflow.job import job_from_command_line

with job_from_command_line() as job:
    rows = {}
    for label, scored in zip(job.arguments["labels"], job.load_inputs()["scores"], strict=True):
        models = {name: {"model": sizes} for name, sizes in scored.get("model", {}).items()}
        for case, methods in (models | scored["metrics"]).items():
            point = f"{case};{label}" if label else case
            for method, metrics in methods.items():
                for metric, value in metrics.items():
                    rows[metric_key(job.arguments["experiment"], point, method, metric)] = value
    write_metrics(Path(job.outputs[0]), rows)

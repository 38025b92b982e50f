"""Write the metrics of one experiment as CSV. A point of a sweep is named after the case."""

from repro_pipeline.experiments.metrics_table import metric_key, write_metrics
from repro_pipeline.experiments.scores import Scores
from repro_pipeline.runner.job import job_from_command_line
from repro_pipeline.runner.stored import load

with job_from_command_line() as job:
    rows = {}
    for label, file in zip(job.settings["labels"], job.inputs, strict=True):
        scores = load(Scores, file)
        sizes = {scores.model.name: {"model": scores.model.sizes}} if scores.model else {}
        for case, methods in (sizes | scores.metrics).items():
            point = f"{case};{label}" if label else case
            for method, metrics in methods.items():
                for metric, value in metrics.items():
                    rows[metric_key(job.settings["experiment"], point, method, metric)] = value
    write_metrics(job.outputs[0], rows)

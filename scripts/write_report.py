"""Write the report."""

import json

from repro.common.files.atomic import write_text
from repro_pipeline.experiments.metrics_table import read_metrics
from repro_pipeline.files import ROOT
from repro_pipeline.report.page import render
from repro_pipeline.report.provenance import provenance
from repro_pipeline.runner.job import job_from_command_line

with job_from_command_line() as job:
    metrics, claims, *pictures = job.inputs
    page = render(
        claims=json.loads(claims.read_text(encoding="utf-8")),
        metrics=read_metrics(metrics),
        pictures={picture.stem: picture.read_bytes() for picture in pictures},
        built_with=provenance(ROOT),
        **job.settings,
    )
    write_text(job.outputs[0], page)

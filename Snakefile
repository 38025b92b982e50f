# config → lead fields → observations → estimates → scores → metrics, figures and report.
# Paths are relative to the results folder. Options: --config results=DIR quick=true.

from repro_pipeline.runner import hooks

RESULTS, selection = hooks.read_config(config)


workdir: RESULTS


report: "workflow/report/workflow.rst"


onstart:
    hooks.start(workflow, RESULTS, config)


onsuccess:
    hooks.finish(RESULTS, logger)


rule all:
    input:
        selection.targets(),
    localrule: True


include: "workflow/rules/common.smk"
include: "workflow/rules/set1_images.smk"
include: "workflow/rules/sources.smk"
include: "workflow/rules/set2_disk.smk"
include: "workflow/rules/set3_head.smk"
include: "workflow/rules/theorems.smk"
include: "workflow/rules/report.smk"

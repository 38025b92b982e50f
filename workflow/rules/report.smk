# From the scores of every set to metrics.csv, the verdicts and the report.


def scores_tabulated(wildcards):
    return [file for point in selection.sweep(wildcards.name) for file in scores_of(point)]


def table_settings(wildcards):
    labels = [point.label for point in selection.sweep(wildcards.name) for _ in scores_of(point)]
    digest = selection.digest(wildcards.name)
    return {"experiment": wildcards.name, "labels": labels, "digest": digest}


rule draw_spread:
    """Errors over many draws, against depth and across a sweep."""
    input:
        scores_drawn,
    output:
        *figure_files(),
    log:
        "logs/draw_spread/{figure}.log",
    wildcard_constraints:
        figure=figures_of("spread"),
    resources:
        **resources.LIGHT,
    params:
        settings=figure_settings,
        code=code_of("draw_spread.py"),
    shell:
        run("draw_spread.py")


rule tabulate_metrics:
    """One experiment's numbers."""
    input:
        scores_tabulated,
    output:
        "metrics/{name}.csv",
    log:
        "logs/tabulate_metrics/{name}.log",
    resources:
        **resources.LIGHT,
    params:
        settings=table_settings,
        code=code_of("tabulate_metrics.py"),
    shell:
        run("tabulate_metrics.py")


rule merge_metrics:
    """All experiments' numbers, and the config behind them."""
    input:
        expand("metrics/{name}.csv", name=selection.tabulated()["experiments"]),
    output:
        report("metrics.csv", category="Tables"),
        "resolved.yaml",
    log:
        "logs/merge_metrics/metrics.log",
    resources:
        **resources.LIGHT,
    params:
        settings={"config": selection.tabulated()},
        code=code_of("merge_metrics.py"),
    shell:
        run("merge_metrics.py")


rule judge_claims:
    """A verdict on each claim of the paper."""
    input:
        "metrics.csv",
    output:
        report("claims.json", category="Tables"),
    log:
        "logs/judge_claims/claims.log",
    resources:
        **resources.LIGHT,
    params:
        settings={"claims": selection.claims},
        code=code_of("judge_claims.py"),
    shell:
        run("judge_claims.py")


rule write_report:
    """The self-contained report."""
    input:
        metrics="metrics.csv",
        claims="claims.json",
        figures=expand("figures/{figure}.png", figure=selection.figures),
    output:
        "report.html",
    log:
        "logs/write_report/report.log",
    resources:
        **resources.LIGHT,
    params:
        settings={"config": selection.config, "figures": selection.figures},
        code=code_of("write_report.py"),
    shell:
        run("write_report.py")

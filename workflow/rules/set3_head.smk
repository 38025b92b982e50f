# Set 3: the head. Figure 9. Its dipoles go through the rules of sources.smk.


def head_settings(wildcards):
    return {"seed": SEED} | selection.user_of(f"head-{wildcards.model}").config["model"]


def head_drawn(wildcards):
    _, point = selection.panels(wildcards.figure)[0]
    return f"models/{point.model}.h5"


rule head_lead_field:
    """Finite elements on the MRI template, or on a subject's head."""
    output:
        "models/head-{model}.h5",
    log:
        "logs/head_lead_field/{model}.log",
    threads: 2
    resources:
        **needs(lambda wildcards: resources.lead_field(head_settings(wildcards))),
    params:
        settings=head_settings,
        anatomy=lambda wildcards: selection.user_of(f"head-{wildcards.model}").head_files,
        code=code_of("head_lead_field.py"),
    shell:
        run("head_lead_field.py")


rule draw_head:
    """Figure 9: scores on the MRI planes through each source."""
    input:
        anatomy=head_drawn,
        scores=scores_drawn,
    output:
        *figure_files(),
    log:
        "logs/draw_head/{figure}.log",
    wildcard_constraints:
        figure=figures_of("head"),
    resources:
        **resources.LIGHT,
    params:
        settings=figure_settings,
        code=code_of("draw_head.py"),
    shell:
        run("draw_head.py")

# Set 2: the disk. Figures 5 to 8. Its dipoles go through the rules of sources.smk.


def disk_settings(wildcards):
    return {"seed": SEED} | selection.user_of(f"disk-{wildcards.model}").config["model"]


rule disk_lead_field:
    """Finite elements on two meshes: one to make data, one to invert."""
    output:
        "models/disk-{model}.h5",
    log:
        "logs/disk_lead_field/{model}.log",
    resources:
        **needs(lambda wildcards: resources.lead_field(disk_settings(wildcards))),
    params:
        settings=disk_settings,
        code=code_of("disk_lead_field.py"),
    shell:
        run("disk_lead_field.py")


rule success_over_disk:
    """Theorem 4.5 and our prediction at each position, beside UGE's measured success."""
    output:
        "scores/{experiment}.depth.h5",
    log:
        "logs/success_over_disk/{experiment}.log",
    resources:
        **needs(study_needs),
    params:
        settings=study_settings,
        code=code_of("success_over_disk.py"),
    shell:
        run("success_over_disk.py")


rule success_against_snr:
    """The SNR form of Theorem 4.5, beside UGE's measured success."""
    output:
        "scores/{experiment}.snr.h5",
    log:
        "logs/success_against_snr/{experiment}.log",
    resources:
        **needs(study_needs),
    params:
        settings=study_settings,
        code=code_of("success_against_snr.py"),
    shell:
        run("success_against_snr.py")


rule draw_probability:
    """Figures 5 and 6, and their like in the head: the probability of success."""
    input:
        scores_drawn,
    output:
        *figure_files(),
    log:
        "logs/draw_probability/{figure}.log",
    wildcard_constraints:
        figure=figures_of("probability"),
    resources:
        **resources.LIGHT,
    params:
        settings=figure_settings,
        code=code_of("draw_probability.py"),
    shell:
        run("draw_probability.py")


rule draw_disk:
    """Figures 7 and 8: dipoles and score maps."""
    input:
        scores_drawn,
    output:
        *figure_files(),
    log:
        "logs/draw_disk/{figure}.log",
    wildcard_constraints:
        figure=figures_of("disk"),
    resources:
        **resources.LIGHT,
    params:
        settings=figure_settings,
        code=code_of("draw_disk.py"),
    shell:
        run("draw_disk.py")

# Set 3: the head. Figure 9, what a wrong head does, and how many electrodes to use.
# Its dipoles go through the rules of sources.smk.


def head_settings(wildcards):
    return {"seed": SEED} | selection.user_of(f"head-{wildcards.model}").config["model"]


def wrong_head_settings(wildcards):
    keys = "model", "data_heads", "recording"
    return simulation_settings(wildcards) | pick(config_of(wildcards), *keys)


def sensor_settings(wildcards):
    keys = "cap_steps", "moment", "noise_stds", "snrs", "repeats", "tolerance"
    return {"seed": SEED} | pick(config_of(wildcards), *keys)


def sensor_needs(wildcards):
    values = config_of(wildcards)
    positions, repeats = values["model"]["n_positions"], values["repeats"]
    return resources.Needs(0.02 * positions + 0.01 * repeats, 1e-5 * positions * repeats)


def mismatch_figure_settings(wildcards):
    _, point = selection.panels(wildcards.figure)[0]
    return figure_settings(wildcards) | pick(point.config, "data_heads")


def head_drawn(wildcards):
    _, point = selection.panels(wildcards.figure)[0]
    return f"models/{point.model}.h5"


rule head_lead_field:
    """Finite elements on the MRI template, or on a subject's head."""
    output:
        "models/head-{model}.h5",
    log:
        "logs/head_lead_field/{model}.log",
    priority: 100  # the longest chain of jobs starts here
    threads: 2
    resources:
        **needs(lambda wildcards: resources.lead_field(head_settings(wildcards))),
    params:
        settings=head_settings,
        anatomy=lambda wildcards: selection.user_of(f"head-{wildcards.model}").head_files,
        code=code_of("head_lead_field.py"),
    shell:
        run("head_lead_field.py")


rule simulate_wrong_heads:
    """The same dipoles and noise in heads with another skull, or with displaced electrodes."""
    input:
        lead_field=lead_field_of,
    output:
        observed="observations/{experiment}.h5",
        truth="truth/{experiment}.h5",
    log:
        "logs/simulate_wrong_heads/{experiment}.log",
    wildcard_constraints:
        experiment=with_data_heads(True),
    priority: 100
    resources:
        **needs(lambda wildcards: resources.wrong_heads(config_of(wildcards))),
    params:
        settings=wrong_head_settings,
        code=code_of("simulate_wrong_heads.py"),
    shell:
        run("simulate_wrong_heads.py")


rule success_against_sensors:
    """Predicted and measured success for caps of different sizes."""
    input:
        lead_field=lead_field_of,
    output:
        "scores/{experiment}.h5",
    log:
        "logs/success_against_sensors/{experiment}.log",
    wildcard_constraints:
        experiment=any_of(k for k, x in selection.points.items() if x.config["kind"] == "sensors"),
    resources:
        **needs(sensor_needs),
    params:
        settings=sensor_settings,
        code=code_of("success_against_sensors.py"),
    shell:
        run("success_against_sensors.py")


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


rule draw_mismatch:
    """Errors on data from each wrong head."""
    input:
        scores_drawn,
    output:
        *figure_files(),
    log:
        "logs/draw_mismatch/{figure}.log",
    wildcard_constraints:
        figure=figures_of("mismatch"),
    resources:
        **resources.LIGHT,
    params:
        settings=mismatch_figure_settings,
        code=code_of("draw_mismatch.py"),
    shell:
        run("draw_mismatch.py")

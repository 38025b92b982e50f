# Set 1: the phantom from noisy radial Fourier samples. Figures 1 to 4.

from repro_pipeline.experiments.images.config import options_of


def case_of(wildcards):
    return config_of(wildcards)["cases"][wildcards.case]


def stream_of(wildcards):
    return {"seed": SEED, "name": f"{point_of(wildcards).experiment}/{wildcards.case}"}


def phantom_settings(wildcards):
    setup = pick(case_of(wildcards), "size", "lines", "noise")
    return stream_of(wildcards) | setup | pick(config_of(wildcards), "repeats")


def image_method_settings(wildcards):
    return stream_of(wildcards) | {
        "method": method_name(wildcards),
        "options": options_of(case_of(wildcards), method_name(wildcards)),
        "draws": draws_of(wildcards),
    }


def image_score_settings(wildcards):
    setup = pick(case_of(wildcards), "lines", "noise", "pictured")
    return {"case": wildcards.case} | setup | pick(case_of(wildcards)["uge"], "window_size")


rule sample_phantom:
    """Noisy Fourier samples for every draw, and the phantom apart from them."""
    output:
        observed="observations/{experiment}/{case}.h5",
        truth="truth/{experiment}/{case}.h5",
    log:
        "logs/sample_phantom/{experiment}/{case}.log",
    resources:
        **needs(data_needs),
    params:
        settings=phantom_settings,
        code=code_of("sample_phantom.py"),
    shell:
        run("sample_phantom.py")


rule reconstruct_image:
    """One method on a range of draws. It never sees the truth."""
    input:
        observed="observations/{experiment}/{case}.h5",
    output:
        "estimates/{experiment}/{case}/{method}.{first_draw}.h5",
    log:
        "logs/reconstruct_image/{experiment}/{case}/{method}.{first_draw}.log",
    priority: lambda wildcards: estimating_needs(wildcards).seconds
    resources:
        **needs(estimating_needs),
    params:
        settings=image_method_settings,
        code=code_of("reconstruct_image.py", and_method=True),
    shell:
        run("reconstruct_image.py")


rule score_images:
    """Every method's images against the phantom."""
    input:
        observed="observations/{experiment}/{case}.h5",
        truth="truth/{experiment}/{case}.h5",
        estimates=estimates_in("estimates/{experiment}/{case}"),
    output:
        "scores/{experiment}/{case}.h5",
    log:
        "logs/score_images/{experiment}/{case}.log",
    resources:
        **needs(data_needs),
    params:
        settings=image_score_settings,
        methods=method_order,
        code=code_of("score_images.py"),
    shell:
        run("score_images.py")


rule draw_images:
    """Figures 1 to 4, and the other readings: reconstructions and error curves."""
    input:
        scores_drawn,
    output:
        *figure_files(),
    log:
        "logs/draw_images/{figure}.log",
    wildcard_constraints:
        figure=figures_of("images"),
    resources:
        **resources.LIGHT,
    params:
        settings=figure_settings,
        code=code_of("draw_images.py"),
    shell:
        run("draw_images.py")

# Dipoles in the disk (Set 2) and in the head (Set 3).


def lead_field_of(wildcards):
    """Lead fields are named by their config, so experiments that agree on one share it."""
    return f"models/{point_of(wildcards).model}.h5"


def simulation_settings(wildcards):
    values = config_of(wildcards)
    subject = values["model"].get("head")
    sources = [
        pick(source, "orientation", "depth")
        | {"position": (subject and source["subject_position"]) or source["position"]}
        for source in values["sources"]
    ]
    setup = pick(values, "noise", "repeats", "random_repeats", "min_separation")
    return {"seed": SEED, "name": point_of(wildcards).experiment, "sources": sources} | setup


def source_method_settings(wildcards):
    return pick(config_of(wildcards), "prior_variance") | {
        "seed": SEED,
        "method": method_name(wildcards),
        "n_sources": len(config_of(wildcards)["sources"]),
        "draws": draws_of(wildcards),
    }


rule simulate_sources:
    """Noisy potentials for every draw, and the true dipoles apart from them."""
    input:
        lead_field=lead_field_of,
    output:
        observed="observations/{experiment}.h5",
        truth="truth/{experiment}.h5",
    log:
        "logs/simulate_sources/{experiment}.log",
    wildcard_constraints:
        experiment=with_data_heads(False),
    resources:
        **needs(data_needs),
    params:
        settings=simulation_settings,
        code=code_of("simulate_sources.py"),
    shell:
        run("simulate_sources.py")


rule estimate_sources:
    """One method on a range of draws. It never sees the truth."""
    input:
        lead_field=lead_field_of,
        observed="observations/{experiment}.h5",
    output:
        "estimates/{experiment}/{method}.{first_draw}.h5",
    log:
        "logs/estimate_sources/{experiment}/{method}.{first_draw}.log",
    priority: lambda wildcards: estimating_needs(wildcards).seconds
    resources:
        **needs(estimating_needs),
    params:
        settings=source_method_settings,
        code=code_of("estimate_sources.py", and_method=True),
    shell:
        run("estimate_sources.py")


rule score_sources:
    """Every method's maps and dipoles against the true sources."""
    input:
        lead_field=lead_field_of,
        truth="truth/{experiment}.h5",
        estimates=estimates_in("estimates/{experiment}"),
    output:
        "scores/{experiment}.h5",
    log:
        "logs/score_sources/{experiment}.log",
    wildcard_constraints:
        experiment=any_of(k for k, x in selection.points.items() if "sources" in x.config),
    resources:
        **needs(data_needs),
    params:
        settings=lambda wildcards: pick(config_of(wildcards), "tolerance"),
        methods=method_order,
        code=code_of("score_sources.py"),
    shell:
        run("score_sources.py")

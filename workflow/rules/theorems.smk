# Sections 2 to 4, on numbers.


rule check_theorems:
    """Each statement on random problems and on counter-examples."""
    output:
        "scores/{experiment}.theorems.h5",
    log:
        "logs/check_theorems/{experiment}.log",
    resources:
        **needs(study_needs),
    params:
        settings=study_settings,
        code=code_of("check_theorems.py"),
    shell:
        run("check_theorems.py")

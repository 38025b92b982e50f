import pytest

from repro.errors import InputError
from repro_pipeline.config.resolve import read_changes, resolve, variants
from repro_pipeline.files import CONFIG


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("exp2b.noise.precent=3", "'exp2b.noise.precent': did you mean 'exp2b.noise.percent'"),
        ("exp2bb.repeats=3", "did you mean 'exp2b.repeats'"),
        ("sed=3", "did you mean 'seed'"),
        ("exp1a.cases.iid30.uge.window=3", "did you mean 'exp1a.cases.iid30.uge.windows'"),
        ("exp1a.cases.iid3.lines=3", "did you mean 'iid30'"),
        ("exp2b.sources.0.positon=[0,0]", "did you mean 'exp2b.sources.0.position'"),
        ("exp2b.repeats=many", "exp2b.repeats should be a valid integer, not 'many'"),
        ("exp2b.repeats=true", "valid integer"),
        ("exp2b.noise.percent=-1", "exp2b.noise.percent should be greater than"),
        ("exp2b.noise.percent=.nan", "finite"),
        ("exp2b.noise.percent=2,5", "decimal point"),
        ("exp2b.noise=5", "section with the keys percent, scale"),
        ("exp2b.noise.scale=RMS", "did you mean 'rms'"),
        ("exp2b.methods=[uge, loreta]", "did you mean 'sloreta'"),
        ("exp2b.sources.0.position=[2,0]", "beyond model.max_radius"),
        ("exp2b.sources.7.position=[0,0]", "list index"),
        ("exp1a.cases.iid30.size=64", "window_size 250 exceeds size 64"),
        ("exp2b.sweep.noise.precent=[1,2]", "did you mean 'exp2b.noise.percent'"),
        ("exp3.min_separation=500", "min_separation"),
        ("exp3.sources.0.position=[500,0,0]", "outside the template"),
        ("format_version=2", "upgrade repro"),
        ("seed", "key=value"),
    ],
)
def test_bad_settings_are_refused_by_name(setting, message):
    with pytest.raises(InputError, match=message):
        resolve(settings=[setting])


def test_a_bare_key_applies_to_the_chosen_experiments():
    experiments = resolve(settings=["noise.percent=1e-3"], chosen=["exp2b", "exp3"])["experiments"]
    assert [experiments[name]["noise"]["percent"] for name in ("exp2a", "exp2b", "exp3")] == [
        5,
        0.001,
        0.001,
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_config_as_people_save_it(tmp_path, encoding):
    file = tmp_path / "mine.yaml"
    file.write_bytes(
        "Seed: 3\r\n\r\nexperiments:\r\n  Exp2B:\r\n    Noise: {percent: 1e1}\r\n".encode(encoding)
    )
    assert resolve(read_changes(file)) == resolve(settings=["seed=3", "exp2b.noise.percent=10"])


def test_one_file_adds_an_experiment_with_a_sweep(tmp_path):
    file = tmp_path / "mine.yaml"
    file.write_text(
        "extends: exp2c\nsweep: {noise.percent: [1, 2], model.n_sensors: [16, 64, 128]}"
    )
    points = variants("mine", resolve(read_changes(file))["experiments"]["mine"])
    assert len(points) == 6
    point = points["noise.percent=2;model.n_sensors=64"]
    assert (point["noise"]["percent"], point["model"]["n_sensors"], point["repeats"]) == (
        2,
        64,
        200,
    )


def test_init_gives_the_defaults_and_keeps_edits(repro, tmp_path):
    repro("init", tmp_path)
    for quick in (False, True):
        assert resolve(read_changes(tmp_path), quick=quick) == resolve(quick=quick)
    file = tmp_path / "experiments/exp2b.yaml"
    file.write_text(
        (CONFIG / "experiments/exp2b.yaml").read_text().replace("percent: 5", "percent: 9")
    )
    assert "--force" in repro("init", tmp_path, status=1).stderr
    assert (
        resolve(read_changes(tmp_path), quick=True)["experiments"]["exp2b"]["noise"]["percent"] == 9
    )


def test_a_users_file_wins_over_the_quick_preset(tmp_path):
    (tmp_path / "mine.yaml").write_text("experiments: {exp2b: {repeats: 200}}")
    resolved = resolve(read_changes(tmp_path / "mine.yaml"), quick=True)
    assert resolved["experiments"]["exp2b"]["repeats"] == 200

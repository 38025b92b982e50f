"""Whatever has been done to the data is done to the lead field and the noise too."""

import mne
import numpy as np
import pytest

from repro import InputError, estimate

pytestmark = pytest.mark.filterwarnings("ignore:dropped")


def cleaning(case, kind):
    """Return a map that removes an artefact of non-zero mean, with its mixing and unmixing."""
    mixing = 1 + case.rng.standard_normal((20, 4))
    unmixing = np.linalg.pinv(mixing if kind == "oblique" else mixing[:, :1])
    return np.eye(20) - np.outer(mixing[:, 0], unmixing[0]), mixing, unmixing


@pytest.mark.parametrize("form", ["ssp", "ica", "old ica", "matrix", "old matrix", "reference"])
def test_brainstorms_projectors(case, mat, form):
    clean, mixing, unmixing = cleaning(case, "oblique" if "ica" in form else "orthogonal")
    if form == "reference":
        clean = (np.eye(20) - np.eye(20)[3]) @ clean
    mask, empty = np.eye(4, 1), np.empty((0, 0))
    stored = {
        "ssp": (mixing, mask, np.ones(4), "SSP_pca"),
        "ica": (unmixing.T, mask, empty, "ICA_picard"),
        "old ica": (unmixing.T, mask, "ICA", ""),
    }.get(form, (clean, empty, "REF" if form == "reference" else empty, ""))
    used = dict(zip(("Components", "CompMask", "SingVal", "Method"), stored, strict=True))
    unused = used | {"Components": case.gain[:, 7], "CompMask": np.ones(3), "Status": 0.0}
    projectors = clean if form == "old matrix" else (unused, used | {"Status": 2.0})
    channel = tuple({"Name": name, "Type": "EEG"} for name in case.names)
    channels = mat(Channel=channel, Projector=projectors)
    result = estimate(case.gain, clean @ case.data, channels=channels, exclude="E4", **case.options)
    case.check(result)
    assert result.info["rank"] == 17


def test_fieldtrips_rejected_components(case, mat):
    clean = cleaning(case, "oblique")[0]
    elec = {"label": case.names[::-1], "tra": clean[::-1, ::-1].copy()}
    data = mat(erp={"avg": (clean @ case.data)[:, None], "label": case.names, "elec": elec})
    case.check(estimate(case.gain, data, **case.options))


def test_a_laplacian_is_no_projector(case, mat):
    projector = {"Components": np.diff(np.eye(21), axis=0)[:, 1:] * 3, "Status": 1.0}
    channels = mat(Channel=tuple({"Name": name} for name in case.names), Projector=projector)
    with pytest.raises(InputError, match="changes every channel"):
        estimate(case.gain, case.data, channels=channels, **case.options)


@pytest.mark.parametrize("fault", ["none", "single", "rounded", "dropped", "old reference"])
def test_an_unrecorded_projection_shows_in_the_covariance(case, fault):
    clean = cleaning(case, "orthogonal")[0]
    if fault == "old reference":
        pattern = np.r_[0, 1 + case.rng.standard_normal(19)][:, None]
        clean = (np.eye(20) - pattern @ np.linalg.pinv(pattern)) @ (np.eye(20) - np.eye(20)[0])
    cov = case.std**2 * clean @ clean.T
    if fault == "single":
        cov = cov.astype(np.float32)
    if fault == "rounded":
        cov = np.char.mod("%.4e", cov).astype(float)
    exclude = ["#3", "#9"] * (fault == "dropped")
    result = estimate(case.gain, clean @ case.data, n_sources=2, noise_cov=cov, exclude=exclude)
    case.check(result)
    assert result.info["rank"] == 18 - len(exclude)
    assert "rank of the covariance is 1 lower" in result.info["notes"][0]


@pytest.mark.parametrize("is_cleaned", [False, True])
@pytest.mark.filterwarnings("ignore:the rank")
def test_an_unrecorded_projection_shows_in_long_data(case, is_cleaned):
    data = case.std * case.rng.standard_normal((20, 100))
    data[:, 50] = case.data
    data = cleaning(case, "orthogonal")[0] @ data if is_cleaned else data
    result = estimate(case.gain, data.astype(np.float32), time=50, **case.options)
    case.check(result)
    assert result.info["rank"] == 19 - is_cleaned


@pytest.mark.parametrize("code", [2.0, 7.0])
def test_zeffiros_meg_lacks_its_mean_and_mu_0(case, mat, code):
    matrix = (case.gain - case.gain.mean(axis=0)).reshape(20, -1) / (4e-7 * np.pi)
    project = mat(L=matrix, source_positions=case.positions, lead_field_type=code)
    case.check(estimate(project, case.data, exclude="#2", **case.options))


def test_zeffiros_eit_is_refused(case, mat):
    project = mat(L=case.gain.reshape(20, -1), source_positions=case.positions, lead_field_type=4.0)
    with pytest.raises(InputError, match="for EIT"):
        estimate(project, case.data, **case.options)


@pytest.mark.parametrize("kind", ["eeg", "mag"])
def test_an_average_with_few_more_samples_than_channels_shows_a_projection(case, kind):
    data = case.std * case.rng.standard_normal((20, 30))
    data[:, -1] = case.data
    info = mne.create_info(case.names, 100.0, kind)
    evoked = mne.EvokedArray(cleaning(case, "orthogonal")[0] @ data, info, tmin=-0.29)
    result = estimate(case.gain, evoked, time=0, n_sources=2)
    case.check(result)
    assert result.info["rank"] == {"eeg": 18, "mag": 19}[kind]
    with pytest.warns(UserWarning, match="After ICA that can misplace a source"):
        case.check(estimate(case.gain, evoked, time=0, **case.options))


@pytest.mark.parametrize("n_removed", [0, 1, 6])
def test_eeglabs_removed_components(case, mat, n_removed):
    mixing = 1 + case.rng.standard_normal((20, 20))
    patterns, filters = mixing[:, n_removed:], np.linalg.inv(mixing)[n_removed:]
    data = case.std * case.rng.standard_normal((20, 100))
    data[:, -1] = case.data
    sizes = {"nbchan": 21.0, "pnts": 100.0, "trials": 1.0, "srate": 100.0, "xmin": -0.99}
    eeg = sizes | {
        "data": 1e6 * np.vstack([data[0], patterns @ filters @ data]),
        "chanlocs": tuple({"labels": name} for name in ["VEOG", *case.names]),
        "icaweights": filters / 2,
        "icasphere": 2 * np.eye(20),
        "icawinv": patterns,
        "icachansind": np.arange(2.0, 22),
    }
    path = (saved := mat(EEG=eeg)).rename(saved.with_suffix(".set"))
    result = estimate(case.gain, path, channels=case.names, time=0, n_sources=2, noise_std=1)
    case.check(result)
    assert result.info["rank"] == 19 - n_removed


def test_a_recorded_ica_is_not_removed_again_for_its_rank(case, mat):
    clean = cleaning(case, "oblique")[0]
    elec = {"label": case.names, "tra": clean}
    data = mat(erp={"avg": (clean @ case.data)[:, None], "label": case.names, "elec": elec})
    result = estimate(case.gain, data, n_sources=2, noise_cov=case.std**2 * clean @ clean.T)
    case.check(result)
    assert result.info["rank"] == 18


@pytest.mark.parametrize("rank", [15, 60])
def test_the_low_rank_of_sss_shows_in_fewer_samples_than_channels(case, rank):
    gain = 50 * case.rng.standard_normal((60, 40, 3))
    inside = np.linalg.qr(case.rng.standard_normal((60, 60)))[0][:, :rank]
    data = 1e-10 * case.rng.standard_normal((60, 40))
    data[:, -1] += 1e-8 * gain[:, 7].sum(axis=1)
    info = mne.create_info(60, 100.0, "mag")
    result = estimate(gain, mne.EvokedArray(inside @ inside.T @ data, info, tmin=-0.39), time=0)
    assert (result.sources[0].index, result.info["rank"]) == (7, rank)
    np.testing.assert_allclose(result.sources[0].moment, 1e-8, rtol=1e-3)

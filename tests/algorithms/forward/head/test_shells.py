import mne
import numpy as np

from shells import shell_lead_field


def test_uniform_ball_equals_its_closed_form(directions):
    sensors, sources = 0.09 * directions(10, 1), directions(4, 2) * [[0], [0.02], [0.05], [0.075]]
    offset = sensors[:, None] - sources
    distance = np.linalg.norm(offset, axis=-1, keepdims=True)
    along = np.sum(sensors[:, None] * offset, axis=-1, keepdims=True)
    image = (sensors[:, None] / 0.09 + offset / distance) / (0.09 * distance + along)
    exact = (2 * offset / distance**3 + image) / (4 * np.pi * 0.33)

    series = shell_lead_field(1000 * sensors, 1000 * sources, [80, 85, 90], [0.33] * 3)

    np.testing.assert_allclose(series, exact - exact.mean(axis=0), rtol=1e-8)


def test_four_shells_agree_with_mne(directions, radii):
    sensors, sources, sigmas = (
        92 * directions(20, 3),
        55 * directions(5, 4),
        (0.33, 1.79, 0.01, 0.4),
    )
    names = [f"E{k}" for k in range(20)]
    info = mne.create_info(names, 100, "eeg")
    by_name = dict(zip(names, sensors / 1000, strict=True))
    with mne.use_log_level("error"):
        info.set_montage(mne.channels.make_dig_montage(by_name, coord_frame="head"))
        sphere = mne.make_sphere_model(
            (0, 0, 0), 0.092, relative_radii=np.divide(radii, 92), sigmas=sigmas
        )
        space = mne.setup_volume_source_space(pos={"rr": sources / 1000, "nn": sources / 55})
        theirs = mne.make_forward_solution(info, None, space, sphere)["sol"]["data"]
    theirs = (theirs - theirs.mean(axis=0)).reshape(20, 5, 3)

    ours = shell_lead_field(sensors, sources, radii, sigmas)

    # MNE approximates the series by three dipoles in a uniform ball.
    assert np.linalg.norm(ours - theirs) < 0.01 * np.linalg.norm(theirs)

"""Write subject01-epo.fif, the simulated recording behind page.jpg, from lead.npz.

    repro leadfield --head template --out lead.npz
    python docs/page_example.py
    repro estimate --data subject01-epo.fif --condition target --window 0.08 0.12 --out result

page.jpg is the top of result/estimate.html, in a window 1,100 pixels wide.
"""

import mne
import numpy as np
from scipy import ndimage

N_TRIALS, N_BACKGROUND, RATE = 120, 300, 250
# MNI position in mm, moment in nA·m, and the peak's time and width in s.
SOURCES = [
    ((-42, -26, 54), (-14, -34, 14), 0.085, 0.018),
    ((52, -20, 8), (0, -22, -44), 0.115, 0.025),
]

rng = np.random.default_rng(0)
lead = np.load("lead.npz")
gain, positions = lead["gain"], lead["positions"]
times = np.arange(-0.2, 0.4, 1 / RATE)

volts = 1e-6 * rng.standard_normal((N_TRIALS, len(gain), len(times)))
background = gain[:, rng.choice(len(positions), N_BACKGROUND)].reshape(len(gain), -1)
activity = rng.standard_normal((N_TRIALS, background.shape[1], len(times)))
volts += 1e-8 * background @ ndimage.gaussian_filter1d(activity, 2, mode="wrap")
for place, moment, peak, width in SOURCES:
    nearest = np.linalg.norm(positions - place, axis=1).argmin()
    phase = (times - peak) / width
    course = np.exp(-(phase**2)) - 0.4 * np.exp(-(((phase - 3) / 2) ** 2))
    volts += 1e-9 * np.outer(gain[:, nearest] @ moment, course)
    print("source at", positions[nearest].round())

info = mne.create_info(lead["channels"].tolist(), RATE, "eeg")
epochs = mne.EpochsArray(volts, info, tmin=times[0], event_id={"target": 1})
epochs.save("subject01-epo.fif", overwrite=True)

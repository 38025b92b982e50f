"""One recording, written in each program's format, gives one average."""

import sys

import mne
import numpy as np
import pytest
import scipy.io

from repro import InputError
from repro_tools.formats.recordings import load_recording

NAMES, RATE = ["Fz", "Cz", "Pz", "C3", "VEOG"], 100
SAMPLES = np.random.default_rng(0).integers(-99, 99, (5, 1200)).astype(float)  # µV
ONSETS, CODES = np.array([100, 300, 500, 700, 900]), np.array([1, 2, 1, 1, 2])
EPOCH = (-0.2, 0.5)
TIMES = np.arange(-20, 51) / RATE
TRIALS = np.array([SAMPLES[:, onset - 20 : onset + 51] for onset in ONSETS])
AVERAGE = TRIALS[CODES == 1].mean(axis=0)
TRIGGER = np.zeros(1200)
TRIGGER[ONSETS] = TRIGGER[ONSETS + 1] = CODES


def cells(items):
    array = np.empty(len(items), dtype=object)
    array[:] = list(items)
    return array


def structs(**fields):
    return np.array(list(zip(*fields.values(), strict=True)), [(name, "O") for name in fields])


def raw():
    info = mne.create_info([*NAMES, "STI 014"], RATE, ["eeg"] * 5 + ["stim"])
    return mne.io.RawArray(np.vstack([1e-6 * SAMPLES, TRIGGER]), info, 777, verbose="error")


def annotated_raw():
    marks = mne.Annotations(ONSETS / RATE, 0, CODES.astype(str))
    return raw().drop_channels("STI 014").set_annotations(marks)


def epochs():
    events = np.column_stack([ONSETS + 777, 0 * ONSETS, CODES])
    return mne.Epochs(
        raw(), events, {"tone/low": 1, "tone/high": 2}, baseline=None, verbose="error"
    )


def raw_fif(folder):
    raw().save(folder / "a.fif", verbose="error")
    return folder / "a.fif"


def epochs_fif(folder):
    epochs().save(folder / "a.fif", verbose="error")
    return folder / "a.fif"


def edf(folder, suffix=".edf", gap=0):
    """Write records of 1 s, with annotations in an EDF and BioSemi's Status in a BDF."""
    is_bdf = suffix == ".bdf"
    width, top = (3, 2**23 - 1) if is_bdf else (2, 2**15 - 1)
    labels = [*NAMES, "Status" if is_bdf else "EDF Annotations"]
    fields = [("X", 80), ("X", 80), ("01.01.20", 8), ("00.00.00", 8), (256 * 7, 8)]
    fields += [("24BIT" if is_bdf else "EDF+D", 44), (12, 8), (1, 8), (6, 4)]
    fields += [(label, 16) for label in labels]
    for field in [("", 80), ("uV", 8), *[(-top, 8), (top, 8)] * 2, ("", 80), (RATE, 8), ("", 32)]:
        fields += [field] * 6
    content = b"\xffBIOSEMI" if is_bdf else b"0       "
    content += "".join(str(text).ljust(size) for text, size in fields).encode()
    rows = np.vstack([SAMPLES, TRIGGER + 0x1CFF00]) if is_bdf else SAMPLES
    for second in range(12):
        block = np.ascontiguousarray(rows[:, second * RATE : (second + 1) * RATE], "<i4")
        content += block.view("u1").reshape(-1, 4)[:, :width].tobytes()
        if not is_bdf:
            marks = [f"+{second}\x14{code}\x14\0" for code in CODES[second * RATE == ONSETS]]
            stamp = f"+{second + gap * (second > 5)}\x14\x14\0"
            content += "".join([stamp, *marks]).encode().ljust(2 * RATE, b"\0")
    (folder / f"a{suffix}").write_bytes(content)
    return folder / f"a{suffix}"


def bdf(folder):
    return edf(folder, ".bdf")


def brainvision(folder, samples=SAMPLES, onsets=ONSETS, others=()):
    common = "[Common Infos]\nCodepage=UTF-8\nDataFile=a.eeg\n"
    (folder / "a.vhdr").write_text(
        f"Brain Vision Data Exchange Header File Version 1.0\n{common}MarkerFile=a.vmrk\n"
        "DataFormat=BINARY\nDataOrientation=MULTIPLEXED\nNumberOfChannels=5\n"
        "SamplingInterval=10000\n[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\n"
        + "".join(f"Ch{k + 1}={name},,0.5,µV\n" for k, name in enumerate(NAMES)),
        encoding="utf-8",
    )
    marks = [*((f"Stimulus,S  {c}", n) for c, n in zip(CODES, onsets, strict=True)), *others]
    (folder / "a.vmrk").write_text(
        f"Brain Vision Data Exchange Marker File, Version 1.0\n{common}[Marker Infos]\n"
        + "".join(f"Mk{k + 1}={text},{n + 1},1,0\n" for k, (text, n) in enumerate(marks))
    )
    (2 * samples.T).astype("<i2").tofile(folder / "a.eeg")
    return folder / "a.vhdr"


def brainvision_segments(folder):
    starts = 71 * np.arange(5)
    others = [("New Segment,", n) for n in starts] + [("Time 0,", n + 20) for n in starts]
    return brainvision(folder, np.hstack(TRIALS), starts + 20, [*others, ("Stimulus,S  1", 100)])


def eeglab(folder, boundary=1100.5):
    events = structs(type=[*CODES.astype(float), "boundary"], latency=[*(ONSETS + 1.0), boundary])
    sizes = {"nbchan": 5, "pnts": 1200, "trials": 1, "srate": RATE, "xmin": 0}
    fields = {**sizes, "data": "old name.fdt", "event": events, "chanlocs": structs(labels=NAMES)}
    scipy.io.savemat(folder / "a.set", {"EEG": fields}, appendmat=False)
    SAMPLES.T.astype("<f4").tofile(folder / "a.fdt")
    return folder / "a.set"


def eeglab_epochs(folder):
    # Each trial also holds an event of the other kind, but not at time 0.
    latencies = np.r_[71 * np.arange(5) + 21.0, 71 * np.arange(5) + 5.0]
    events = structs(type=np.r_[CODES, 3 - CODES].astype(str), latency=latencies)
    sizes = {"nbchan": 5, "pnts": 71, "trials": 5, "srate": RATE, "xmin": -0.2}
    marks = {"reject": {"rejmanual": [0, 1, 0, 0, 0]}}
    fields = {"data": TRIALS.transpose(1, 2, 0), "event": events, "chanlocs": structs(labels=NAMES)}
    scipy.io.savemat(folder / "a.set", sizes | fields | marks, appendmat=False)
    return folder / "a.set"


def erplab(folder):
    bins = {"bindata": np.dstack([0 * AVERAGE, AVERAGE]), "bindescr": cells(["other", "1"])}
    fields = {"times": 1000 * TIMES, "ntrials": {"accepted": [9, 3]}, "datatype": "ERP"}
    erp = bins | fields | {"chanlocs": structs(labels=NAMES)}
    scipy.io.savemat(folder / "a.erp", {"ERP": erp}, appendmat=False)
    return folder / "a.erp"


def fieldtrip(folder):
    # Trials may differ in length: the first begins earlier.
    trials = cells([SAMPLES[:, 70:151], *TRIALS[1:]])
    times = cells([np.arange(-30, 51) / RATE, *[TIMES] * 4])
    header = {"label": cells(NAMES), "chanunit": cells(["uV"] * 5)}
    data = {"trial": trials, "time": times, "label": cells(NAMES), "hdr": header}
    scipy.io.savemat(folder / "a.mat", {"data": data | {"trialinfo": CODES[:, None]}})
    return folder / "a.mat"


def besa(folder, name, header, values):
    np.savetxt(folder / name, 2 * values, header=header, comments="")
    return folder / name


def besa_avr(folder):
    header = "Npts= 71 TSB= -200 DI= 10 SB= 2 SC= 500 Nchan= 5 SegmentName= 1\n" + " ".join(NAMES)
    return besa(folder, "a.avr", header, AVERAGE)


def besa_old_avr(folder):
    rows = (f"{'POL' if 'EOG' in n else 'EEG'} {n} {9 * k} 30\n" for k, n in enumerate(NAMES))
    (folder / "a.elp").write_text("".join(rows))
    return besa(folder, "a.avr", "Npts= 71 TSB= -200 DI= 10 SB= 2 SegmentName= 1", AVERAGE)


def besa_mul(folder):
    header = "TimePoints= 71 Channels= 5 BeginSweep[ms]= -200 SamplingInterval[ms]= 10 Bins/uV= 2"
    return besa(folder, "a.mul", f"{header} SegmentName= 1\n{' '.join(NAMES)}", AVERAGE.T)


def microvolts(recording, values):
    return values[..., :4, :] * {"V": 1e6, "uV": 1}[recording.unit]


def less_mean(values):
    return values[..., :4, :] - values[..., :4, :20].mean(axis=-1, keepdims=True)


CONTINUOUS = [raw_fif, edf, bdf, brainvision, eeglab, brainvision_segments]
EPOCHED = [epochs_fif, eeglab_epochs, fieldtrip]
AVERAGED = [erplab, besa_avr, besa_old_avr, besa_mul]


@pytest.mark.parametrize("write", [*CONTINUOUS, *EPOCHED, *AVERAGED])
def test_each_format_gives_the_average(write, tmp_path):
    path = write(tmp_path)
    found = load_recording(path, "1", EPOCH if write in CONTINUOUS[:-1] else None)
    expected = less_mean(TRIALS[CODES == 1]) if write in CONTINUOUS else TRIALS[CODES == 1, :4]
    np.testing.assert_allclose(microvolts(found, found.values), expected.mean(axis=0), atol=1e-4)
    np.testing.assert_allclose(found.times, TIMES, atol=1e-7)
    kinds = dict(zip(found.channels.names, found.channels.kinds, strict=True))
    assert [name for name, kind in kinds.items() if kind == "eeg"] == NAMES[:4]
    assert kinds["VEOG"] == "eog" or write is besa_old_avr
    assert found.n_averages == (1 if path.suffix in (".avr", ".mul") else 3)
    if write not in AVERAGED:
        np.testing.assert_allclose(microvolts(found, found.trials), expected, atol=1e-4)
        with pytest.raises(InputError, match=r"there are: .*\(3\)"):
            load_recording(path, "target")


@pytest.mark.parametrize("write", [*CONTINUOUS, *EPOCHED, *AVERAGED])
def test_a_cut_off_file_never_passes_in_silence(write, tmp_path):
    path = write(tmp_path)
    largest = max(tmp_path.iterdir(), key=lambda file: file.stat().st_size)
    largest.write_bytes(largest.read_bytes()[: largest.stat().st_size // 20 * 10])
    try:
        said = str(load_recording(path, "1").warnings)
    except InputError as error:
        said = str(error)
    assert "cut off" in said


@pytest.mark.parametrize("make", [raw, annotated_raw, epochs])
def test_objects_give_the_average_and_stay_as_they_were(make):
    data = make()
    found = load_recording(data, 1, None if make is epochs else EPOCH)
    np.testing.assert_allclose(less_mean(1e6 * found.values), less_mean(AVERAGE), atol=1e-9)
    if make is epochs:
        assert not data.preload
        with pytest.raises(RuntimeError, match="bad epochs have not been dropped"):
            len(data)
    np.testing.assert_array_equal(data.get_data(verbose="error"), make().get_data(verbose="error"))


def test_conditions_by_tag_or_pooled():
    assert load_recording(epochs(), "HIGH").n_averages == 2
    assert load_recording(epochs()).n_averages == load_recording(raw(), "1, 2").n_averages == 5
    with pytest.raises(InputError, match=r"choose a condition.*'1' \(3\), '2' \(2\)"):
        load_recording(raw())
    with pytest.raises(InputError, match="cuts continuous data"):
        load_recording(epochs(), "low", (-0.1, 0.1))


def test_trials_over_breaks_or_ends_are_left_out_and_counted(tmp_path):
    assert load_recording(eeglab(tmp_path, boundary=520.5), 1).n_averages == 2
    data = annotated_raw()
    data.annotations.append(7.77 + 6.5, 0.2, "BAD_blink")
    found = load_recording(data, 1, (-1.1, 0.1))
    np.testing.assert_allclose(1e6 * np.diff(found.values), np.diff(SAMPLES[:, 390:511]), atol=1e-9)
    assert [note[:19] for note in found.notes[:2]] == ["1 of 3 trials reach", "1 of 3 trials overl"]
    with pytest.raises(InputError, match="no trial fits"):
        load_recording(data, 1, (-100, 300))
    with pytest.raises(InputError, match="3 s of gaps"):
        load_recording(edf(tmp_path, gap=3), 1)


def test_the_default_baseline_is_as_long_as_the_recording_allows():
    data = annotated_raw()
    assert load_recording(data, 1).times[[0, -1]].tolist() == [-1, 0.5]
    assert load_recording(data, 1, covered=(0.6, 0.8)).times[-1] == 0.8
    data.annotations.append(7.77 + 4.1, 0.2, "BAD_blink")  # ends 0.7 s before an event
    found = load_recording(data, 1)
    assert (found.times[0], found.n_averages) == (-0.7, 3)
    data.annotations.append(7.77 + 6.1, 0, "press")  # 0.9 s before one
    assert load_recording(data, 1).times[0] == -0.4


def test_trials_that_are_only_marked_for_rejection_are_left_out(tmp_path):
    found = load_recording(eeglab_epochs(tmp_path), 2)
    np.testing.assert_array_equal(found.values, TRIALS[4])
    assert "1 of 2 trials are marked for rejection" in found.notes[0]


def test_only_the_needed_samples_are_read(tmp_path, monkeypatch):
    get_data, sizes = mne.io.BaseRaw.get_data, []

    def counted(self, *arguments, **options):
        assert not self.preload
        sizes.append((values := get_data(self, *arguments, **options)).size)
        return values

    path = brainvision(tmp_path)
    monkeypatch.setattr(mne.io.BaseRaw, "get_data", counted)
    load_recording(path, 2, EPOCH)
    late = load_recording(path, covered=(3.0, 3.5))
    assert sizes == [5 * 71, 5 * 71, 5 * 51]
    np.testing.assert_allclose(1e6 * late.values, SAMPLES[:, 300:351])


@pytest.mark.parametrize("write", [eeglab, eeglab_epochs, erplab])
def test_eeglabs_structs_in_a_mat_file_keep_their_names_and_unit(write, tmp_path):
    expected = load_recording(write(tmp_path), "1")
    found = load_recording(write(tmp_path).rename(tmp_path / "a.mat"), "1")
    assert (found.channels.names, found.unit, found.n_averages) == (tuple(NAMES), "uV", 3)
    np.testing.assert_array_equal(found.values, expected.values)


def test_a_standard_error_is_no_average():
    with pytest.raises(InputError, match="standard error"):
        load_recording(epochs().standard_error())


def saved_set(folder, data, events, xmin=0.0, labels=NAMES, **more):
    sizes = {"nbchan": len(data), "pnts": data.shape[1], "trials": np.atleast_3d(data).shape[2]}
    fields = {"srate": RATE, "xmin": xmin, "data": data, "chanlocs": structs(labels=labels)}
    scipy.io.savemat(folder / "a.set", sizes | fields | {"event": events} | more, appendmat=False)
    return folder / "a.set"


def saved_trials(folder, events, trials=TRIALS, **more):
    return saved_set(folder, trials.transpose(1, 2, 0), structs(**events), -0.2, **more)


STARTS, TYPES = 71.0 * np.arange(5), [*CODES.astype(str)]
MISPLACED = {
    "uncut": {"type": TYPES, "latency": ONSETS + 1.0, "epoch": [0, 1, 2, 4, 5]},
    "before each trial": {"type": TYPES, "latency": STARTS, "epoch": [1, 2, 3, 4, 5]},
    "delayed": {"type": TYPES, "latency": STARTS + 27},
    "among annotations": {
        "type": ["1", "press", "2", *TYPES],
        "latency": [101, 150, 301, *(ONSETS + 1)],
        "epoch": [2, 3, 5, 0, 1, 2, 3, 4],
    },
    "among responses": {"type": TYPES + ["2"] * 5, "latency": np.r_[STARTS + 27, STARTS + 60]},
}


@pytest.mark.parametrize("events", MISPLACED)
def test_events_that_miss_time_zero_still_find_their_trials(tmp_path, events):
    found = load_recording(saved_trials(tmp_path, MISPLACED[events]), "1")
    np.testing.assert_allclose(found.values, AVERAGE)
    assert "not at the trials' time 0" in found.warnings[0]


def test_trials_whose_events_cannot_be_placed_have_no_condition(tmp_path):
    path = saved_trials(tmp_path, {"type": TYPES[:4], "latency": ONSETS[:4] + 1.0})
    with pytest.raises(InputError, match="no trial's condition can be told"):
        load_recording(path, "1")
    assert load_recording(path).n_averages == 5


def test_a_trial_takes_no_far_event_for_one_that_it_lacks(tmp_path):
    path = saved_trials(
        tmp_path, {"type": [*TYPES[:4], "1"], "latency": np.add(STARTS, [21, 22, 23, 21, 60])}
    )
    found = load_recording(path, "1")
    np.testing.assert_allclose(found.values, AVERAGE)
    assert "1 trials have no event at time 0" in found.warnings[0]


@pytest.mark.parametrize(("row", "n_left"), [(None, 2), (1, 2), (3, 3), (4, 2)])
def test_a_rejection_counts_unless_only_an_unused_electrode_caused_it(tmp_path, row, n_left):
    by_channel = np.zeros((5, 5))
    if row is not None:
        by_channel[row, 2] = 1
    reject = {"rejjp": np.eye(5)[2], "rejjpE": by_channel}
    path = saved_trials(tmp_path, {"type": TYPES, "latency": STARTS + 21}, reject=reject)
    found = load_recording(path, "1", in_use=lambda _: np.arange(5) < 3)
    np.testing.assert_allclose(found.values, TRIALS[[0, 3, 2][:n_left]].mean(axis=0))


def test_a_bad_stretch_inside_a_cut_trial(tmp_path):
    events = {"type": [*TYPES, "BAD_jump", "boundary"], "latency": [*(STARTS + 21), 150, 213.5]}
    found = load_recording(saved_trials(tmp_path, events), "1")
    np.testing.assert_allclose(found.values, TRIALS[[0, 3]].mean(axis=0))


def marked_set(folder, row):
    more = {"duration": [0] * 5 + [30], "channel": [0] * 5 + [row + 1]}
    return saved_set(
        folder, SAMPLES, structs(type=[*TYPES, "bad x"], latency=[*(ONSETS + 1), 460], **more)
    )


def marked_brainvision(folder, row):
    path = brainvision(folder)
    with path.with_suffix(".vmrk").open("a") as file:
        file.write(f"Mk9=Bad Interval,,460,30,{row + 1}\n")
    return path


def marked_raw(_, row):
    data = annotated_raw()
    data.annotations.append(7.77 + 4.59, 0.3, "BAD_x", ch_names=[[NAMES[row]] if row >= 0 else []])
    return data


@pytest.mark.parametrize("write", [marked_set, marked_brainvision, marked_raw])
@pytest.mark.parametrize(
    ("row", "kept"), [(-1, [0, 3]), (1, [0, 3]), (3, [0, 2, 3]), (4, [0, 2, 3])]
)
def test_a_bad_stretch_costs_a_trial_only_in_a_channel_in_use(tmp_path, write, row, kept):
    found = load_recording(write(tmp_path, row), 1, EPOCH, in_use=lambda _: np.arange(5) < 3)
    np.testing.assert_allclose(microvolts(found, found.trials), less_mean(TRIALS[kept]), atol=1e-4)


def test_a_condition_may_be_called_bad(tmp_path):
    labels = np.where(CODES == 1, "bad", "good")
    whole = saved_set(tmp_path, SAMPLES, structs(type=labels, latency=ONSETS + 1))
    assert load_recording(whole, "bad").n_averages == 3
    cut = saved_trials(tmp_path, {"type": labels, "latency": STARTS + 21})
    assert load_recording(cut, "bad").n_averages == 3


@pytest.mark.parametrize("scale", [1, 1e6])
def test_a_set_without_events_has_those_of_its_trigger_channel(tmp_path, scale):
    data = np.vstack([SAMPLES, scale * TRIGGER]).astype("f4")
    found = load_recording(saved_set(tmp_path, data, [], labels=[*NAMES, "STI 014"]), 1, EPOCH)
    np.testing.assert_allclose(found.values[:4], less_mean(AVERAGE), atol=1e-9)


def edited(path, old, new):
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


ZEROS = "[Coordinates]\n" + "".join(f"Ch{k}=0,0,0\n" for k in range(1, 6))


@pytest.mark.parametrize(
    ("suffix", "old", "new"),
    [
        (".vhdr", "=a.", "=C:\\old name."),
        (".vhdr", "Cz,,0.5,µV", "Cz,,0.5,uv"),
        (".vhdr", "Cz,,0.5,µV", "Cz,,500,nV"),
        (".vhdr", "µV", "\u03bcV"),
        (".vhdr", "VEOG,,0.5,µV\n", f"VEOG,,0.5,µV\n{ZEROS}"),
        (".vhdr", "VEOG,,0.5,µV\n", f"VEOG,,0.5,µV\n{ZEROS.replace('1=0,0,0', '1=1,45,90')}"),
        (".vmrk", "Mk1=", "Mk9=Time 0,,1,0,0\nMk1="),
        (".vmrk", "Mk1=", "Mk8=Time 0,,1,0,0\nMk9=Time 0,,601,0,0\nMk1="),
    ],
)
def test_brainvision_files_as_programs_and_people_leave_them(tmp_path, suffix, old, new):
    path = brainvision(tmp_path)
    edited(path.with_suffix(suffix), old, new)
    found = load_recording(path, 1, EPOCH)
    np.testing.assert_allclose(1e6 * found.values[:4], less_mean(AVERAGE), atol=1e-4)
    assert (found.channels.kinds, found.warnings) == (("eeg",) * 4 + ("eog",), ())


def test_a_renamed_header_does_not_take_the_file_that_now_has_its_old_name(tmp_path):
    for file in brainvision(tmp_path).parent.glob("a.*"):
        file.rename(file.with_stem("b"))
    brainvision(tmp_path, -SAMPLES, ONSETS + 9)
    found = load_recording(tmp_path / "b.vhdr", 1, EPOCH)
    np.testing.assert_allclose(1e6 * found.values[:4], less_mean(AVERAGE), atol=1e-4)
    assert "names a.eeg" in found.warnings[0]


def test_missing_parts_are_named(tmp_path):
    brainvision(tmp_path).with_suffix(".vmrk").unlink()
    with pytest.raises(InputError, match=r"a\.vmrk is missing"):
        load_recording(tmp_path / "a.vhdr", 1)
    with pytest.raises(InputError, match=r"give its header, a\.vhdr"):
        load_recording(tmp_path / "a.eeg")


def test_a_lone_comment_is_a_doubtful_condition():
    data = raw().drop_channels("STI 014").set_annotations(mne.Annotations(3, 0, "eyes open"))
    assert "mere comment" in load_recording(data).warnings[0]
    assert load_recording(data, "eyes open").warnings == ()


def test_persyst_goes_to_mne(tmp_path):
    channels = "".join(f"{name}={row + 1}\n" for row, name in enumerate(NAMES))
    marks = "".join(f"{n / RATE},0,0,0,{c}\n" for n, c in zip(ONSETS, CODES, strict=True))
    (tmp_path / "a.lay").write_text(
        "[FileInfo]\nFile=a.dat\nFileType=Interleaved\nSamplingRate=100\nHeaderLength=0\n"
        f"Calibration=1\nWaveformCount=5\nDataType=0\n[ChannelMap]\n{channels}[Patient]\nSex=m\n"
        f"Hand=r\nBirthDate=-\nTestDate=01/02/2020\nTestTime=10:00:00\n[Comments]\n{marks}"
    )
    SAMPLES.T.astype("<i2").tofile(tmp_path / "a.dat")
    found = load_recording(tmp_path / "a.lay", 1, EPOCH)
    np.testing.assert_allclose(1e6 * found.values[:4], less_mean(AVERAGE), atol=1e-4)
    assert found.warnings == ()


def test_an_egi_event_that_lasts_is_one_trial(tmp_path):
    header = np.array([0, 4, 2020, 1, 1, 0, 0, 0, 0, 0, RATE, 5, 1, 0, 0, 0, 1200, 1], ">i2")
    rows = np.vstack([SAMPLES, TRIGGER == 1]).T.astype(">f4")
    (tmp_path / "a.raw").write_bytes(header.tobytes() + b"DIN1" + rows.tobytes())
    found = load_recording(tmp_path / "a.raw", None, EPOCH)
    np.testing.assert_allclose(1e6 * found.values[:4], less_mean(AVERAGE), atol=1e-4)
    assert (found.n_averages, found.condition) == (3, "DIN1")


def test_a_reader_that_needs_another_package_names_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "antio", None)
    (tmp_path / "a.cnt").write_bytes(b"RIFF" + bytes(99))
    with pytest.raises(InputError, match="pip install antio"):
        load_recording(tmp_path / "a.cnt")


def test_tables_and_fieldtrip_have_a_unit_for_each_channel(tmp_path):
    (tmp_path / "a.csv").write_text(
        "time,Fz (uV),Cz (mV),C3,Pz (uV),Oz [nV]\n0,1,2,,3,4\n1,5,6,,7,8"
    )
    found = load_recording(tmp_path / "a.csv")
    np.testing.assert_allclose(found.values[:, 0], [1, 2000, 3, 0.004])
    assert found.unit == "uV"
    assert "left out C3" in found.warnings[0]
    header = {"label": cells(NAMES), "chanunit": cells(["uV", "mV", "uV", "uV", "unknown"])}
    trials = TRIALS * np.array([1, 1e-3, 1, 1, 1])[:, None]
    data = {
        "trial": cells(trials),
        "time": cells([TIMES] * 5),
        "label": cells(NAMES),
        "hdr": header,
    }
    scipy.io.savemat(tmp_path / "a.mat", {"data": data})
    np.testing.assert_allclose(load_recording(tmp_path / "a.mat").values, TRIALS.mean(axis=0))

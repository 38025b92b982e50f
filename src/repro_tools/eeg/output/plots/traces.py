"""The data and the dipoles over time and by person, and the probability of each count."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from scipy import special

from repro.arrays import Array
from repro_tools.eeg.output.fitted_field import Findings
from repro_tools.eeg.output.plots.tiles import FAINT, INK, Tile, finish, new_axes, source_colour
from repro_tools.eeg.output.sensor_groups import SensorGroup
from repro_tools.eeg.output.sentences import percent

_MARGINS = (0.68, 0.45, 0.15, 0.3)
_MAX_DRAWN = 1500  # samples: more than a tile has pixels


def butterfly(findings: Findings, group: SensorGroup) -> Tile:
    """Draw every channel of one kind over the epoch."""
    axes, x, drawn = _over_time(findings)
    values = group.factor * findings.measured[np.ix_(group.rows, drawn)]
    lines = np.stack(np.broadcast_arrays(x, values), axis=2)
    opacity = float(np.clip(4 / np.sqrt(len(values)), 0.2, 0.7))
    axes.add_collection(LineCollection(list(lines), colors=INK, linewidths=0.5, alpha=opacity))
    axes.autoscale_view(scalex=False)
    axes.set_ylabel(group.unit)
    title = f"{group.name}, {len(group.rows)} channels"
    return finish(axes, f"{title}, over time, with the window marked", title)


def time_courses(findings: Findings) -> Tile:
    """Draw each dipole's moment along the direction that it has at its peak in the window."""
    axes, x, drawn = _over_time(findings)
    unit, factor = findings.moment_unit
    for number, source in enumerate(findings.result.sources, start=1):
        assert source.time_course is not None
        peak = findings.peak_moment(source)
        along = peak / (np.linalg.norm(peak) or 1) @ source.time_course[:, drawn]
        axes.plot(x, factor * along, color=source_colour(number), lw=1.3, label=str(number))
        if (by_person := findings.origin.by_person) is not None:
            low, high = _interval(factor * by_person[:, number - 1, drawn])
            axes.fill_between(x, low, high, color=source_colour(number), alpha=0.2, lw=0)
    axes.set_ylabel(f"moment ({unit})")
    if 1 < len(findings.result.sources) <= 8:
        tight = {"handlelength": 0.9, "handletextpad": 0.4, "columnspacing": 0.9, "borderpad": 0}
        axes.margins(y=0.16)
        axes.legend(loc="upper left", ncols=8, fontsize=9, frameon=False, **tight)
    return finish(axes, "The dipoles' moments over time", "Time course of each dipole")


def amplitudes(findings: Findings, number: int) -> Tile:
    """Draw each person's amplitude of one dipole, with their mean and its interval."""
    people, (unit, factor) = findings.result.info["people"], findings.moment_unit
    values = factor * np.array([person["amplitudes"][number - 1] for person in people])
    x, colour = np.arange(1, len(people) + 1), source_colour(number)
    is_odd = np.array([bool(person["stands_out"]) for person in people])
    axes = new_axes(_MARGINS, cells=2)
    axes.axhline(0, color=FAINT, linewidth=0.5)
    low, high = _interval(values)
    axes.axhspan(float(low), float(high), color=colour, alpha=0.2, lw=0)
    axes.axhline(values.mean(), color=colour, linewidth=1.3)
    axes.plot(x, values, "o", color=colour, ms=4)
    axes.plot(x[is_odd], values[is_odd], "o", ms=9, mfc="none", mec=INK)
    axes.set(xlabel="person", ylabel=f"amplitude ({unit})", xlim=(0.4, len(people) + 0.6))
    axes.margins(y=0.1)
    axes.locator_params("x", integer=True, nbins=15)
    return finish(axes, f"Each person's amplitude of source {number}", f"Source {number} by person")


def _interval(values: Array) -> tuple[Array, Array]:
    """Return Student's 95 % interval of the mean over the first axis."""
    n = len(values)
    half = special.stdtrit(n - 1, 0.975) * values.std(axis=0, ddof=1) / np.sqrt(n)
    return values.mean(axis=0) - half, values.mean(axis=0) + half


def source_counts(posterior: dict[str, float]) -> Tile:
    """Draw the probability of each number of sources."""
    axes = new_axes((0.15, 0.45, 0.15, 0.3))
    shares = list(posterior.values())
    colours = [INK if share == max(shares) else "#aab1bb" for share in shares]
    bars = axes.bar([int(count) for count in posterior], shares, color=colours, width=0.7)
    labels = [percent(share).replace(" ", "").removesuffix("%") for share in shares]
    axes.bar_label(bars, labels, fontsize=9 if len(shares) <= 6 else 6.5, padding=2)
    axes.set(xticks=[int(count) for count in posterior], yticks=[], ylim=(0, 1.15))
    axes.set_xlabel("number of sources")
    axes.spines["left"].set_visible(False)
    listed = ", ".join(f"{count}: {percent(share)}" for count, share in posterior.items())
    return finish(axes, f"Probability of each number of sources. {listed}", "Probability (%)")


def _over_time(findings: Findings) -> tuple[Axes, Array, Array]:
    """Return axes with the window marked, and the abscissae and numbers of the samples to draw."""
    times, n_samples = findings.result.epoch_times, findings.measured.shape[1]
    x = np.arange(n_samples) if times is None else 1e3 * times
    axes = new_axes(_MARGINS, cells=2)
    first, last = x[findings.window[[0, -1]]]
    axes.axvspan(first, last, facecolor="#fcefc3", edgecolor="#eebb2c", linewidth=1.2, zorder=0.5)
    axes.axhline(0, color=FAINT, linewidth=0.5)
    axes.set(xlim=x[[0, -1]], xlabel="sample" if times is None else "time (ms)")
    if times is None:
        axes.locator_params("x", integer=True)
    drawn = np.union1d(np.arange(0, n_samples, 1 + n_samples // _MAX_DRAWN), [findings.peak])
    return axes, x[drawn], drawn

"""Tracking against beds whose depths are known, and maps against the signal itself."""

from dataclasses import replace

import numpy as np
import pytest

import seisloom
from seisloom.declaration import find_method
from seisloom.engine import Resources, compute_feature
from seisloom.methods.horizons import blocks_reached
from seisloom.model import (
    ArrayVolume,
    Axis,
    Box,
    Cancelled,
    Horizon,
    InputError,
    Progress,
    Quantity,
    SeisloomWarning,
    Survey,
)
from support.models import waveform

SHAPE = 40, 70, 110
FINE = np.arange(40, 60, 0.001)
PEAK, TROUGH = FINE[waveform(FINE).argmax()], FINE[waveform(FINE).argmin()]


def folds(shape=SHAPE, throw=0.0, noise=0.0):
    """Seismic, both slopes, and how far the beds have sunk. A fault lies before crossline index 40."""
    i, j, k = np.indices(shape)
    sunk = 4 * np.sin(i / 9) + 0.2 * j + throw * (j >= 40)
    cube = waveform(k - sunk) + noise * np.random.default_rng(1).standard_normal(shape, np.float32)
    return cube, 4 / 9 * np.cos(i / 9), np.full(shape, 0.2), sunk[..., 0]


def seed(sunk, i, j, event=PEAK):
    return i + 1, j + 1, event + sunk[i, j]


def track(*inputs, **parameters):
    return seisloom.compute("track-horizon", *inputs, **parameters).z


@pytest.mark.parametrize(
    ("event", "clicked", "found"),
    [("auto", PEAK + 1, PEAK), ("auto", TROUGH - 1, TROUGH), ("peak", PEAK - 3, PEAK), ("trough", TROUGH + 3, TROUGH)],
)
def test_a_seed_snaps_and_the_event_is_picked_between_samples(event, clicked, found):
    *inputs, sunk = folds()
    z = track(*inputs, seeds=seed(sunk, 20, 20, clicked), event=event)
    assert np.abs(z - sunk - found).max() < 0.2


@pytest.mark.parametrize("shape", [SHAPE, (1, 150, 110), (150, 1, 110)])
def test_noise_leaves_picks_within_a_sample(shape):
    *inputs, sunk = folds(shape, noise=0.8)
    assert np.mean(np.abs(track(*inputs, seeds=seed(sunk, 0, 0)) - sunk - PEAK) < 1) > 0.98


@pytest.mark.parametrize("throw", [-9, 6, 8, 10, 12, 17])
def test_a_fault_stops_it_until_the_other_side_has_a_seed(throw):
    *inputs, sunk = folds(throw=throw, noise=0.4)
    z = track(*inputs, seeds=seed(sunk, 20, 10))
    assert np.isfinite(z[:, :38]).all() and np.isnan(z[:, 41:]).all()
    z = track(*inputs, seeds=[seed(sunk, 20, 10), seed(sunk, 5, 60)])
    assert np.mean(np.abs(z - sunk - PEAK) < 1) > 0.95


def test_it_stops_where_the_event_dies_and_sooner_with_more_confidence():
    cube, *slopes, sunk = folds()
    left = np.clip((55 - np.arange(70)) / 35, 0, 1)[:, None]
    cube = left * cube + 0.5 * np.random.default_rng(0).standard_normal(SHAPE)
    loose, strict = (np.isfinite(track(cube, *slopes, seeds=seed(sunk, 9, 9), confidence=c)) for c in (0.7, 0.9))
    assert strict[:, :20].mean() > 0.95 and strict.sum() < loose.sum() and not loose[:, 52:].any()


def test_seeds_that_disagree_each_keep_their_ground():
    *inputs, sunk = folds()
    lower = FINE[waveform(FINE + 20).argmax()] + 20
    depth = track(*inputs, seeds=[seed(sunk, 20, 10), seed(sunk, 20, 60, lower)]) - sunk
    assert np.abs(depth[10:30, :20] - PEAK).max() < 0.3 and np.abs(depth[10:30, 50:] - lower).max() < 0.3


def test_it_goes_round_holes_and_steps_over_dead_lines():
    cube, *slopes, sunk = folds()
    cube[10:30, 20:30] = cube[:, 31:34] = cube[::3, 50::2] = 0
    z = track(cube, *slopes, seeds=seed(sunk, 20, 5))
    assert np.array_equal(np.isfinite(z), cube.any(axis=2)) and np.nanmax(np.abs(z - sunk - PEAK)) < 0.3


def test_it_ends_where_the_event_leaves_the_volume():
    *inputs, sunk = folds()
    top, truth = int(PEAK) + 3, sunk + PEAK - int(PEAK) - 3
    z = track(*(each[..., top:] for each in inputs), seeds=(15, 60, truth[14, 59]))
    assert np.isnan(z[truth < -0.5]).all() and np.abs(z - truth)[truth > 3].max() < 0.3


def test_scale_offset_labels_and_blocks_change_nothing(monkeypatch):
    cube, *slopes, sunk = folds(throw=9, noise=0.6)
    seeds = np.array([seed(sunk, 20, 10), seed(sunk, 5, 60)])
    plain = track(cube, *slopes, seeds=seeds)
    for changed in (cube * 1e-12, cube * 1e12, cube + 20):
        np.testing.assert_allclose(track(changed, *slopes, seeds=seeds), plain, atol=0.01)
    survey = Survey((Axis(40, 100, 2), Axis(70, 7, 5), Axis(110, 500, 4)), "ms")
    labelled = track(ArrayVolume(cube, survey), *slopes, seeds=survey.labels(seeds - (1, 1, 0)))
    np.testing.assert_allclose(labelled, 500 + 4 * plain, atol=1e-3)
    monkeypatch.setattr(blocks_reached, "BUDGET", 0)
    monkeypatch.setattr(blocks_reached, "BLOCK", (9, 14, 5))
    assert track(cube, *slopes, seeds=seeds, threads=3).tobytes() == plain.tobytes()


def test_it_reads_only_what_it_reaches_and_can_be_cancelled(monkeypatch):
    cube, inline_slope, crossline_slope, sunk = folds((20, 140, 110), throw=9)
    given = {"seismic": cube, "inline_slope": inline_slope, "crossline_slope": crossline_slope}
    given = {name: ArrayVolume(array) for name, array in given.items()}
    boxes, read = [], given["inline_slope"].read
    monkeypatch.setattr(given["inline_slope"], "read", lambda box: boxes.append(box) or read(box))
    job = find_method("track-horizon"), given, {"seeds": seed(sunk, 9, 9)}, Resources.parse(1, None)
    compute_feature(*job, Progress())
    assert sum(box.size for box in boxes) < cube.size / 3
    progress = Progress(lambda fraction: fraction > 0 and progress.cancel())
    with pytest.raises(Cancelled):
        compute_feature(*job, progress)
    assert progress.fraction < 1


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ((41, 5, 50), "inline 41, crossline 5, 50 samples is outside the survey, whose inlines are 1 to 40"),
        ((5, 5, 400), "400 samples is outside"),
        ((1, 1, 50), "inline 1, crossline 1, 50 samples is on a dead trace"),
        ((38, 68, 3), "3 samples has no peak"),
    ],
)
def test_a_bad_seed_is_named(bad, words):
    cube, *slopes, sunk = folds()
    cube[0, 0] = cube[35:, 65:, :40] = 0
    with pytest.raises(InputError, match=words):
        track(cube, *slopes, seeds=bad)
    with pytest.warns(SeisloomWarning, match=words):
        assert np.isfinite(track(cube, *slopes, seeds=[bad, seed(sunk, 9, 9)])).mean() > 0.9


def test_a_seed_that_leads_nowhere_is_kept_with_a_warning():
    *inputs, sunk = folds(noise=0.5)
    with pytest.warns(SeisloomWarning, match="lower confidence"):
        z = track(*inputs, seeds=seed(sunk, 9, 9), confidence=1)
    assert np.argwhere(np.isfinite(z)).tolist() == [[9, 9]]


def test_a_seed_is_needed():
    with pytest.raises(InputError, match="needs a seed"):
        track(*folds()[:3])


SURVEY = Survey((Axis(35, 10), Axis(6, 20), Axis(90, 1000, 4)), "ms")
SAMPLE = np.random.default_rng(0).uniform(20, 70, (35, 6))
HORIZON = Horizon(SURVEY, 1000 + 4 * SAMPLE)


def volume_of(trace, quantity=seisloom.model.AMPLITUDE):
    return ArrayVolume(np.tile(trace, (35, 6, 1)), SURVEY, quantity=quantity)


@pytest.mark.parametrize(
    ("statistic", "slowly"),
    [
        ("value", lambda u: u[:, 500]),
        ("mean", lambda u: u.mean(axis=1)),
        ("rms", lambda u: np.sqrt((u**2).mean(axis=1))),
        ("minimum", lambda u: u.min(axis=1)),
        ("maximum", lambda u: u.max(axis=1)),
        ("extreme", lambda u: u[np.arange(len(u)), np.abs(u).argmax(axis=1)]),
    ],
)
def test_a_map_is_that_of_the_continuous_signal(statistic, slowly):
    volume = volume_of(waveform(np.arange(90)))
    found = seisloom.compute("horizon-map", volume, HORIZON, statistic=statistic, above=10, below=4, shift=-3)
    window = SAMPLE.reshape(-1, 1) + (np.linspace(-10, 4, 701) - 3) / 4
    np.testing.assert_allclose(found.values.ravel(), slowly(waveform(window)), atol=0.012)
    np.testing.assert_allclose(found.z, HORIZON.z - 3)
    assert found.quantity.kind == ("positive" if statistic == "rms" else "amplitude")


def test_angles_are_not_blended_across_the_wrap():
    volume = volume_of((40 * np.arange(90) + 180) % 360 - 180, Quantity("phase", "cyclic", "degrees", (-180, 180)))
    for statistic in ("value", "mean"):
        found = seisloom.compute("horizon-map", volume, HORIZON, statistic=statistic, above=6, below=6)
        assert np.abs((found.values - 40 * SAMPLE + 180) % 360 - 180).max() < 0.1 and np.abs(found.values).max() <= 180
    with pytest.raises(InputError, match="phase is an angle"):
        seisloom.compute("horizon-map", volume, HORIZON, statistic="rms")


def test_bounded_values_stay_in_range():
    volume = volume_of(np.arange(90) // 5 % 2, Quantity("semblance", "coherence", range=(0, 1)))
    found = seisloom.compute("horizon-map", volume, HORIZON)
    assert (found.values.min(), found.values.max()) == (0, 1) and found.quantity == volume.quantity


def test_a_map_is_blank_without_data_and_true_up_to_the_ends():
    cube, sample = np.tile(np.arange(1.0, 91), (35, 6, 1)), SAMPLE.copy()
    cube[3, 3], sample[0] = 0, (np.nan, -0.1, 89.1, 0, 0.3, 89)
    volume, horizon = ArrayVolume(cube, SURVEY), Horizon(SURVEY, 1000 + 4 * sample)
    with pytest.warns(SeisloomWarning, match="2 of the horizon's 209 points lie outside"):
        value, mean = (seisloom.compute("horizon-map", volume, horizon, statistic=s).values for s in ("value", "mean"))
    sample[0, :3] = sample[3, 3] = np.nan
    np.testing.assert_allclose(value, sample + 1)
    np.testing.assert_allclose(mean[0, 3:], (2.5, 2.65, 88.5))
    with pytest.raises(InputError, match="spans 1000 to 1356 ms"):
        seisloom.compute("horizon-map", volume, HORIZON, shift=900)
    with pytest.raises(InputError, match="no pick on the lines"):
        seisloom.compute("horizon-map", volume, replace(HORIZON, survey=Survey(Survey.of((35, 6, 9)).axes, "ms")))


def plane(survey):
    inlines, crosslines = (axis.labels for axis in survey.true_lines)
    z = 3.0 * inlines[:, None] + 0.5 * crosslines
    return Horizon(survey, z.T if survey.turned else z)


@pytest.mark.parametrize(
    "other",
    [
        SURVEY.crop(Box((4, 1, 10), (20, 5, 30))),
        Survey((Axis(69, 10, 0.5), Axis(16, 20, 1 / 3), Axis(5)), "ms"),
        Survey((Axis(12, 11, 3), Axis(3, 20, 2), Axis(5)), "ms"),
        Survey((Axis(1, 22), Axis(35, 10), Axis(5)), "ms", turned=True),
    ],
    ids=["cropped", "finer", "coarser", "turned"],
)
def test_a_horizon_moves_to_another_grid(other):
    moved = plane(SURVEY).on(other)
    np.testing.assert_allclose(moved.z, plane(other).z)
    back = moved.on(SURVEY)
    assert back.count and np.nanmax(np.abs(back.z - plane(SURVEY).z)) < 1e-4


def test_a_horizon_is_not_made_up_over_holes_or_past_its_edges():
    horizon = plane(SURVEY)
    horizon.z[:, 2] = np.nan
    moved = horizon.on(Survey((Axis(1, 10), Axis(13, 19.5, 0.5), Axis(5)), "ms"))
    assert np.flatnonzero(np.isnan(moved.z)).tolist() == [0, 4, 5, 6, 12]
    with pytest.raises(InputError, match="same domain"):
        horizon.on(replace(SURVEY, unit="m"))


def test_a_seed_follows_the_lobe_that_it_lies_in(f3_path):
    """The click is on the flank of a clipped peak, and a faint dip below it is nearer than the crest."""
    cube = seisloom.open(f3_path)
    at = cube.survey.axes[0].nearest(341), cube.survey.axes[1].nearest(475)
    assert 800 <= seisloom.compute("track-horizon", cube, seeds=[(341, 475, 816)]).z[at] <= 812
    assert seisloom.compute("track-horizon", cube, seeds=[(341, 475, 816)], snap="nearest").z[at] == 825.5732


@pytest.mark.parametrize("offset", [0, 40])
def test_a_click_anywhere_in_a_lobe_snaps_to_its_crest(offset):
    """Wide, strong peaks between narrow troughs, so that a peak's flanks are nearer to the troughs."""
    phase = 2 * np.pi * np.arange(200) / 20
    trace = np.cos(phase) - 0.22 * np.cos(2 * phase)
    cube, level = np.broadcast_to(trace + offset, (5, 5, 200)), np.median(trace)
    for sample in np.flatnonzero(np.abs(trace - level) > 0.1)[60:80]:
        z = seisloom.compute("track-horizon", cube, 0 * cube, 0 * cube, seeds=[(3, 3, sample)]).z[2, 2]
        assert abs(z - sample) < 7 and (trace[round(z)] > level) == (trace[sample] > level)

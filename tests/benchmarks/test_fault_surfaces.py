"""Fault surfaces from noisy seismic: are they whole, separate and rightly oriented, and how soon do they come?"""

import numpy as np

import seisloom
from support.fault_blocks import Slip, compare, faulted, five_separate


def score(shape, slips, rng):
    """Whether the faults, and nothing else, came out in one piece each; the least cover; and the worst angle."""
    seismic = faulted(shape, slips, rng, noise=rng.uniform(0.3, 0.7))
    faults = seisloom.compute("fault-surfaces", seisloom.compute("fault-probability", seismic).thinned, seismic)
    pieces, cover, _, degrees = compare(faults, [slip.points(shape) for slip in slips]).T
    return len(faults) == len(slips) and (pieces == 1).all(), cover.min(), degrees.max()


def test_five_separate_faults(report):
    shape = 110, 120, 90
    rows = np.array([score(shape, five_separate(shape, rng), rng) for rng in np.random.default_rng(0).spawn(6)])
    report("fault-surfaces: cubes of 6 with just their five faults", rows[:, 0].sum(), at_least=6)
    report("fault-surfaces: least share of a fault that is covered", rows[:, 1].min())
    report("fault-surfaces: worst error of strike or dip, degrees", rows[:, 2].max(), at_most=5)


def test_pairs_of_faults(report):
    for name, turn, apart in (("crossing at 40 degrees", 40, 0), ("6 traces apart", 0, 6)):
        whole = 0
        for rng in np.random.default_rng(1).spawn(4):
            strike, dip = rng.uniform(0, 360), rng.uniform(60, 90)
            beside = 40 - apart * np.sin(np.radians(strike)), 40 + apart * np.cos(np.radians(strike)), 40
            slips = Slip((40, 40, 40), strike, dip), Slip(beside, strike + turn, dip)
            is_right, cover, degrees = score((80, 80, 80), slips, rng)
            whole += is_right and cover > 0.8 and degrees < 5
        report(f"fault-surfaces: pairs of 4, {name}, that are whole", whole, at_least=4)

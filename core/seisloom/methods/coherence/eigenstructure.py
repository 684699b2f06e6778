"""Eigenstructure coherence: the largest eigenvalue of the traces' covariance matrix, over its trace."""

from seisloom.declaration import Local, Tile, method
from seisloom.dsp.lanes import WIDTH, Lanes, fma, get, load, minimum, put, scratch, splat, store, where
from seisloom.jit import inlined, kernel
from seisloom.methods.coherence.eigen import element, largest_eigenvalue, matrix_scratch
from seisloom.methods.coherence.steering import INPUTS, gathers, reach
from seisloom.methods.coherence.window import COHERENCE, Window, count_live, window_at
from seisloom.model import Cube, Mask, Triple

Three = tuple[Lanes, Lanes, Lanes]


@method(
    "eigenstructure",
    summary="Coherence as the share of a window's energy that one waveform explains. Sharper than semblance.",
    citation="Gersztenkorn and Marfurt 1999, Eigenstructure-based coherence computations as an aid to 3-D "
    "structural and stratigraphic mapping",
    outputs=[COHERENCE],
    inputs=INPUTS,
    shape=Local(reach),
)
def eigenstructure(tile: Tile, p: Window) -> Cube:
    """1 where the traces in the window have one shape, whatever their amplitudes, and lower where they differ.

    A silent window counts as unbroken. Dipping beds lower it too, unless `steer` is on. Steering takes the slopes
    that are given, or estimates them with pwd-dip.
    """
    out = tile.empty()
    if p.steer:
        for cube, live, corner, stride, part in gathers(tile, p, out):
            _eigenstructure(cube, live, corner, stride, p.half, part[0])
        return out
    for a in range(len(out)):
        tile.progress.check()
        corner = tile.core.shift((a, 0, 0)).start
        _eigenstructure(tile.data, tile.live, corner, 1, p.half, out[a])
    return out


@kernel
def _eigenstructure(cube: Cube, live: Mask, corner: Triple, stride: int, half: Triple, out: Cube) -> None:
    traces, taps = (2 * half[0] + 1) * (2 * half[1] + 1), 2 * half[2] + 1
    window = scratch((min(traces, taps) + 2) // 3 * 3, max(traces, taps) * WIDTH)
    matrix, by_trace = matrix_scratch(len(window)), traces <= taps
    for b in range(out.shape[0]):
        first, size = window_at(cube, corner, half, 0, b * stride)
        fold = count_live(live, first, size)
        # U U' and U'U have the same eigenvalues, so the shorter side of the window makes the rows.
        rows, columns = (max(fold, 1), taps) if by_trace else (taps, fold)
        for k in range(0, out.shape[1], WIDTH):
            at = first[0], first[1], first[2] + k
            if size == (3, 3, 9) and by_trace:  # the usual window, as constants that the compiler can unroll
                energy = _gather(cube, live, at, (3, 3, 9), True, window)
            else:
                energy = _gather(cube, live, at, size, by_trace, window)
            store(out, (b, k), _dominant_share(window, rows, columns, energy, matrix))


@inlined
def _gather(cube: Cube, live: Mask, first: Triple, size: Triple, by_trace: bool, window: Cube) -> Lanes:
    """Copy the live traces of 16 windows, and give their energy."""
    fold, energy = 0, splat(0)
    for i in range(first[0], first[0] + size[0]):
        for j in range(first[1], first[1] + size[1]):
            if live[i, j]:
                power = splat(0)
                for t in range(size[2]):
                    u = load(cube, (i, j, first[2] + t))
                    put(window, (fold, t * WIDTH) if by_trace else (t, fold * WIDTH), u)
                    power = fma(u, u, power)
                fold, energy = fold + 1, energy + power
    return energy


@inlined
def _dominant_share(window: Cube, rows: int, columns: int, energy: Lanes, matrix: Cube) -> Lanes:
    audible = energy > 1e-35
    scale = where(audible, 1 / energy, 0)
    # Memory is slower than arithmetic, so the covariance is formed in blocks of three by three.
    for r in range(0, rows, 3):
        for s in range(0, r + 1, 3):
            first = second = third = splat(0), splat(0), splat(0)
            for c in range(0, columns * WIDTH, WIDTH):
                others = get(window, (s, c)), get(window, (s + 1, c)), get(window, (s + 2, c))
                first = _accumulate(get(window, (r, c)), others, first)
                second = _accumulate(get(window, (r + 1, c)), others, second)
                third = _accumulate(get(window, (r + 2, c)), others, third)
            _put_three(matrix, r, s, scale, first)
            _put_three(matrix, r + 1, s, scale, second)
            _put_three(matrix, r + 2, s, scale, third)
    return where(audible, minimum(largest_eigenvalue(matrix, rows), 1), 1)


@inlined
def _accumulate(u: Lanes, others: Three, sums: Three) -> Three:
    return fma(u, others[0], sums[0]), fma(u, others[1], sums[1]), fma(u, others[2], sums[2])


@inlined
def _put_three(matrix: Cube, row: int, column: int, scale: Lanes, values: Three) -> None:
    put(matrix, element(row, column), scale * values[0])
    if column + 1 <= row:
        put(matrix, element(row, column + 1), scale * values[1])
    if column + 2 <= row:
        put(matrix, element(row, column + 2), scale * values[2])

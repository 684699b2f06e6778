"""Keeps a copy of a volume that is quick to slice on every axis: in memory if it fits, and else on disk."""

import contextlib
import hashlib
import shutil
from pathlib import Path

import numpy as np

from seisloom.engine.resources import Resources
from seisloom.engine.run import Reading, collect
from seisloom.folders import work_folder
from seisloom.io.atomic import remove, replacing
from seisloom.io.cache import cached_files
from seisloom.model import ArrayVolume, Box, Cube, JobError, Mask, Progress, Volume

_BAND_VOXELS = 2**23
_CACHE_LIMIT, _KEEP_FREE = 100e9, 2e9  # bytes


class Buffered(Volume):
    """Reads from its origin until `fill` has made the copy. `identity` changes whenever the values may have."""

    def __init__(self, origin: Volume, identity: str) -> None:
        super().__init__(origin.survey, origin.name, origin.quantity)
        self.copy_of(origin)
        self.origin, self.size = origin, 4 * origin.box.size
        self._name = hashlib.sha256(identity.encode(errors="replace")).hexdigest()[:32]
        self._copy: Volume | None = None
        self._bricks: _Bricks | None = None

    def fill(self, progress: Progress, in_memory: bool) -> None:
        if in_memory:
            (samples,) = collect(Reading(self.origin), self.box, Resources(1, 64 << 20), progress)
            self._copy = ArrayVolume(samples, self.survey, live=self.origin.live)
        else:
            bricks = _Bricks(work_folder("bricks") / self._name, self.origin)
            self._live[...] = bricks.build(progress)
            self._live_like = None  # the cache knows them all, and the file need not be read
            self._bricks = bricks

    def release(self) -> None:
        self._copy = None

    def read(self, box: Box) -> Cube:
        if (copy := self._copy) is not None:
            return copy.read(box)
        if (bricks := self._bricks) and box.shape[2] * self.shape[1] < box.shape[1] * self.shape[2] // 4:
            try:
                return bricks.read(box)
            except OSError:  # the user has cleared the cache
                self._bricks = None
        return self.origin.read(box)

    def _find_live(self, box: Box) -> Mask:
        return self.origin.live_in(box)


class _Bricks:
    """Bands of inlines, each as (sample, inline, crossline), so that a time slice is one read in each. Then `live`."""

    def __init__(self, path: Path, volume: Volume) -> None:
        self._path, self._volume = path, volume
        _, crosslines, count = volume.shape
        self._bands = list(volume.box.split((max(_BAND_VOXELS // (crosslines * count), 1), crosslines, count)))

    def build(self, progress: Progress) -> Mask:
        """Write the file, unless it is there already, and give the live traces."""
        volume, size = self._volume, 4 * self._volume.box.size
        bins = volume.shape[0] * volume.shape[1]
        if not (self._path.exists() and self._path.stat().st_size == size + bins):
            self._make_room(size)
            with replacing(self._path) as temporary, temporary.open("xb") as file:
                for number, band in enumerate(self._bands):
                    progress.report(number / len(self._bands))
                    traces = volume.read(band).reshape(-1, band.shape[2])
                    turned = np.empty(traces.shape[::-1], np.float32)
                    for at in range(0, len(traces), 128):  # in blocks that stay in cache
                        turned[:, at : at + 128] = traces[at : at + 128].T
                    file.write(turned.data)
                file.write(volume.live.tobytes())
        with contextlib.suppress(OSError):
            self._path.touch()
        return np.fromfile(self._path, bool, offset=size).reshape(volume.shape[:2])

    def _make_room(self, size: int) -> None:
        folder, older = self._path.parent, cached_files("bricks")
        while older and sum(older.values()) + size > _CACHE_LIMIT:
            remove(oldest := next(iter(older)))
            del older[oldest]
        if shutil.disk_usage(folder).free < size + _KEEP_FREE:
            raise JobError(
                f"{self._volume.name}: time slices will be slow, as {folder} has no room for {size / 1e9:.0f} GB. "
                "Clear the cache, or set SEISLOOM_CACHE to a larger disk."
            )

    def read(self, box: Box) -> Cube:
        out, (_, crosslines, count) = np.empty(box.shape, np.float32), self._volume.shape
        with self._path.open("rb") as file:
            for band in self._bands:
                if (common := band & box).size:
                    layers = np.empty((box.shape[2], band.shape[0], crosslines), np.float32)
                    file.seek(4 * crosslines * (band.start[0] * count + band.shape[0] * box.start[2]))
                    if file.readinto(layers.data) != layers.nbytes:
                        raise OSError("the file is cut short")
                    out[common.within(box).slices] = layers.transpose(1, 2, 0)[common.within(band).traces]
        return out

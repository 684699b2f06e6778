"""Files that fit two readings, of which physical sense picks one."""

import numpy as np
import pytest

import seisloom
from seisloom.model import InputError, SeisloomWarning
from support.segy import Segy

CUBE = np.random.default_rng(0).standard_normal((7, 12, 30)).astype(np.float32)


def test_a_crooked_line_with_shot_points_and_fold_is_a_line(tmp_path):
    segy, n = Segy.of(CUBE.reshape(1, 84, 30), at=None), np.arange(84)
    segy.fields |= {17: ("i4", 100 + n // 4), 21: ("i4", 2000 + n), 33: ("i2", 20 + n % 4), 197: ("i4", 100 + n // 4)}
    segy.fields[185] = "i4", segy.fields[185][1] + np.rint(900 * np.sin(n / 9))
    volume = seisloom.open(segy.write(tmp_path / "a.sgy"))
    assert volume.survey.crosslines[0] == 2000 and np.array_equal(volume, CUBE.reshape(1, 84, 30))


def test_a_crossline_sorted_file_with_unusual_bytes_is_not_turned(tmp_path):
    segy = Segy.of(CUBE, at=(201, 205)).take(np.arange(84).reshape(7, 12).T.ravel())
    with pytest.warns(SeisloomWarning, match="--inline-byte 205"):
        assert np.array_equal(seisloom.open(segy.write(tmp_path / "a.sgy")), CUBE)


def test_the_text_header_says_which_field_is_the_inline(tmp_path):
    segy = Segy.of(CUBE, at=(205, 201))
    segy.text = "C 1 INLINE: BYTES 205-208   XLINE: BYTES 201-204".ljust(3200).encode("cp037")
    assert np.array_equal(seisloom.open(segy.write(tmp_path / "a.sgy")), CUBE)


def test_the_data_that_a_header_names_beats_a_stale_file_beside_it(tmp_path):
    (tmp_path / "data").mkdir()
    CUBE.tofile(tmp_path / "data" / "a.rsf@")
    np.ones_like(CUBE).tofile(tmp_path / "a.rsf@")
    header = f'n1=30 d1=0.004 unit1=s n2=12 n3=7 data_format=native_float in="{tmp_path / "data" / "a.rsf@"}"'
    (tmp_path / "a.rsf").write_text(header)
    assert np.array_equal(seisloom.open(tmp_path / "a.rsf"), CUBE)


@pytest.mark.parametrize("start", [b"%PDF-1.7", b"PK\x03\x04", b"\x89PNG\r\n\x1a\n"])
def test_what_is_not_seismic_gets_one_sentence(tmp_path, start):
    (tmp_path / "a.sgy").write_bytes(start + CUBE.tobytes())
    with pytest.raises(InputError, match="no seismic file") as raised:
        seisloom.open(tmp_path / "a.sgy")
    assert "--" not in str(raised.value)

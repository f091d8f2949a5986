"""Sound, pictures, NumPy and MATLAB files; sources; and the limits."""

import gzip
import io
import pickle
import struct
import wave
import zipfile
import zlib

import numpy as np
import pytest
from PIL import Image
from scipy.io import savemat, wavfile

import wavelab as wl
from wavelab.data import _limits

X = np.array([0.0, 0.5, -0.5, -1.0, 0.25, 0.75, -0.25, 0.125])
PIXELS = np.array([[0, 50, 100], [150, 200, 250]], np.uint8)


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def npy(array):
    return written(lambda file: np.save(file, array))


def npz(**arrays):
    return written(lambda file: np.savez_compressed(file, **arrays))


def mat(**arrays):
    return written(lambda file: savemat(file, arrays, do_compression=True))


def picture(image, kind="png", **options):
    return written(lambda file: image.save(file, kind, **options))


def pcm(width, *channels):
    def write(file):
        counts = (np.column_stack(channels).ravel() * 2 ** (8 * width - 1)).astype(int)
        with wave.open(file, "wb") as sound:
            sound.setparams((len(channels), width, 8000, 0, "NONE", ""))
            for count in counts + 128 * (width == 1):
                sound.writeframes(int(count).to_bytes(width, "little", signed=width > 1))

    return written(write)


@pytest.mark.parametrize(
    "data",
    [pcm(width, X) for width in (1, 2, 3, 4)]
    + [written(lambda file, t=t: wavfile.write(file, 8000, X.astype(t))) for t in "fd"],
    ids=["8", "16", "24", "32", "float", "double"],
)
def test_every_sample_format(data):
    x = wl.data.load(data)
    assert (x.values.tolist(), x.fs, x.time_unit) == (X.tolist(), 8000, "s")


def test_stereo():
    data = pcm(2, X, 0 * X)
    assert wl.data.load(data).values.tolist() == (X / 2).tolist()
    assert wl.data.load(data).name == "sound, mean of 2 channels"
    assert wl.data.load(data, "Left").values.tolist() == X.tolist()
    assert not wl.data.load(data, 1).values.any()


@pytest.mark.parametrize(
    "data",
    [
        npy(X),
        npy(X[:, None]),
        npy(X.astype(">f4")),
        npz(x=X),
        mat(x=X),
        mat(run={"x": X, "a": "b"}),
    ],
    ids=["npy", "column", "big-endian", "npz", "mat", "struct"],
)
def test_one_array(data):
    assert wl.data.load(data).values.tolist() == X.tolist()


@pytest.mark.parametrize(
    "data",
    [
        npz(x=X, fs=4),
        npz(x=X, t=np.arange(8) / 4),
        npz(x=X, when=np.datetime64("2024-01-01") + np.arange(8) * np.timedelta64(250, "ms")),
        mat(x=X, Fs=4.0),
        mat(run={"time": np.arange(8) / 4, "x": X}),
        npy(np.column_stack([np.arange(8) / 4, X])),
        npy(np.vstack([np.arange(8) / 4, X])),
        npy(np.rec.fromarrays([np.arange(8) / 4, X], names="t,x")),
    ],
    ids=["fs", "t", "dates", "Fs", "struct", "columns", "rows", "record"],
)
def test_arrays_with_a_rate(data):
    x = wl.data.load(data)
    assert (x.values.tolist(), x.fs) == (X.tolist(), 4)


@pytest.mark.parametrize("pack", [npz, mat])
def test_several_arrays_are_listed(pack):
    data = pack(a=X, b=np.asfortranarray(PIXELS))
    with pytest.raises(ValueError, match="column='a' or column='b'"):
        wl.data.load(data)
    assert wl.data.load(data, "B").values.tolist() == PIXELS.tolist()


def test_a_gap_in_an_array_is_reported():
    with pytest.raises(ValueError, match=r"row 1 .* has no value"):
        wl.data.load(npy([1, np.nan, 3]))


@pytest.mark.parametrize("kind", ["png", "tiff"])
@pytest.mark.parametrize("mode", ["L", "LA", "P", "RGB", "RGBA"])
def test_grey_pictures(kind, mode):
    x = wl.data.load(picture(Image.fromarray(PIXELS).convert(mode), kind))
    assert (x.values.tolist(), x.unit) == (PIXELS.tolist(), "0 to 255")


@pytest.mark.parametrize("kind", ["png", "tiff"])
def test_colour_palette_and_depth(kind):
    colour = np.dstack([PIXELS, PIXELS[::-1], 0 * PIXELS])
    for image in (Image.fromarray(colour), Image.fromarray(colour).quantize(6)):
        np.testing.assert_array_equal(wl.data.load(picture(image, kind)), colour)
    deep = PIXELS * np.uint16(257)
    x = wl.data.load(picture(Image.fromarray(deep), kind))
    assert (x.values.tolist(), x.unit) == (deep.tolist(), "0 to 65535")


def test_transparency_is_laid_on_white():
    image = Image.fromarray(np.array([[[9, 0, 0, 255], [9, 0, 0, 0]]], np.uint8))
    assert wl.data.load(picture(image)).values.tolist() == [[[9, 0, 0], [255, 255, 255]]]


@pytest.mark.parametrize("kind", ["jpeg", "png", "tiff"])
def test_exif_turns_the_picture_upright(kind):
    blocks, exif = np.kron(PIXELS, np.ones((8, 8), np.uint8)), Image.Exif()
    exif[0x0112] = 6  # to be turned a quarter clockwise
    x = wl.data.load(picture(Image.fromarray(blocks), kind, exif=exif))
    np.testing.assert_allclose(x, np.rot90(blocks, -1), atol=2)


def test_the_pages_of_a_tiff_are_listed():
    pages = [Image.fromarray(PIXELS), Image.fromarray(PIXELS + 1)]
    data = picture(pages[0], "tiff", save_all=True, append_images=pages[1:])
    with pytest.raises(ValueError, match="column=0 or column=1"):
        wl.data.load(data)
    assert wl.data.load(data, 1)[0, 0] == 1


def png(width, height, depth, colour, rows=b""):
    header = struct.pack(">IIBBBBB", width, height, depth, colour, 0, 0, 0)
    parts = [b"IHDR" + header, b"IDAT" + zlib.compress(rows), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(part) - 4) + part + struct.pack(">I", zlib.crc32(part))
        for part in parts
    )


def test_deep_colour_says_that_it_is_narrowed():
    x = wl.data.load(png(1, 1, 16, 2, b"\0" + struct.pack(">3H", 0x1234, 0x8000, 0xFFFF)))
    assert x.values.tolist() == [[[0x1234, 0x8000, 0xFFFF]]]


def test_sources(tmp_path):
    from ipywidgets import FileUpload

    path = tmp_path / "misnamed.PNG"
    path.write_bytes(b"1\n5\n2")
    upload = FileUpload()
    with pytest.raises(ValueError, match="0 files"):
        wl.data.load(upload)
    about = {"name": "a.csv", "type": "text/csv", "size": 5, "last_modified": 0}
    upload.set_state({"value": [{**about, "content": memoryview(b"1\n5\n2")}]})
    with path.open("rb") as file:
        for source in (path, str(path), file, io.StringIO("1\n5\n2"), upload, upload.value[0]):
            assert wl.data.load(source).values.tolist() == [1, 5, 2]
    with pytest.raises(FileNotFoundError, match=r"nowhere\.csv"):
        wl.data.load(tmp_path / "nowhere.csv")
    with pytest.raises(TypeError, match=r"wl\.data\.Signal"):
        wl.data.load([1, 5, 2])


def test_nothing_is_unpickled(tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "sprung"), "w")

    objects = np.array([Trap(), Trap()])
    for data in (npy(objects), npz(x=objects), pickle.dumps(Trap())):
        with pytest.raises(ValueError, match="pickle"):
            wl.data.load(data)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"1\n2"), "Unpack it"),
        (b"ID3\x04" + bytes(50), "Save it as WAV"),
        (b"MATLAB 7.3 MAT-file", "-v7"),
        (b'{"x": [1, 2]}', "JSON"),
        (bytes(range(256)), "not a kind of file"),
        (npy(X)[:-8], "damaged"),
        (npz(x=X)[:-30], "damaged"),
        (mat(x=X)[:-9], "damaged"),
        (pcm(2, X)[:30], "damaged"),
        (picture(Image.fromarray(PIXELS))[:45], "damaged"),
    ],
    ids=range(10),
)
def test_other_and_damaged_files(data, message):
    with pytest.raises(ValueError, match=message):
        wl.data.load(data)


def test_a_small_file_that_declares_a_huge_array_is_refused():
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
    array = written(lambda file: np.lib.format.write_array_header_1_0(file, header))
    for data in (array, png(8000, 8000, 8, 0), png(10**5, 10**5, 8, 0)):
        with pytest.raises(ValueError, match="the limit is 40,000,000"):
            wl.data.load(data)


def test_limits(monkeypatch):
    def sheet(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/workbook.xml", " " * 20_000)

    monkeypatch.setitem(_limits.LIMITS, "bytes", 10_000)
    monkeypatch.setitem(_limits.LIMITS, "cells", 1000)
    zeros = np.zeros(5000)
    for data in (npz(x=zeros), mat(x=zeros), mat(run={"x": zeros}), written(sheet)):
        with pytest.raises(ValueError, match=r"unpacks to .* the limit is 10,000"):
            wl.data.load(data)
    for data in (npy(zeros), b"1\n" * 2000, b"1," * 2000, b"1 " * 2000):
        with pytest.raises(ValueError, match="the limit is"):
            wl.data.load(data)

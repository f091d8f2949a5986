"""Real recordings and photographs that ship with the package. See docs/data.md for their terms."""

from importlib.resources import files

import numpy as np

from wavelab._inputs import Array, choose
from wavelab.data._signal import Signal, fill_gaps

_FILES = files("wavelab.data") / "files"


def _column(name: str) -> Array:
    return np.genfromtxt((_FILES / name).read_text("utf-8").splitlines(), delimiter=",")[1:, 1]


def _photograph(name: str, photographer: str) -> Signal:
    from PIL import Image

    with (_FILES / f"{name}.png").open("rb") as file:
        pixels = np.asarray(Image.open(file))
    return Signal(
        pixels,
        name=name,
        unit="0 to 255",
        source="The sample images of scikit-image.",
        credit=f"Photograph by {photographer}, CC0.",
    )


def ecg() -> Signal:
    """Five minutes of an electrocardiogram, with normal and premature ventricular beats.

    Examples
    --------
    >>> wl.data.ecg()
    Signal('ECG', 108000 samples at 360 Hz, in mV)
    """
    with (_FILES / "ecg.npz").open("rb") as file:
        counts = np.load(file)["counts"]
    return Signal(
        counts / 200,  # the recorder's gain: 200 counts to the millivolt
        fs=360,
        name="ECG",
        unit="mV",
        time_unit="s",
        source="MIT-BIH Arrhythmia Database, record 208, lead MLII, from PhysioNet (Open Data "
        "Commons Attribution License); the excerpt made by SciPy and shipped with SleepECG.",
        credit="G. B. Moody and R. G. Mark, IEEE Eng. Med. Biol. 20(3), 45-50, 2001; "
        "A. L. Goldberger et al., Circulation 101(23), e215-e220, 2000.",
    )


def sunspots() -> Signal:
    """The yearly sunspot number, 1700 to 2008.

    Examples
    --------
    >>> wl.data.sunspots()
    Signal('sunspot number', 309 samples at 1 per year)
    """
    return Signal(
        _column("sunspots.csv"),
        name="sunspot number",
        time_unit="year",
        start=1700,
        source="The copy in statsmodels; public domain.",
        credit="National Geophysical Data Center, NOAA.",
    )


def nile() -> Signal:
    """The yearly flow of the Nile at Aswan, 1871 to 1970. It drops near 1898.

    Examples
    --------
    >>> wl.data.nile().values[:3]
    array([1120., 1160.,  963.])
    """
    return Signal(
        _column("nile.csv"),
        name="flow of the Nile",
        unit="10⁸ m³",
        time_unit="year",
        start=1871,
        source="The copy in statsmodels; public domain.",
        credit="G. W. Cobb, Biometrika 65(2), 243-251, 1978.",
    )


def co2(*, gaps: str = "fill") -> Signal:
    """Weekly carbon dioxide at Mauna Loa, March 1958 to December 2001.

    Of its 2284 weeks 59 were not measured. They are bridged by straight lines, or left as NaN
    with ``gaps="keep"``.

    Examples
    --------
    >>> int(np.isnan(wl.data.co2(gaps="keep")).sum())
    59
    """
    record = Signal(
        _column("co2.csv"),
        fs=365.25 / 7,
        name="CO₂",
        unit="ppm",
        time_unit="year",
        start=1958 + 87 / 365.25,  # 29 March
        source="The copy in statsmodels; public domain.",
        credit="C. D. Keeling and T. P. Whorf, in Trends: A Compendium of Data on Global Change, "
        "Carbon Dioxide Information Analysis Center, 2004.",
    )
    return (
        fill_gaps(record) if choose(gaps, ["fill", "keep"], "way with gaps") == "fill" else record
    )


def el_nino() -> Signal:
    """The monthly temperature of the Pacific off Peru (the region Niño 1+2), 1950 to 2010.

    Examples
    --------
    >>> wl.data.el_nino()
    Signal('sea temperature', 732 samples at 12 per year, in °C)
    """
    return Signal(
        _column("el-nino.csv"),
        fs=12,
        name="sea temperature",
        unit="°C",
        time_unit="year",
        start=1950 + 1 / 24,  # the middle of January
        source="ERSST version 3b, Niño 1+2; the copy in statsmodels; public domain.",
        credit="Climate Prediction Center, National Weather Service, NOAA.",
    )


def camera() -> Signal:
    """A grey photograph of a man with a camera, with values from 0 to 255.

    Examples
    --------
    >>> wl.data.camera()
    Signal('camera', 512 × 512)
    """
    return _photograph("camera", "Lav Varshney")


def cat() -> Signal:
    """A colour photograph of Chelsea the cat, with values from 0 to 255.

    Examples
    --------
    >>> wl.data.cat()
    Signal('cat', 300 × 451 × 3)
    """
    return _photograph("cat", "Stefan van der Walt")

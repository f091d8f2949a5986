"""What people write who know PyWavelets, MATLAB or R, and how the same is written here.

These tables feed error messages only, so that each thing keeps one public name.
"""

import inspect
import re
from collections.abc import Callable
from functools import wraps
from typing import Any, NoReturn, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _table(rows: dict[str, str]) -> dict[str, str]:
    return {name: advice for names, advice in rows.items() for name in names.split()}


FUNCTIONS = _table(
    {
        "dwt2": "Write wl.wavedec2(x, wavelet, level=1), which unpacks as cA, (cH, cV, cD).",
        "dwtn": "Write wl.wavedecn(x, wavelet, level=1), which unpacks as cA, details.",
        "idwt2": "Write wl.waverec2(c), or wl.waverec2([cA, (cH, cV, cD)], wavelet).",
        "idwtn": "Write wl.waverecn(c), or wl.waverecn([cA, details], wavelet).",
        "swtn iswtn": "There are wl.swt and wl.swt2, for one and two axes, with their inverses.",
        "fswavedecn FswavedecnResult": "Write wl.wavedecn(x, w, decomposition='rectangular').",
        "fswaverecn": "Write wl.waverecn(c).",
        "mra mra2 mran modwtmra wrcoef upcoef": "Write wl.wavedec(x, wavelet).components(), or "
        "the same of wl.swt or wl.wavedec2.",
        "imra imra2 imran": "Write c.components().sum(0).",
        "downcoef appcoef detcoef": "Write c = wl.wavedec(x, wavelet, level=n), then "
        "c.approximation or c.detail(n).",
        "coeffs_to_array ravel_coeffs": "Write c.to_array(), and c.from_array(array) to go back.",
        "array_to_coeffs unravel_coeffs": "Write c.from_array(array), the reverse of c.to_array().",
        "wavedecn_shapes wavedecn_size dwt_coeff_len": "Write [a.shape for a in c.arrays], "
        "with c = wl.wavedecn(x, wavelet).",
        "dwt_max_level dwtn_max_level swt_max_level wmaxlev": "Leave level out, and read it from "
        "the result: wl.wavedec(x, wavelet).level.",
        "wavelist families": "Write wl.wavelet_names(), or wl.wavelet_names('db') for one family. "
        "help(wl.continuous_wavelet) lists the continuous ones.",
        "Modes MODES dwtmode": "Give a mode by its name, as in wl.wavedec(x, wavelet, 'smooth').",
        "WaveletPacket BaseNode Node wpdec": "Write tree = wl.packets(x, wavelet, level). The "
        "node with the path 'da' is tree[2, 2].",
        "WaveletPacket2D WaveletPacketND Node2D NodeND": "wl.packets takes one dimension only. "
        "For a picture there is wl.wavedec2.",
        "DiscreteContinuousWavelet": "Write wl.wavelet(name) or wl.continuous_wavelet(name).",
        "central_frequency centrfrq centfrq": "Write wl.continuous_wavelet(name).frequency.",
        "scale2frequency scal2frq": "Write wl.cwt(x, scales, wavelet, fs=fs).frequencies.",
        "frequency2scale": "Write wl.cwt(x, frequencies=frequencies, fs=fs), and read its scales.",
        "integrate_wavelet intwave wavefun": "Write wl.wavelet(name).psi(x) for ψ at any points x.",
        "qmf orthogonal_filter_bank orthfilt": "Write w = wl.Wavelet(h), then w.dec_lo, w.dec_hi, "
        "w.rec_lo and w.rec_hi.",
        "wfilters": "Write w = wl.wavelet(name), then w.dec_lo, w.dec_hi, w.rec_lo and w.rec_hi.",
        "threshold_firm wthresh": "See the modes of wl.threshold.",
        "pad wextend": "Write np.pad(x, width, mode). The transforms extend a signal themselves.",
        "modwt": "Write wl.swt(x, wavelet, level), whose level j is 2**(j/2) times as large.",
        "imodwt": "Write wl.iswt(c).",
        "wdenoise wden denoise_wavelet": "Write wl.denoise(x).",
        "estimate_sigma wnoisest": "Write wl.noise_level(x).",
    }
)

ATTRIBUTES = _table(
    {
        "dec_len rec_len": "Write len(w.dec_lo).",
        "filter_bank get_filters_coeffs": "Write (w.dec_lo, w.dec_hi, w.rec_lo, w.rec_hi).",
        "inverse_filter_bank": "Write (w.rec_lo, w.rec_hi, w.dec_lo, w.dec_hi), each reversed.",
        "wavefun": "Write w.psi(x) at any points x; a discrete wavelet has w.phi(x) too.",
        "vanishing_moments_psi": "Write wl.approximation_order(w, dual=True).",
        "vanishing_moments_phi": "Write wl.moments(w, count).",
        "symmetry biorthogonal": "Write wl.properties(w).",
        "family_name short_family_name family_number": "They are all in w.name.",
        "center_frequency": "Write w.frequency.",
        "complex_cwt": "Write not w.real.",
        "copy append extend insert pop reverse": "Write parts = list(c), change parts, and then "
        "c.with_values(parts).",
        "get_level": "Write tree.nodes(depth, order) or tree.coefficients(depth, order).",
        "maxlevel": "Write tree.level.",
        "reconstruct": "Write tree.inverse(), or tree.basis(nodes).map(f).inverse().",
        "get_leaf_nodes": "Write tree.nodes(tree.level).",
        "lower_bound upper_bound": "ψ is not cut off; w.box says where it lives.",
    }
)

MODES = _table(
    {
        "per": "periodization",
        "sym symh reflection": "symmetric",
        "symw mirror": "reflect",
        "asym asymh": "antisymmetric",
        "asymw": "antireflect",
        "zpd zeros": "zero",
        "sp0 cpd edge nearest": "constant",
        "sp1 spd": "smooth",
        "ppd wrap circular": "periodic",
    }
)

_WAVELETS = _table(
    {
        "dmey meyr": "Here the Meyer wavelet is 'meyer', and is exact.",
        "shan fbsp": "It is not offered. 'shannon' is the real Shannon wavelet.",
        "cgau paul morse bump": "It is not offered. The complex ones are 'morlet' and 'cmorB-C'.",
        "amor": "Write wl.cwt(x, wavelet='morlet').",
        "ricker mexicanhat mexican_hat": "Write wl.cwt(x, wavelet='mexh').",
        "dog": "The derivatives of a Gaussian are 'gaus1' to 'gaus8', for wl.cwt.",
        "fk mb bl": "It is not offered. Give its low-pass filter to wl.Wavelet(h).",
    }
)

# R names a wavelet by its taps: our family, the taps to one order of it, and the orders it has.
_BY_TAPS = {
    "d": ("db", 2, range(1, 39)),
    "la": ("sym", 2, range(2, 21)),
    "s": ("sym", 2, range(2, 21)),
    "c": ("coif", 6, range(1, 6)),
}

_KEYWORDS = _table(
    {
        "data": "The samples are the first argument, x.",
        "coeffs cA cD": "Give the coefficients first, without a name.",
        "sampling_period dt": "Give the rate instead: fs=1 / sampling_period.",
        "method precision": "Leave it out: there is one method, and it is right to rounding.",
        "maxlevel levels n_levels": "Write level=.",
        "trim_approx": "Leave it out: the result is always as with trim_approx=True.",
        "norm": "Leave it out: the result is as with norm=False. For norm=True, divide level j "
        "by 2**(j/2) for each axis.",
        "start_level": "Leave it out, and take the levels that you want with c.detail(j).",
        "filter_bank": "Write wl.Wavelet(rec_lo, dec_lo, rec_hi=rec_hi, dec_hi=dec_hi, name=name).",
        "family kind": "Write wl.wavelet_names('db') for the names that begin so.",
    }
)


def foreign_wavelet(name: str) -> str:
    """What to write for a wavelet that other programs know by this name, or nothing."""
    found = re.fullmatch(r"([a-z_]+)[ -]?(\d*)[-.\d]*", name)
    letters, number = (found[1], int(found[2] or 0)) if found else ("", 0)
    if letters in _BY_TAPS:
        family, taps, orders = _BY_TAPS[letters]
        if number % taps == 0 and number // taps in orders:
            return f"That name counts taps. Here it is '{family}{number // taps}'."
    if letters in ("daub", "daubechies"):
        return "Write db1 to db38 by vanishing moments, or daub2 to daub76 by taps: daub8 is db4."
    return _WAVELETS.get(letters, "")


def no_attribute(owner: object, name: str) -> NoReturn:
    """A `__getattr__` that knows the attributes which the same thing has in PyWavelets."""
    message = f"{type(owner).__name__!r} object has no attribute {name!r}"
    raise AttributeError(f"{message}. {ATTRIBUTES[name]}" if name in ATTRIBUTES else message)


def shows_its_call(
    note: str = "",
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Make a function answer arguments that it does not have with those that it has."""

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @wraps(function)
        def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            try:
                return function(*args, **kwargs)
            except TypeError as error:
                if error.__traceback__ and error.__traceback__.tb_next:
                    raise  # the call was sound, and this comes from inside
                raise TypeError(f"{error}. {_our_call(function, kwargs)} {note}".strip()) from None

        return call

    return decorate


def _our_call(function: Callable[..., Any], keywords: dict[str, Any]) -> str:
    ours = inspect.signature(function).parameters
    bare = inspect.Signature([p.replace(annotation=p.empty) for p in ours.values()])
    name = function.__qualname__.removesuffix(".__init__")
    advice = [_KEYWORDS[key] for key in keywords if key in _KEYWORDS and key not in ours]
    call = f"The call is wl.{name}{str(bare).replace('self, ', '')}."
    return " ".join([*dict.fromkeys(advice), call])

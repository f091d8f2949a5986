"""The lessons of version 0.1.0 that have other names now, and the lessons that continue each."""

CONTINUED = {
    "03-packet-pyramid": ("04-packet-pyramid",),
    "04-best-basis": ("05-best-basis",),
    "05-daubechies-filters": ("06-finding-db2", "08-daubechies-filters"),
    "06-branch-method": ("09-refinement", "10-branch-method"),
    "07-error-bounds": ("11-error-bounds",),
    "08-continuous-transform": ("12-continuous-transform", "13-singularities"),
    "09-multiresolution": ("14-multiresolution", "15-stable-bases"),
    "10-wavelet-families": ("16-duals-and-lifting", "17-wavelet-families"),
    "11-fast-transform": ("07-filter-bank", "14-multiresolution", "18-the-ends-of-a-signal"),
    "12-wavelets-on-an-interval": ("18-the-ends-of-a-signal",),
    "13-images-and-compression": ("19-images-and-compression",),
    "14-denoising": ("20-denoising",),
    "15-operators-and-pdes": ("21-operators", "22-pdes"),
    "16-generalized-haar": ("23-generalized-haar",),
    "17-frames": ("24-frames", "25-haar-frames"),
    "18-your-own-data": ("26-your-own-data",),
}


def kept(name: str, stem: str) -> str:
    """What to say of an edited file whose lesson, `stem`, is no longer there by that name."""
    *others, last = CONTINUED.get(stem, ("",))
    lessons = f"{', '.join(others)} and {last}" if others else last
    return f"Kept your {name}." + f" It continues in {lessons}." * bool(lessons)

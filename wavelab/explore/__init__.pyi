from ._controls import sliders as sliders
from ._explorer import Explorer as Explorer

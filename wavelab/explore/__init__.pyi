from ._applications import compression as compression
from ._applications import denoising as denoising
from ._controls import sliders as sliders
from ._explorer import Explorer as Explorer
from ._families import families as families
from ._packets import node_buttons as node_buttons
from ._packets import packets as packets
from ._pyramid import wavedec as wavedec

from . import data as data
from . import explore as explore
from . import plot as plot

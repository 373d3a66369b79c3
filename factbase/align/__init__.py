"""Maps a layer's own text onto the primary text."""

from factbase.align import report
from factbase.align.ink import Ink
from factbase.align.match import Alignment, align
from factbase.align.place import move_layer, place_layer

__all__ = ["Alignment", "Ink", "align", "move_layer", "place_layer", "report"]

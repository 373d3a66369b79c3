"""Documents, layers and extents, stored as columns. Knows neither lxml nor Prolog."""

from factbase.model.difference import Difference
from factbase.model.document import Document
from factbase.model.element import Element
from factbase.model.extent import NO_OFFSET, Range, Region, merge_ranges
from factbase.model.layer import Layer
from factbase.model.markup import Markup
from factbase.model.name import XML_ID, XML_NAMESPACE, Name

__all__ = [
    "NO_OFFSET",
    "XML_ID",
    "XML_NAMESPACE",
    "Difference",
    "Document",
    "Element",
    "Layer",
    "Markup",
    "Name",
    "Range",
    "Region",
    "merge_ranges",
]

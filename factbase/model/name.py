"""The name of an element or an attribute."""

from typing import NamedTuple

XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace"


class Name(NamedTuple):
    """A local name with its prefix and namespace, each empty when there is none."""

    local: str
    prefix: str = ""
    uri: str = ""

    @property
    def written(self) -> str:
        """The name as it stands in a tag."""
        return f"{self.prefix}:{self.local}" if self.prefix else self.local


XML_ID = Name("id", "xml", XML_NAMESPACE)

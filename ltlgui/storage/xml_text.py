"""Makes text safe for XML, which cannot hold most control characters, not even escaped."""

import re

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def spelt_for_xml(text: str) -> str:
    """Spells each such character out, as Python does."""
    return _NOT_XML.sub(lambda letter: ascii(letter[0]).strip("'"), text)

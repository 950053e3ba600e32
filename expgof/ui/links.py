"""A link names every setting of its view, defaults included, and the version that made it."""

from expgof.core.notes import Note
from expgof.version import __version__

VERSION = "version"

Link = dict[str, list[str]]


def read_link(address: Link) -> tuple[Link, list[Note]]:
    """The settings that an address asks for, and what to tell its reader."""
    link = dict(address)
    made_by = link.pop(VERSION, [__version__])[-1]
    return link, [] if made_by == __version__ else [Note("link_version", made_by=made_by, version=__version__)]


def versioned(settings: Link) -> Link:
    return {**settings, VERSION: [__version__]}

import os
from contextlib import suppress


def read_screen(screen):
    """All that is written to a pseudo-terminal until its last writer has left."""
    drawn = b""
    with suppress(OSError):  # Linux ends a terminal with an error.
        while piece := os.read(screen, 4096):
            drawn += piece
    os.close(screen)
    return drawn.decode()

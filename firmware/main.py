"""What the board runs at power-on."""

import gc
import sys

__import__("hansho")

if sys.platform == "rp2":
    # Its own start-up leaves this module loaded, at 1.4 KB of heap.
    sys.modules.pop("rp2", None)
    globals().pop("rp2", None)
    # The collector takes some viper instructions for addresses, and keeps for ever what it first finds
    # there, such as a picture. Let it find a float.
    for count in range(gc.mem_free() // 16):
        spare = count * 0.5
    gc.collect()

from hansho import board  # noqa: E402

board.run()

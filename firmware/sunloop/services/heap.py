"""How much of the heap is free, and how much must be."""

import gc
import sys

from .. import paging

# Services are shed to keep this much free for control.
RESERVE_BYTES = 6000
# What building a controller takes beside the room of the old one, by trial with every scheme.
BUILD_BYTES = 17_000 if sys.maxsize >> 32 else 11_000


def free_bytes() -> int:
    paging.forget()
    gc.collect()
    return gc.mem_free()

"""``python -m lifetable_lite FILE``, which is the same as ``lifetable-lite FILE``."""

import sys

from .command import main

if __name__ == "__main__":
    sys.exit(main())

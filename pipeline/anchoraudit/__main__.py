"""`python -m anchoraudit`."""

import sys

from anchoraudit.cli import main

if __name__ == "__main__":
    sys.exit(main())

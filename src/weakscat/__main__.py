"""``python -m weakscat`` is the ``weakscat`` command."""

import sys

from weakscat.cli import main

sys.exit(main())

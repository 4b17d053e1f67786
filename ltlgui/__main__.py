import sys

from ltlgui.cli import main

sys.exit(main())

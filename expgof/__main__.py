import sys

from expgof.cli import main

if __name__ == "__main__":
    sys.exit(main())

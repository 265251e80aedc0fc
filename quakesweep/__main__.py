"""`python -m quakesweep`."""

from quakesweep.cli import main

if __name__ == "__main__":
    main()

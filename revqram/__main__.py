"""`python -m revqram`."""

from revqram.cli import main

if __name__ == "__main__":
    main()

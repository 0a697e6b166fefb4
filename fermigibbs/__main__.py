"""`python -m fermigibbs` is the `fermigibbs` command."""

from fermigibbs.cli.main import main

if __name__ == "__main__":
    main()

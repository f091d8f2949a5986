"""``python -m wavelab`` is the ``wavelab`` command."""

from wavelab.course._cli import main

if __name__ == "__main__":
    raise SystemExit(main())

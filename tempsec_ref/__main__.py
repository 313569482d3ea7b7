"""`python -m tempsec_ref` is `tempsec`."""

from tempsec_ref.cli.app import main

if __name__ == "__main__":
    main()

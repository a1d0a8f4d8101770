"""The release, and the version of the reports that it writes."""

VERSION = "0.1.0"

# Written into JSON reports; exported programs have their own.
# Raise it only together with a tested migration.
FORMAT_VERSION = 1

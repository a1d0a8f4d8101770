"""The release, and the version of the files that it writes."""

VERSION = "0.1.0"

# Written into exported programs and JSON reports. Raise it only together with a tested migration.
FORMAT_VERSION = 1

"""The radix tree's own checks, which run its gates and its nodes against Lemma 2."""

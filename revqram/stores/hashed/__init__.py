"""A hash table whose buckets are sorted arrays: the variant that the paper names and leaves out."""

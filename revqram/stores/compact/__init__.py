"""A forest of crit-bit trees, whose free blocks are shuffled once, at set-up.

After that a swap is classical and exact. To keep the free list in the superposition of all its
orders is the idea of the Boson allocator in Yuan and Carbin, "Tower: Data Structures in Quantum
Superposition" (arXiv:2205.10255).
"""

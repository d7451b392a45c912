"""The parts of `benchmark.py`: how programs are timed, their inputs, the peers, and the tables."""

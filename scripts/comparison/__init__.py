"""The parts of `compare.py`: its inputs, the peers, and how a program is timed."""

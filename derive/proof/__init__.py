"""The judge: refute by sampling, prove by algebra, compare printed numbers and dimensions."""

"""Speed and accuracy beside peers. Nothing here runs in CI."""

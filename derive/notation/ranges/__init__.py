"""What a writer says of the values that symbols may take: `0 < a < b`, `k ∈ ℤ`, "x is negative"."""

"""Error bounds checked by Gappa. See docs/proofs.md."""

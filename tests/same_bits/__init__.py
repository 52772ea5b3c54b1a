"""Hard cases of every kernel, and the bits that they give. Needs no test library, so that it runs under emulation."""

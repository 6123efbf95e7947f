"""The analysis of a traffic: cracking the deck, solving positions and building envelopes."""

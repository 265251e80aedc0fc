"""The groups of members that steel archetypes are composed of."""

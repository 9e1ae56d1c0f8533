"""How the default notes model is made."""

"""The skip-chain CRF of Toepfer et al. (2011): one list starts and ends its fields alike throughout."""

"""The skip-chain CRF, which labels the references of one document consistently."""

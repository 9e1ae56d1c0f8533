"""The load stage: segmented volumes become rows."""

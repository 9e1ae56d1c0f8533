"""Pictures of pages with all that the stages made of them, for finding out why one went wrong."""

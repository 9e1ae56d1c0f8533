"""One run: its workers, its progress, its log and its report."""

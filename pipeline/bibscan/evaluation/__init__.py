"""Scoring segmentations against labelled entries, with the measures of Heckmann et al. (2016)."""

"""What the segment stage does for articles, once the reference lists are segmented."""

from bibscan.profile import Profile
from bibscan.records.volume import Volume


class ArticleLinker:
    def __init__(self, profile: Profile) -> None:
        self._profile = profile

    def volume(self, volume: Volume) -> Volume:
        return volume

"""What the segment stage does for articles, once their reference lists are segmented."""

from msgspec.structs import replace

from bibscan.articles.settings import is_for_articles
from bibscan.profile import Profile
from bibscan.records.volume import Volume


class ArticleLinker:
    """Raises UsageError for whatever is wrong with articles.toml or the notes model."""

    def __init__(self, profile: Profile) -> None:
        self._linker = None
        if is_for_articles(profile):
            from bibscan.articles.linking import Linker

            self._linker = Linker(profile)

    def volume(self, volume: Volume) -> Volume:
        """With an entry for each work that only its notes describe, and with its citations."""
        if self._linker is None:
            return volume
        entries, citations = self._linker.linked(volume)
        return replace(volume, entries=(*volume.entries, *entries), citations=tuple(citations))

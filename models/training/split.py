"""Divides the data into what is trained on, what settings are chosen on, and what is avoided."""

import json
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from .corpus import Corpus
from .tracks import Walk

_SPLIT_VERSION = 1
_HELD_OUT_SHARE = 0.2


@dataclass(frozen=True)
class Split:
    """Test videos are never used. Videos that it does not name are trained on."""

    test: set[str]
    validation: set[str]

    def check(self, videos: set[str], pictured: set[str]) -> None:
        """A slip in a name would put a test video among those that are trained on.

        `videos` have tracks. Those that are only `pictured` count if some named video has tracks;
        if none has, the column of scenes was probably not recognised.
        """
        names = self.test | self.validation
        if unknown := sorted(names - videos - (pictured if names & videos else set())):
            raise ValueError(f"the split names {_some(unknown)}, which the data does not have; "
                             f"its scenes are {_some(sorted(videos))} (see --columns scene=)")
        named = {_plain(video): video for video in names}
        for video in sorted(videos - names):
            if _plain(video) in named:
                raise ValueError(f'the split names "{named[_plain(video)]}" but not "{video}", '
                                 "which may be the same scene; spell them alike, or name both")


@dataclass(frozen=True)
class Division:
    """`rule` says how the validation data was chosen."""

    training: Corpus
    validation: Corpus
    test: set[str]
    rule: str

    def record(self) -> dict[str, Any]:
        return {"training": _summary(self.training.walks),
                "validation": _summary(self.validation.walks) | {"rule": self.rule},
                "test": {"scenes": sorted(self.test)}}

    def describe(self) -> str:
        return (f"training:   {_describe(self.training.walks)}\n"
                f"validation: {_describe(self.validation.walks)} ({self.rule})\n"
                f"test:       {', '.join(sorted(self.test)) or 'none'} (not used)")


def read_split(file: Path) -> Split:
    try:
        fields = json.loads(file.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise ValueError(f"{file} is not valid JSON: {error}") from error
    if not isinstance(fields, dict) or fields.get("format_version") != _SPLIT_VERSION:
        raise ValueError(f'{file} must be an object with "format_version": {_SPLIT_VERSION}')
    for key in ("test", "validation"):
        names = fields.get(key)
        if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
            raise ValueError(f'{file}: "{key}" must be a list of video names')
    split = Split(*({unicodedata.normalize("NFC", name) for name in fields[key]}
                    for key in ("test", "validation")))
    if both := split.test & split.validation:
        raise ValueError(f"{file}: {min(both)} is both a test and a validation video")
    return split


def divide(corpus: Corpus, split: Split) -> Division:
    """Where the split names no validation videos, about a fifth of the data is held out."""
    held, rule = split.validation, "named by the split"
    if not held:
        held, rule = _some_videos(corpus.walks), "whole scenes, up to a fifth of the data"
    if held:
        return Division(corpus.only(corpus.videos() - held), corpus.only(held), split.test, rule)
    late = _late_tracks(corpus.walks)
    earlier = [walk for walk in corpus.walks if (walk.video, walk.track) not in late]
    later = [walk for walk in corpus.walks if (walk.video, walk.track) in late]
    return Division(replace(corpus, walks=earlier), Corpus(later, {}, {}), split.test,
                    "the fifth of each scene's tracks that begin last")


def _some_videos(walks: list[Walk]) -> set[str]:
    """The last by name that fit in the share; none if they do not come to half of it."""
    seconds: dict[str, float] = defaultdict(float)
    for walk in walks:
        seconds[walk.video] += walk.seconds
    room = share = _HELD_OUT_SHARE * sum(seconds.values())
    held = set()
    for video in sorted(seconds, reverse=True):
        if seconds[video] <= room:
            held.add(video)
            room -= seconds[video]
    return held if room <= share / 2 else set()


def _late_tracks(walks: list[Walk]) -> set[tuple[str, str]]:
    tracks: dict[str, dict[str, None]] = {}
    for walk in sorted(walks, key=lambda walk: walk.start):
        tracks.setdefault(walk.video, {})[walk.track] = None
    return {(video, track) for video, own in tracks.items()
            for track in list(own)[max(1, int((1 - _HELD_OUT_SHARE) * len(own))):]}


def _summary(walks: list[Walk]) -> dict[str, Any]:
    return {"scenes": sorted({walk.video for walk in walks}), "walks": len(walks),
            "seconds": round(sum(walk.seconds for walk in walks), 1),
            "first_start_seconds": min((float(walk.start) for walk in walks), default=None)}


def _describe(walks: list[Walk]) -> str:
    if not walks:
        return "none"
    summary = _summary(walks)
    return f"{len(walks):,} walks, {summary['seconds']:,.0f} s, of {', '.join(summary['scenes'])}"


def _some(names: list[str]) -> str:
    return ", ".join(names[:20]) + (", ..." if len(names) > 20 else "")


def _plain(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().replace(".", "").split())

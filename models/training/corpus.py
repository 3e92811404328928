"""The data of one training run."""

import contextlib
import hashlib
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

from torch import Tensor

from .images import find_masks, find_photo, read_mask, read_photo
from .tracks import Walk, convert


@dataclass(frozen=True)
class Corpus:
    """Walks, and the reduced photos and masks of any videos, by name."""

    walks: list[Walk]
    photos: dict[str, Tensor]
    masks: dict[str, Tensor]

    def videos(self) -> set[str]:
        return {walk.video for walk in self.walks} | set(self.masks)

    def only(self, videos: set[str]) -> "Corpus":
        return Corpus([walk for walk in self.walks if walk.video in videos],
                      {video: photo for video, photo in self.photos.items() if video in videos},
                      {video: mask for video, mask in self.masks.items() if video in videos})

    def pairs(self) -> list[tuple[Tensor, Tensor]]:
        """The photo and mask of every video that has both."""
        return [(self.photos[video], mask) for video, mask in sorted(self.masks.items())
                if video in self.photos]

    def digest(self) -> str:
        """Changes when any of the data does."""
        digest = hashlib.sha256()
        for walk in self.walks:
            digest.update(f"{walk.video} {walk.rate:g}".encode() + walk.xy.tobytes())
        for images in (self.photos, self.masks):
            for video, image in sorted(images.items()):
                digest.update(video.encode() + image.numpy().tobytes())
        return digest.hexdigest()


@dataclass(frozen=True)
class Sources:
    """The files and folders of tracks, with `flags` for `orl convert`, and the folders of images.

    With `labelled_only`, sources whose rows have no labels are left out.
    """

    paths: list[Path]
    flags: list[str]
    scenes: Optional[Path] = None
    masks: Optional[Path] = None
    labelled_only: bool = False

    def photo(self, video: str) -> Optional[Path]:
        return next(filter(None, (find_photo(f, video) for f in [self.scenes, *self.paths])), None)


def read_corpus(sources: Sources, skip: set[str]) -> tuple[Corpus, list[dict[str, Any]]]:
    """Everything but the videos in `skip`, and orl's description of each source.

    Of a video that several sources hold, the first one counts.
    """
    for folder in (sources.scenes, sources.masks):
        if folder and not folder.is_dir():
            raise ValueError(f"{folder} is not a folder")
    walks: list[Walk] = []
    descriptions = []
    for found, description in _convert_all(sources, skip):
        if not sources.labelled_only or any(file["labelled"] for file in description["inputs"]):
            taken = {walk.video for walk in walks}
            if twice := sorted(taken & set(description["scenes"])):
                print(f"warning: {description['inputs'][0]['path']} is not used for scenes that an "
                      f"earlier source has: {', '.join(twice)}", file=sys.stderr)
            walks += [walk for walk in found if walk.video not in skip | taken]
            descriptions.append(description)
    known = {video: read_mask(file) for video, file in find_masks(sources.masks).items()
             if video not in skip}
    photos = {}
    for video in sorted({walk.video for walk in walks} | set(known)):
        if file := sources.photo(video):
            photos[video] = read_photo(file)
            if video in known and known[video].shape[1:] != photos[video].shape[1:]:
                raise ValueError(f"the mask of {video} is not of the size of {file}")
    return Corpus(walks, photos, known), descriptions


def _convert_all(sources: Sources, skip: set[str]) -> list[tuple[list[Walk], dict[str, Any]]]:
    """Together, as `orl run` reads them; or one by one where they cannot be, as at several rates.

    SDD's test videos are never opened, and Y-net's windows are joined into their tracks.
    """
    without = [f"--without={video}" for video in sorted(skip)]
    own_columns = any(flag.startswith("--columns") for flag in sources.flags)
    windows = [path for path in sources.paths if not own_columns and _has_windows(path)]
    if len(sources.paths) > 1 and not windows and not sources.labelled_only:
        with contextlib.suppress(ValueError):
            return [convert(sources.paths, sources.flags + without, quiet_failure=True)]
    return [convert([path], sources.flags + (without if path.is_dir() else [])
                    + (["--columns=track=trackId"] if path in windows else []))
            for path in sources.paths]


def _has_windows(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        header = file.readline(1000)
    return b"metaId" in header and b"trackId" in header

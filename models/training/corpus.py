"""The data of one training run."""

import hashlib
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
    for path in sources.paths:
        found, description = convert(path, sources.flags + _own_flags(path, sources.flags, skip))
        if not sources.labelled_only or any(file["labelled"] for file in description["inputs"]):
            taken = skip | {walk.video for walk in walks}
            walks += [walk for walk in found if walk.video not in taken]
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


def _own_flags(path: Path, flags: list[str], skip: set[str]) -> list[str]:
    """SDD's test videos are never opened, and Y-net's windows are joined into their tracks."""
    if path.is_dir():
        return [f"--without={video}" for video in sorted(skip)]
    if not path.is_file() or any(flag.startswith("--columns") for flag in flags):
        return []
    with path.open("rb") as file:
        header = file.readline(1000)
    return ["--columns=track=trackId"] if b"metaId" in header and b"trackId" in header else []

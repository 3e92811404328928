"""Reading tracks, images and splits."""

import json

import numpy as np
import pytest
from PIL import Image

from simulated import crossing, write_images
from training.corpus import Corpus, Sources, read_corpus
from training.split import Split, divide, read_split
from training.tracks import Walk, WalkTable


def read_walks(paths, *flags):
    return read_corpus(Sources(paths, list(flags)), set())[0].walks


def annotate(folder, video, rows):
    """Each row is a track, a frame, whether it is lost, and a label."""
    (folder / video).mkdir(parents=True)
    lines = [f'{track} {frame} 10 {frame + 4} 16 {frame} {lost} 0 0 "{label}"\n'
             for track, frame, lost, label in rows]
    (folder / video / "annotations.txt").write_text("".join(lines))


def test_sdd_walks_are_box_centres_split_where_a_track_is_lost(tmp_path):
    annotate(tmp_path, "park/video3", [(0, f, int(f == 3), "Pedestrian") for f in range(6)])
    first, second = read_walks([tmp_path])
    assert (first.video, first.rate) == ("park_3", 30)
    assert first.xy.tolist() == [[2, 13], [3, 13], [4, 13]]
    assert second.xy.tolist() == [[6, 13], [7, 13]]


def test_a_table_gives_its_rate_and_its_windows_are_joined(tmp_path):
    rows = [f"{30 * i},7,{i},0,park_0,{i // 3}\n" for i in (3, 4, 5, 0, 1, 2)]
    (tmp_path / "t.csv").write_text("frame,trackId,x,y,sceneId,metaId\n" + "".join(rows))
    (walk,) = read_walks([tmp_path / "t.csv"])
    assert walk.rate == 1
    assert walk.xy[:, 0].tolist() == [0, 1, 2, 3, 4, 5]


def test_a_video_is_taken_from_the_first_source_that_has_it(tmp_path, capfd):
    annotate(tmp_path, "park/video0", [(0, f, 0, "Pedestrian") for f in range(3)])
    table = tmp_path / "t.csv"
    table.write_text("scene,track,frame,x,y\n" + "".join(
        f"{video},0,{frame},1,1\n" for video in ("park_0", "park_1") for frame in (0, 30)))
    walks = read_walks([tmp_path, table])
    assert [(walk.video, walk.rate) for walk in walks] == [("park_0", 30), ("park_1", 1)]
    assert "an earlier source has: park_0" in capfd.readouterr().err


def test_files_of_one_name_are_all_read_and_one_can_be_chosen(tmp_path):
    days = [tmp_path / day / "tracks.csv" for day in ("mon", "tue")]
    for file in days:
        file.parent.mkdir()
        file.write_text("track,frame,x,y\n0,0,1,1\n0,1,2,1\n")
    names = [walk.video for walk in read_walks(days)]
    assert len(set(names)) == 2
    assert [walk.video for walk in read_walks(days, f"--scene={names[1]}")] == names[1:]


def test_tables_are_read_as_orl_reads_them(tmp_path):
    rows = [f"=a;{track};{t / 10};{t};1;{label}\n" for t in (0, 1, 2, 5, 6, 30, 31)
            for track, label in enumerate(["car", "person"])]
    (tmp_path / "t.csv").write_text("video;id;time;x;y;class\n" + "".join(rows) + "half;a row\n")
    first, second = read_walks([tmp_path / "t.csv"], "--unit=m")
    assert (first.video, first.track, first.rate, second.start) == ("=a", "1", 10, 3)
    assert first.xy.tolist() == [[25 * x, 25] for x in range(7)]


def test_a_bad_table_is_refused_with_the_place(tmp_path, capfd):
    (tmp_path / "t.csv").write_text("track,frame,x,y\n0,0,1,1\n0,1,one,1\n")
    with pytest.raises(ValueError, match="could not read"):
        read_walks([tmp_path / "t.csv"], "--strict")
    assert "line 3" in capfd.readouterr().err


def test_test_videos_are_never_opened_and_other_labels_are_dropped(tmp_path):
    annotate(tmp_path, "park/video0", [(track, f, 0, label) for f in range(3)
                                       for track, label in enumerate(["Pedestrian", "Biker"])])
    (tmp_path / "park/video1").mkdir()
    for name in ("park/video1/annotations.txt", "park/video1/reference.jpg", "park_1_mask.png"):
        (tmp_path / name).write_text("unreadable")
    corpus, _ = read_corpus(Sources([tmp_path], [], masks=tmp_path), {"park_1"})
    assert [walk.track for walk in corpus.walks] == ["0"]
    assert corpus.videos() == {"park_0"}


@pytest.mark.parametrize("mask, message", [
    (np.zeros((64, 64), np.uint8), "not of the size"),
    (np.full((128, 160), 6, np.uint8), "is not a mask"),
    (np.zeros((128, 160, 3), np.uint8), "is not a mask"),
])
def test_a_wrong_mask_is_refused(tmp_path, mask, message):
    annotate(tmp_path, "park/video0", [(0, f, 0, "Pedestrian") for f in range(3)])
    mask_file = tmp_path / "park_0_mask.png"
    write_images(crossing(128, 160), tmp_path / "park/video0/reference.jpg", mask_file)
    Image.fromarray(mask).save(mask_file)
    with pytest.raises(ValueError, match=message):
        read_corpus(Sources([tmp_path], [], masks=tmp_path), set())


@pytest.mark.parametrize("fields, message", [
    ({"format_version": 2}, "format_version"),
    ({"test": "a"}, "must be a list"),
    ({"validation": ["a"]}, "both a test and a validation video"),
])
def test_a_wrong_split_is_refused(tmp_path, fields, message):
    split = {"format_version": 1, "test": ["a"], "validation": []} | fields
    (tmp_path / "split.json").write_text(json.dumps(split))
    with pytest.raises(ValueError, match=message):
        read_split(tmp_path / "split.json")


@pytest.mark.parametrize("videos, message", [
    ({"mon", "tuesday"}, "names monday, which the data does not have"),
    ({"tracks"}, "names monday, tuesday, which"),
    ({"monday", "Monday.", "tuesday"}, "may be the same scene"),
])
def test_a_split_must_fit_the_data(videos, message):
    Split({"monday"}, {"tuesday"}).check({"tuesday", "friday"}, {"monday"})
    with pytest.raises(ValueError, match=message):
        Split({"monday"}, {"tuesday"}).check(videos, {"tuesday"})


def held_out(walks):
    division = divide(Corpus(walks, {}, {}), Split(set(), set()))
    assert len(division.training.walks) + len(division.validation.walks) == len(walks)
    return [(walk.video, walk.track) for walk in division.validation.walks]


def test_without_a_split_whole_scenes_or_the_last_tracks_are_held_out():
    xy = np.zeros((9, 2))
    assert held_out([Walk(video, "0", 1, xy) for video in "fabcde"]) == [("f", "0")]
    walks = [Walk("a", str(track), 1, xy, start=10 - track) for track in range(10)]
    assert held_out([*walks, Walk("a", "9", 1, xy, start=99)]) == [("a", "0"), ("a", "1")]


def test_interpolation_stays_within_each_walk():
    table = WalkTable([Walk("a", "", 2, np.array([[0.0, 0], [4, 2]])),
                       Walk("a", "", 1, np.array([[100.0, 0], [110, 0]]))])
    found = table.at(np.array([0, 1]), np.array([[0.25, 9], [-1, 0.5]]))
    assert found.tolist() == [[[2, 1], [4, 2]], [[100, 0], [105, 0]]]

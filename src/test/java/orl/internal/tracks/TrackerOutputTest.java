package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.support.BadInputException;
import orl.internal.tracks.input.Dataset;
import orl.testing.Reading;

/** The same simulated walkers, as trackers and spreadsheets write them, in files and in pipes. */
class TrackerOutputTest extends ReadingFixture {
  private static final String MOT = "{f},{id},{l},{t},{w},{h},0.9,-1,-1,-1";

  private static String spelt(char delimiter, char mark, char separator) {
    DecimalFormatSymbols symbols = new DecimalFormatSymbols(Locale.ROOT);
    symbols.setDecimalSeparator(mark);
    symbols.setGroupingSeparator(separator);
    DecimalFormat format = new DecimalFormat("#,##0.##", symbols);
    return Crowd.text(
        "track,frame,x,y".replace(',', delimiter),
        s ->
            Stream.<Number>of(s.track(), s.frame(), s.x(), s.y())
                .map(number -> "\"" + format.format(number) + "\"")
                .collect(Collectors.joining("" + delimiter)));
  }

  private static String fullWidth(String text) {
    return Pattern.compile("[0-9.]")
        .matcher(text)
        .replaceAll(c -> Character.toString(c.group().charAt(0) + 0xfee0));
  }

  static Stream<Arguments> spellings() {
    String clean = Crowd.clean();
    return Stream.of(
        arguments("MOT", Crowd.text("", MOT)),
        arguments("MOT with blanks", Crowd.text("", MOT.replace(',', ' '))),
        arguments("MOT of six columns", Crowd.text("", "{f} {id} {l} {t} {w} {h}")),
        arguments(
            "MOT with no confidence but 0",
            Crowd.text("", "{f}\t{id}\t{l}\t{t}\t{w}\t{h}\t0\t0\t-1")),
        arguments(
            "MOT with unlinked rows", Crowd.text("", MOT + "\n{f},-1,{t},{l},9,9,0.5,-1,-1,-1")),
        arguments(
            "MOT with a header",
            Crowd.text("frame,id,bb_left,bb_top,bb_width,bb_height,conf,x,y,z", MOT)),
        arguments(
            "MOT with its own header",
            Crowd.text(
                "<frame>, <id>, <bb_left>, <bb_top>, <bb_width>, <bb_height>, <conf>, <x>, <y>,"
                    + " <z>",
                MOT)),
        arguments("MOT with x twice", Crowd.text("frame,id,x,y,w,h,conf,x,y,z", MOT)),
        arguments("MOT under a comment", Crowd.text("# frame,id,left,top,w,h,score,wx,wy,wz", MOT)),
        arguments(
            "MOT's ground truth",
            Crowd.text("", "{f},{id},{l},{t},{w},{h},1,1,0.8\n{f},9{id},{l},{t},{w},{h},0,7,1")),
        arguments(
            "MOT with COCO's classes",
            Crowd.text(
                "", "{f},{id},{l},{t},{w},{h},0.9,0,-1\n{f},9{id},{l},{t},{w},{h},0.9,2,-1")),
        arguments(
            "boxes of no confidence",
            Crowd.text("", MOT + "\n{f},9{id},{l},{t},{w},{h},0,-1,-1,-1")),
        arguments(
            "a box and a placeholder",
            Crowd.text("frame,id,x,y,left,top,right,bottom", "{f},{id},-1,-1,{l},{t},{r},{b}")),
        arguments(
            "supervision",
            Crowd.text(
                "x_min,y_min,x_max,y_max,class_id,confidence,tracker_id,class_name,frame_index",
                """
                {l},{t},{r},{b},2,0.9,9{id},car,{f}
                {l},{t},{r},{b},0,0.9,{id},person,{f}
                1,1,2,2,0,0.3,,person,{f}\
                """)),
        arguments(
            "Ultralytics corners",
            Crowd.text(
                "frame,track_id,cls,conf,x1,y1,x2,y2",
                "{f},{id}.0,0.0,0.5,{l},{t},{r},{b}\n{f},9{id}.0,5.0,0.5,{l},{t},{r},{b}")),
        arguments(
            "Ultralytics centres",
            Crowd.text(
                "Frame,Track ID,x_center,y_center,width,height", "{f},{id},{x},{y},{w},{h}")),
        arguments(
            "bbox columns",
            Crowd.text(
                "frame_id;object_id;bbox_x;bbox_y;bbox_w;bbox_h", "{f};{id};{l};{t};{w};{h}")),
        arguments(
            "PeTrack",
            Crowd.text("# PeTrack project: a.pet\n# id frame x y z", "{id} {f} {x} {y} 0")),
        arguments(
            "PeTrack with more columns",
            Crowd.text("#framerate: 25\n#ID\tFR\tX\tY\tZ\n# more", "{id} {f} {x} {y} 0 7 7")),
        arguments(
            "PeTrack with semicolons",
            Crowd.text("# framerate: 25\n# id frame x y z marker", "{id};{f};{x};{y};0")),
        arguments("five columns", Crowd.text("", "{id}\t{f}\t{x}\t{y}\t0.0")),
        arguments("other headings", Crowd.text("PersID,FrameNr,x_est,y_est", "{id},{f},{x},{y}")),
        arguments(
            "headings with units",
            Crowd.text("id frame pos_x [px] pos_y [px]", "{id} {f} {x} {y}")),
        arguments(
            "JSON Lines",
            Crowd.text("", "{\"track\":\"{id}\",\"frame\":{f},\"x\":{x},\"y\":{y},\"tags\":[1]}")),
        arguments(
            "JSON Lines with a box",
            Crowd.text(
                "",
                "{\"frame\": {f}, \"track_id\": {id}, \"box\": {\"x1\": {l}, \"y1\": {t}, \"x2\":"
                    + " {r}, \"y2\": {b}}},")),
        arguments("1,150.25", spelt(',', '.', ',')),
        arguments("1.150,25", spelt(';', ',', '.')),
        arguments("no-break spaces", spelt('\t', ',', '\u00a0')),
        arguments("narrow no-break spaces", spelt(';', ',', '\u202f')),
        arguments("apostrophes", spelt(';', '.', '\'')),
        arguments("full-width digits", fullWidth(clean)),
        arguments("a row of units", clean.replaceFirst("\n", "\n-,,px,px\n")),
        arguments("a Markdown fence", "```csv\n" + clean + "```\n"),
        arguments(
            "a Markdown table",
            Crowd.text(
                "| track | frame | x | y |\n|---|---:|---|---|", "| {id} | {f} | {x} | {y} |")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("spellings")
  void everySpellingGivesTheSameWalksAndRowsWithNoWarning(String name, String text) {
    ReadOptions strict = DEFAULT.withStrict(true);
    assertEquals(cleanWalks(), Reading.walks(file(text), strict), name);
    List<String> notes = new ArrayList<>(Reading.dataset(file(text)).describe());
    assertEquals(cleanRows(), streamed(text, strict, notes));
    assertFalse(notes.toString().contains("warning"), notes::toString);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\u22121.5", "\uff0d1.5", "(1.5)", "1.5-"})
  void otherMinusSigns(String number) {
    assertEquals(
        List.of("1@1 -1.5 / 2.5"), Reading.walks(file("id,frame,x,y\n1,1," + number + ",2.5\n")));
  }

  @Test
  void aLoneSeparatorIsReadByTheFilesDecimalMarkOrRefused() {
    assertEquals(
        List.of("1000@1150 1200 / 2.5"),
        Reading.walks(file("id;frame;x;y\n1.000;1.150;1.200;2,5\n")));
    assertEquals(
        List.of("1@1 1.15 / 2.25"), Reading.walks(file("id;frame;x;y\n1;1;1,150;2,250\n")));
    assertRefused("id,frame,x,y\n1,1,\"1,150\",7\n", DEFAULT, "line 2", "thousands");
    assertRefused("id;frame;x;y\n1;1;950;7\n1;2;1.150;7\n", DEFAULT, "line 3", "thousands");
    assertRefused(
        "id;frame;x;y\n" + "1;1;1.150;7\n".repeat(60) + "1;2;2,5;7\n",
        DEFAULT,
        "line 2",
        "thousands");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "$PED:STEP;NO;EAST;NORTH|{f};{id};{x};{y}|track=NO,frame=1,x=east,y=NORTH",
        "who,frame,x,y,u,v|{id},{f},0,0,{x},{y}|id=who,x=u,y=v",
        "id,frame,x,y,z|{id},{f},{x},1.7,{y}|x=x,y=z",
        "a,b,c,d|{y},{x},{f},{id}|track=4,frame=3,x=2,y=1",
        "''|{id} {f} {x} {y}|track=1,frame=2,x=3,y=4",
        "''|{f},{id},{l},{t},{r},{b},1,-1,-1,-1|left=3,top=4,right=5,bottom=6",
        "''|{f} {id} Pedestrian a b c d e f g {l} {t} {r}"
            + " {b}|frame=1,track=2,label=3,xmin=11,ymin=12,xmax=13,ymax=14",
        "frame,id,x,y,w,h|{f},{id},{l},{t},{w},{h}|left=x,top=y",
        "''|{\"who\":{id},\"n\":{f},\"x\":{x},\"y\":{y}}|track=who,frame=n"
      })
  void columnsMapAnyTable(String header, String pattern, String columns) {
    String text = Crowd.text(header, pattern);
    ReadOptions options = DEFAULT.withColumns(columns).withStrict(true);
    assertEquals(cleanWalks(), Reading.walks(file(text), options));
    assertEquals(cleanRows(), streamed(text, options, new ArrayList<>()));
  }

  @Test
  void wrongColumnsAreNamed() {
    assertRefused(Crowd.clean(), DEFAULT.withColumns("x=east"), "x=east", "track,frame,x,y");
    assertRefused(Crowd.text("", MOT), DEFAULT.withColumns("label=11"), "label=11", "10 columns");
    assertRefused(Crowd.text("", MOT), DEFAULT.withColumns("x=east"), "no header");
    assertRefused(Crowd.text("a,b,c,d", "{id},{f},{x},{y}"), DEFAULT, "--columns");
    for (String columns : List.of("colour=1", "x", "x=0", "x=1,x=2")) {
      assertThrows(BadInputException.class, () -> DEFAULT.withColumns(columns));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "# framerate: 16 fps\\n# id frame x/cm y/cm z/cm|{id} {f} {x} {y} 0|16|cm",
        "# framerate: 12.5\\n# X,Y,Z: the agents coordinates (in metres)|{id} {f} {x} {y} 0|12.5|m",
        "# framerate: 25.00\\n# PersID Frame X Y Z|{id} {f} {x} {y} 1.76|25|m",
        "''|{id} {f} {x} {y} 176|30|cm",
        "# fps = 10\\nid,frame,x (mm),y (mm)|{id},{f},{x},{y}|10|mm",
        "id,frame,x,y\\n,,[cm],[cm]|{id},{f},{x},{y}|30|cm"
      })
  void theRateAndUnitThatAFileStatesAreUsedUnlessFlagsDiffer(
      String header, String pattern, double fps, String unit) {
    String text = Crowd.text(header.replace("\\n", "\n"), pattern);
    Conventions read = Reading.dataset(file(text)).videos().get(0).conventions();
    assertEquals(
        List.of(fps, unit, 2, true),
        List.of(read.fps(), read.units().name(), read.dimension(), read.scaleKnown()));
    assertEquals(read, follow(text, DEFAULT, new ArrayList<>()).conventions());
    Dataset told = Reading.dataset(file(text), DEFAULT.withFps(7).withUnit("px"));
    assertEquals(List.of(7.0, "px"), List.of(told.stepsPerSecond(), told.units().name()));
    assertFalse(told.videos().get(0).conventions().scaleKnown());
  }

  @Test
  void cornersAndSizesAreNotMistakenForEachOther() {
    String corners = Crowd.text("", "{f},{id},{l},{t},{r},{b},1,-1,-1,-1");
    assertRefused(corners, DEFAULT, "far corner", "right=5,bottom=6");
    assertRefused(
        Crowd.text("id,frame,left,top,w,h", "{id},{f},{l},{t},{r},{b}"), DEFAULT, "far corner");
    assertRefused(
        Crowd.text("id,frame,x1,y1,x2,y2", "{id},{f},{l},{t},{w},{h}"),
        DEFAULT,
        "width=5,height=6");
    List<String> notes = new ArrayList<>();
    assertEquals(cleanRows().size(), streamed(corners, DEFAULT, notes).size());
    assertSays(notes.toString(), "warning", "far corner");
    String nearTheOrigin = Crowd.text("", s -> s.fill("{f},{id}," + s.frame() + ",5,{x},200,1"));
    assertEquals(
        Crowd.TRACKS,
        Reading.walks(file(nearTheOrigin.replaceAll(",[0-9.]+,200", ",90,200"))).size());
  }

  @Test
  void whatIsNotTracksIsNamed() {
    assertRefused(Crowd.text("", "{f},-1,{l},{t},{w},{h},0.9,-1,-1,-1"), DEFAULT, "detections");
    assertRefused("0 0.61 0.57 0.025 0.1\n0 0.37 0.52 0.025 0.1\n", DEFAULT, "YOLO");
    assertRefused(Crowd.text("", "{id} {l} {t} {r} {b} {f} 0 0 0"), DEFAULT, "no known format");
  }

  @Test
  void strayFilesInAFolderArePassedOverWithANote() {
    List<String> clean = cleanWalks();
    Path data =
        file("data/door.jsonl", Crowd.text("", "{\"id\":{id},\"frame\":{f},\"x\":{x},\"y\":{y}}"))
            .getParent();
    file("data/notes.txt", "Filmed from the roof.\n");
    file("data/empty.csv", "");
    file("data/camera.txt", "1.5 0.1 0.2 3\n0.3 1.5 0.1 4\n0.1 0.2 1.5 5\n");
    file("data/size.txt", "1920 1080 25 3\n");
    assertEquals(clean, Reading.walks(data));
    assertSays(
        Reading.dataset(data).describe().toString(),
        "notes.txt",
        "empty.csv",
        "camera.txt",
        "size.txt");
    file("data/hall.csv", Crowd.text("id,frame,x,y", "{id},{f},?{x},{y}"));
    assertThrows(BadInputException.class, () -> Reading.walks(data));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Hall", "hall.", "\uff48\uff41\uff4c\uff4c"})
  void scenesThatLookAlikeGetAWarning(String other) {
    String text = "scene,track,frame,x,y\nhall,1,1,1,1\n" + other + ",1,2,1,1\n";
    List<String> notes = new ArrayList<>();
    streamed(text, DEFAULT, notes);
    assertSays(notes.toString(), "warning", "different scenes");
    assertSays(notes(text, DEFAULT), "warning", "different scenes");
  }

  @Test
  void trajnetScenesAreKeptAndAbsentNeighboursAreNoFault() {
    String text =
        "{\"scene\": {\"id\": 4, \"p\": 2, \"s\": 1, \"e\": 21, \"fps\": 25, \"tag\": [3, [4]]}}\n"
            + Crowd.text(
                "",
                "{\"track\": {\"f\": {f}, \"p\": {id}, \"x\": {x}, \"y\": {y}}}\n".repeat(2)
                    + "{\"track\": {\"f\": {f}, \"p\": 9{id}, \"x\": NaN, \"y\": NaN}}");
    assertEquals(cleanWalks(), Reading.walks(file(text), DEFAULT.withStrict(true)));
    Dataset data = Reading.dataset(file(text));
    assertEquals(
        List.of(new TrajnetScene(4, "2", 1, 21, "[3,[4]]")), data.videos().get(0).queries());
    assertEquals(
        Map.of("without a position", 240L, "that repeat another row", 240L), data.dropped());
  }
}

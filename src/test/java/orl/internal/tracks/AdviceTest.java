package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orl.testing.Orl;

/** Each message's advice is followed, and the message is then gone. All walkers are simulated. */
class AdviceTest extends ReadingFixture {
  private static final String QUICK = " --no-pretrained --horizon 5 --past 5";

  /** The walkers with their coordinates divided, and then shifted. */
  private static String scaled(String header, double divisor, double shift) {
    return Crowd.text(
        header,
        s -> s.fill("{id},{f}," + (shift + s.x() / divisor) + "," + (shift + s.y() / divisor)));
  }

  /** A word that starts with @ is a file in the test's folder. Each call gets a new --out. */
  private Orl orl(String command) throws IOException {
    List<String> words =
        Stream.of(command.strip().split(" +", -1))
            .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
            .toList();
    if (command.startsWith("stream")) {
      return Orl.feed(Files.readString(folder.resolve("t.txt")), words);
    }
    Path out =
        Files.createTempDirectory(folder, "out")
            .resolve(command.startsWith("run") ? "results" : "t.csv");
    return words.contains("--out") || command.startsWith("evaluate")
        ? Orl.run(words)
        : Orl.run(words, "--out", out);
  }

  private void assertCured(String failing, String advice, String following) throws IOException {
    assertSays(orl(failing).err(), advice);
    String err = orl(following).succeeds().err();
    assertFalse(err.contains(advice) || err.contains("warning"), err);
  }

  static Stream<Arguments> flags() {
    String header = "id,frame,x,y";
    String boxes = "{f},{id},{l},{t},{r},{b},1,-1,-1,-1";
    return Stream.of(
        arguments(scaled(header, 3e6, 48), "", "give --unit deg", "--unit deg"),
        arguments(scaled(header, 3e6, 48), "--unit m", "give --unit deg", "--unit deg"),
        arguments(scaled("id,frame,lon,lat", 3e6, 48), "--unit px", "m or deg", "--unit deg"),
        arguments(scaled(header, 25, 0), "", "add --unit m", "--unit m"),
        arguments(scaled(header, 1920, 0), "", "its width with --scale", "--scale 1920"),
        arguments(Crowd.clean(), "--unit m", "give --unit px", "--unit px"),
        arguments(scaled(header, 8, 0), "--unit m", "check --fps", "--unit m --fps 8"),
        arguments(Crowd.clean(), "--unit ft", "unless --scale is given", "--unit ft --scale 1"),
        arguments(
            Crowd.text("", boxes),
            "",
            "--columns left=3,top=4,right=5,bottom=6",
            "--columns left=3,top=4,right=5,bottom=6"),
        arguments(
            Crowd.text("id,frame,x1,y1,x2,y2", "{id},{f},{l},{t},{w},{h}"),
            "",
            "--columns left=3,top=4,width=5,height=6",
            "--columns left=3,top=4,width=5,height=6"),
        arguments(
            Crowd.text("id,frame,x,y,w,h", "{id},{f},{l},{t},{w},{h}"),
            "",
            "--columns left=x,top=y",
            "--columns left=x,top=y"),
        arguments(
            Crowd.text("id,frame,x,y,X", "{id},{f},{x},{y},0"),
            "",
            "--columns x=3",
            "--columns x=3"),
        arguments(
            Crowd.text("who,frame,x,y", "{id},{f},{x},{y}"),
            "",
            "--columns says which",
            "--columns track=who"),
        arguments(
            Crowd.text("take,id,frame,x,y", "1,{id},{f},{x},{y}\n2,{id},{f},{y},{x}"),
            "",
            "--columns scene=HEADING",
            "--columns scene=take"),
        arguments(
            Crowd.text("id,t,x,y", "{id},{f}0,{x},{y}"),
            "",
            "--columns frame=HEADING",
            "--columns frame=t"),
        arguments(
            Crowd.text("id,frame,t,x,y", "{id},{f},{f}00,{x},{y}"),
            "--fps 30",
            "give --fps 10",
            "--fps 10"),
        arguments(
            Crowd.text(header + ",type", "{id},{f},{x},{y},car"),
            "",
            "--labels picks some",
            "--labels car"),
        arguments(
            Crowd.text(header + ",type", "{id},{f},{x},{y},dog"),
            "--labels cat",
            "present are dog",
            "--labels dog"),
        arguments(
            Crowd.text("", s -> s.fill("{id} {f} " + (s.frame() + 900 * (s.track() % 2)) + " {y}")),
            "--format eth-ucy --unit px",
            "say which with --columns",
            "--columns track=1,frame=2,x=3,y=4"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("flags")
  void aFlagCuresAReading(String text, String flags, String advice, String cure)
      throws IOException {
    file(text);
    assertCured("convert @t.txt " + flags, advice, "convert @t.txt " + cure);
  }

  static Stream<Arguments> edits() {
    return Stream.of(
        arguments(
            Crowd.text("id,t,x,y", "{id},{f}0,{x},{y}"),
            "head them time_s",
            Crowd.text("id,time_s,x,y", "{id},{f}0,{x}e2,{y}e2")),
        arguments(
            "id;frame;x;y\n1;1;950;7\n1;2;1.150;7\n",
            "without separators",
            "id;frame;x;y\n1;1;950;7\n1;2;1150;7\n"),
        arguments(
            "1 2 3\n1 3 4\n",
            "add a header such as track,frame,x,y",
            "track,frame,x,y\n1,2,3,0\n1,3,4,0\n"),
        arguments(
            "0 0.61 0.57 0.025 0.1\n",
            "a box in pixels",
            "frame,track,left,top,w,h\n0,1,610,570,25,100\n"),
        arguments(
            "id,frame,lon,lat\n1,1,10,50\n2,1,-70,40\n",
            "its own scene",
            "scene,id,frame,lon,lat\na,1,1,10,50\nb,2,1,-70,40\n"),
        arguments(
            "scene,id,frame,x,y\nHall,1,1,1,1\nhall,1,2,1,1\n",
            "spell them alike",
            "scene,id,frame,x,y\nhall,1,1,1,1\nhall,1,2,1,1\n"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("edits")
  void anEditCuresAFile(String text, String advice, String edited) throws IOException {
    file(text);
    file("edited.txt", edited);
    assertCured("convert @t.txt", advice, "convert @edited.txt");
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      value = {
        "convert @t.txt @slow.txt|give --fps and --unit|convert @t.txt @slow.txt --fps 30 --unit"
            + " px",
        "convert @t.txt @sparse.txt|run them apart|convert @sparse.txt",
        "convert @a.csv @b.csv|run them apart|convert @a.csv",
        "convert @d|name files to use them|convert @d/tracks.csv @d/more.csv",
        "convert @t.txt --out @notes.txt|choose another --out|convert @t.txt --out @new.csv",
        "convert @t.txt --homography @two.json|name one|convert @t.txt --homography @one.json",
        "run @t.txt --no-pretrained|lower --horizon|run @t.txt" + QUICK,
        "run @t.txt --whole-path|needs --forecasts|run @t.txt --whole-path --forecasts" + QUICK,
        "run @t.txt --out @notes.txt|must be a folder|run @t.txt --out @results" + QUICK,
        "run @t.txt --shard 1/2 --save-state @s|not a --shard|run @t.txt --save-state @s" + QUICK,
        "run @t.txt --path-length 1|need --tune theory|run @t.txt --path-length 1 --tune theory"
            + QUICK,
        "run @t.txt --precision fp32 --backend cpu|is for the GPU|run @t.txt --backend cpu" + QUICK,
        "run @t.txt --horizon soon|such as 60|run @t.txt" + QUICK,
        "evaluate @t.txt --method kalman|needs --protocol|evaluate @t.txt --method kalman"
            + " --protocol eth-ucy --fps 2.5 --no-pretrained",
        "stream --save-state @notes.txt|choose another --save-state|stream --save-state @s" + QUICK,
        "stream --load-state @damaged|start without it|stream" + QUICK,
        "stream --method given|a table with a made_at column|stream --method given --experts"
            + " @rolling.csv"
            + QUICK,
        "stream --method orl --no-model|--experts with whole episodes|stream --method orl --experts"
            + " @paths.csv --horizon 1",
        "stream --max-tracks 2" + QUICK + "|Raise --max-tracks|stream --max-tracks 4" + QUICK,
        "stream --no-pretrained --past 10s|check --frame-step, --fps and --past|stream" + QUICK
      })
  void anotherCommandWorks(String failing, String advice, String following) throws IOException {
    file(Crowd.clean());
    file("slow.txt", "# fps: 10\n" + Crowd.clean());
    file("sparse.txt", Crowd.text("id,frame,x,y", "{id},{f}0,{x}e1,{y}e1"));
    Stream.of("a.csv", "b.csv")
        .forEach(name -> file(name, Crowd.text("scene,id,frame,x,y", "hall,{id},{f},{x},{y}")));
    Stream.of("d/tracks.csv", "d/more.csv").forEach(name -> file(name, Crowd.clean()));
    file("notes.txt", "mine");
    file("damaged", "orl site state, cut short");
    String matrices = "{\"K\": [1,0,0,0,1,0,0,0,1], \"%s\": [0.04,0,0,0,0.04,0,0,0,1]}";
    file("two.json", matrices.formatted("M"));
    file("one.json", matrices.formatted("homography"));
    file("rolling.csv", "track,made_at,frame,x,y\n1,10,15,350,890\n");
    file("paths.csv", Crowd.text("track,expert,frame,x,y", "{id},0,{f},{x},{y}"));
    assertCured(failing, advice, following);
  }
}

package orl.internal.text;

import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The columns of track and expert tables, with the names that people give them. */
public enum Column {
  SCENE("scene sceneid scenename video videoid videoname sequence seq"),
  /** Stands for the scene in tables whose tracks and frames start again in each case. */
  CASE("caseid case scenarioid scenario clipid clip trialid trial recordingid sessionid runid"),
  // In Y-net's tables a metaId is one window, and a trackId may have several.
  TRACK(
      "metaid track trackid trackerid trackingid trackletid pedid pedestrianid personid persid"
          + " agentid objectid objid targetid trajectoryid trajid trackno tracknumber ped"
          + " pedestrian person agent id identity particle pid tid"),
  EXPERT("expert expertid sample sampleid predictionnumber mode hypothesis"),
  EPISODE("episode"),
  MADE_AT("madeat"),
  FRAME(
      "frame frameid framenumber framenum frameno framenr frameindex frameidx timestep step"
          + " framecount frames fr"),
  TIME("time timestamp datetime t seconds times timesec timems timestampms secs sec ts stamp"),
  X(axis("x")),
  Y(axis("y")),
  LONGITUDE("longitude lon lng long longitudedeg londeg gpslongitude gpslon locationlong"),
  LATITUDE("latitude lat latitudedeg latdeg gpslatitude gpslat locationlat"),
  Z("z posz zpos positionz zposition zpx zm zest"),
  LEFT(edge("left x1 xmin minx xtl tlx topleftx") + " bbx bboxx boxx"),
  TOP(edge("top y1 ymin miny ytl tly toplefty") + " bby bboxy boxy"),
  RIGHT(edge("right x2 xmax maxx xbr brx bottomrightx")),
  BOTTOM(edge("bottom y2 ymax maxy ybr bry bottomrighty")),
  WIDTH(edge("width w")),
  HEIGHT(edge("height h")),
  LOST("lost"),
  CONFIDENCE("confidence conf confidencescore detectionconfidence score"),
  LABEL(
      "label classname classlabel type agenttype objecttype category agentclass objectclass objtype"
          + " classification categoryname name"),
  /** A second word for the class, most often its number. */
  CLASS("class classid cls clsid categoryid labelid");

  private static final Pattern FORECAST =
      Pattern.compile(
          "(?i)^(given|paths?|made_?at|experts?)(_.*)?$|(^|[_"
              + " ])[xy]?(pred(ict(ed|ions?))?|forecasts?|futures?)([_ 0-9]|[xy]?$)");

  private static final Pattern DECORATION =
      Pattern.compile(
          "[(\\[].*|(?<=.)[ _/](m|cm|mm|px|pixels?|met(er|re)s?|s|ms|us|ns)$|[^\\p{L}0-9]");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> names;

  Column(String names) {
    this.names = List.of(names.split(" ", -1));
  }

  private static String axis(String letter) {
    return ("* pos* *pos position* *position center* centre* *center *centre c* *px *m *c *est est*"
            + " centroid* *centroid *coord coord* *coordinate world* *world loc* location*"
            + " foot* p*")
        .replace("*", letter);
  }

  private static String edge(String names) {
    return names.replaceAll("\\S+", "$0 bb$0 bbox$0 box$0");
  }

  /** A heading without case, punctuation or unit: "Pos_X (m)" is "posx". */
  static String plain(String heading) {
    String text = Normalizer.normalize(heading, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return DECORATION.matcher(text).replaceAll("");
  }

  /** 0 for the best {@link #plain} name of this column, more for synonyms, and -1 for any other. */
  int rank(String plainHeading) {
    return names.indexOf(plainHeading);
  }

  /** Whether a heading or a key suggests that it holds a model's forecast. */
  static boolean isForecast(String heading) {
    return FORECAST.matcher(heading).find();
  }

  static String list(Collection<Column> columns) {
    return columns.stream().map(Column::toString).collect(Collectors.joining(", "));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

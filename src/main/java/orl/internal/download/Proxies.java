package orl.internal.download;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Honours the proxy variables that clusters set and Java ignores. */
final class Proxies {
  private Proxies() {}

  static HttpURLConnection open(URI address, Map<String, String> environment) throws IOException {
    Optional<Proxy> proxy = choose(address, environment);
    return (HttpURLConnection)
        (proxy.isPresent()
            ? address.toURL().openConnection(proxy.get())
            : address.toURL().openConnection());
  }

  static Optional<Proxy> choose(URI address, Map<String, String> environment) {
    String host = address.getHost();
    boolean exempt =
        Stream.of(("localhost,127.0.0.1," + variable("no_proxy", environment)).split("[, ]+"))
            .map(name -> name.replaceFirst("^\\.", ""))
            .anyMatch(name -> name.equals("*") || host.equals(name) || host.endsWith("." + name));
    Matcher proxy =
        Pattern.compile("(?:https?://)?(?:.*@)?([^:/]+)(?::([0-9]{1,5}))?/?")
            .matcher(variable(address.getScheme() + "_proxy", environment));
    if (exempt || !proxy.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        new Proxy(
            Proxy.Type.HTTP,
            InetSocketAddress.createUnresolved(
                proxy.group(1), proxy.group(2) == null ? 80 : Integer.parseInt(proxy.group(2)))));
  }

  private static String variable(String name, Map<String, String> environment) {
    return environment.getOrDefault(
        name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""));
  }
}
